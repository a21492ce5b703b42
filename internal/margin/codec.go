package margin

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// Code writes or reads the books. A ledger that reads has its rules and prices, and no portfolio; afterwards, enter
// the open orders again and review it.
func (l *Ledger) Code(c *wire.Coder) {
	wire.Int(c, &l.date)
	wire.Bool(c, &l.pastCutoff)
	brokers, portfolios := l.brokers, l.portfolios
	wire.Slice(c, &brokers, l.codeBroker)
	wire.Slice(c, &portfolios, l.codePortfolio)
	if c.Added(edition.Second, l.closingRate != 0) {
		wire.Int(c, &l.closingRate)
	}
}

func (l *Ledger) codeBroker(c *wire.Coder, at **broker) {
	f := c.Begin()
	defer c.End(f)
	b := cmp.Or(*at, &broker{})
	wire.String(c, &b.id)
	if c.Reading() {
		b = l.broker(b.id)
	}
	wire.Uint(c, &b.notices)
	prices := l.Quotations(b.id)
	wire.Slice(c, &prices, wire.Framed)
	if c.Added(edition.Second, b.cutoff != 0 || b.pastCutoff || len(b.excluded) > 0) {
		l.codeTerms(c, b)
	}
	if !c.Reading() {
		return
	}
	for _, q := range prices {
		if l.currency(q.Currency) == nil || q.Size < 0 {
			c.Fail(wire.ErrMalformed)
			return
		}
		l.Quote(b.id, q)
	}
}

func (l *Ledger) codeTerms(c *wire.Coder, b *broker) {
	excluded := *l.Terms(b.id).Excluded
	wire.Slice(c, &excluded, wire.String)
	if c.Reading() {
		l.exclude(b, excluded)
	}
	wire.Bool(c, &b.pastCutoff)
	wire.Int(c, &b.cutoff)
	if b.cutoff != 0 {
		wire.Int(c, &b.cutoffAt)
	}
}

func (l *Ledger) codePortfolio(c *wire.Coder, at **Portfolio) {
	f := c.Begin()
	defer c.End(f)
	var member participants.MemberID
	var id PortfolioID
	var settings Settings
	p := *at
	if p != nil {
		member, id, settings = p.broker.id, p.id, p.settings()
	}
	wire.String(c, &member)
	wire.String(c, &id)
	wire.Framed(c, &settings)
	if c.Reading() {
		if again, _ := l.Portfolio(member, id); again != nil {
			c.Fail(wire.ErrMalformed)
			return
		}
		p = l.Set(member, id, settings)
	}
	wire.Int(c, &p.client.daysTraded)
	wire.Int(c, &p.client.lastTraded)
	wire.Slice(c, &p.holdings, l.codeHolding)
	wire.Bool(c, &p.notified)
	wire.Bool(c, &p.negative)
	wire.Maybe(c, &p.due, wire.Framed)
	if c.Reading() && p.due != nil {
		l.due = append(l.due, p)
	}
	if c.Added(edition.Second, edition.GuardedCloseOut.In(l.edition)) {
		l.codeAdded(c, p)
	}
}

// codeAdded codes what edition 2 added to a portfolio.
func (l *Ledger) codeAdded(c *wire.Coder, p *Portfolio) {
	for i := range p.holdings {
		h := &p.holdings[i]
		wire.Int(c, &h.cost)
		wire.Wide(c, &h.variation)
		wire.Wide(c, &h.unpaid)
		if h.cost < 0 || h.cost > money.MaxPrice {
			c.Fail(wire.ErrMalformed)
		}
	}
	wire.Bool(c, &p.deficit)
	if c.Reading() && p.deficit {
		l.deficits++
	}
	codeFigure(c, &p.client.assets)
	wire.Slice(c, &p.client.traded, wire.Int)
	wire.Slice(c, &p.client.elsewhere, wire.Int)
}

// codeFigure codes a figure that the ledger will calculate with.
func codeFigure(c *wire.Coder, f *money.Figure) {
	wire.String(c, f)
	if !c.Reading() || *f == "" {
		return
	}
	if _, err := decimal.NewFromString(string(*f)); err != nil || !f.Valid() {
		*f = ""
		c.Fail(wire.ErrMalformed)
	}
}

func (l *Ledger) codeHolding(c *wire.Coder, h *holding) {
	name := cmp.Or(h.asset, &asset{}).name
	wire.String(c, &name)
	if c.Reading() {
		h.asset = l.asset(name)
	}
	wire.Wide(c, &h.balance)
	wire.Wide(c, &h.unsettled)
	wire.Wide(c, &h.fees)
	wire.Wide(c, &h.loans)
	h.raised.Code(c)
}

// Code writes or reads what does not follow from the portfolio.
func (d *due) Code(c *wire.Coder) {
	wire.Enum(c, &d.deadline, Missed)
	wire.Bool(c, &d.ordered)
	wire.Bool(c, &d.started)
	wire.String(c, &d.obstacle)
	if c.Added(edition.Second, d.word != word{}) {
		wire.String(c, &d.word.currency)
		wire.Enum(c, &d.word.side, matching.Sell)
		wire.Int(c, &d.word.limit)
	}
}

// Code writes or reads the rates.
func (r *Rates) Code(c *wire.Coder) {
	wire.Int(c, &r.Long)
	wire.Int(c, &r.Short)
}

// Code writes or reads the settings.
func (s *Settings) Code(c *wire.Coder) {
	wire.String(c, &s.Client)
	wire.Bool(c, &s.Individual)
	wire.Int(c, &s.Since)
	wire.Enum(c, &s.Category, Special)
	wire.Bool(c, &s.CloseOnly)
	wire.Bool(c, &s.Manual)
	if c.Added(edition.Second, s.Sets || s.Target != "") {
		wire.Bool(c, &s.Sets)
		codeFigure(c, &s.Target)
	}
}

// Code writes or reads the setup.
func (s *Setup) Code(c *wire.Coder) {
	wire.String(c, &s.Portfolio)
	wire.String(c, &s.Client)
	wire.Int(c, &s.Since)
	wire.Maybe(c, &s.Category, func(c *wire.Coder, v *Category) { wire.Enum(c, v, Special) })
	wire.Maybe(c, &s.Individual, wire.Bool)
	wire.Maybe(c, &s.CloseOnly, wire.Bool)
	wire.Maybe(c, &s.Manual, wire.Bool)
	if c.Added(edition.Second, s.Sets != nil || s.Target != "") {
		wire.Maybe(c, &s.Sets, wire.Bool)
		wire.String(c, &s.Target)
	}
}

// Code writes or reads the entry.
func (e *Entry) Code(c *wire.Coder) {
	wire.String(c, &e.Portfolio)
	wire.Enum(c, &e.Account, Sale)
	wire.String(c, &e.Asset)
	wire.String(c, &e.Amount)
	wire.String(c, &e.Reference)
	if c.Added(edition.Second, e.Account > Loans || e.Price != 0 || e.Currency != "") {
		wire.Int(c, &e.Price)
		wire.String(c, &e.Currency)
	} else if e.Account > Loans {
		c.Fail(wire.ErrMalformed)
	}
}

// Code writes or reads the price.
func (q *Quotation) Code(c *wire.Coder) {
	wire.String(c, &q.Asset)
	wire.Int(c, &q.Price)
	wire.String(c, &q.Currency)
	if c.Added(edition.Second, q.Size != 0) {
		wire.Int(c, &q.Size)
	}
}

// Code writes or reads the days.
func (d *TradedDays) Code(c *wire.Coder) {
	wire.String(c, &d.Portfolio)
	wire.Slice(c, &d.Dates, wire.Int)
}

// Code writes or reads the terms.
func (t *Terms) Code(c *wire.Coder) {
	wire.Maybe(c, &t.Cutoff, wire.Int)
	wire.Maybe(c, &t.Excluded, func(c *wire.Coder, names *[]Asset) { wire.Slice(c, names, wire.String) })
}
