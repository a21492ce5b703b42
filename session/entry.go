package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// Order enters an order. Member, Trader or both say whose it is; a member alone means its first trader.
// A zero price, stop or visible quantity means that none was given.
type Order struct {
	Member      MemberID
	Trader      TraderID
	ID          OrderID
	Instrument  Symbol
	Side        Side
	TimeInForce TimeInForce
	Qty         Qty
	Price       Price
	Stop        Price
	Visible     Qty
	To          MemberID // the addressee of an addressed order
	Account     string   // names a portfolio if the member has any, and is otherwise only echoed
	ForClient   bool     // Account must name a portfolio, even if the member has none
	Unsupported string   // what it asks for that the exchange does not offer, such as "order type 1"
}

var orderCommand = declareCommand[Order](catalog.Command{
	Entry:   catalog.Entry{Number: 1, Name: "order", Since: edition.First},
	GivenBy: catalog.Trader,
	Verbs: []*catalog.Verb{{
		Does:  "Enter an order",
		Notes: "An order is known by its trader and by the id with which it was entered.",
	}},
})

func (*Order) declared() *catalog.Entry { return orderCommand }

func (c *Order) owner() MemberID { return c.Member }

func (c *Order) code(w *wire.Coder) {
	wire.View(w, &c.Member)
	wire.View(w, &c.Trader)
	wire.View(w, &c.ID)
	wire.View(w, &c.Instrument)
	wire.Enum(w, &c.Side, Sell)
	wire.Enum(w, &c.TimeInForce, FOK)
	wire.Int(w, &c.Qty)
	wire.Int(w, &c.Price)
	wire.Int(w, &c.Stop)
	wire.Int(w, &c.Visible)
	wire.View(w, &c.To)
	wire.View(w, &c.Account)
	wire.Bool(w, &c.ForClient)
	wire.View(w, &c.Unsupported)
}

var sideKey, timeInForceKey = form.OneOf(Buy, Sell), form.OneOf(Day, IOC, FOK)

func (c *Order) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.May(f, "trader", &c.Trader, traderKey.Explained("the trader whose order it is (default: the member's first)"))
	form.Need(f, "id", &c.ID, orderIDKey)
	form.Need(f, "instrument", &c.Instrument, symbolKey)
	form.Need(f, "side", &c.Side, sideKey)
	form.Need(f, "qty", &c.Qty, qtyKey)
	form.May(f, "price", &c.Price, limitKey.Explained("the limit price, which is left out in post-trading"))
	form.May(f, "stop", &c.Stop, limitKey.Explained("keep the order hidden until a trade reaches this price"))
	form.May(f, "visible", &c.Visible, qtyKey.Explained("show only this quantity at a time"))
	form.May(f, "tif", &c.TimeInForce, timeInForceKey.Explained("the time in force (default: day)"))
	form.May(f, "to", &c.To, memberKey.Explained("address the order to this member, and keep it out of the book"))
	form.May(f, "client", &c.Account, textKey.Explained("the portfolio for which a broker trades"))
	if f.Reads() {
		c.ForClient = c.Account != ""
	}
}

func (c *Order) apply(x *Exchange) *Rejected { return x.submit(c, &ticket{}) }

// submit checks an order, then holds its funds and enters it. The ticket has what only a service can ask for.
func (x *Exchange) submit(c *Order, t *ticket) *Rejected {
	trader, refusal := x.checkOrder(c, t)
	if refusal == nil {
		x.accept(c, trader, t)
	}
	return refusal
}

// checkOrder fills in an order's ticket, and checks it against the rules in the rulebook's sequence.
func (x *Exchange) checkOrder(c *Order, t *ticket) (*participants.Trader, *Rejected) {
	trader, refusal := x.findTrader(c.Member, c.Trader)
	if refusal != nil {
		return nil, refusal
	}
	if t.id, refusal = x.checkNewID(trader, c.ID); refusal != nil {
		return nil, refusal
	}
	i, refusal := x.findInstrument(c.Instrument)
	if refusal != nil {
		return nil, refusal
	}
	t.member, t.instrument, t.side, t.qty, t.open, t.price = trader.Member, i, c.Side, c.Qty, c.Qty, c.Price
	if x.phase == PostTrading {
		t.price = i.vwap
	}
	if x.sessionOpen() && x.memberActive(t.member) && x.notHalted(i) && x.allowed(c, i) && x.hasVWAP(i) &&
		x.wholeLots(t) && x.withinMaxQty(t) && x.validIceberg(t, c.Visible) &&
		x.onTick(i, "price", t.price) && (c.Stop == 0 || x.onTick(i, "stop price", c.Stop) || x.blame("stop")) &&
		x.withinBand(t) && x.fitsMarket(t, c) && x.knownClient(t, c) && x.accountAllows(t) &&
		x.funded(t) && x.withinLimits(t.member) {
		return trader, nil
	}
	return nil, &x.out.rejected
}

// fitsMarket makes the checks that depend on where the order goes: to the stops, to its addressee or to the book.
func (x *Exchange) fitsMarket(t *ticket, c *Order) bool {
	switch {
	case c.Stop != 0:
		return x.stopAhead(t, c.Stop)
	case c.To != "":
		return x.withinSpread(t) && (c.To != t.member.ID ||
			x.failOn("to", ReasonSelfMatch, "{} cannot address an order to itself", word(c.To))) && x.notPaused()
	}
	return x.withinSpread(t) && x.noSelfMatch(t) && x.mayMatch(t)
}

func (x *Exchange) accept(c *Order, trader *participants.Trader, t *ticket) {
	o := x.orders.add(trader)
	o.instrument, o.Side, o.timeInForce = t.instrument, c.Side, c.TimeInForce
	o.qty, o.Open, o.Slice, o.Price, o.Stop = c.Qty, c.Qty, c.Visible, t.price, c.Stop
	x.orders.claim(o, t.id)
	o.id = o.latestID
	if o.timeInForce == Day {
		x.orders.list(o)
	}
	if c.Account != "" {
		o.account = x.orders.log.addAccount(x.orders.ordinal(o.number), c.Account)
	}
	switch {
	case c.Stop != 0:
		o.status = StatusWaiting
	case c.To != "":
		o.status, o.to = StatusAddressed, x.register.Member(c.To)
	}
	if t.account != nil {
		x.orders.setClient(o, t.account.Enter(t.instrument.pool.Currency, &o.Order))
		o.closeOut = t.closeOut
	}
	o.cover = t.cover
	x.hold(o)
	e := x.out.accepted.next()
	x.describe(&e.Order, o)
	x.out.emit(e)
	x.route(o)
}

// route sends an order whose funds are held to where its status says.
func (x *Exchange) route(o *order) {
	switch i := o.instrument; o.status {
	case StatusWaiting:
		i.stops.Add(&o.Order)
	case StatusAddressed:
		x.address(o)
	default:
		x.enter(o)
		for stop := i.stops.Next(); stop != nil; stop = i.stops.Next() {
			x.activate(x.orders.of(stop))
		}
	}
}

// enter trades an incoming order with the book, and rests or cancels what is left.
func (x *Exchange) enter(o *order) {
	i := o.instrument
	if o.timeInForce == FOK && !i.book.CanFill(&o.Order) {
		x.cancel(o, ReasonFOK)
		return
	}
	for o.Open > 0 {
		resting, qty := i.book.Match(&o.Order)
		if resting == nil {
			break
		}
		i.stops.Trade(resting.Price)
		x.trade(o, x.orders.of(resting), qty)
	}
	switch {
	case o.Open == 0:
	case o.timeInForce == Day:
		i.book.Rest(&o.Order)
	default:
		x.cancel(o, ReasonIOC)
	}
}
