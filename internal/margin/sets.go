package margin

import (
	"slices"

	"github.com/shopspring/decimal"
)

// A set is what the ledger knows of a [Set].
type set struct {
	indicator *asset
	members   []*asset
	bit       leaning // zero if no order can change its net position
}

// A leaning has a bit for each set with a currency in it, which says that the set is short.
type leaning uint8

// A membership is an asset's part in a set.
type membership struct {
	set       *set
	share     decimal.Decimal
	direction decimal.Decimal // 1, or −1 against the indicator
	basis     [Special + 1]decimal.Decimal
}

func (l *Ledger) adoptSets(sets []Set) {
	l.leanings = 1
	for _, rule := range sets {
		s := &set{indicator: l.asset(rule.Indicator)}
		if rule.hasCurrency() {
			s.bit, l.leanings = l.leanings, 2*l.leanings
		}
		for _, m := range rule.Members {
			a, increased, standard := l.asset(m.Asset), fraction(m.Basis), fraction(Rates{Long: m.Basis}.standard().Long)
			in := membership{s, fraction(m.Share), one, [...]decimal.Decimal{Standard: standard, Increased: increased, Special: increased}}
			if m.Against {
				in.direction = one.Neg()
			}
			s.members, a.sets = append(s.members, a), append(a.sets, in)
		}
	}
}

// memberships returns the sets in which a portfolio has an asset margined.
func (l *Ledger) memberships(p *Portfolio, a *asset) []membership {
	if !p.sets || len(a.sets) == 0 || !l.liquid(p, a) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(a.sets), func(m membership) bool { return !p.broker.lists(m.set.indicator) })
}

// A net is what a portfolio has of a set's members that are priced in one currency. Those in the rules' currency, which
// the market's other currencies join, are counted in drams like the valuation.
type net struct {
	*set
	currency *asset
	sum      decimal.Decimal // of the exposures, each turned the indicator's way
	gross    decimal.Decimal // of their sizes
	basis    decimal.Decimal // the margin for their straying from the indicator
}

type nets []net

// add gives each of an asset's sets its share of an exposure. It returns the share that is left to be margined as ever.
func (all *nets) add(sets []membership, c Category, currency *asset, exposure decimal.Decimal) (left decimal.Decimal) {
	left = one
	for _, m := range sets {
		i := slices.IndexFunc(*all, func(n net) bool { return n.set == m.set && n.currency == currency })
		if i < 0 {
			i, *all = len(*all), append(*all, net{set: m.set, currency: currency})
		}
		n, v := &(*all)[i], exposure.Mul(m.share)
		n.sum, n.gross, n.basis = n.sum.Add(v.Mul(m.direction)), n.gross.Add(v.Abs()), n.basis.Add(v.Abs().Mul(m.basis[c]))
		left = left.Sub(m.share)
	}
	return left
}

// setMargin returns the initial margin on a net.
func (l *Ledger) setMargin(p *Portfolio, n *net, s *scenario) decimal.Decimal {
	short := n.sum.Sign() < 0
	if s.leans && n.bit != 0 && n.currency == l.base {
		short = s.leaning&n.bit != 0
	}
	return n.sum.Mul(l.rates(p, n.indicator).signed(short)).Add(n.basis)
}

// marginPerWorth returns the margin that one more unit of worth in a currency adds, while the portfolio is short or
// long of it and its sets lean one way.
func (l *Ledger) marginPerWorth(p *Portfolio, a *asset, short bool, lean leaning) decimal.Decimal {
	own := l.rates(p, a).signed(short)
	rate := own
	for _, m := range l.memberships(p, a) {
		basis := m.basis[p.category]
		if short {
			basis = basis.Neg()
		}
		inSet := l.rates(p, m.set.indicator).signed(lean&m.set.bit != 0).Mul(m.direction).Add(basis)
		rate = rate.Add(inSet.Sub(own).Mul(m.share))
	}
	return rate
}

// strayMember returns a member of one of an asset's sets that a broker prices in another currency than this, or nil.
func (l *Ledger) strayMember(b *broker, a, currency *asset, batch *Batch) *asset {
	for _, m := range a.sets {
		for _, other := range m.set.members {
			in := l.base
			if !other.currency {
				in = batch.quotation(b, other).currency
			}
			if other != a && in != nil && in != currency {
				return other
			}
		}
	}
	return nil
}
