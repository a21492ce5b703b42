package margin_test

import (
	"slices"

	s "github.com/luma-fx/luma/session"
)

// A modelCleared is an order that was cancelled to make way for a close-out, with what was free before.
type modelCleared struct {
	*modelOrder
	free exact
}

func (m *model) cancelled(e *s.Cancelled) {
	o := m.where(func(o *modelOrder) bool { return o.Number == e.Order.Number })[0]
	p := m.portfolio(o.Member, o.Account)
	switch {
	case o.CloseOut:
		m.failf("%s was larger than the book", o.ID)
	case e.Reason == s.ReasonCloseOut && p != nil && p.due() && !p.waiting():
		m.met["own order cancelled"]++
	case e.Reason == s.ReasonCloseOut:
		held, _ := o.hold()
		m.cleared = append(m.cleared, modelCleared{new(*o), m.free(m.brokers[o.Member], held)})
	case p != nil && o.triggered:
		m.checkVerdict("stop", m.orderVerdict(p, o.OrderState), e.Reason)
	case e.Reason == s.ReasonMargin:
		if len(m.doomed) == 0 {
			m.doomed = m.unaffordable(p)
		}
		if !slices.Contains(m.doomed, o) {
			m.failf("%s was cancelled, though %s can afford it", o.ID, p.id)
		}
		m.doomed = slices.DeleteFunc(m.doomed, func(r *modelOrder) bool { return r == o })
		m.met["cancelled for margin"]++
	}
	m.update(e.Order)
}

// checkCloseOut holds an order that the exchange has sent to the one that the rules call for.
func (m *model) checkCloseOut(o *modelOrder) {
	p := m.portfolio(o.Member, o.Account)
	if !p.due() || p.waiting() || m.phase != s.Trading || o.TimeInForce != s.IOC || len(m.ordersOf(p)) > 0 {
		m.failf("%s is not for now, or its portfolio still has orders", o.ID)
	}
	positions := m.positions(p, m.state(p))
	i := slices.IndexFunc(positions, func(c modelPosition) bool { return c.in.Symbol == o.Instrument && c.side == o.Side })
	if i < 0 {
		m.failf("%s closes no position", o.ID)
	}
	c := positions[i]
	m.checkSequence(p, positions[:i], c)
	atEdgeOfBand := c.limitFor(o.Price-s.Price(signed(o.Side, s.Qty(c.in.Tick)).floor())) == o.Price
	if size := m.size(p, c); o.Qty < size.least || o.Qty > size.most || !atEdgeOfBand && m.priceObstacle(p, c, o.Price) != nil {
		m.failf("%s is for %d at %s, want %+v within the collar", o.ID, o.Qty, o.Price, size)
	}
	m.checkTurn(p)
	m.checkCleared(o)
	m.countCloseOut(p, c, positions[i+1:], o)
	p.started = true
}

// checkTurn makes sure that a command's first close-out is that of the lowest PRR2 among those that can trade.
func (m *model) checkTurn(p *modelPortfolio) {
	for _, other := range m.portfolios {
		if m.closing || other == p || !other.due() || other.waiting() {
			continue
		}
		if slices.ContainsFunc(m.positions(other, m.state(other)), func(c modelPosition) bool { return m.size(other, c).least > 0 }) {
			if m.now(other).prr2().cmp(m.now(p).prr2()) < 0 {
				m.failf("%s is closed out before %s", p.id, other.id)
			}
			m.met["lowest PRR2 first"]++
		}
	}
	m.closing = true
}

// checkSequence makes sure that none of the positions that go before one could trade.
func (m *model) checkSequence(p *modelPortfolio, earlier []modelPosition, c modelPosition) {
	for _, e := range earlier {
		if m.size(p, e).least > 0 && !p.unordered(e, c) {
			m.failf("%s closes %s before %s", p.id, c.asset, e.asset)
		}
	}
}

func (m *model) countCloseOut(p *modelPortfolio, c modelPosition, later []modelPosition, o *modelOrder) {
	reserve := func(r *modelOrder) bool { return reaches(o.Side, o.Price, r.Price) && r.shown < min(r.Left(), o.Qty) }
	room := m.room(p, m.state(p), c, o.Price)
	m.count(true, map[string]bool{
		"close-out " + o.Side.String():       true,
		"close-out in " + string(m.home()):   true,
		"close-out against an iceberg":       slices.ContainsFunc(m.queue(c.in, o.Side.Opposite()), reserve),
		"close-out that moves the mark":      c.in.MarkQty != 0 && o.Price != c.in.mark,
		"close-out to a target":              ofFigure(p.Target).sign() > 0,
		"close-out at the broker's limit":    p.limit != 0 && p.first == o.Instrument,
		"close-out of one leg":               whole(room.most+c.in.LotMultiple).cmp(c.qty.abs()) <= 0 && c.asset != "AMD",
		"close-out of the larger loss":       len(later) > 0 && later[0].rank == c.rank && p.cost[c.asset] != 0,
		"close-out of an asset off the list": c.rank > len(m.rules.Liquid),
	})
}

// checkCleared makes sure that each order that made way for a close-out was in its way.
func (m *model) checkCleared(o *modelOrder) {
	currency, needed := o.hold()
	for _, c := range m.cleared {
		held, _ := c.hold()
		sooner := m.where(func(r *modelOrder) bool {
			theirs, _ := r.hold()
			if resting := r.Status == s.StatusResting; resting != (c.Status == s.StatusResting) {
				return r.Member == o.Member && theirs == held && resting
			}
			return r.Member == o.Member && theirs == held && r.Number > c.Number
		})
		switch {
		case c.Member != o.Member:
			m.failf("%s is not an order of the broker of %s", c.ID, o.ID)
		case c.Status == s.StatusResting && c.Instrument == o.Instrument && c.Side != o.Side && reaches(o.Side, o.Price, c.Price):
			m.met["order in the way cancelled"]++
		case held == currency && c.free.cmp(needed) < 0 && len(sooner) == 0:
			m.met["order that held funds cancelled"]++
		default:
			m.failf("%s was not in the way of %s", c.ID, o.ID)
		}
	}
	m.cleared = nil
}

// checkBlocked makes sure that a close-out that is still due cannot trade, and names something that is in its way.
func (m *model) checkBlocked(p *modelPortfolio, got s.CloseOutObstacle) {
	var all []s.CloseOutObstacle
	for _, c := range m.positions(p, m.state(p)) {
		size := m.size(p, c)
		if size.least > 0 {
			m.failf("%s is blocked by %q, and could %s %d %s", p.id, got, c.side, size.least, c.in.Symbol)
		}
		all = append(all, size.obstacles...)
	}
	if all == nil {
		all = append(all, s.ObstacleNoPosition)
	}
	if _, ended := m.spent(p); ended || !slices.Contains(all, got) {
		m.failf("%s is blocked by %q, want one of %q, or an end (%t)", p.id, got, all, ended)
	}
	m.met["blocked by "+string(got)]++
}

// unordered reports whether the rules leave it open which of two positions goes first.
func (p *modelPortfolio) unordered(a, b modelPosition) bool {
	return a.rank == b.rank && (p.cost[a.asset] == 0 || p.cost[b.asset] == 0)
}
