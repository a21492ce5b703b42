package session

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// ImportClients does all of its steps, or none: prices, then portfolios, then entries. Each step is checked against
// the books as they were before, so an entry only adds, and a portfolio is set up once.
type ImportClients struct {
	Member     MemberID
	Prices     []CollateralPrice
	Portfolios []PortfolioSetup
	Entries    []PortfolioEntry
	Source     Source
}

var importClientsCommand = declareCommand[ImportClients](catalog.Command{
	Entry:   catalog.Entry{Number: 36, Name: "import-clients", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Guarded: true,
})

func (*ImportClients) declared() *catalog.Entry { return importClientsCommand }

func (c *ImportClients) owner() MemberID { return c.Member }

func (c *ImportClients) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.Slice(w, &c.Prices, wire.Framed)
	wire.Slice(w, &c.Portfolios, wire.Framed)
	wire.Slice(w, &c.Entries, wire.Framed)
	c.Source.codeAdded(w)
}

func (c *ImportClients) summary() string {
	return fmt.Sprintf("import-clients member=%s portfolios=%d entries=%d prices=%d%s",
		form.Quote(string(c.Member)), len(c.Portfolios), len(c.Entries), len(c.Prices), c.Source.keys())
}

func (c *ImportClients) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	settings, subject, why := c.plan(x.services.margin.Ledger)
	if why != nil {
		why.Text = fmt.Sprintf("nothing is imported, because of %.80s: %s", subject, why.Text)
		return x.rejection(why)
	}
	x.services.margin.Quote(member, c.Prices...)
	for _, price := range c.Prices {
		x.out.emit(&CollateralPriced{member, price})
	}
	for i, s := range settings {
		x.setPortfolio(member, c.Portfolios[i].Portfolio, s)
	}
	for _, e := range c.Entries {
		p, _ := x.services.margin.Portfolio(member, e.Portfolio)
		x.out.emit(&ClientBooked{member, x.services.margin.Book(p, &e)})
	}
	return nil
}

// plan checks every step, and returns the portfolios' settings or what was refused and why.
func (c *ImportClients) plan(l *margin.Ledger) (settings []margin.Settings, subject string, why *service.Refusal) {
	prices := map[Asset]CollateralPrice{}
	for _, price := range c.Prices {
		if why := l.AdmitPrice(c.Member, price); why != nil {
			return nil, string(price.Asset), why
		}
		prices[price.Asset] = price
	}
	opened, individual := map[PortfolioID]bool{}, map[margin.ClientID]bool{}
	for _, setup := range c.Portfolios {
		s, why := l.Plan(c.Member, &setup)
		if was, known := individual[s.Client]; opened[setup.Portfolio] || known && was != s.Individual {
			why = &service.Refusal{Reason: margin.NotAllowed, Text: "the portfolio or its client is described in two ways"}
		}
		if why != nil {
			return nil, string(setup.Portfolio), why
		}
		settings, opened[setup.Portfolio], individual[s.Client] = append(settings, s), true, s.Individual
	}
	for _, e := range c.Entries {
		p, _ := l.Portfolio(c.Member, e.Portfolio)
		switch {
		case p == nil && !opened[e.Portfolio]:
			why = &service.Refusal{Reason: margin.UnknownClient, Text: "there is no such portfolio"}
		case strings.HasPrefix(string(e.Amount), "-"):
			why = &service.Refusal{Reason: margin.BadAmount, Text: "an import only adds: make a withdrawal by itself"}
		}
		if why = cmp.Or(why, l.Admit(p, &e, prices)); why != nil {
			return nil, string(e.Portfolio), why
		}
	}
	return settings, "its size", l.AdmitAll(c.Member, c.Prices, c.Portfolios, c.Entries)
}
