package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// Cancel cancels an order, which ID names by any id that it has had.
type Cancel struct {
	Member    MemberID
	Trader    TraderID
	ID        OrderID
	RequestID OrderID // the request's own id, if it has one
}

var cancelCommand = declareCommand[Cancel](catalog.Command{
	Entry:   catalog.Entry{Number: 2, Name: "cancel", Since: edition.First},
	GivenBy: catalog.Trader | catalog.Owner | catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:    "Cancel one order",
		CLI:     catalog.Usage{"cancel": {"ALPHA a1"}},
		Section: catalog.Day,
	}},
})

func (*Cancel) declared() *catalog.Entry { return cancelCommand }

func (c *Cancel) owner() MemberID { return c.Member }

func (c *Cancel) code(w *wire.Coder) {
	wire.View(w, &c.Member)
	wire.View(w, &c.Trader)
	wire.View(w, &c.ID)
	wire.View(w, &c.RequestID)
}

func (c *Cancel) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.May(f, "trader", &c.Trader, traderKey.Explained("the trader whose order it is (default: the member's first)"))
	form.Need(f, "id", &c.ID, orderIDKey)
}

func (c *Cancel) apply(x *Exchange) *Rejected {
	o, request, refusal := x.findOpenOrder(c.Member, c.Trader, c.ID, c.RequestID)
	if refusal != nil {
		return refusal
	}
	previous := x.rename(o, request)
	x.takeOut(o)
	x.cancel(o, ReasonRequested).PreviousID = previous
	return nil
}

// CancelAll cancels a trader's open orders or, where only Member is given, those of all the member's traders.
type CancelAll struct {
	Member       MemberID
	Trader       TraderID
	Instrument   Symbol // empty for all
	OneSide      bool   // only those of Side
	Side         Side
	Disconnected bool // the trader is gone, and did not ask
}

var cancelAllCommand = declareCommand[CancelAll](catalog.Command{
	Entry:   catalog.Entry{Number: 4, Name: "cancel-all", Since: edition.First},
	GivenBy: catalog.Trader | catalog.Owner | catalog.Operator | catalog.Exchange,
	Verbs: []*catalog.Verb{{
		Does:        "Cancel a member's orders",
		Consequence: "Every open order of the member is cancelled.",
		CLI:         catalog.Usage{"cancel-all": {"ALPHA --instrument USD/AMD"}},
		Section:     catalog.Day,
		Console:     catalog.Button{Page: catalog.Controls, Card: memberCard, Label: "Cancel its orders"},
	}},
})

func (*CancelAll) declared() *catalog.Entry { return cancelAllCommand }

func (c *CancelAll) owner() MemberID { return c.Member }

func (c *CancelAll) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Trader)
	wire.String(w, &c.Instrument)
	wire.Bool(w, &c.OneSide)
	wire.Enum(w, &c.Side, Sell)
	wire.Bool(w, &c.Disconnected)
}

func (c *CancelAll) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.May(f, "trader", &c.Trader, traderKey.Explained("cancel only this trader's orders"))
	form.May(f, "instrument", &c.Instrument, symbolKey.Explained("cancel only the orders in this instrument"))
}

func (c *CancelAll) apply(x *Exchange) *Rejected {
	t, refusal := x.findTrader(c.Member, c.Trader)
	if refusal == nil && c.Instrument != "" {
		_, refusal = x.findInstrument(c.Instrument)
	}
	if refusal != nil {
		return refusal
	}
	if c.Side > Sell {
		return x.refuse(ReasonNotAllowed, "a side is buy or sell")
	}
	reason := ReasonRequested
	if c.Disconnected {
		reason = ReasonDisconnected
	}
	x.cancelWhere(t.Member, reason, func(o *order) bool {
		return (c.Trader == "" || o.trader == t) &&
			(c.Instrument == "" || o.instrument.Symbol == c.Instrument) &&
			(!c.OneSide || o.Side == c.Side)
	})
	return nil
}

// Cancelled says that an order has ended without being filled. "qty" is what was left of it.
type Cancelled struct {
	Order      OrderState
	PreviousID OrderID // its latest id before this event
	Qty        Qty     // what was left
	Reason     Reason
	Text       string // why a stop failed on activation
}

var cancelledEvent = declareEvent[Cancelled](catalog.Event{
	Entry:  catalog.Entry{Number: 5, Name: "cancelled", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"cancelled": {"member", "id", "qty", "reason"}},
})

func (*Cancelled) declared() *catalog.Entry { return cancelledEvent }

func (e *Cancelled) owner() MemberID { return e.Order.Member }

func (e *Cancelled) code(w *wire.Coder) {
	e.Order.code(w)
	wire.View(w, &e.PreviousID)
	wire.Int(w, &e.Qty)
	wire.View(w, &e.Reason)
	wire.View(w, &e.Text)
}

func (e *Cancelled) describe(*Market) form.Description {
	return form.Describe("cancelled", form.Text("member", e.Order.Member), form.Text("id", e.Order.ID),
		form.Whole("qty", e.Qty), form.Text("reason", e.Reason), form.Text("text", e.Text))
}

// findOpenOrder makes the checks that a cancel and an amendment share. It returns the request's id too, for rename.
func (x *Exchange) findOpenOrder(member MemberID, trader TraderID, id, requestID OrderID) (*order, idKey, *Rejected) {
	var request idKey
	t, refusal := x.findTrader(member, trader)
	if refusal == nil && requestID != "" {
		request, refusal = x.checkNewID(t, requestID)
	}
	if refusal != nil {
		return nil, request, refusal
	}
	switch o, ended := x.orders.find(t, id); {
	case ended != noRef:
		return nil, request, x.refuse(ReasonTooLate, `the order "{}" is already {}`,
			word(id), word(x.orders.log.finished(ended).status.String()))
	case o == nil:
		return nil, request, x.refuse(ReasonUnknownOrder, `{} has no order "{}" today`, word(t.ID), word(id))
	case len(requestID) > MaxIDLength:
		return nil, request, x.refuse(ReasonNotAllowed, "an id has at most {} bytes", number(MaxIDLength))
	default:
		return o, request, nil
	}
}

// rename makes a request's id, if it has one, the order's latest. It returns the one before.
func (x *Exchange) rename(o *order, request idKey) OrderID {
	previous := OrderID(x.orders.log.text(o.latestID))
	if request.text != "" {
		x.orders.claim(o, request)
	}
	return previous
}

func (x *Exchange) cancelWhere(m *participants.Member, reason Reason, chosen func(*order) bool) {
	for o := x.orders.open[m.Index].oldest; o != nil; {
		next := o.newer
		if chosen(o) {
			x.takeOut(o)
			x.cancel(o, reason)
		}
		o = next
	}
}

// takeOut removes an order from where it rests or waits.
func (x *Exchange) takeOut(o *order) {
	switch o.status {
	case StatusWaiting:
		o.instrument.stops.Remove(&o.Order)
	case StatusAddressed:
		x.addressed.remove(o)
	default:
		o.instrument.book.Remove(&o.Order)
	}
}

// cancel ends an order that is in no queue, and frees its hold.
func (x *Exchange) cancel(o *order, reason Reason) *Cancelled {
	x.release(o)
	o.status = StatusCancelled
	if reason == ReasonExpired {
		o.status = StatusExpired
	}
	e := x.out.cancelled.next()
	x.describe(&e.Order, o)
	e.PreviousID, e.Qty, e.Reason, e.Text = e.Order.LatestID, o.Open, reason, ""
	x.out.emit(e)
	x.finish(o)
	return e
}
