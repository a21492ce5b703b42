package session

import "github.com/luma-fx/luma/participants"

func (c *Order) apply(x *Exchange) *Rejected { return x.submit(c, false) }

// submit checks an order against the rules in the rulebook's sequence, then holds its funds and enters it.
func (x *Exchange) submit(c *Order, closeOut bool) *Rejected {
	trader, refusal := x.findTrader(c.Member, c.Trader)
	if refusal != nil {
		return refusal
	}
	if refusal := x.checkNewID(trader, c.ID); refusal != nil {
		return refusal
	}
	i, refusal := x.findInstrument(c.Instrument)
	if refusal != nil {
		return refusal
	}
	t := ticket{
		member: trader.Member, instrument: i, side: c.Side, qty: c.Qty, open: c.Qty, price: c.Price, closeOut: closeOut,
	}
	if x.phase == PostTrading {
		t.price = i.vwap
	}
	if x.sessionOpen() && x.memberActive(t.member) && x.notHalted(i) && x.allowed(c, i) && x.hasVWAP(i) &&
		x.wholeLots(&t) && x.withinMaxQty(&t) && x.validIceberg(&t, c.Visible) &&
		x.onTick(i, "price", t.price) && (c.Stop == 0 || x.onTick(i, "stop price", c.Stop)) &&
		x.withinBand(&t) && x.fitsMarket(&t, c) && x.knownClient(&t, c) && x.accountAllows(&t) &&
		x.funded(&t) && x.withinLimits(t.member) {
		x.accept(c, trader, &t)
		return nil
	}
	return &x.out.rejected
}

// fitsMarket makes the checks that depend on where the order goes: to the stops, to its addressee or to the book.
func (x *Exchange) fitsMarket(t *ticket, c *Order) bool {
	switch {
	case c.Stop != 0:
		return x.stopAhead(t, c.Stop)
	case c.To != "":
		return x.withinSpread(t) && (c.To != t.member.ID ||
			x.fail(ReasonSelfMatch, "{} cannot address an order to itself", word(c.To)))
	}
	return x.withinSpread(t) && x.noSelfMatch(t)
}

func (x *Exchange) accept(c *Order, trader *participants.Trader, t *ticket) {
	o := x.orders.add(trader)
	o.instrument, o.Side, o.timeInForce = t.instrument, c.Side, c.TimeInForce
	o.qty, o.Open, o.Slice, o.Price, o.Stop = c.Qty, c.Qty, c.Visible, t.price, c.Stop
	x.orders.claim(o, c.ID)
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
		o.client, o.closeOut = t.account.Enter(t.instrument.pool.Currency, &o.Order), t.closeOut
	}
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

// activate enters a triggered stop like a new limit order, or cancels it if the market no longer allows it.
func (x *Exchange) activate(o *order) {
	t := ticket{member: o.trader.Member, instrument: o.instrument, side: o.Side, price: o.Price}
	if !x.withinBand(&t) || !x.withinSpread(&t) || !x.noSelfMatch(&t) {
		x.cancel(o, x.out.rejected.Reason).Text = x.out.rejected.Text
		return
	}
	o.status = StatusResting
	e := x.out.activated.next()
	x.describe(&e.Order, o)
	x.out.emit(e)
	x.enter(o)
}
