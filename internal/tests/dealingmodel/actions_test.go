package dealingmodel

import "slices"

// act carries out the first action that is due, and says whether there was one.
// Reading: one that finds no cover is not due until it would change something, so it is simply tried every time.
func (m *model) act() bool {
	if m.phase != "trading" {
		return false
	}
	for _, a := range m.accounts {
		if m.stopOut(a) || m.closeAtLevel(a) || m.fillPending(a) {
			return true
		}
	}
	return false
}

func (m *model) stopOut(a *account) bool {
	if !a.levelAtOrBelow(a.group.StopOut) {
		return false
	}
	if o := find(a.orders, func(o *order) bool { return a.orderMargin(o).sign() > 0 }); o != nil {
		m.drop(a, o, "stop_out")
		return true
	}
	var worst *position
	for _, p := range a.positions {
		if p.terms.quoted && (worst == nil || p.floating().below(worst.floating())) {
			worst = p
		}
	}
	return worst != nil && m.closePosition(a, worst, "stop_out")
}

func (m *model) closeAtLevel(a *account) bool {
	for _, p := range a.positions {
		var cause string
		switch {
		case p.terms.fires(p.stopLoss(p.side)):
			cause = "stop_loss"
		case p.terms.fires(p.takeProfit(p.side)):
			cause = "take_profit"
		}
		if cause != "" && m.closePosition(a, p, cause) {
			return true
		}
	}
	return false
}

func (m *model) closePosition(a *account, p *position, cause string) bool {
	o := &order{terms: p.terms, side: -p.side, qty: p.qty, kind: "market", fill: "ioc", closes: p.id}
	return m.execute(a, o, p.terms.lastQuote.price(o.side), cause)
}

func (m *model) fillPending(a *account) bool {
	return slices.ContainsFunc(a.orders, func(o *order) bool { return o.triggered() && m.attempt(a, o) })
}

// attempt tries a triggered order, and says whether that changed anything.
func (m *model) attempt(a *account, o *order) bool {
	m.meet(o.kind, "order triggered")
	price, kind := o.terms.lastQuote.price(o.side), o.kind
	switch kind {
	case "stop-limit":
		o.kind, o.before = "limit", zero
		return true
	case "stop":
		o.kind, o.entryQuote = "market", o.stop
	}
	why := first(when(o.jumped(), "gap"), m.checkAccess(a, o.terms), a.checkClosing(o), a.checkCloseOnly(o))
	o.before = zero // Only the move that triggers an order can be a gap.
	// Reading: an order that waits for a cover has its margin checked again only when it can have one.
	if why == "" && (!o.waits || !a.group.covered() || m.goesAhead(m.reach(o, true), o)) {
		why = m.checkMargin(a, o, price)
	}
	switch {
	case why != "":
		m.drop(a, o, why)
	case m.execute(a, o, price, "pending"):
		m.dropRest(a, o)
	case o.fill == "return":
		o.waits = true
		return o.kind != kind
	default:
		m.drop(a, o, "no_cover")
	}
	return true
}

func (m *model) expire() {
	for _, a := range m.accounts {
		for _, o := range a.orders {
			if !o.expires.IsZero() && !m.now.Before(o.expires) {
				m.drop(a, o, "expired")
				m.meet("expired at its time")
			}
		}
	}
}

func (m *model) judgeMarginCalls() {
	for _, a := range m.accounts {
		was := a.called
		if a.called = a.levelAtOrBelow(a.group.MarginCall); a.called && !was {
			m.tell(a, "margin-call", a.equity(), a.margin())
			m.meet("margin call in", a.currency)
			m.meetIf(m.phase != "trading", "margin call outside trading")
		}
	}
}
