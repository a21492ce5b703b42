package dealingmodel

import "slices"

// A bookOrder is a member's limit order.
type bookOrder struct {
	member         *member
	id             string
	in             *instrument
	side           side
	price          number
	qty, left      int
	visible, shown int
	ioc            bool
	number         int // counts its member's orders
}

func (o *bookOrder) hold() (currency string, amount number) {
	if o.side == buy {
		return "AMD", o.price.by(o.left)
	}
	return o.in.currency(), whole(o.left)
}

func (o *bookOrder) reaches(resting *bookOrder) bool {
	return resting.side != o.side && o.side.worse(resting.price, o.price).sign() <= 0
}

// queue returns one side of the book, best first.
func (in *instrument) queue(s side) (list []*bookOrder) {
	for _, o := range in.book {
		if o.side == s {
			list = append(list, o)
		}
	}
	slices.SortStableFunc(list, func(a, b *bookOrder) int { return int(s) * b.price.cmp(a.price) })
	return list
}

// best is the price at which a side shows guard_qty, leaving out one member's orders, or zero.
func (in *instrument) best(s side, except *member) number {
	shown := 0
	for _, o := range in.queue(s) {
		if o.member == except {
			continue
		}
		if shown += o.shown; shown >= in.GuardQty {
			return o.price
		}
	}
	return zero
}

// pastBand says whether a price is beyond the edge of the band that is the worse for a side.
func (in *instrument) pastBand(s side, price number) bool {
	return !in.Band.isZero() && s.worse(price, in.Reference).above(in.Reference.percent(in.Band))
}

// pastGuard is the same for the spread guard, leaving out one member's orders.
func (in *instrument) pastGuard(s side, price number, except *member) bool {
	best := in.best(-s, except)
	return !best.isZero() && s.worse(price, best).above(best.percent(in.Spread))
}

func (m *model) checkOpen(who *member, in *instrument) reason {
	switch {
	case m.phase != "trading":
		return "phase"
	case who.suspended:
		return "suspended"
	case in.halted:
		return "halted"
	}
	return ""
}

func (in *instrument) checkQty(qty int) reason {
	switch {
	case qty <= 0 || qty%in.Lot != 0:
		return "lot_size"
	case qty > in.MaxQty:
		return "max_qty"
	}
	return ""
}

func (m *model) checkEntry(o *bookOrder) reason {
	currency, hold := o.hold()
	switch in := o.in; {
	case in.pastBand(buy, o.price) || in.pastBand(sell, o.price):
		return "band"
	case in.pastGuard(buy, o.price, nil) || in.pastGuard(sell, o.price, nil):
		return "spread"
	case slices.ContainsFunc(in.book, func(r *bookOrder) bool { return r.member == o.member && o.reaches(r) }):
		return "self_match"
	case hold.above(m.free(o.member, currency)):
		return "funds"
	}
	return ""
}

func (m *model) checkBookOrder(o *bookOrder) reason {
	return first(m.checkOpen(o.member, o.in), o.in.checkQty(o.qty), m.checkEntry(o))
}

func (m *model) order(l line) reason {
	o := &bookOrder{
		member: m.member(l.keys["member"]), id: l.keys["id"], in: m.instrument(l.keys["instrument"]), side: l.side(),
		price: l.number("price"), qty: l.count("qty"), left: l.count("qty"), visible: l.count("visible"), ioc: l.keys["tif"] == "ioc",
	}
	if why := first(when(o.member.orders[o.id] != nil, "duplicate_id"), m.checkBookOrder(o)); why != "" {
		return why
	}
	o.member.orders[o.id], o.number = o, len(o.member.orders)
	m.enter(o)
	return ""
}

// enter matches an order, and returns what its trades came to.
func (m *model) enter(o *bookOrder) (amount number) {
	for o.left > 0 {
		queue := o.in.queue(-o.side)
		if len(queue) == 0 || !o.reaches(queue[0]) {
			break
		}
		resting := queue[0]
		qty := min(o.left, resting.shown)
		m.trade(o, resting, qty)
		amount = amount.plus(resting.price.by(qty))
		if resting.shown -= qty; resting.shown == 0 {
			o.in.book = without(o.in.book, resting)
			resting.rest()
		}
	}
	if o.ioc && o.left > 0 {
		m.cancelInBook(o, "ioc")
	}
	o.rest()
	return amount
}

// rest puts what is left of an order at the back, with a full slice.
func (o *bookOrder) rest() {
	if o.left == 0 {
		return
	}
	o.shown = o.left
	if o.visible > 0 {
		o.shown = min(o.left, o.visible)
	}
	o.in.book = append(o.in.book, o)
}

func (m *model) trade(incoming, resting *bookOrder, qty int) {
	in, price := resting.in, resting.price
	for _, o := range []*bookOrder{incoming, resting} {
		o.left -= qty
		o.member.credit(in.currency(), whole(qty*int(o.side)))
		o.member.credit("AMD", price.by(-qty*int(o.side)))
	}
	buyer, seller := incoming, resting
	if incoming.side == sell {
		buyer, seller = resting, incoming
	}
	m.emit("trade", in.Symbol, price, qty, buyer.member.ID, seller.member.ID, buyer.id, seller.id)
	in.last = price
	if qty >= in.MarkQty {
		in.mark = price
	} else {
		in.mark = in.mark.plus(price.minus(in.mark).part(qty, in.MarkQty)).halfUp(decimal("0.0001"))
	}
}

func (m *model) openOrder(l line) (*bookOrder, reason) {
	o := m.member(l.keys["member"]).orders[l.keys["id"]]
	switch {
	case o == nil:
		return nil, "unknown_order"
	case o.left == 0:
		return nil, "too_late"
	}
	return o, ""
}

func (m *model) amend(l line) reason {
	o, why := m.openOrder(l)
	if why != "" {
		return why
	}
	next := *o
	next.price, next.qty = l.number("price").or(o.price), l.number("qty").or(whole(o.qty)).count()
	next.left += next.qty - o.qty
	if why := first(m.checkOpen(o.member, o.in), o.in.checkQty(next.qty), when(next.left <= 0, "below_filled")); why != "" {
		return why
	}
	if next.price.equals(o.price) && next.qty <= o.qty {
		o.qty, o.left, o.shown = next.qty, next.left, min(o.shown, next.left)
		return ""
	}
	before := o.in.book
	o.in.book = without(before, o)
	if why := m.checkEntry(&next); why != "" {
		o.in.book = before
		return why
	}
	*o = next
	m.enter(o)
	return ""
}

func (m *model) cancel(l line) reason {
	o, why := m.openOrder(l)
	if why == "" {
		m.cancelInBook(o, "requested")
	}
	return why
}

func (m *model) cancelInBook(o *bookOrder, why reason) {
	m.emit("cancelled", o.member.ID, o.id, o.left, why)
	m.remove(o)
}

func (m *model) remove(o *bookOrder) {
	o.left, o.in.book = 0, without(o.in.book, o)
}
