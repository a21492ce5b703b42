package margin

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A due is a close-out that is due.
type due struct {
	deadline  Deadline
	inTrading Deadline // what that was when trading ended; none if it fell due later
	ordered   bool     // the broker has given its word
	started   bool     // an order has been sent, so it goes on to its target
	obstacle  Obstacle

	legs []Leg
	// PRR2, as the sum of each currency's price times this.
	prr2 []change
}

// A Leg is a position that close-out may reduce.
type Leg struct {
	Currency money.Currency
	Side     matching.Side
	// Trading more lots, or more drams' worth, would reverse the position.
	Lots  money.Qty
	Drams money.Amount
}

func (d *due) any(halted func(money.Currency) bool) bool {
	return slices.ContainsFunc(d.legs, func(leg Leg) bool { return halted(leg.Currency) })
}

// judge announces what a fresh valuation changes in a portfolio's standing.
func (l *Ledger) judge(p *Portfolio, v *valuation) {
	watched := p.category != Special
	short, negative := watched && v.prr1().Sign() < 0, watched && v.prr2().Sign() < 0
	if short && !p.notified {
		l.alert(Notice, p, v)
	}
	if p.negative && !negative && watched {
		l.alert(Recovered, p, v)
	}
	p.notified, p.negative = short, negative

	started := p.due != nil && p.due.started
	place, _ := slices.BinarySearchFunc(l.due, p, byNumber)
	switch needed := v.margin.Sign() > 0 && (negative || watched && started && !p.restored(v)); {
	case needed && p.due == nil:
		p.due, l.due = &due{deadline: Today}, slices.Insert(l.due, place, p)
		if l.pastCutoff {
			p.due.deadline = NextCutoff
		}
		l.alert(Due, p, v)
	case !needed && p.due != nil:
		l.endCloseOut(p, v)
	}
	if p.due != nil {
		l.revision++
		p.due.legs, p.due.prr2 = l.legs(p, v), nil
		for _, t := range v.parts {
			p.due.prr2 = append(p.due.prr2, change{t.currency, t.value.Sub(t.margin.Mul(half))})
		}
	}
}

// restored reports whether close-out has reached its target.
func (p *Portfolio) restored(v *valuation) bool {
	if p.category == Increased {
		return v.prr2().Sign() > 0
	}
	return v.prr1().Sign() >= 0
}

func (l *Ledger) endCloseOut(p *Portfolio, v *valuation) {
	kind := Lifted
	if p.due.started {
		kind = Closed
	}
	place, _ := slices.BinarySearchFunc(l.due, p, byNumber)
	p.due, l.due = nil, slices.Delete(l.due, place, place+1)
	l.alert(kind, p, v)
}

// legs returns the positions whose closing raises PRR1: in the order of the liquid list, and then those off it.
func (l *Ledger) legs(p *Portfolio, v *valuation) (legs []Leg) {
	parts := slices.Clone(v.parts)
	slices.SortFunc(parts, func(a, b part) int {
		return cmp.Or(cmp.Compare(uint(a.currency.rank-1), uint(b.currency.rank-1)), cmp.Compare(a.currency.name, b.currency.name))
	})
	for _, t := range parts {
		position, side := p.planned(t.currency), matching.Sell
		if position.Sign() < 0 {
			side = matching.Buy
		}
		most := position.Abs()
		if side == matching.Buy || l.liquid(p, t.currency) {
			// A position that offsets collateral in the same currency is a hedge: closing it would add risk.
			uncounted := position.Sub(l.counted(p, t.currency, position))
			most = decimal.Min(most, decimal.Max(reducible(t.exposure, side), decimal.Zero).Add(uncounted))
		}
		switch {
		case t.currency == l.base || most.Sign() <= 0:
		case t.currency == l.dram:
			legs = append(legs, Leg{l.rules.Currency, side.Opposite(), money.MaxQty, money.Amount(whole(most.Shift(2)))})
		default:
			legs = append(legs, Leg{money.Currency(t.currency.name), side, money.Qty(whole(most)), math.MaxInt64})
		}
	}
	return legs
}

// Waiting reports whether a portfolio that is due waits for its broker's word.
func (p *Portfolio) Waiting() bool { return p.manual && !p.due.ordered }

// Lowest returns whichever of some portfolios that are due has the lowest PRR2, or the first of several.
func (l *Ledger) Lowest(due []*Portfolio) (lowest *Portfolio) {
	var least decimal.Decimal
	for _, p := range due {
		var prr2 decimal.Decimal
		for _, c := range p.due.prr2 {
			prr2 = prr2.Add(c.units.Mul(drams(c.asset.price)))
		}
		if lowest == nil || prr2.LessThan(least) {
			lowest, least = p, prr2
		}
	}
	return lowest
}

// Order is the broker's word that a close-out may start.
func (l *Ledger) Order(p *Portfolio) *service.Refusal {
	if p.due == nil {
		return refuse(NotAllowed, "%s is not due for close-out: its PRR2 is %s %s",
			p.id, money.Grouped(string(l.Risk(p).PRR2)), l.rules.Currency)
	}
	p.due.ordered = true
	l.revision++
	return nil
}

// Block says what keeps a close-out from trading. The alarm is raised once for each obstacle.
func (l *Ledger) Block(p *Portfolio, why Obstacle) {
	if p.due.obstacle != why {
		p.due.obstacle = why
		l.alert(Blocked, p, l.value(p, nil))
	}
}

// Exhaust says that all that is left of a portfolio is too small to trade, or not traded here. A close-out that has
// brought PRR2 back is then over, though it is short of its target.
func (l *Ledger) Exhaust(p *Portfolio, why Obstacle) {
	if p.negative {
		l.Block(p, why)
	} else {
		l.endCloseOut(p, l.value(p, nil))
	}
}

// Size starts a close-out, and returns the least order that would reach its target, or else the largest there can be.
// depth yields at least one price, best first, each with the total that can be had at it or better.
func (l *Ledger) Size(p *Portfolio, leg Leg, lot money.Qty, depth iter.Seq2[money.Price, money.Qty]) (
	qty money.Qty, limit money.Price,
) {
	p.due.started, p.due.obstacle = true, ""
	traded := &scenario{moved: l.currency(leg.Currency)}
	cycle := traded.moved.cycle(lot)
	for price, total := range depth {
		// The order's own trades move the price at which what is left is valued.
		traded.price, limit = price, price
		after := func(more money.Qty) *scenario {
			if leg.Side == matching.Sell {
				more = -more
			}
			return traded.with(change{traded.moved, lots(more)}, change{l.dram, lots(-more).Mul(drams(price))})
		}
		// Rounding to a multiple may undo what one more lot gains, but not what a whole cycle does.
		enough := func(n int) bool {
			for tried := n; tried >= 0 && tried > n-cycle; tried-- {
				if p.restored(l.value(p, after(money.Qty(tried+1)*lot))) {
					return true
				}
			}
			return false
		}
		if here := int((total - qty) / lot); enough(here - 1) {
			return qty + money.Qty(sort.Search(here-1, enough)+1)*lot, limit
		}
		traded, qty = after(total-qty), total
	}
	return qty, limit
}

// cycle returns how many lot multiples make a whole number of the asset's own, or maxOutcomes if that is fewer.
func (a *asset) cycle(lot money.Qty) int {
	n := 1
	for a.multiple > 0 && n < maxOutcomes && money.Qty(n)*lot%a.multiple != 0 {
		n++
	}
	return n
}
