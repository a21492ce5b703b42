package margin

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
)

// A Statement is a portfolio as its broker sees it.
type Statement struct {
	Risk
	Settings
	DaysTraded int
	Positions  []Position
	Elsewhere  []money.Date // the days on which its client has traded through others

	// While close-out is due:
	Deadline Deadline
	Obstacle Obstacle
	Waiting  bool           // for the broker's word
	First    money.Currency // that the broker has named
	Limit    money.Price    // likewise
}

// A Position is what a portfolio has and owes of one asset.
type Position struct {
	Asset                                    Asset
	Balance, Unsettled, Fees, Loans, Planned money.Figure
	Liquid                                   bool
	Rates                                    Rates
	Variation                                money.Figure // unpaid: a future's own, or that of all the futures in a currency
	Future                                   bool         // the balance is contracts
	Price                                    money.Price  // at which it is valued, or zero
	PricedIn                                 money.Currency
}

// Statement returns a portfolio as it stands.
func (l *Ledger) Statement(p *Portfolio) Statement {
	s := Statement{Risk: l.Risk(p), Settings: p.settings(), DaysTraded: p.client.daysTraded, Elsewhere: slices.Clone(p.client.elsewhere)}
	for _, h := range p.holdings {
		a, q := h.asset, p.broker.prices[h.asset]
		variation := a.format(h.variation)
		if q.size > 0 {
			variation = q.currency.format(h.unpaid)
		}
		price, in := a.price, l.dram
		if !a.currency {
			price, in = q.price, cmp.Or(q.currency, l.dram)
		}
		s.Positions = append(s.Positions, Position{
			a.name, a.format(h.balance), a.format(h.unsettled), a.format(h.fees), a.format(h.loans), a.format(h.planned()),
			l.liquid(p, a), l.rates(p, a), variation, q.size > 0, price, money.Currency(in.name),
		})
	}
	if p.due != nil {
		s.Deadline, s.Obstacle, s.Waiting = p.due.deadline, p.due.obstacle, p.Waiting()
		s.First, s.Limit = p.due.word.currency, p.due.word.limit
	}
	return s
}

// Deficits counts the portfolios that have a negative value.
func (l *Ledger) Deficits() int { return l.deficits }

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
