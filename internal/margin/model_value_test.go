package margin_test

import (
	"cmp"
	"maps"
	"math"
	"math/big"
	"slices"

	s "github.com/luma-fx/luma/session"
)

// An exact is a fraction that never changes. Its zero value is zero.
type exact struct{ r *big.Rat }

func ratio[T ~int64 | ~int](n T, per int64) exact { return exact{big.NewRat(int64(n), per)} }
func whole[T ~int64 | ~int](n T) exact            { return ratio(n, 1) }
func ofPrice(p s.Price) exact                     { return ratio(p, 1e4) }
func ofPercent(p s.Percent) exact                 { return ratio(p, 1e8) }

func ofFigure(f s.Figure) exact {
	r, _ := new(big.Rat).SetString(string(f))
	return exact{r}
}

func (a exact) rat() *big.Rat {
	if a.r == nil {
		return new(big.Rat)
	}
	return a.r
}

func (a exact) plus(b exact) exact {
	if a.r == nil {
		return b
	}
	return exact{new(big.Rat).Add(a.r, b.rat())}
}

func (a exact) minus(b exact) exact { return exact{new(big.Rat).Sub(a.rat(), b.rat())} }
func (a exact) times(b exact) exact { return exact{new(big.Rat).Mul(a.rat(), b.rat())} }
func (a exact) over(b exact) exact  { return exact{new(big.Rat).Quo(a.rat(), b.rat())} }
func (a exact) neg() exact          { return exact{new(big.Rat).Neg(a.rat())} }
func (a exact) abs() exact          { return exact{new(big.Rat).Abs(a.rat())} }
func (a exact) sign() int           { return a.rat().Sign() }
func (a exact) cmp(b exact) int     { return a.rat().Cmp(b.rat()) }
func (a exact) floor() int64        { return new(big.Int).Div(a.rat().Num(), a.rat().Denom()).Int64() }
func (a exact) halfUp() int64       { return a.plus(ratio(1, 2)).floor() }
func (a exact) figure() s.Figure    { return s.Figure(a.String()) }

// String rounds to the minor unit, a half away from zero.
func (a exact) String() string {
	if text := a.rat().FloatString(2); text != "-0.00" {
		return text
	}
	return "0.00"
}

// A modelState is what a portfolio's figures follow from, besides the rules and its broker's prices.
type modelState struct {
	planned map[s.Asset]exact // contracts, for a future
	marks   map[s.Asset]s.Price
}

func (m *model) state(p *modelPortfolio) modelState {
	at := modelState{maps.Clone(p.held), map[s.Asset]s.Price{"AMD": s.Dram}}
	for _, in := range m.instruments {
		at.marks[in.asset()] = in.mark
	}
	for future := range p.dealt {
		at.add(s.Asset(p.broker.prices[future].Currency), p.variation(future))
	}
	return at
}

func (at modelState) add(a s.Asset, qty exact) { at.planned[a] = at.planned[a].plus(qty) }

func signed(side s.Side, qty s.Qty) exact {
	if side == s.Sell {
		return whole(-qty)
	}
	return whole(qty)
}

func (at modelState) after(a s.Asset, lots exact, price s.Price) modelState {
	at.planned = maps.Clone(at.planned)
	at.add(a, lots)
	at.add("AMD", lots.times(ofPrice(-price)))
	return at
}

func (p *modelPortfolio) variation(future s.Asset) exact {
	q := p.broker.prices[future]
	return p.held[future].times(ofPrice(q.Price)).minus(p.dealt[future]).times(whole(q.Size))
}

func (m *model) home() s.Asset { return s.Asset(m.rules.Currency) }

// listed returns an asset's entry in the liquid list, as a broker has narrowed it.
func (m *model) listed(b *modelBroker, a s.Asset) (s.LiquidAsset, bool) {
	i := slices.IndexFunc(m.rules.Liquid, func(l s.LiquidAsset) bool { return l.Asset == a })
	if i < 0 || slices.Contains(b.excluded, a) {
		return s.LiquidAsset{Rank: math.MaxInt}, a == m.home()
	}
	l := m.rules.Liquid[i]
	l.Rank = cmp.Or(l.Rank, i+1)
	return l, true
}

// increasedRates may use floats, since none of the generator's rates is near a half in the ninth decimal.
func increasedRates(l s.LiquidAsset) s.RiskRates {
	power := math.Sqrt(2 / float64(l.Horizon))
	return s.RiskRates{
		Long:  s.Percent(math.Round(1e8 * (1 - math.Pow(1-float64(l.Fall)/1e8, power)))),
		Short: s.Percent(math.Round(1e8 * (math.Pow(1+float64(l.Rise)/1e8, power) - 1))),
	}
}

// twice returns what a move comes to when it is made twice.
func twice(move s.Percent) s.Percent {
	size := (2e8*move + move*move) / 5e7
	if size < 0 {
		return (size - 1) / 2
	}
	return (size + 1) / 2
}

// charge returns the initial margin of an exposure, at an asset's rates.
func (m *model) charge(p *modelPortfolio, a s.Asset, exposure exact) exact {
	if a == m.home() || exposure.sign() == 0 {
		return exact{}
	}
	rates := s.RiskRates{Long: 1e8, Short: 1e8}
	if l, ok := m.listed(p.broker, a); ok {
		rates = increasedRates(l)
		if p.Category == s.CategoryStandard {
			rates = s.RiskRates{Long: -twice(-rates.Long), Short: twice(rates.Short)}
		}
	}
	if exposure.sign() > 0 {
		return exposure.times(ofPercent(max(rates.Long, p.raised[a].Long)))
	}
	return exposure.times(ofPercent(-max(rates.Short, p.raised[a].Short)))
}

// counted returns as much of a planned position as counts.
func (m *model) counted(p *modelPortfolio, a s.Asset, q exact) exact {
	l, ok := m.listed(p.broker, a)
	switch {
	case q.sign() > 0 && !ok:
		return exact{}
	case q.sign() > 0 && l.Multiple != 0:
		return whole(q.over(whole(l.Multiple)).floor() * int64(l.Multiple))
	}
	return q
}

// marginOf returns the initial margin of exposures that are priced in one currency.
func (m *model) marginOf(p *modelPortfolio, exposures map[s.Asset]exact) (total exact) {
	rest := maps.Clone(exposures)
	for _, set := range m.rules.Sets {
		if _, ok := m.listed(p.broker, set.Indicator); !ok || !p.Sets {
			continue
		}
		var net exact
		for _, member := range set.Members {
			if _, ok := m.listed(p.broker, member.Asset); !ok || exposures[member.Asset].sign() == 0 {
				continue
			}
			v, d := exposures[member.Asset].times(ofPercent(member.Share)), member.Basis
			rest[member.Asset] = rest[member.Asset].minus(v)
			if p.Category == s.CategoryStandard {
				d = -twice(-d)
			}
			total = total.plus(v.abs().times(ofPercent(d)))
			if member.Against {
				v = v.neg()
			}
			net = net.plus(v)
		}
		total = total.plus(m.charge(p, set.Indicator, net))
	}
	for a, exposure := range rest {
		total = total.plus(m.charge(p, a, exposure))
	}
	return total
}

type modelFigures struct {
	value, initial exact
	exposure       map[s.Asset]exact // in each currency's own units, with what is priced in it
}

func (f modelFigures) minimum() exact { return f.initial.times(ratio(1, 2)) }
func (f modelFigures) prr1() exact    { return f.value.minus(f.initial) }
func (f modelFigures) prr2() exact    { return f.value.minus(f.minimum()) }

func (f modelFigures) shown() [5]s.Figure {
	return [...]s.Figure{f.value.figure(), f.initial.figure(), f.minimum().figure(), f.prr1().figure(), f.prr2().figure()}
}

func shownBy(r s.PortfolioRisk) [5]s.Figure {
	return [...]s.Figure{r.Value, r.InitialMargin, r.MinimumMargin, r.PRR1, r.PRR2}
}

func (m *model) now(p *modelPortfolio) modelFigures { return m.figures(p, m.state(p)) }

func (m *model) figures(p *modelPortfolio, at modelState) modelFigures {
	f := modelFigures{exposure: map[s.Asset]exact{}}
	values, pricedIn := map[s.Asset]exact{}, map[s.Asset]map[s.Asset]exact{m.home(): {}}
	for a, q := range at.planned {
		quote, priced := p.broker.prices[a]
		if !priced {
			values[a] = values[a].plus(m.counted(p, a, q))
			continue
		}
		c := s.Asset(quote.Currency)
		worth := q.times(whole(quote.Size)).times(ofPrice(quote.Price))
		if quote.Size == 0 {
			worth = m.counted(p, a, q).times(ofPrice(quote.Price))
			values[c] = values[c].plus(worth)
		}
		if pricedIn[c] == nil {
			pricedIn[c] = map[s.Asset]exact{}
		}
		pricedIn[c][a] = worth
	}
	for c, mark := range at.marks {
		if values[c].sign() == 0 && pricedIn[c] == nil {
			continue
		}
		rate := ratio(mark, int64(at.marks[m.home()]))
		f.value = f.value.plus(values[c].times(rate))
		if c != m.home() {
			own := m.marginOf(p, pricedIn[c])
			f.initial = f.initial.plus(own.times(rate))
			f.exposure[c] = values[c].minus(own)
			pricedIn[m.home()][c] = f.exposure[c].times(rate)
		}
	}
	f.initial = f.initial.plus(m.marginOf(p, pricedIn[m.home()]))
	return f
}
