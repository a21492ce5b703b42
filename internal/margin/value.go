package margin

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
)

// A valuation is a portfolio's figures, in drams whatever the rules' currency. Sets apart, that keeps each of them
// a sum of constants times prices, so that it is known beforehand how far a price may move.
type valuation struct {
	parts         []part
	value, margin decimal.Decimal // S and M0
	bend          decimal.Decimal // the most that the margin of sets would change if every price moved by as much as it is
}

// A part is what a portfolio has in one currency and in the collateral that is priced in it, in that currency.
type part struct {
	currency      *asset
	value, margin decimal.Decimal
	exposure      decimal.Decimal // what the currency's own risk rate applies to
}

var half = decimal.New(5, -1)

func (v *valuation) prr1() decimal.Decimal { return v.value.Sub(v.margin) }

func (v *valuation) prr2() decimal.Decimal { return v.prr(half) }

// prr returns the value less a share of the initial margin: one for PRR1, and half for PRR2.
func (v *valuation) prr(share decimal.Decimal) decimal.Decimal {
	return v.value.Sub(v.margin.Mul(share))
}

// A scenario is what might be: changes to positions, and perhaps another price for one currency.
type scenario struct {
	changes []change
	moved   *asset
	price   money.Price
	leans   bool // each set is margined as though it were short or long as leaning says
	leaning leaning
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

// of returns how much the scenario adds to the position in an asset.
func (s *scenario) of(a *asset) decimal.Decimal {
	if i := slices.IndexFunc(s.changes, func(c change) bool { return c.asset == a }); i >= 0 {
		return s.changes[i].units
	}
	return decimal.Zero
}

func (s *scenario) rate(currency *asset) decimal.Decimal {
	if currency == s.moved {
		return drams(s.price)
	}
	return drams(currency.price)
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
	var sets nets
	for _, position := range positions.changes {
		if a := position.asset; a.currency {
			v.part(a).add(l.counted(p, a, position.units), decimal.Zero)
		} else if q, priced := p.broker.prices[a]; priced {
			v.part(q.currency).add(l.valueCollateral(p, position, q, &sets, &positions))
		}
	}
	for i := range sets {
		if n := &sets[i]; n.currency != l.base {
			v.part(n.currency).add(decimal.Zero, l.setMargin(p, n, &positions))
		}
	}
	for i := range v.parts {
		t := &v.parts[i]
		rate, exposure := positions.rate(t.currency), t.exposure
		if in := l.memberships(p, t.currency); len(in) > 0 {
			exposure = exposure.Mul(sets.add(in, p.category, l.base, exposure.Mul(rate)))
		}
		t.margin = t.margin.Add(l.rates(p, t.currency).on(exposure))
		v.value, v.margin = v.value.Add(t.value.Mul(rate)), v.margin.Add(t.margin.Mul(rate))
	}
	for i := range sets {
		if n := &sets[i]; n.currency == l.base {
			margin, r := l.setMargin(p, n, &positions), l.rates(p, n.indicator)
			v.margin = v.margin.Add(margin)
			v.bend = v.bend.Add(n.gross.Mul(fraction(max(r.Long, r.Short)))).Add(n.basis)
		}
	}
	return v
}

// valueCollateral returns the worth and the margin of what a broker prices, in the currency of the price. It leaves to
// sets their shares.
func (l *Ledger) valueCollateral(p *Portfolio, held change, q quotation, sets *nets, s *scenario) (worth, margin decimal.Decimal) {
	var exposure decimal.Decimal
	if q.size > 0 { // A future is worth nothing: its variation margin is in the position in its currency.
		exposure = held.units.Mul(lots(q.size)).Mul(drams(q.price))
	} else {
		worth = l.counted(p, held.asset, held.units).Mul(drams(q.price))
		exposure = worth
	}
	if in := l.memberships(p, held.asset); len(in) > 0 {
		counted := exposure
		if q.currency == l.base {
			counted = exposure.Mul(s.rate(l.base))
		}
		exposure = exposure.Mul(sets.add(in, p.category, q.currency, counted))
	}
	return worth, l.rates(p, held.asset).on(exposure)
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
		return a == l.base || p.broker.lists(a) && a.price > 0
	}
	q, priced := p.broker.prices[a]
	return p.broker.lists(a) && priced && q.currency.price > 0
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
