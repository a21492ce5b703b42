package margin_test

import (
	"cmp"
	"slices"
	"time"

	s "github.com/luma-fx/luma/session"
)

// enlarging returns those of a portfolio's orders, oldest first, that do not only reduce a position.
func enlarging(at modelState, orders []*modelOrder) (found []*modelOrder) {
	left := at
	for _, o := range orders {
		lots, q := signed(o.Side, o.Left()), left.planned[o.asset()]
		if lots.sign() == -q.sign() && lots.abs().cmp(q.abs()) <= 0 {
			left = left.after(o.asset(), lots, 0)
		} else {
			found = append(found, o)
		}
	}
	return found
}

// worst returns the least PRR1 and the least PRR2 over every subset of the orders that may fill.
func (m *model) worst(p *modelPortfolio, at modelState, orders []*modelOrder) (prr1, prr2 exact) {
	cases, atLimit := []modelState{at}, enlarging(at, orders)
	for _, o := range orders {
		price := at.marks[o.asset()]
		if slices.Contains(atLimit, o) && reaches(o.Side, o.Price, price) {
			price = o.Price
		}
		for _, c := range cases {
			cases = append(cases, c.after(o.asset(), signed(o.Side, o.Left()), price))
		}
	}
	var first, second []exact
	for _, c := range cases {
		f := m.figures(p, c)
		first, second = append(first, f.prr1()), append(second, f.prr2())
	}
	return slices.MinFunc(first, exact.cmp), slices.MinFunc(second, exact.cmp)
}

// couldBeShort reports whether orders could leave a portfolio short of an asset that is off the list.
func (m *model) couldBeShort(p *modelPortfolio, at modelState, orders []*modelOrder, a s.Asset) bool {
	least := at.planned[a]
	for _, o := range orders {
		if held, amount := o.hold(); held == a {
			least = least.minus(amount)
		}
	}
	_, liquid := m.listed(p.broker, a)
	return !liquid && least.sign() < 0
}

func worsens(before, after exact) bool { return after.sign() < 0 && after.cmp(before) < 0 }

// orderVerdict returns why a portfolio may not have an order that is new, or a stop that has been triggered.
func (m *model) orderVerdict(p *modelPortfolio, state s.OrderState) s.Reason {
	return m.verdictAgainst(p, state, without(m.ordersOf(p), state.Number))
}

func without(orders []*modelOrder, number s.OrderNumber) []*modelOrder {
	return slices.DeleteFunc(orders, func(o *modelOrder) bool { return o.Number == number })
}

// verdictAgainst judges an order, which replaces any of the same number, against the worst case of the earlier orders.
func (m *model) verdictAgainst(p *modelPortfolio, state s.OrderState, earlier []*modelOrder) s.Reason {
	o, at := &modelOrder{OrderState: state}, m.state(p)
	with, side := append(without(m.ordersOf(p), o.Number), o), at.planned[o.asset()]
	for _, r := range with {
		if r.Instrument == o.Instrument && r.Side == o.Side {
			side = side.plus(signed(r.Side, r.Left()))
		}
	}
	given, _ := o.hold()
	switch {
	case p.CloseOnly && side.sign() == signed(o.Side, 1).sign():
		return s.ReasonCloseOnly
	case p.Category == s.CategorySpecial:
		return ""
	case m.couldBeShort(p, at, with, given):
		return s.ReasonIlliquid
	}
	before, _ := m.worst(p, at, earlier)
	if after, _ := m.worst(p, at, with); worsens(before, after) {
		return s.ReasonMargin
	}
	return ""
}

func (m *model) withdrawalVerdict(p *modelPortfolio, e s.PortfolioEntry) s.Reason {
	if p.Category == s.CategorySpecial {
		return ""
	}
	orders, at := m.ordersOf(p), m.state(p)
	before, _ := m.worst(p, at, orders)
	at.add(e.Asset, ofFigure(e.Amount))
	if m.couldBeShort(p, at, orders, e.Asset) {
		return s.ReasonIlliquid
	}
	if after, _ := m.worst(p, at, orders); worsens(before, after) {
		return s.ReasonMargin
	}
	return ""
}

// unaffordable returns the orders that a portfolio is to lose, with the reason margin.
func (m *model) unaffordable(p *modelPortfolio) []*modelOrder {
	orders, at := m.ordersOf(p), m.state(p)
	lost := enlarging(at, orders)
	if p.Category == s.CategorySpecial || lost == nil {
		return nil
	}
	if _, prr2 := m.worst(p, at, orders); prr2.sign() >= 0 {
		return nil
	}
	return lost
}

func (m *model) saleVerdict(p *modelPortfolio, e s.PortfolioEntry) s.Reason {
	qty, position, in := ofFigure(e.Amount), m.state(p).planned[e.Asset], m.instrument(e.Asset)
	switch {
	case qty.sign() != position.sign() || qty.abs().cmp(position.abs()) > 0:
		return s.ReasonNotAllowed
	case in == nil:
		return ""
	case qty.abs().cmp(whole(in.LotMultiple)) >= 0 && m.phase == s.Trading && !in.halted:
		return s.ReasonNotAllowed
	case whole(e.Price-in.anchor).abs().cmp(whole(in.anchor).times(m.collar(p, e.Asset, position))) <= 0:
		return ""
	}
	var below, above bool
	for _, t := range in.trades {
		if m.rig.Time-t.at <= 15*60*s.Second {
			below, above = below || t.Price <= e.Price, above || t.Price >= e.Price
		}
	}
	if below && above {
		m.met["sale within the range of trades"]++
		return ""
	}
	return "collar"
}

func daysBefore(d s.Date, days int) s.Date { return s.DateOf(d.In(time.UTC).AddDate(0, 0, -days)) }

// qualifies reports whether an individual may become of the increased category.
func (m *model) qualifies(c *modelClient) bool {
	need := m.rules.Individuals
	from, days := daysBefore(m.date, need.DaysAsClient), 0
	for back := range need.DaysAsClient + 1 {
		if d := daysBefore(m.date, back); c.traded[d] > 0 || slices.Contains(c.elsewhere, d) {
			days++
		}
	}
	if c.assets.cmp(ratio(need.Assets, 100)) >= 0 {
		m.met["qualified by assets"]++
		return true
	}
	if c.assets.cmp(ratio(need.LesserAssets, 100)) >= 0 && c.since <= from && days >= need.DaysTraded {
		m.met["qualified by days"]++
		return true
	}
	return false
}

// verdict returns what kind of command this is and why margin refuses it. The kind is empty if margin has no say.
func (m *model) verdict(command s.Command) (kind string, reason s.Reason) {
	switch c := command.(type) {
	case *s.Order:
		if p := m.portfolio(c.Member, c.Account); p != nil {
			return "order", m.orderVerdict(p, s.OrderState{Instrument: c.Instrument, Side: c.Side, Qty: c.Qty, Price: c.Price})
		}
	case *s.Amend:
		old := m.where(func(o *modelOrder) bool { return o.ID == c.ID })[0]
		next := old.OrderState
		next.Qty, next.Price = cmp.Or(c.Qty, old.Qty), cmp.Or(c.Price, old.Price)
		if p := m.portfolio(old.Member, old.Account); p != nil && (next.Qty > old.Qty || next.Price != old.Price) {
			return "amendment", m.verdictAgainst(p, next, m.ordersOf(p))
		}
	case *s.BookClient:
		p := m.portfolio(c.Member, string(c.Portfolio))
		switch {
		case c.Account == s.AccountSale:
			return "sale", m.saleVerdict(p, c.PortfolioEntry)
		case c.Account == s.AccountBalance && ofFigure(c.Amount).sign() < 0:
			return "withdrawal", m.withdrawalVerdict(p, c.PortfolioEntry)
		}
		return "entry", ""
	case *s.SetPortfolio:
		p := m.portfolio(c.Member, string(c.Portfolio))
		if p != nil && *cmp.Or(c.CloseOnly, &p.CloseOnly) && *cmp.Or(c.Category, &p.Category) == s.CategorySpecial {
			return "setup", s.ReasonNotAllowed
		}
		if p == nil || !p.Individual || c.Category == nil || *c.Category == p.Category {
			return "setup", ""
		}
		if *c.Category == s.CategorySpecial || *c.Category == s.CategoryIncreased && !m.qualifies(p.client) {
			return "individual", s.ReasonNotAllowed
		}
		return "individual", ""
	}
	return "", ""
}

// checkVerdict holds the answer to a command to the model's. An order may also fail one of the exchange's own checks.
func (m *model) checkVerdict(kind string, want, got s.Reason) {
	if kind == "order" || kind == "amendment" || kind == "stop" {
		if got == s.ReasonFunds {
			got = ""
		} else if !slices.Contains([]s.Reason{"", s.ReasonCloseOnly, s.ReasonIlliquid, s.ReasonMargin}, got) {
			return
		}
	}
	if got != want {
		m.failf("the verdict on the %s is %q, want %q", kind, got, want)
	}
	m.met[kind+" "+cmp.Or(string(got), "taken")]++
}
