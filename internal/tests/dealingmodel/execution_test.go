package dealingmodel

import (
	"fmt"
	"slices"
)

// execute deals as much of an order as it may, and says whether that was anything.
// The price is that of a deal which needs no cover.
func (m *model) execute(a *account, o *order, price number, cause string) bool {
	qty, amount := o.qty, price.by(o.qty)
	if a.group.covered() {
		if qty, amount = m.cover(o, cause == "stop_loss" || cause == "stop_out"); qty == 0 {
			m.meet("no cover for", cause)
			return false
		}
		m.meetIf(qty < o.qty, "partial cover for", cause)
	}
	effect, profit, commission := a.book(o, qty, amount)
	o.qty -= qty
	m.tell(a, "deal", o.terms.Symbol, o.side, qty, amount, profit, commission, cause)
	m.meet("deals")
	m.meet(cause, "under", a.group.Execution)
	m.meet(cause, "in", a.currency)
	m.meet(a.group.Accounting, effect)
	if len(a.positions) == 0 && a.balance.sign() < 0 {
		m.meet("negative balance:", a.group.NegativeBalance)
		if a.group.NegativeBalance == "forgive" {
			m.tell(a, "compensation", a.balance.neg())
			a.balance = zero
		}
	}
	return true
}

// dropRest deals with what an attempt has left of an order.
func (m *model) dropRest(a *account, o *order) {
	switch {
	case o.qty == 0:
		a.orders = without(a.orders, o)
	case o.fill == "return":
		o.waits = true
		m.meet("remainder of a", o.kind, "order")
	default:
		m.drop(a, o, "ioc")
	}
}

// cover trades in the book, and returns the client's quantity and amount.
func (m *model) cover(o *order, clearsWay bool) (qty int, amount number) {
	t, books := o.terms, map[*instrument][]*bookOrder{}
	for _, in := range m.Instruments {
		books[in] = in.book
	}
	var inTheWay []*bookOrder
	if clearsWay {
		inTheWay = m.inTheWay(o)
	}
	for _, r := range inTheWay {
		t.in.book = without(t.in.book, r)
	}
	c := m.reach(o, true)
	if clearsWay {
		for _, r := range m.holdingFundsOf(c) {
			r.in.book, inTheWay = without(r.in.book, r), append(inTheWay, r)
			m.meet("dealer's order holds the funds")
		}
	}
	if !m.goesAhead(c, o) {
		// Reading: the dealer's orders are cancelled only for a cover that then goes ahead.
		for in, book := range books {
			in.book = book
		}
		m.meetIf(len(inTheWay) > 0, "dealer's order spared")
		return 0, zero
	}
	for _, r := range inTheWay {
		m.cancelInBook(r, "close_out")
		m.meet("dealer's order cancelled")
	}
	m.name(c)
	return c.qty, o.side.worsen(m.enter(c), t.Markup.by(c.qty))
}

func (m *model) goesAhead(c *bookOrder, o *order) bool {
	if c.qty == 0 || c.qty < o.qty && o.fill == "fok" {
		return false
	}
	why := m.checkBookOrder(c)
	m.meetIf(why != "", "cover refused:", why)
	return why == ""
}

// Reading: each dealer's covers are counted across days, skipping the ids that it has used itself.
func (m *model) name(c *bookOrder) {
	for dealer := c.member; ; m.meet("cover's id in use") {
		dealer.covers++
		if c.id = fmt.Sprint("cover-", dealer.covers); dealer.orders[c.id] == nil {
			dealer.orders[c.id] = c
			return
		}
	}
}

// reach returns the largest cover that an order can have, up to its quantity.
func (m *model) reach(o *order, stopsAtOwn bool) *bookOrder {
	t := o.terms
	c := &bookOrder{member: t.dealer, in: t.in, side: o.side, ioc: true}
	wanted := min(o.qty, t.in.MaxQty) // Reading: a larger position goes in several covers.
	m.meetIf(wanted < o.qty, "cover cut short by max_qty")
	queue := t.in.queue(-o.side)
	own := find(queue, func(r *bookOrder) bool { return r.member == t.dealer })
	var ignored *member // Reading: an order of the dealer's that holds the spread guard back stands in the way too.
	if !stopsAtOwn {
		ignored = t.dealer
	}
	for _, r := range queue {
		if r.member == ignored {
			continue
		}
		obstacle := first(
			// Reading: nor does a cover pass through a price that is too good for the band.
			when(t.in.pastBand(buy, r.price) || t.in.pastBand(sell, r.price), "the band"),
			when(t.in.pastGuard(o.side, r.price, ignored), "the spread guard"),
			when(o.kind == "limit" && o.side.worse(o.side.worsen(r.price, t.Markup), o.price).sign() > 0, "the client's limit"),
			when(stopsAtOwn && own != nil && r.price.equals(own.price), "the dealer's order"))
		if obstacle != "" {
			m.meet("cover cut short by", obstacle)
			break
		}
		m.meetIf(wanted-c.qty > r.shown && r.left > r.shown, "cover reaches a reserve")
		c.price, c.qty = r.price, min(wanted, c.qty+r.left)
		if c.qty == wanted {
			break
		}
	}
	c.left = c.qty
	return c
}

// inTheWay returns the dealer's orders that a cover would reach.
func (m *model) inTheWay(o *order) (list []*bookOrder) {
	c := m.reach(o, false)
	for _, r := range c.in.queue(-c.side) {
		if c.qty > 0 && r.member == c.member && c.reaches(r) {
			list = append(list, r)
		}
	}
	return list
}

// holdingFundsOf returns the dealer's orders, newest first, that must go for a cover to have its funds.
// Reading: those stand in its way too, as they do in a broker's close-out.
func (m *model) holdingFundsOf(c *bookOrder) (list []*bookOrder) {
	currency, needed := c.hold()
	for _, in := range m.Instruments {
		for _, r := range in.book {
			if held, _ := r.hold(); r.member == c.member && held == currency {
				list = append(list, r)
			}
		}
	}
	slices.SortFunc(list, func(a, b *bookOrder) int { return b.number - a.number })
	free := m.free(c.member, currency)
	for i, r := range list {
		if !needed.above(free) {
			return list[:i]
		}
		_, held := r.hold()
		free = free.plus(held)
	}
	return list
}

// book enters a deal in an account. It returns the profit and the commission in the account's currency.
func (a *account) book(o *order, qty int, amount number) (effect string, profit, commission number) {
	commission = a.converted(amount.percent(o.terms.Commission).rounded()).rounded()
	p := a.target(o)
	switch {
	case p == nil:
		effect = "opens"
	case p.side == o.side:
		effect = "adds"
	case qty < p.qty:
		effect = "reduces"
	case qty == p.qty:
		effect = "closes"
	default:
		effect = "reverses"
	}
	if p != nil && p.side != o.side {
		closed := min(qty, p.qty)
		proceeds := amount.part(closed, qty).rounded()
		profit = a.converted(a.reduce(p, closed, proceeds)).rounded()
		qty, amount = qty-closed, amount.minus(proceeds)
	}
	if qty > 0 {
		a.add(o, qty, amount)
	}
	a.balance = a.balance.plus(profit).minus(commission)
	return effect, profit, commission
}

// reduce returns the profit in drams.
func (a *account) reduce(p *position, qty int, proceeds number) number {
	cost := p.cost.part(qty, p.qty).rounded()
	if p.terms.Margin == "fixed" {
		p.basis = p.basis.part(p.qty-qty, p.qty)
	} else {
		p.basis = p.basis.times(p.cost.minus(cost)).over(p.cost)
	}
	p.cost = p.cost.minus(cost)
	if p.qty -= qty; p.qty == 0 {
		a.positions = without(a.positions, p)
	}
	return p.side.worse(proceeds, cost)
}

func (a *account) add(o *order, qty int, amount number) {
	p := a.target(o)
	if p == nil {
		p = &position{id: a.positionID(o), terms: o.terms, side: o.side, levels: o.levels}
		a.positions = append(slices.Clip(a.positions), p)
	}
	p.qty, p.cost, p.basis = p.qty+qty, p.cost.plus(amount), p.basis.plus(o.terms.basis(qty, amount).over(a.rate()))
	// Reading: under hedging, a later fill of the same order leaves the position's levels.
	if !a.group.hedging() {
		p.levels = o.levels
	}
}
