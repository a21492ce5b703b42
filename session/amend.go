package session

import (
	"cmp"
	"errors"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Amend sets an order's price, its total quantity, or both. Zero leaves one as it is.
type Amend struct {
	Member      MemberID
	Trader      TraderID
	ID          OrderID
	RequestID   OrderID // the request's own id, if it has one
	Qty         Qty
	Price       Price
	Unsupported string // what it asks for that the exchange does not offer, such as "changing the side"
	// MayEnd lets a total of no more than has filled end the order, as FIX has it. It needs edition 2.
	MayEnd bool
}

var amendCommand = declareCommand[Amend](catalog.Command{
	Entry:   catalog.Entry{Number: 3, Name: "amend", Since: edition.First},
	GivenBy: catalog.Trader,
	Verbs: []*catalog.Verb{{
		Does: "Change an order's quantity, its price or both",
	}},
})

func (*Amend) declared() *catalog.Entry { return amendCommand }

func (c *Amend) owner() MemberID { return c.Member }

func (c *Amend) code(w *wire.Coder) {
	wire.View(w, &c.Member)
	wire.View(w, &c.Trader)
	wire.View(w, &c.ID)
	wire.View(w, &c.RequestID)
	wire.Int(w, &c.Qty)
	wire.Int(w, &c.Price)
	wire.View(w, &c.Unsupported)
	if w.Added(edition.Second, c.MayEnd) {
		wire.Bool(w, &c.MayEnd)
	}
}

func (c *Amend) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.May(f, "trader", &c.Trader, traderKey.Explained("the trader whose order it is (default: the member's first)"))
	form.Need(f, "id", &c.ID, orderIDKey)
	form.May(f, "qty", &c.Qty, qtyKey.Explained("the new total quantity, including what has filled"))
	form.May(f, "price", &c.Price, limitKey.Explained("the new price"))
	if c.Qty == 0 && c.Price == 0 {
		f.Fail(errors.New("an amendment gives qty, price or both"))
	}
}

func (c *Amend) apply(x *Exchange) *Rejected {
	o, request, refusal := x.findOpenOrder(c.Member, c.Trader, c.ID, c.RequestID)
	if refusal != nil {
		return refusal
	}
	switch t := c.ticket(o); {
	case c.ends(o):
		x.endAtFilled(o, request)
	case x.mayAmend(c, &t):
		x.amend(o, &t, request)
	default:
		return &x.out.rejected
	}
	return nil
}

func (c *Amend) ends(o *order) bool {
	return c.MayEnd && c.Unsupported == "" && c.Qty > 0 && c.Qty <= o.filled()
}

func (c *Amend) ticket(o *order) ticket {
	qty := cmp.Or(c.Qty, o.qty)
	return ticket{
		member: o.trader.Member, instrument: o.instrument, side: o.Side,
		qty: qty, open: qty - o.filled(), price: cmp.Or(c.Price, o.Price), replaces: o,
	}
}

func (t *ticket) keepsPlace() bool { return t.price == t.replaces.Price && t.qty <= t.replaces.qty }

func (x *Exchange) mayAmend(c *Amend, t *ticket) bool {
	i, o := t.instrument, t.replaces
	return x.notHalted(i) && x.amendable(c, o) && x.wholeLots(t) && x.withinMaxQty(t) && x.aboveFilled(t) &&
		x.fewSlices(t, o.Slice) && x.onTick(i, "price", t.price) && (t.keepsPlace() || x.mayEnterAnew(t)) &&
		x.roomInDay()
}

// Amended gives an order's new terms, before any trade that they cause. An order that is cut to what has filled counts
// as filled.
type Amended struct {
	Order      OrderState
	PreviousID OrderID
	OldQty     Qty
	OldPrice   Price
	KeptPlace  bool
}

var amendedEvent = declareEvent[Amended](catalog.Event{
	Entry:  catalog.Entry{Number: 4, Name: "amended", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
})

func (*Amended) declared() *catalog.Entry { return amendedEvent }

func (e *Amended) owner() MemberID { return e.Order.Member }

func (e *Amended) code(w *wire.Coder) {
	e.Order.code(w)
	wire.View(w, &e.PreviousID)
	wire.Int(w, &e.OldQty)
	wire.Int(w, &e.OldPrice)
	wire.Bool(w, &e.KeptPlace)
}

func (e *Amended) describe(m *Market) form.Description {
	return e.Order.describe("amended", m, form.Flag("kept_place", e.KeptPlace))
}

func (x *Exchange) amendable(c *Amend, o *order) bool {
	switch {
	case c.Unsupported != "":
		return x.fail(ReasonNotAllowed, "an amendment sets the price or the quantity, and does not offer {}",
			word(c.Unsupported))
	case o.status == StatusAddressed:
		return x.fail(ReasonNotAllowed, "an addressed order cannot be amended: cancel it and send another")
	}
	return x.phase == Trading || x.atVWAP(o.instrument, c.Price)
}

func (x *Exchange) aboveFilled(t *ticket) bool {
	return t.open > 0 || x.fail(ReasonBelowFilled, "the new total of {} is not more than the {} already filled",
		number(t.qty), number(t.replaces.filled()))
}

func (x *Exchange) mayEnterAnew(t *ticket) bool {
	waiting := t.replaces.status == StatusWaiting
	if client := x.orders.client(t.replaces); client != nil {
		t.account = client.Account()
	}
	return x.withinBand(t) && (waiting || x.withinSpread(t) && x.noSelfMatch(t) && x.mayMatch(t)) &&
		x.accountAllows(t) && x.funded(t)
}

// endAtFilled cuts an order's total to what has filled. Like a cancel, that works in a halt too.
func (x *Exchange) endAtFilled(o *order, request idKey) {
	e := &x.out.amended
	e.PreviousID, e.OldQty, e.OldPrice, e.KeptPlace = x.rename(o, request), o.qty, o.Price, true
	x.takeOut(o)
	x.release(o)
	o.qty, o.Open, o.status = o.filled(), 0, StatusFilled
	x.finish(o)
	x.describe(&e.Order, o)
	x.out.emit(e)
}

func (x *Exchange) amend(o *order, t *ticket, request idKey) {
	e, keepsPlace := &x.out.amended, t.keepsPlace()
	e.PreviousID, e.OldQty, e.OldPrice, e.KeptPlace = x.rename(o, request), o.qty, o.Price, keepsPlace

	x.orders.list(o)
	x.release(o)
	if keepsPlace {
		o.Reduce(t.open)
		if client := x.orders.client(o); client != nil {
			client.Shrink()
		}
	} else {
		x.takeOut(o)
		o.Open, o.Price = t.open, t.price
	}
	o.qty = t.qty
	x.hold(o)

	x.describe(&e.Order, o)
	x.out.emit(e)
	if !keepsPlace {
		x.route(o)
	}
}
