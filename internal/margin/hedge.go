package margin

import (
	"sort"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
)

// Closing one leg of a set may raise the margin, which a close-out never does.

// inSet reports whether a leg is a set's member, and has a lot multiple to close.
func (l *Ledger) inSet(p *Portfolio, c *candidate) bool {
	return c.Lots >= l.currency(c.Currency).lot && len(l.memberships(p, c.asset)) > 0
}

// valueClosed values a portfolio with so many lot multiples of a leg closed at the mark.
func (l *Ledger) valueClosed(p *Portfolio, leg *Leg, multiples int) *valuation {
	a := l.currency(leg.Currency)
	sold := reducible(lots(money.Qty(multiples)*a.lot), leg.Side)
	return l.value(p, &scenario{changes: []change{{a, sold.Neg()}, {l.dram, sold.Mul(drams(a.price))}}})
}

// marginSwing returns the most that M0 would change if every price moved by as much as it is.
func (v *valuation) marginSwing() decimal.Decimal {
	swing := v.bend
	for _, t := range v.parts {
		swing = swing.Add(t.margin.Mul(drams(t.currency.price)).Abs())
	}
	return swing
}

// holdHedge empties a leg if closing any of it would raise the margin. It returns by what share prices may move before
// that could change.
func (l *Ledger) holdHedge(p *Portfolio, v *valuation, leg *Leg) (move decimal.Decimal) {
	a, raises := l.currency(leg.Currency), true
	move = one
	for n := 1; n <= a.cycle(a.lot) && money.Qty(n)*a.lot <= leg.Lots; n++ {
		closed := l.valueClosed(p, leg, n)
		rise, swing := closed.margin.Sub(v.margin), closed.marginSwing().Add(v.marginSwing())
		if l.base != l.dram { // The drams that it is closed for move with the price, and are margined too.
			swing = swing.Add(lots(money.Qty(n) * a.lot).Mul(drams(a.price)).Mul(steepest))
		}
		raises, move = raises && rise.Sign() > 0, decimal.Min(move, bearable(rise, swing))
	}
	if raises {
		leg.Lots, leg.Hedge = 0, true
	}
	return move
}

// spareHedge cuts a leg short at the lot multiple that leaves the least margin.
func (l *Ledger) spareHedge(p *Portfolio, leg *Leg) {
	a := l.currency(leg.Currency)
	marginAfter := func(multiples int) decimal.Decimal { return l.valueClosed(p, leg, multiples).margin }
	// The margin is convex in the position, but for its rounding to a multiple, which repeats with each cycle.
	all, cycle := int(min(leg.Lots, money.Affordable(leg.Drams, a.price))/a.lot), a.cycle(a.lot)
	turn := sort.Search(all, func(n int) bool { return marginAfter(n + cycle).GreaterThan(marginAfter(n)) })
	best, least := turn, marginAfter(turn)
	for n := turn + 1; n <= min(turn+cycle, all); n++ {
		if margin := marginAfter(n); margin.LessThanOrEqual(least) {
			best, least = n, margin
		}
	}
	if best < all {
		leg.Lots = money.Qty(max(best, 1)) * a.lot // holdHedge has found that some of it can go.
	}
}
