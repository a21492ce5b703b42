package session

import "github.com/luma-fx/luma/participants"

func (c *Cancel) apply(x *Exchange) *Rejected {
	o, refusal := x.findOpenOrder(c.Member, c.Trader, c.ID, c.RequestID)
	if refusal != nil {
		return refusal
	}
	previous := x.rename(o, c.RequestID)
	x.takeOut(o)
	x.cancel(o, ReasonRequested).PreviousID = previous
	return nil
}

// findOpenOrder makes the checks that a cancel and an amendment share.
func (x *Exchange) findOpenOrder(member MemberID, trader TraderID, id, requestID OrderID) (*order, *Rejected) {
	t, refusal := x.findTrader(member, trader)
	if refusal == nil && requestID != "" {
		refusal = x.checkNewID(t, requestID)
	}
	if refusal != nil {
		return nil, refusal
	}
	switch o, ended := x.orders.find(t, id); {
	case ended != noRef:
		return nil, x.refuse(ReasonTooLate, `the order "{}" is already {}`,
			word(id), word(x.orders.log.finished(ended).status.String()))
	case o == nil:
		return nil, x.refuse(ReasonUnknownOrder, `{} has no order "{}" today`, word(t.ID), word(id))
	case len(requestID) > MaxIDLength:
		return nil, x.refuse(ReasonNotAllowed, "an id has at most {} bytes", number(MaxIDLength))
	default:
		return o, nil
	}
}

// rename makes a request's id, if it has one, the order's latest. It returns the one before.
func (x *Exchange) rename(o *order, requestID OrderID) OrderID {
	previous := OrderID(x.orders.log.text(o.latestID))
	if requestID != "" {
		x.orders.claim(o, requestID)
	}
	return previous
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
