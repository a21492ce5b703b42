package dealingmodel

import (
	"cmp"
	"slices"
	"time"
)

// An order is a client's, or the closing order of a level or a stop-out.
type order struct {
	waits       bool // for a cover
	id          string
	terms       *terms
	side        side
	qty         int    // what is left
	kind, fill  string // the kind changes as a stop is triggered
	price, stop number
	deviation   number
	quoteID     string
	closes      string // a position's id
	expires     time.Time
	levels

	entryQuote number // at which a market order's remainder holds margin
	before     number // the last price that did not trigger it
	entryRate  number
}

func (o *order) trigger() trigger {
	switch o.kind {
	case "market":
		return trigger{}
	case "limit":
		return trigger{side: o.side, at: o.price}
	}
	return trigger{side: o.side, at: o.stop, stop: true}
}

func (o *order) triggered() bool {
	return o.kind == "market" && o.terms.quoted || o.terms.fires(o.trigger())
}

func (o *order) watch() {
	if o.terms.quoted && !o.triggered() {
		o.before = o.terms.watched(o.side)
	}
}

func (o *order) jumped() bool {
	return o.kind == "limit" && !o.tp.isZero() && !o.before.isZero() && o.side.worse(o.before, o.tp).sign() >= 0
}

func (o *order) ownPrice() number {
	switch o.kind {
	case "market":
		return o.entryQuote
	case "stop":
		return o.stop
	}
	return o.price
}

// levelsFrom is the price from which an order's levels are measured.
func (o *order) levelsFrom() number {
	if o.kind == "market" {
		return o.terms.watched(-o.side)
	}
	return o.ownPrice()
}

// target returns the position that an order's deal goes to, or nil for a new one.
func (a *account) target(o *order) *position { return a.position(a.positionID(o)) }

func (a *account) positionID(o *order) string {
	if a.group.hedging() {
		return cmp.Or(o.closes, o.id)
	}
	return o.terms.Symbol
}

func (m *model) deal(a *account, l line) reason {
	o := &order{
		id: l.keys["id"], terms: a.group.terms(l.keys["instrument"]), side: l.side(), qty: l.count("qty"),
		kind: cmp.Or(l.keys["type"], "market"), fill: cmp.Or(l.keys["fill"], "fok"),
		price: l.number("price"), stop: l.number("stop"), deviation: l.number("deviation"),
		quoteID: l.keys["quote"], closes: l.keys["position"], levels: levels{l.number("sl"), l.number("tp")},
		entryRate: a.rate(),
	}
	if l.has("expires") {
		o.expires = m.moment(l.keys["expires"])
	}
	switch {
	case a.usedIDs[o.id] || a.order(o.id) != nil || a.position(o.id) != nil:
		return "duplicate_id"
	case o.terms == nil:
		return "unknown_instrument"
	}
	t := o.terms
	why := first(m.checkAccess(a, t), o.checkKeys(l), a.checkClosing(o), t.in.checkQty(o.qty),
		t.checkTicks(o.price, o.stop, o.deviation, o.sl, o.tp), when(!t.quoted, "no_quote"), a.checkCloseOnly(o), o.checkDistances(), a.checkRoom(o))
	switch {
	case why != "":
	case o.kind == "market":
		why = m.enterAtMarket(a, o)
	default:
		why = a.enterPending(o)
	}
	if why == "" {
		a.usedIDs[o.id] = true
	}
	return why
}

func (m *model) checkAccess(a *account, t *terms) reason {
	return first(m.checkOpen(a.dealer, t.in), when(a.blocked, "blocked"))
}

// Reading: a key that the order's type or the group's execution does not take is not allowed.
func (o *order) checkKeys(l line) reason {
	g, atMarket := o.terms.group, o.kind == "market"
	takes := map[string]bool{
		"price":     o.kind == "limit" || o.kind == "stop-limit" || atMarket && g.Execution == "instant",
		"stop":      o.kind == "stop" || o.kind == "stop-limit",
		"deviation": atMarket && l.has("price"),
		"quote":     atMarket && g.Execution == "request",
		"expires":   !atMarket || o.fill == "return",
		"position":  atMarket,
	}
	for key, taken := range takes {
		if l.has(key) && !taken {
			return "not_allowed"
		}
	}
	return ""
}

// Reading: under netting too an order may name a position, which it then can only reduce.
func (a *account) checkClosing(o *order) reason {
	p := a.position(o.closes)
	switch {
	case o.closes == "":
		return ""
	case p == nil:
		return "unknown_position"
	}
	return when(p.terms != o.terms || p.side == o.side || o.qty > p.qty, "not_allowed")
}

func (a *account) checkCloseOnly(o *order) reason {
	p := a.target(o)
	reduces := p != nil && p.side != o.side && o.qty <= p.qty
	return when((a.closeOnly || o.terms.CloseOnly) && !reduces, "close_only")
}

func (o *order) checkDistances() reason {
	t := o.terms
	anyPrice := o.kind == "limit" && t.group.Execution == "exchange"
	return first(
		when(o.kind == "stop-limit" && o.side.worse(o.price, o.stop).sign() > 0, "levels"),
		when(!anyPrice && t.tooNear(o.trigger(), t.watched(o.side)), "levels"),
		t.checkLevels(o.levels, o.side, o.levelsFrom()))
}

func (a *account) checkRoom(o *order) reason {
	// Reading: a market order that may leave a remainder needs room for it.
	adds := o.kind != "market" || a.target(o) == nil || o.fill == "return" && a.group.covered()
	return when(adds && len(a.positions)+len(a.orders) >= a.group.MaxOrders, "limit")
}

func (m *model) enterAtMarket(a *account, o *order) reason {
	o.entryQuote = o.terms.lastQuote.price(o.side)
	price := o.entryQuote
	var asked *request
	switch a.group.Execution {
	case "instant":
		if !o.price.isZero() && o.side.worse(price, o.price).above(o.deviation) {
			return "requote"
		}
	case "request":
		if asked = m.requested(a, o); asked == nil {
			return "requote"
		}
		price = asked.quote.price(o.side)
	}
	if why := m.checkMargin(a, o, price); why != "" {
		return why
	}
	if !m.execute(a, o, price, "client") && o.fill != "return" {
		return "no_cover"
	}
	m.meetIf(!price.equals(o.entryQuote), "deal at a requested quote that has moved")
	a.requests = without(a.requests, asked)
	a.orders = append(a.orders, o)
	m.dropRest(a, o)
	return ""
}

func (a *account) enterPending(o *order) reason {
	if a.group.PendingMargin && a.freeMargin().below(a.orderMargin(o)) {
		return "margin"
	}
	a.orders = append(a.orders, o)
	return ""
}

func (m *model) cancelOrder(a *account, l line) reason {
	o := a.order(l.keys["id"])
	switch {
	case o == nil:
		return "unknown_order"
	case o.terms.frozen(o.trigger()):
		return "frozen"
	}
	m.drop(a, o, "requested")
	return ""
}

func (m *model) drop(a *account, o *order, why reason) {
	a.orders = without(a.orders, o)
	m.tell(a, "deal-cancelled", o.id, o.qty, why)
	m.meet("cancelled:", why)
}

func (m *model) setLevels(a *account, l line) reason {
	next := levels{l.number("sl"), l.number("tp")}
	if l.has("order") {
		o := a.order(l.keys["order"])
		if o == nil {
			return "unknown_order"
		}
		return m.changeLevels(a, o.terms, &o.levels, next, o.side, o.levelsFrom(), o.trigger())
	}
	p := a.position(l.keys["position"])
	if p == nil {
		return "unknown_position"
	}
	var changed []trigger
	if !next.sl.equals(p.sl) {
		changed = append(changed, p.stopLoss(p.side))
	}
	if !next.tp.equals(p.tp) {
		changed = append(changed, p.takeProfit(p.side))
	}
	return m.changeLevels(a, p.terms, &p.levels, next, p.side, p.terms.watched(-p.side), changed...)
}

func (m *model) changeLevels(a *account, t *terms, v *levels, next levels, held side, from number, changed ...trigger) reason {
	why := first(m.checkAccess(a, t), t.checkTicks(next.sl, next.tp), when(!t.quoted, "no_quote"),
		when(slices.ContainsFunc(changed, t.frozen), "frozen"), t.checkLevels(next.changedFrom(*v), held, from))
	if why == "" {
		*v = next
		m.meet("levels changed")
	}
	return why
}
