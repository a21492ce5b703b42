package margin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// The reasons. An order that breaks several rules gets the first.
const (
	UnknownClient service.Reason = "unknown_client"
	CloseOnly     service.Reason = "close_only"
	Illiquid      service.Reason = "illiquid"
	Margin        service.Reason = "margin"

	NotAllowed service.Reason = "not_allowed"
	BadAmount  service.Reason = "amount"
)

func refuse(reason service.Reason, format string, args ...any) *service.Refusal {
	return &service.Refusal{Reason: reason, Text: fmt.Sprintf(format, args...)}
}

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

// Check returns why the portfolio may not have an order, or nil.
func (p *Portfolio) Check(in service.Intent) *service.Refusal {
	l := p.ledger
	order := pending{l.currency(in.Currency), in.Side, in.Qty, in.Limit}
	if p.category == Special {
		return nil
	}
	if !p.closeOnly && l.liquid(p, order.asset) {
		if cost, watched := p.cost(order); watched && cost <= p.cushion {
			p.cushion -= cost
			return nil
		}
	}
	l.touch(p)
	orders := append(p.pending(in.Replaces), order)
	if p.closeOnly {
		if position := p.planned(order.asset); ordered(orders, order.asset, order.side).GreaterThan(reducible(position, order.side)) {
			return refuse(CloseOnly, "%s may only reduce its positions: it has %s %s, and would have orders to %s %s",
				p.id, grouped(position), order.asset.name, order.side, grouped(ordered(orders, order.asset, order.side)))
		}
	}
	spent := order.asset
	if order.side == matching.Buy {
		spent = l.dram
	}
	return l.allow(p, "order", spent, orders, scenario{})
}

// allow checks a portfolio that would have these orders, and spend an asset on them or in a scenario.
func (l *Ledger) allow(p *Portfolio, what string, spent *asset, orders []pending, s scenario) *service.Refusal {
	if !l.liquid(p, spent) {
		left := s.with(change{spent, p.planned(spent).Sub(l.committed(orders, spent))})
		if least := left.changes[0].units; least.Sign() < 0 {
			return refuse(Illiquid, "%s is not on the liquid list with a price, and the %s could leave %s short of %s",
				spent.name, what, p.id, grouped(least.Neg()))
		}
	}
	after := l.worst(p, orders, s)
	if after.Sign() >= 0 {
		return nil
	}
	before := l.worst(p, p.pending(nil), scenario{})
	if !after.LessThan(before) {
		return nil
	}
	counted := ""
	if p.oldest != nil {
		counted = " in the worst case of its open orders"
	}
	return refuse(Margin, "the PRR1 of %s is %s %s%s, and the %s would make it %s", p.id,
		money.Grouped(string(l.figure(before))), l.rules.Currency, counted, what, money.Grouped(string(l.figure(after))))
}

func grouped(d decimal.Decimal) string { return money.Grouped(d.String()) }

// reducible returns how much orders of one side may take off a position.
func reducible(position decimal.Decimal, side matching.Side) decimal.Decimal {
	if side == matching.Buy {
		return position.Neg()
	}
	return position
}

func ordered(orders []pending, a *asset, side matching.Side) (sum decimal.Decimal) {
	for _, o := range orders {
		if o.asset == a && o.side == side {
			sum = sum.Add(lots(o.qty))
		}
	}
	return sum
}

// committed returns the most of an asset that the orders could spend.
func (l *Ledger) committed(orders []pending, a *asset) decimal.Decimal {
	sum := ordered(orders, a, matching.Sell)
	for _, o := range orders {
		if a == l.dram && o.side == matching.Buy {
			sum = sum.Add(lots(o.qty).Mul(drams(o.limit)))
		}
	}
	return sum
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

// worst returns the lowest PRR1 over which of the orders fill.
//
// PRR1 is the lower of two straight lines in each currency: one for being long of it, one for being short. On either
// line the worst is that just those orders fill which lose by it. So two sets per currency stand for all subsets.
func (l *Ledger) worst(p *Portfolio, orders []pending, s scenario) decimal.Decimal {
	var currencies []*asset
	for _, o := range orders {
		if !slices.Contains(currencies, o.asset) {
			currencies = append(currencies, o.asset)
		}
	}
	lowest := l.value(p, &s).prr1()
	for _, perDram := range l.slopes(p, l.dram) {
		filled := &s
		for _, a := range currencies {
			filled = l.worstIn(p, a, perDram, orders, filled)
		}
		lowest = decimal.Min(lowest, l.value(p, filled).prr1())
	}
	return lowest
}

// worstIn adds to a scenario the fills in one currency that are worst while a dram adds perDram to PRR1.
func (l *Ledger) worstIn(p *Portfolio, a *asset, perDram decimal.Decimal, orders []pending, s *scenario) *scenario {
	worst, lowest := s, l.value(p, s).prr1()
	outcomes := p.rounded(a, orders)
	for _, perLot := range l.slopes(p, a) {
		var losing outcome
		for _, o := range orders {
			if f := o.fill(); o.asset == a && f.bought.Mul(perLot).Add(f.cash.Mul(perDram)).Sign() < 0 {
				losing = losing.plus(f)
			}
		}
		outcomes = append(outcomes, losing)
	}
	for _, f := range outcomes {
		if prr1 := l.value(p, s.with(change{a, f.bought})).prr1().Add(f.cash.Mul(perDram)); prr1.LessThan(lowest) {
			worst, lowest = s.with(change{a, f.bought}, change{l.dram, f.cash}), prr1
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

// slopes returns what one more unit of a currency adds to PRR1 while the portfolio is long of it, and while short.
func (l *Ledger) slopes(p *Portfolio, a *asset) []decimal.Decimal {
	price, r := drams(a.price), l.rates(p, a)
	if a == l.base {
		return []decimal.Decimal{price}
	}
	return []decimal.Decimal{price.Mul(fraction(money.Whole - r.Long)), price.Mul(fraction(money.Whole + r.Short))}
}
