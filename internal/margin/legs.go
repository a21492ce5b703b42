package margin

import (
	"cmp"
	"math"
	"slices"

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
	Hedge  bool        // there are none, since a set makes closing any raise the margin
	Collar collar      // zero for none
	Limit  money.Price // the broker's own, in place of the collar
}

// A candidate is a leg, with what decides its turn.
type candidate struct {
	Leg
	asset       *asset
	rank, place int
}

// listLegs finds the positions whose closing raises PRR1, by their rank. None of it changes while each price stays within
// the share of itself that is returned. What does depend on prices is left to [Ledger.legsInTurn].
func (l *Ledger) listLegs(p *Portfolio, v *valuation) (all []candidate, move decimal.Decimal) {
	move = one
	for _, t := range v.parts {
		c, ok := l.candidate(p, t)
		if !ok {
			continue
		}
		if l.inSet(p, &c) {
			move = decimal.Min(move, l.holdHedge(p, v, &c.Leg))
		}
		all = append(all, c)
	}
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.place, b.place), cmp.Compare(a.asset.name, b.asset.name))
	})
	return all, move
}

// legsInTurn returns a close-out's legs as it would trade them at the present marks.
func (l *Ledger) legsInTurn(p *Portfolio) []candidate {
	if !edition.GuardedCloseOut.In(l.edition) {
		return p.due.legs
	}
	legs := slices.Clone(p.due.legs)
	debt := func(a *asset) decimal.Decimal {
		return decimal.Max(p.planned(a).Neg(), decimal.Zero).Mul(drams(a.price))
	}
	slices.SortStableFunc(legs, func(a, b candidate) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Or(p.loss(b.asset).Cmp(p.loss(a.asset)), debt(b.asset).Cmp(debt(a.asset)))
	})
	for i := range legs {
		if c := &legs[i]; l.inSet(p, c) {
			l.spareHedge(p, &c.Leg)
		}
	}
	return legs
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
	if p.broker.lists(a) {
		c.rank, c.place = a.rank, a.place
	}
	if edition.GuardedCloseOut.In(l.edition) {
		c.Collar = l.collarOf(p, a, side)
	}
	if w := p.due.word; w.currency == c.Currency && w.side == c.Side {
		c.rank, c.Limit = 0, w.limit
	}
	return c, true
}
