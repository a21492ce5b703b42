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

// ImportClients does all of its steps, or none: the broker's terms, prices, portfolios, days traded, entries, and then the
// clearing of futures. Each step is checked before any is taken, so an entry cannot withdraw, and a portfolio is set up once.
type ImportClients struct {
	Member     MemberID
	Prices     []CollateralPrice
	Portfolios []PortfolioSetup
	Entries    []PortfolioEntry
	Source     Source
	Terms      BrokerTerms
	Days       []DaysElsewhere
	Clear      []Asset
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
	if w.Added(edition.Second, c.Source != Source{} || c.Terms != BrokerTerms{} || len(c.Days)+len(c.Clear) > 0) {
		c.Source.code(w)
		wire.Framed(w, &c.Terms)
		wire.Slice(w, &c.Days, wire.Framed)
		wire.Slice(w, &c.Clear, wire.String)
	}
}

func (c *ImportClients) summary() string {
	var more string
	for _, key := range []form.Argument{
		{Key: "cutoff", Value: cutoffKey.Format(c.Terms.Cutoff)}, {Key: "exclude", Value: excludedKey.Format(c.Terms.Excluded)},
		{Key: "clear", Value: form.ListOf(assetKey).Format(c.Clear)},
	} {
		if key.Value != "" {
			more += " " + key.Key + "=" + form.Quote(key.Value)
		}
	}
	if len(c.Days) > 0 {
		more += fmt.Sprint(" days=", len(c.Days))
	}
	return fmt.Sprintf("import-clients member=%s portfolios=%d entries=%d prices=%d%s%s",
		form.Quote(string(c.Member)), len(c.Portfolios), len(c.Entries), len(c.Prices), more, c.Source.keys())
}

func (c *ImportClients) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	settings, subject, why := c.plan(x.services.margin)
	if why != nil {
		why.Text = fmt.Sprintf("nothing is imported, because of %.80s: %s", subject, why.Text)
		return x.rejection(why)
	}
	if c.Terms != (BrokerTerms{}) {
		x.setBrokerTerms(member, c.Terms)
	}
	x.quote(member, c.Prices...)
	for i, s := range settings {
		x.setPortfolio(member, c.Portfolios[i].Portfolio, s)
	}
	for _, d := range c.Days {
		p, _ := x.services.margin.Portfolio(member, d.Portfolio)
		x.setDaysTraded(p, d.Dates)
	}
	for _, e := range c.Entries {
		p, _ := x.services.margin.Portfolio(member, e.Portfolio)
		x.announceEntries(member, x.services.margin.Book(p, &e))
	}
	for _, future := range c.Clear {
		x.clearFuture(member, future)
	}
	return nil
}

// plan checks every step, and returns the portfolios' settings or what was refused and why.
func (c *ImportClients) plan(s *margin.Supervisor) (settings []margin.Settings, subject string, why *service.Refusal) {
	if why := s.AdmitTerms(c.Terms); why != nil {
		return nil, "the broker's terms", why
	}
	batch := s.NewBatch(c.Prices)
	for _, price := range c.Prices {
		if why := s.AdmitPrice(c.Member, price, batch); why != nil {
			return nil, string(price.Asset), why
		}
	}
	for _, future := range c.Clear {
		if why := s.AdmitClearing(c.Member, future, batch); why != nil {
			return nil, string(future), why
		}
	}
	opened, individual := map[PortfolioID]margin.Settings{}, map[margin.ClientID]bool{}
	for _, setup := range c.Portfolios {
		next, why := s.Plan(c.Member, &setup)
		_, twice := opened[setup.Portfolio]
		if was, known := individual[next.Client]; twice || known && was != next.Individual {
			why = &service.Refusal{Reason: margin.NotAllowed, Text: "the portfolio or its client is described in two ways"}
		}
		if why != nil {
			return nil, string(setup.Portfolio), why
		}
		settings, opened[setup.Portfolio], individual[next.Client] = append(settings, next), next, next.Individual
	}
	if id, why := c.admitEntries(s, opened, batch); why != nil {
		return nil, string(id), why
	}
	return settings, "its size", s.AdmitAll(c.Member, c.Prices, c.Portfolios, c.Entries)
}

// admitEntries checks the days traded and the entries, and returns the portfolio of the first that is refused.
func (c *ImportClients) admitEntries(s *margin.Supervisor, opened map[PortfolioID]margin.Settings, batch *margin.Batch) (
	PortfolioID, *service.Refusal,
) {
	find := func(id PortfolioID) (*margin.Portfolio, *service.Refusal) {
		p, _ := s.Portfolio(c.Member, id)
		if _, opens := opened[id]; p == nil && !opens {
			return nil, &service.Refusal{Reason: margin.UnknownClient, Text: "there is no such portfolio"}
		}
		return p, nil
	}
	for _, d := range c.Days {
		p, why := find(d.Portfolio)
		if why = cmp.Or(why, s.AdmitDays(opened[d.Portfolio].Individual || p != nil && p.Individual(), &d)); why != nil {
			return d.Portfolio, why
		}
	}
	for _, e := range c.Entries {
		p, why := find(e.Portfolio)
		if why == nil && e.Account <= margin.Loans && strings.HasPrefix(string(e.Amount), "-") {
			why = &service.Refusal{Reason: margin.BadAmount, Text: "an import only adds: make a withdrawal by itself"}
		}
		if why = cmp.Or(why, s.Admit(c.Member, p, &e, batch)); why != nil {
			return e.Portfolio, why
		}
	}
	return "", nil
}
