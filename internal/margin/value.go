package margin

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
)

// A valuation is a portfolio's figures, in drams whatever the rules' currency. That keeps each of them a sum of
// constants times prices, so that it is known beforehand how far a price may move.
type valuation struct {
	parts         []part
	value, margin decimal.Decimal // S and M0
}

// A part is what a portfolio has in one currency and in the collateral that is priced in it, in that currency.
type part struct {
	currency      *asset
	value, margin decimal.Decimal
	exposure      decimal.Decimal // what the currency's own risk rate applies to
}

var half = decimal.New(5, -1)

func (v *valuation) prr1() decimal.Decimal { return v.value.Sub(v.margin) }

func (v *valuation) prr2() decimal.Decimal { return v.value.Sub(v.margin.Mul(half)) }

// A scenario is what might be: changes to positions, and perhaps another price for one currency.
type scenario struct {
	changes []change
	moved   *asset
	price   money.Price
}

type change struct {
	asset *asset
	units decimal.Decimal
}

func (s *scenario) add(a *asset, units decimal.Decimal) {
	if i := slices.IndexFunc(s.changes, func(c change) bool { return c.asset == a }); i >= 0 {
		s.changes[i].units = s.changes[i].units.Add(units)
	} else {
		s.changes = append(s.changes, change{a, units})
	}
}

// with returns a copy of s with more changes.
func (s scenario) with(changes ...change) *scenario {
	s.changes = slices.Clone(s.changes)
	for _, c := range changes {
		s.add(c.asset, c.units)
	}
	return &s
}

// value works out a portfolio's figures in a scenario, or as things are for nil.
func (l *Ledger) value(p *Portfolio, s *scenario) *valuation {
	var positions scenario
	if s != nil {
		positions = *s.with()
	}
	for i := range p.holdings {
		positions.add(p.holdings[i].asset, units(p.holdings[i].planned()))
	}
	v := new(valuation)
	for _, position := range positions.changes {
		worth := l.counted(p, position.asset, position.units)
		if position.asset.currency {
			v.part(position.asset).add(worth, decimal.Zero)
		} else if q, priced := p.broker.prices[position.asset]; priced {
			worth = worth.Mul(drams(q.price))
			v.part(q.currency).add(worth, l.margin(p, position.asset, worth))
		}
	}
	for i := range v.parts {
		t := &v.parts[i]
		t.margin = t.margin.Add(l.margin(p, t.currency, t.exposure))
		rate := drams(t.currency.price)
		if t.currency == positions.moved {
			rate = drams(positions.price)
		}
		v.value, v.margin = v.value.Add(t.value.Mul(rate)), v.margin.Add(t.margin.Mul(rate))
	}
	return v
}

func (v *valuation) part(currency *asset) *part {
	i := slices.IndexFunc(v.parts, func(t part) bool { return t.currency == currency })
	if i < 0 {
		i, v.parts = len(v.parts), append(v.parts, part{currency: currency})
	}
	return &v.parts[i]
}

func (t *part) add(worth, margin decimal.Decimal) {
	t.value, t.margin, t.exposure = t.value.Add(worth), t.margin.Add(margin), t.exposure.Add(worth).Sub(margin)
}

// liquid reports whether an asset is on the liquid list and has a price. Without one, no margin could cover it.
func (l *Ledger) liquid(p *Portfolio, a *asset) bool {
	if a.currency {
		return a == l.base || a.rank > 0 && a.price > 0
	}
	q, priced := p.broker.prices[a]
	return a.rank > 0 && priced && q.currency.price > 0
}

// counted returns as much of a planned position as counts.
func (l *Ledger) counted(p *Portfolio, a *asset, planned decimal.Decimal) decimal.Decimal {
	switch {
	case planned.Sign() <= 0:
		return planned
	case !l.liquid(p, a):
		return decimal.Zero
	case a.multiple > 0:
		return planned.Sub(planned.Mod(lots(a.multiple)))
	}
	return planned
}

// floorRates returns the rates of an asset in a category, which a broker may not go below.
func (l *Ledger) floorRates(a *asset, c Category) Rates {
	switch {
	case a == l.base:
		return Rates{}
	case a.rank == 0:
		return unlisted
	}
	return a.rates[c]
}

func (l *Ledger) rates(p *Portfolio, a *asset) Rates {
	r := l.floorRates(a, p.category)
	if h := p.find(a); h != nil && a != l.base {
		r = Rates{max(r.Long, h.raised.Long), max(r.Short, h.raised.Short)}
	}
	return r
}

// margin returns the initial margin on so much worth of an asset.
func (l *Ledger) margin(p *Portfolio, a *asset, worth decimal.Decimal) decimal.Decimal {
	if worth.Sign() < 0 {
		return worth.Mul(fraction(-l.rates(p, a).Short))
	}
	return worth.Mul(fraction(l.rates(p, a).Long))
}

// figure returns drams in the rules' currency, rounded half up to its minor unit.
func (l *Ledger) figure(d decimal.Decimal) money.Figure {
	places := int32(l.rules.Currency.Decimals())
	return money.Figure(d.DivRound(drams(l.base.price), places).StringFixed(places))
}

func (l *Ledger) risk(p *Portfolio, v *valuation) Risk {
	return Risk{
		Member: p.broker.id, Portfolio: p.id, Currency: l.rules.Currency,
		Value: l.figure(v.value), InitialMargin: l.figure(v.margin), MinimumMargin: l.figure(v.margin.Mul(half)),
		PRR1: l.figure(v.prr1()), PRR2: l.figure(v.prr2()),
	}
}

// Risk returns a portfolio's figures at the present prices.
func (l *Ledger) Risk(p *Portfolio) Risk { return l.risk(p, l.value(p, nil)) }
