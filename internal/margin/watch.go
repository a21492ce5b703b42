package margin

import (
	"container/heap"
	"math"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A watch is the corridor of one currency's price within which a portfolio need not be valued again.
type watch struct {
	currency       *asset
	floor, ceiling limit
	perSale        money.Price // the most that selling one lot can take off PRR1, within the corridor
}

// A limit is one edge of a corridor. Floors are kept negated, so that one kind of heap serves both.
type limit struct {
	price     money.Price
	portfolio *Portfolio
	place     int
}

// limits is a heap, with the limit that a price would pass first on top.
type limits []*limit

func (h limits) Len() int           { return len(h) }
func (h limits) Less(i, j int) bool { return h[i].price < h[j].price }

func (h limits) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].place, h[j].place = i, j
}

func (h *limits) Push(x any) {
	e := x.(*limit)
	e.place, *h = len(*h), append(*h, e)
}

func (h *limits) Pop() any {
	e := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return e
}

func (h *limits) move(e *limit, price money.Price) {
	e.price = price
	heap.Fix(h, e.place)
}

// wake has the portfolios valued again whose limits a price has passed.
func (l *Ledger) wake(h *limits, price money.Price) {
	for len(*h) > 0 && (*h)[0].price < price {
		l.touch((*h)[0].portfolio)
		h.move((*h)[0], math.MaxInt64)
	}
}

// watch gives a portfolio that has just been valued its corridors: within them none of PRR1, PRR2, the value
// and the worst case of PRR2 changes sign.
//
// One that is far from its limits also gets a cushion, which is how much more its orders may cost it, in luma,
// before PRR1 could be negative anywhere in the corridors. While it lasts, orders and fills need no valuation.
func (l *Ledger) watch(p *Portfolio, v *valuation) {
	if p.category == Special {
		p.cushion = 0
		l.suspect(p, p.deficit)
		return
	}
	l.suspect(p, p.deficit != (v.value.Sign() < 0) && edition.GuardedCloseOut.In(l.edition))
	for o := p.oldest; o != nil; o = o.newer {
		v.part(o.asset)
	}
	if p.due != nil {
		v.part(l.base) // A target is in it, and drams are closed at its price.
	}
	// What the value, PRR1 and PRR2 would lose if every price moved against them by as much as it is.
	swing, swing1, swing2 := decimal.Zero, v.bend, v.bend
	for _, t := range v.parts {
		if t.currency != l.dram {
			rate := drams(t.currency.price)
			swing = swing.Add(t.value.Mul(rate).Abs())
			swing1 = swing1.Add(t.value.Sub(t.margin).Mul(rate).Abs())
			swing2 = swing2.Add(t.value.Sub(t.margin.Mul(half)).Mul(rate).Abs())
		}
	}
	prr1 := v.prr1()
	if prr1.Sign() > 0 && l.base == l.dram && !p.sets && p.due == nil {
		move := bearable(prr1, swing1).Mul(half)
		l.setCorridors(p, v, move)
		p.cushion = money.Amount(whole(prr1.Sub(swing1.Mul(move)).Shift(2)))
		for o := p.oldest; o != nil && p.cushion >= 0; o = o.newer {
			cost, _ := p.cost(o.pending())
			p.cushion -= cost
		}
		if p.cushion >= 0 {
			return
		}
	}
	p.cushion = -1
	move := decimal.Min(bearable(prr1, swing1), bearable(v.prr2(), swing2))
	if edition.GuardedCloseOut.In(l.edition) {
		move = decimal.Min(move, bearable(v.value, swing))
	}
	if worst, orders := l.worstPRR2(p); orders != nil {
		l.suspect(p, worst.Sign() < 0)
		move = decimal.Min(move, l.bearableWith(orders, worst, swing2))
	}
	if p.due != nil {
		move = decimal.Min(move, p.due.legsHold)
	}
	if p.due != nil && p.target != "" {
		target := exact(p.target).Mul(drams(l.base.price))
		move = decimal.Min(move, bearable(p.beyondTarget(v, &scenario{}), decimal.Max(swing1, swing2).Add(target)))
	}
	l.setCorridors(p, v, move)
}

// steepest bounds what a dram's worth of an order can do to PRR2: once as a position and once as a price, each time
// with half of the highest rate and the widest basis.
var steepest = fraction(2*money.Whole + maxRate + money.Whole)

// bearableWith returns by what share prices may move before the worst case of PRR2 could be negative.
func (l *Ledger) bearableWith(orders []pending, worst, swing decimal.Decimal) decimal.Decimal {
	worst = worst.Sub(lots(l.dram.multiple).Mul(steepest)) // Rounding to a multiple may have hidden a worse case.
	for _, o := range orders {
		perLot := drams(o.asset.price).Mul(steepest)
		swing = swing.Add(lots(o.qty + o.asset.multiple).Mul(perLot))
		worst = worst.Sub(lots(o.asset.multiple).Mul(perLot))
	}
	if worst.Sign() <= 0 {
		return decimal.Zero
	}
	return bearable(worst, swing)
}

// bearable returns by what share, at most one, prices may move before a figure with this swing reaches zero.
func bearable(figure, swing decimal.Decimal) decimal.Decimal {
	if figure = figure.Abs(); figure.GreaterThanOrEqual(swing) {
		return one
	}
	share, _ := figure.QuoRem(swing, 12)
	return share
}

// setCorridors lets each price move by just less than a share of itself.
func (l *Ledger) setCorridors(p *Portfolio, v *valuation, move decimal.Decimal) {
	for _, w := range p.watches {
		v.part(w.currency)
	}
	for _, t := range v.parts {
		a := t.currency
		if a == l.dram {
			continue
		}
		w := p.watchOf(a)
		if w == nil {
			w = &watch{currency: a, floor: limit{portfolio: p}, ceiling: limit{portfolio: p}}
			p.watches = append(p.watches, w)
			heap.Push(&a.floors, &w.floor)
			heap.Push(&a.ceilings, &w.ceiling)
		}
		width := max(money.Price(decimal.NewFromInt(int64(a.price)).Mul(move).Ceil().IntPart())-1, 0)
		a.floors.move(&w.floor, width-a.price)
		a.ceilings.move(&w.ceiling, a.price+width)
		w.perSale = l.rates(p, a).Short.Above(w.ceiling.price) + 1
	}
}

func (p *Portfolio) watchOf(a *asset) *watch {
	for _, w := range p.watches {
		if w.currency == a {
			return w
		}
	}
	return nil
}

// cost returns more than an order can take off PRR1 within the corridors: all that it gives, for nothing in return.
func (p *Portfolio) cost(o pending) (luma money.Amount, watched bool) {
	w := p.watchOf(o.asset)
	switch {
	case w == nil:
		return 0, false
	case o.side == matching.Buy:
		luma = money.Cost(o.qty, max(o.limit, w.ceiling.price))
	default:
		luma = money.Cost(o.qty+o.asset.multiple, w.perSale)
	}
	return min(luma, math.MaxInt64/2) + 1, true
}
