package margin

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// Rates are the shares of a long and of a short position that are held as initial margin. A Percent has just the
// eight decimals that the rules ask for.
type Rates struct{ Long, Short money.Percent }

// maxRate bounds a rate that a broker sets for a short position. A long one cannot lose more than its worth.
const maxRate = 10 * money.Whole

// unlisted are the rates of what is off the liquid list, and owed all the same.
var unlisted = Rates{money.Whole, money.Whole}

var one, two = decimal.NewFromInt(1), decimal.NewFromInt(2)

func fraction(p money.Percent) decimal.Decimal { return decimal.New(int64(p), -8) }

// Rates returns the asset's risk rates in a category.
func (l *Liquid) Rates(c Category) Rates {
	// Both are far finer than the result, and neither can fail for the positive numbers that Check lets through.
	const places = 24
	exponent, _ := two.DivRound(decimal.NewFromInt(int64(l.Horizon)), places).SqrtRound(places)
	increased := Rates{l.Fall, l.Rise}.compound(func(d decimal.Decimal) decimal.Decimal {
		d, _ = d.PowWithPrecision(exponent, places)
		return d
	})
	if c == Standard {
		return increased.standard()
	}
	return increased
}

// standard returns the standard category's rates, given the increased one's.
func (r Rates) standard() Rates {
	return r.compound(func(d decimal.Decimal) decimal.Decimal { return d.Pow(two) })
}

// on returns the margin on so much worth, which is negative for a short position.
func (r Rates) on(worth decimal.Decimal) decimal.Decimal {
	return worth.Mul(r.signed(worth.Sign() < 0))
}

// signed returns the margin that one more unit of worth adds, while the position is short or long.
func (r Rates) signed(short bool) decimal.Decimal {
	if short {
		return fraction(-r.Short)
	}
	return fraction(r.Long)
}

// compound returns the rates of a fall and a rise that are raised to a power.
func (r Rates) compound(power func(decimal.Decimal) decimal.Decimal) Rates {
	rate := func(d decimal.Decimal) money.Percent { return money.Percent(d.Shift(8).Round(0).IntPart()) }
	return Rates{rate(one.Sub(power(one.Sub(fraction(r.Long))))), rate(power(one.Add(fraction(r.Short))).Sub(one))}
}

// floorRates returns the rates of an asset in a portfolio's category, which its broker may not go below.
func (l *Ledger) floorRates(p *Portfolio, a *asset) Rates {
	switch {
	case a == l.base:
		return Rates{}
	case !p.broker.lists(a):
		return unlisted
	}
	return a.rates[p.category]
}

func (l *Ledger) rates(p *Portfolio, a *asset) Rates {
	r := l.floorRates(p, a)
	if h := p.find(a); h != nil && a != l.base {
		r = Rates{max(r.Long, h.raised.Long), max(r.Short, h.raised.Short)}
	}
	return r
}

// Raise sets a portfolio's own rates for an asset. Zero puts one back to its category's.
func (l *Ledger) Raise(p *Portfolio, name Asset, r Rates) *service.Refusal {
	a := l.assets[name]
	if a == nil || !p.broker.lists(a) {
		return refuse(NotAllowed, `"%.80s" has no risk rates to raise: it is not on the liquid list`, name)
	}
	floor := l.floorRates(p, a)
	if r.Long != 0 && (r.Long < floor.Long || r.Long > money.Whole) || r.Short != 0 && (r.Short < floor.Short || r.Short > maxRate) {
		return refuse(NotAllowed, "rates may be raised, never lowered: for %s, long from %s%% to 100%% and short from %s%% to 1,000%%",
			a.name, floor.Long, floor.Short)
	}
	p.hold(a).raised = r
	l.touch(p)
	return nil
}
