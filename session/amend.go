package session

import "cmp"

func (c *Amend) apply(x *Exchange) *Rejected {
	o, refusal := x.findOpenOrder(c.Member, c.Trader, c.ID, c.RequestID)
	if refusal != nil {
		return refusal
	}
	i := o.instrument
	t := ticket{
		member: o.trader.Member, instrument: i, side: o.Side,
		qty: cmp.Or(c.Qty, o.qty), price: cmp.Or(c.Price, o.Price), replaces: o,
	}
	t.open = t.qty - o.filled()
	keepsPlace := t.price == o.Price && t.qty <= o.qty

	if x.notHalted(i) && x.amendable(c, o) && x.wholeLots(&t) && x.withinMaxQty(&t) && x.aboveFilled(&t) &&
		x.fewSlices(&t, o.Slice) && x.onTick(i, "price", t.price) && (keepsPlace || x.mayEnterAnew(&t)) &&
		x.roomInDay() {
		x.amend(o, &t, c.RequestID, keepsPlace)
		return nil
	}
	return &x.out.rejected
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
	if client := t.replaces.client; client != nil {
		t.account = client.Account()
	}
	return x.withinBand(t) && (waiting || x.withinSpread(t) && x.noSelfMatch(t)) &&
		x.accountAllows(t) && x.funded(t)
}

func (x *Exchange) amend(o *order, t *ticket, requestID OrderID, keepsPlace bool) {
	e := &x.out.amended
	e.PreviousID, e.OldQty, e.OldPrice, e.KeptPlace = x.rename(o, requestID), o.qty, o.Price, keepsPlace

	x.orders.list(o)
	x.release(o)
	if keepsPlace {
		o.Reduce(t.open)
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
