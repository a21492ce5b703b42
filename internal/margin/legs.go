package margin

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A Leg is a position that close-out may reduce.
type Leg struct {
	Currency money.Currency
	Side     matching.Side
	// Trading more lots, or more drams' worth, would reverse the position.
	Lots   money.Qty
	Drams  money.Amount
	Hedge  bool        // a set has cut them short, since closing more would raise the margin
	Collar collar      // zero for none
	Limit  money.Price // the broker's own, in place of the collar
}

// A candidate is a leg, with what decides its turn.
type candidate struct {
	Leg
	asset       *asset
	rank, place int
	loss, debt  decimal.Decimal
}

// legs returns the positions whose closing raises PRR1, in their turn. It also reports whether a price could change
// them, or the close-out's target.
func (l *Ledger) legs(p *Portfolio, v *valuation) (legs []Leg, restless bool) {
	var all []candidate
	for _, t := range v.parts {
		if c, ok := l.candidate(p, t); ok {
			restless = restless || slices.ContainsFunc(all, func(other candidate) bool { return other.rank == c.rank })
			all = append(all, c)
		}
	}
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), b.loss.Cmp(a.loss), b.debt.Cmp(a.debt),
			cmp.Compare(a.place, b.place), cmp.Compare(a.asset.name, b.asset.name))
	})
	for _, c := range all {
		legs = append(legs, c.Leg)
	}
	return legs, edition.GuardedCloseOut.In(l.edition) && (restless || p.sets || p.target != "")
}

func (l *Ledger) candidate(p *Portfolio, t part) (c candidate, ok bool) {
	a := t.currency
	position, side := p.planned(a), matching.Sell
	if position.Sign() < 0 {
		side = matching.Buy
	}
	most := position.Abs()
	if side == matching.Buy || l.liquid(p, a) {
		// A position that offsets collateral in the same currency is a hedge: closing it would add risk.
		uncounted := position.Sub(l.counted(p, a, position))
		most = decimal.Min(most, decimal.Max(reducible(t.exposure, side), decimal.Zero).Add(uncounted))
	}
	if a == l.base || most.Sign() <= 0 {
		return c, false
	}
	c = candidate{asset: a, rank: math.MaxInt, Leg: Leg{
		Currency: money.Currency(a.name), Side: side, Lots: money.Qty(whole(most)), Drams: math.MaxInt64,
	}}
	if a == l.dram {
		c.Currency, c.Side, c.Lots, c.Drams = l.rules.Currency, side.Opposite(), money.MaxQty, money.Amount(whole(most.Shift(2)))
	}
	if len(l.memberships(p, a)) > 0 {
		l.spareHedge(p, &c.Leg)
	}
	if p.broker.lists(a) {
		c.rank, c.place = a.rank, a.place
	}
	if edition.GuardedCloseOut.In(l.edition) {
		c.Collar, c.loss = l.collarOf(p, a, side), p.loss(a)
		c.debt = decimal.Max(position.Neg(), decimal.Zero).Mul(drams(a.price))
	}
	if w := p.due.word; w.currency == c.Currency && w.side == c.Side {
		c.rank, c.Limit = 0, w.limit
	}
	return c, true
}

// spareHedge cuts a leg short at the lot multiple that leaves the least margin, if a set makes further ones raise it.
func (l *Ledger) spareHedge(p *Portfolio, leg *Leg) {
	a := l.currency(leg.Currency)
	marginAfter := func(multiples int) decimal.Decimal {
		sold := reducible(lots(money.Qty(multiples)*a.lot), leg.Side)
		return l.value(p, &scenario{changes: []change{{a, sold.Neg()}, {l.dram, sold.Mul(drams(a.price))}}}).margin
	}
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
		leg.Lots, leg.Hedge = money.Qty(best)*a.lot, true
	}
}
