package margin_test

import (
	"cmp"
	"maps"
	"slices"

	s "github.com/luma-fx/luma/session"
)

// A modelPosition is one that the book can close. The dram is closed in the margin currency's instrument.
type modelPosition struct {
	asset s.Asset
	in    *modelInstrument
	side  s.Side
	qty   exact // signed, and without what hedges collateral
	rank  int
	loss  exact
	debt  exact
}

// positions returns a portfolio's, in the order in which they are closed.
func (m *model) positions(p *modelPortfolio, at modelState) (found []modelPosition) {
	exposure := m.figures(p, at).exposure
	for _, in := range m.instruments {
		a := in.asset()
		if a == m.home() {
			a = "AMD"
		}
		q, open := at.planned[a], at.planned[a]
		if _, liquid := m.listed(p.broker, a); liquid || q.sign() < 0 {
			others := exposure[a].minus(m.counted(p, a, q))
			if others.sign() == -q.sign() {
				open = q.plus(others)
			}
		}
		if q.sign() == 0 {
			continue
		}
		if open.sign() != q.sign() {
			open = exact{}
		}
		l, _ := m.listed(p.broker, a)
		position := modelPosition{asset: a, in: in, side: s.Sell, qty: open, rank: l.Rank}
		if q.sign() < 0 != (a == "AMD") {
			position.side = s.Buy
		}
		if p.cost[a] != 0 {
			position.loss = q.times(ofPrice(p.cost[a] - at.marks[a]))
		}
		if q.sign() < 0 {
			position.debt = q.times(ofPrice(-at.marks[a]))
		}
		if in.Symbol == p.first && position.side == p.firstSide {
			position.rank = 0
		}
		found = append(found, position)
	}
	slices.SortStableFunc(found, func(a, b modelPosition) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), b.loss.cmp(a.loss), b.debt.cmp(a.debt))
	})
	return found
}

// collar returns how far from the anchor a position may be closed, as a share of it.
func (m *model) collar(p *modelPortfolio, a s.Asset, position exact) exact {
	l, ok := m.listed(p.broker, a)
	switch {
	case !ok:
		return ratio(1, 100)
	case l.Collar != 0:
		return ofPercent(l.Collar)
	case position.sign() > 0:
		return ratio(increasedRates(l).Long, 4e8)
	}
	return ratio(increasedRates(l).Short, 4e8)
}

// within reports whether a price is no worse, for an order on one side, than a share away from a base.
func within(side s.Side, price, base s.Price, share exact) bool {
	return signed(side, s.Qty(price-base)).cmp(whole(base).times(share)) <= 0
}

// priceObstacle returns what keeps a position from being closed at a price.
func (m *model) priceObstacle(p *modelPortfolio, c modelPosition, price s.Price) (obstacles []s.CloseOutObstacle) {
	allowed := within(c.side, price, c.in.anchor, m.collar(p, c.asset, c.qty))
	if p.first == c.in.Symbol && p.firstSide == c.side && p.limit != 0 {
		allowed = reaches(c.side, p.limit, price)
	}
	if !allowed {
		obstacles = append(obstacles, s.ObstacleCollar)
	}
	if c.in.Band != 0 && !within(c.side, price, c.in.Reference, ofPercent(c.in.Band)) {
		obstacles = append(obstacles, "band")
	}
	return obstacles
}

// A modelRoom is how many lots of a position may be closed. A leg of a set goes to where M0 is lowest, which may
// be a range.
type modelRoom struct {
	least, most s.Qty
	obstacles   []s.CloseOutObstacle // that may be named if it is none
}

func (m *model) isLeg(p *modelPortfolio, a s.Asset) bool {
	_, liquid := m.listed(p.broker, a)
	return p.Sets && liquid && slices.ContainsFunc(m.rules.Sets, func(set s.DependentSet) bool {
		_, inForce := m.listed(p.broker, set.Indicator)
		return inForce && slices.ContainsFunc(set.Members, func(member s.DependentAsset) bool { return member.Asset == a })
	})
}

func (m *model) room(p *modelPortfolio, at modelState, c modelPosition, price s.Price) modelRoom {
	lots, lot := c.qty.abs(), c.in.LotMultiple
	if c.asset == "AMD" {
		lots = lots.over(ofPrice(price))
	}
	all := s.Qty(lots.floor()) / lot * lot
	r := modelRoom{all, all, []s.CloseOutObstacle{"lot_size"}}
	if c.qty.sign() == 0 {
		r.obstacles = append(r.obstacles, s.ObstacleNoPosition)
	}
	if !m.isLeg(p, c.asset) {
		return r
	}
	r = modelRoom{obstacles: append(r.obstacles, s.ObstacleHedge)}
	lowest := m.figures(p, at).initial
	for qty := lot; qty <= all; qty += lot {
		switch initial := m.figures(p, at.after(c.in.asset(), signed(c.side, qty), c.in.mark)).initial; initial.cmp(lowest) {
		case -1:
			r.least, r.most, lowest = qty, qty, initial
		case 0:
			r.most = qty
		}
	}
	return r
}

// fill returns a portfolio after an order has taken so much from a queue, and the price of its last trade.
func (c modelPosition) fill(at modelState, queue []*modelOrder, qty s.Qty) (_ modelState, last s.Price) {
	var book []modelOrder
	for _, o := range queue {
		book = append(book, *o)
	}
	a := c.in.asset()
	at.marks = maps.Clone(at.marks)
	for qty > 0 {
		o := book[0]
		lots := min(qty, o.shown)
		at = at.after(a, signed(c.side, lots), o.Price)
		at.marks[a] = c.in.moved(at.marks[a], o.Price, lots)
		qty, last, book, o.Filled = qty-lots, o.Price, book[1:], o.Filled+lots
		if o.shown = o.nextSlice(); o.shown > 0 {
			behind := 0
			for behind < len(book) && book[behind].Price == o.Price {
				behind++
			}
			book = slices.Insert(book, behind, o)
		}
	}
	return at, last
}

// limitFor returns the limit with which a close-out reaches a price, which may be better than the band allows a limit.
func (c modelPosition) limitFor(price s.Price) s.Price {
	for c.in.Band != 0 && !within(c.side.Opposite(), price, c.in.Reference, ofPercent(c.in.Band)) {
		price += s.Price(signed(c.side, s.Qty(c.in.Tick)).floor())
	}
	return price
}

// guardAllows reports whether the spread guard, measured from a queue, lets an order have a price.
func (c modelPosition) guardAllows(queue []*modelOrder, price s.Price) bool {
	var shown s.Qty
	for _, o := range queue {
		shown += o.shown
		if shown >= c.in.GuardQty {
			return within(c.side, c.limitFor(price), o.Price, ofPercent(c.in.Spread))
		}
	}
	return true
}

// size returns the order that closes a position, by trying every quantity, and all that is in the way if there is none.
func (m *model) size(p *modelPortfolio, c modelPosition) modelRoom {
	var obstacles []s.CloseOutObstacle
	at := m.state(p)
	queue := slices.DeleteFunc(m.queue(c.in, c.side.Opposite()), func(o *modelOrder) bool { return o.Member == p.broker.id })
	if c.in.halted {
		obstacles = append(obstacles, "halted")
	}
	best := c.in.mark
	if len(queue) == 0 {
		obstacles = append(obstacles, s.ObstacleNoLiquidity)
	} else {
		best = queue[0].Price
		obstacles = append(obstacles, m.priceObstacle(p, c, best)...)
		if !c.guardAllows(queue, best) {
			obstacles = append(obstacles, "spread")
		}
	}
	room, blocked := m.room(p, at, c, best), obstacles != nil
	if room.least == 0 {
		obstacles = append(obstacles, room.obstacles...)
	}
	if blocked {
		return modelRoom{obstacles: obstacles}
	}
	var depth, size s.Qty
	for _, o := range queue {
		if m.priceObstacle(p, c, o.Price) == nil && c.guardAllows(queue, o.Price) {
			depth += o.Left()
		}
	}
	for qty := c.in.LotMultiple; qty <= min(room.most, depth); qty += c.in.LotMultiple {
		after, limit := c.fill(at, queue, qty)
		order := modelOrder{OrderState: s.OrderState{Instrument: c.in.Symbol, Side: c.side, Qty: qty, Price: c.limitFor(limit)}}
		if held, amount := order.hold(); amount.cmp(p.broker.deposit[held]) > 0 {
			obstacles = append(obstacles, "funds")
			break
		}
		if after.planned[c.asset].sign() == -c.qty.sign() {
			break
		}
		size = qty
		if p.restored(m.figures(p, after)) {
			break
		}
	}
	return modelRoom{min(size, room.least), size, obstacles}
}

// spent reports whether a close-out may end, and whether it must, because PRR2 is back and the book can close no more.
func (m *model) spent(p *modelPortfolio) (may, must bool) {
	at := m.state(p)
	may, must = p.started && !p.negative, p.started && !p.negative
	for _, c := range m.positions(p, at) {
		room := m.room(p, at, c, c.in.mark)
		may, must = may && room.least == 0, must && room.most == 0
	}
	return may, must
}
