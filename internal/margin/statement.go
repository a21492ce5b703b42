package margin

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// A Statement is a portfolio as its broker sees it.
type Statement struct {
	Risk
	Settings
	DaysTraded int
	Positions  []Position

	// While close-out is due:
	Deadline Deadline
	Obstacle Obstacle
	Waiting  bool // for the broker's word
}

// A Position is what a portfolio has and owes of one asset.
type Position struct {
	Asset                                    Asset
	Balance, Unsettled, Fees, Loans, Planned money.Figure
	Liquid                                   bool
	Rates                                    Rates
}

// Statement returns a portfolio as it stands.
func (l *Ledger) Statement(p *Portfolio) Statement {
	s := Statement{Risk: l.Risk(p), Settings: p.settings(), DaysTraded: p.client.daysTraded}
	for _, h := range p.holdings {
		a := h.asset
		s.Positions = append(s.Positions, Position{
			a.name, a.format(h.balance), a.format(h.unsettled), a.format(h.fees), a.format(h.loans), a.format(h.planned()),
			l.liquid(p, a), l.rates(p, a),
		})
	}
	if p.due != nil {
		s.Deadline, s.Obstacle, s.Waiting = p.due.deadline, p.due.obstacle, p.Waiting()
	}
	return s
}

// A Copy is some portfolios with the prices of one moment. It shares nothing that changes, so whoever ranks
// thousands of them need not hold up the exchange.
type Copy struct{ ledger *Ledger }

// Copy copies a member's portfolios, or everyone's for "".
func (l *Ledger) Copy(member participants.MemberID) Copy {
	assets, brokers := map[*asset]*asset{}, map[*broker]*broker{}
	copyOf := func(a *asset) *asset {
		if assets[a] == nil {
			assets[a] = new(*a)
		}
		return assets[a]
	}
	c := &Ledger{rules: l.rules, dram: copyOf(l.dram), base: copyOf(l.base)}
	for _, b := range l.brokers {
		if member == "" || b.id == member {
			brokers[b] = &broker{id: b.id, prices: map[*asset]quotation{}}
			for a, q := range b.prices {
				brokers[b].prices[copyOf(a)] = quotation{q.price, copyOf(q.currency)}
			}
		}
	}
	for _, original := range l.portfolios {
		if b := brokers[original.broker]; b != nil {
			p := *original
			p.ledger, p.broker, p.client, p.holdings = c, b, new(*p.client), slices.Clone(p.holdings)
			if p.due != nil {
				p.due = new(*p.due)
			}
			for i := range p.holdings {
				p.holdings[i].asset = copyOf(p.holdings[i].asset)
			}
			c.portfolios = append(c.portfolios, &p)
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

// Quotations returns a member's prices for collateral, by asset.
func (l *Ledger) Quotations(member participants.MemberID) (all []Quotation) {
	prices := cmp.Or(l.byMember[member], &broker{}).prices
	for _, a := range slices.SortedFunc(maps.Keys(prices), func(a, b *asset) int { return cmp.Compare(a.name, b.name) }) {
		all = append(all, Quotation{a.name, prices[a].price, money.Currency(prices[a].currency.name)})
	}
	return all
}

// Alarms counts the close-outs that are blocked, and those that are past their deadline.
func (l *Ledger) Alarms() (blocked, overdue int) {
	for _, p := range l.due {
		if p.due.obstacle != "" {
			blocked++
		}
		if p.due.deadline == Missed {
			overdue++
		}
	}
	return blocked, overdue
}
