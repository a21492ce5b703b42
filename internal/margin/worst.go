package margin

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A pending is an order that may yet fill.
type pending struct {
	asset *asset
	side  matching.Side
	qty   money.Qty
	limit money.Price
}

func (o *Order) pending() pending { return pending{o.asset, o.Side, o.Open, o.Price} }

func (p *Portfolio) pending(without *matching.Order) (all []pending) {
	for o := p.oldest; o != nil; o = o.newer {
		if o.Order != without {
			all = append(all, o.pending())
		}
	}
	return all
}

// pendingWith returns the open orders with new terms for one of them, which keeps its age.
func (p *Portfolio) pendingWith(old *matching.Order, terms pending) (all []pending) {
	for o := p.oldest; o != nil; o = o.newer {
		if o.Order == old {
			all = append(all, terms)
		} else {
			all = append(all, o.pending())
		}
	}
	return all
}

// onlyReduce reports of each order whether it only reduces a position, along with the older ones that do.
func (p *Portfolio) onlyReduce(orders []pending, s scenario) []bool {
	reduces, left := make([]bool, len(orders)), map[*asset]decimal.Decimal{}
	for i, o := range orders {
		position, seen := left[o.asset]
		if !seen {
			position = p.planned(o.asset).Add(s.of(o.asset))
		}
		reduces[i] = lots(o.qty).LessThanOrEqual(reducible(position, o.side))
		if reduces[i] {
			position = position.Add(o.fill().bought)
		}
		left[o.asset] = position
	}
	return reduces
}

// An outcome is what some fills bring, of one currency and of drams.
type outcome struct{ bought, cash decimal.Decimal }

func (f outcome) plus(g outcome) outcome { return outcome{f.bought.Add(g.bought), f.cash.Add(g.cash)} }

// fill returns what an order brings at the worse of its limit and the current price.
func (o pending) fill() outcome {
	if o.side == matching.Buy {
		return outcome{lots(o.qty), lots(-o.qty).Mul(drams(max(o.limit, o.asset.price)))}
	}
	return outcome{lots(-o.qty), lots(o.qty).Mul(drams(min(o.limit, o.asset.price)))}
}

// A search looks for the fills that leave a portfolio worst off.
type search struct {
	*Portfolio
	orders []pending
	share  decimal.Decimal // of the initial margin: one for PRR1, and half for PRR2
}

func (w search) prr(s *scenario) decimal.Decimal { return w.ledger.value(w.Portfolio, s).prr(w.share) }

// worst returns the lowest PRR1 or PRR2 over which of the orders fill.
//
// Either is the lower of two straight lines in each currency: one for being long of it, one for being short. On either
// line the worst is that just those orders fill which lose by it. So two sets of fills per currency stand for all
// subsets. A set of dependent prices ties currencies together, unless it is known to be long or short: both are tried.
func (l *Ledger) worst(p *Portfolio, orders []pending, s scenario, share decimal.Decimal) decimal.Decimal {
	w := search{p, slices.Clone(orders), share}
	if edition.WorstOrders.In(l.edition) {
		for i, reduces := range p.onlyReduce(orders, s) {
			if reduces {
				w.orders[i].limit = orders[i].asset.price
			}
		}
	}
	var currencies []*asset
	for _, o := range orders {
		if !slices.Contains(currencies, o.asset) {
			currencies = append(currencies, o.asset)
		}
	}
	lowest, leanings := w.prr(&s), leaning(1)
	if p.sets && len(orders) > 0 {
		s.leans, leanings = true, l.leanings
	}
	for s.leaning = range leanings {
		for _, perDram := range w.slopes(l.dram, s.leaning) {
			filled := &s
			for _, a := range currencies {
				filled = w.worstIn(a, perDram, filled)
			}
			lowest = decimal.Min(lowest, w.prr(&scenario{changes: filled.changes}))
		}
	}
	return lowest
}

// worstIn adds to a scenario the fills in one currency that are worst while a dram adds perDram to the figure.
func (w search) worstIn(a *asset, perDram decimal.Decimal, s *scenario) *scenario {
	worst, lowest := s, w.prr(s)
	outcomes := w.rounded(a, w.orders)
	for _, perLot := range w.slopes(a, s.leaning) {
		var losing outcome
		for _, o := range w.orders {
			if f := o.fill(); o.asset == a && f.bought.Mul(perLot).Add(f.cash.Mul(perDram)).Sign() < 0 {
				losing = losing.plus(f)
			}
		}
		outcomes = append(outcomes, losing)
	}
	for _, f := range outcomes {
		if prr := w.prr(s.with(change{a, f.bought})).Add(f.cash.Mul(perDram)); prr.LessThan(lowest) {
			worst, lowest = s.with(change{a, f.bought}, change{w.ledger.dram, f.cash}), prr
		}
	}
	return worst
}

// maxOutcomes bounds the work that rounding to a multiple adds.
const maxOutcomes = 256

// rounded returns what to try where rounding to a multiple bends the straight lines: each position that the orders in a
// currency can lead to, with the least cash. Past maxOutcomes, the oldest orders are left to the lines.
func (p *Portfolio) rounded(a *asset, orders []pending) []outcome {
	if a.multiple == 0 || p.planned(a).Mod(lots(a.multiple)).IsZero() &&
		!slices.ContainsFunc(orders, func(o pending) bool { return o.asset == a && o.qty%a.multiple != 0 }) {
		return nil
	}
	all := []outcome{{}}
	for _, o := range slices.Backward(orders) {
		if o.asset != a || len(all) >= maxOutcomes {
			continue
		}
		for _, f := range all {
			all = append(all, f.plus(o.fill()))
		}
		slices.SortFunc(all, func(f, g outcome) int { return cmp.Or(f.bought.Cmp(g.bought), f.cash.Cmp(g.cash)) })
		all = slices.CompactFunc(all, func(f, g outcome) bool { return f.bought.Equal(g.bought) })
	}
	return all
}

// slopes returns what one more unit of a currency adds to the figure while the portfolio is long of it, and while short.
func (w search) slopes(a *asset, lean leaning) (all []decimal.Decimal) {
	l, price := w.ledger, drams(a.price)
	if a == l.base {
		return []decimal.Decimal{price}
	}
	for _, short := range []bool{false, true} {
		all = append(all, price.Mul(one.Sub(l.marginPerWorth(w.Portfolio, a, short, lean).Mul(w.share))))
	}
	if !l.liquid(w.Portfolio, a) && !all[0].IsZero() { // A long position counts for nothing.
		all = append(all, decimal.Zero)
	}
	return all
}
