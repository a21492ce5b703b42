package margin

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/participants"
)

// A Copy is some portfolios with the prices of one moment. It shares nothing that changes, so whoever ranks
// thousands of them need not hold up the exchange.
type Copy struct{ ledger *Ledger }

// Copy copies a member's portfolios, or everyone's for "".
func (l *Ledger) Copy(member participants.MemberID) Copy {
	assets, brokers := map[*asset]*asset{}, map[*broker]*broker{}
	sets := map[*set]*set{}
	var copyOf func(*asset) *asset
	copyOf = func(a *asset) *asset {
		if assets[a] != nil {
			return assets[a]
		}
		c := new(*a)
		assets[a], c.sets = c, slices.Clone(a.sets)
		for i, m := range c.sets {
			if sets[m.set] == nil {
				sets[m.set] = new(set)
				sets[m.set].indicator = copyOf(m.set.indicator)
			}
			c.sets[i].set = sets[m.set]
		}
		return c
	}
	c := &Ledger{rules: l.rules, dram: copyOf(l.dram), base: copyOf(l.base)}
	for _, b := range l.brokers {
		if member == "" || b.id == member {
			brokers[b] = &broker{id: b.id, prices: map[*asset]quotation{}, terms: terms{excluded: map[*asset]bool{}}}
			for a := range b.excluded {
				brokers[b].excluded[copyOf(a)] = true
			}
			for a, q := range b.prices {
				brokers[b].prices[copyOf(a)] = quotation{q.price, copyOf(q.currency), q.size}
			}
		}
	}
	count := 0
	for b := range brokers {
		count += len(b.portfolios)
	}
	// The exchange waits meanwhile, so the copies are allocated together.
	portfolios, clients := make([]Portfolio, count), make([]client, count)
	for _, original := range l.portfolios {
		if b := brokers[original.broker]; b != nil {
			p, own := &portfolios[len(c.portfolios)], &clients[len(c.portfolios)]
			*p, *own = *original, *original.client
			p.ledger, p.broker, p.client, p.holdings = c, b, own, slices.Clone(p.holdings)
			if p.due != nil {
				p.due = new(*p.due)
			}
			for i := range p.holdings {
				p.holdings[i].asset = copyOf(p.holdings[i].asset)
			}
			c.portfolios = append(c.portfolios, p)
		}
	}
	return Copy{c}
}

// Statements returns the portfolios, lowest PRR2 first.
func (c Copy) Statements() []Statement {
	if c.ledger == nil {
		return nil
	}
	type ranked struct {
		Statement
		prr2 decimal.Decimal
	}
	all := make([]ranked, len(c.ledger.portfolios))
	for i, p := range c.ledger.portfolios {
		s := c.ledger.Statement(p)
		all[i] = ranked{s, decimal.RequireFromString(string(s.PRR2))}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return a.prr2.Cmp(b.prr2) })
	statements := make([]Statement, len(all))
	for i := range all {
		statements[i] = all[i].Statement
	}
	return statements
}
