package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
)

// RaiseRates sets a portfolio's own risk rates for an asset. Zero puts one back to its category's.
type RaiseRates struct {
	Member    MemberID
	Portfolio PortfolioID
	Asset     Asset
	Rates     RiskRates
}

var raiseRatesCommand = declareCommand[RaiseRates](catalog.Command{
	Entry:   catalog.Entry{Number: 37, Name: "client-rates", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Raise a portfolio's risk rates",
		CLI:     catalog.Usage{"clients rates": {"GAMMA c1 USD --long-percent 30"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Raise risk rates", Label: "Set rates"},
	}},
})

func (*RaiseRates) declared() *catalog.Entry { return raiseRatesCommand }

func (c *RaiseRates) owner() MemberID { return c.Member }

func (c *RaiseRates) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Portfolio)
	wire.String(w, &c.Asset)
	c.Rates.Code(w)
}

func (c *RaiseRates) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "client", &c.Portfolio, portfolioKey)
	form.Need(f, "asset", &c.Asset, assetKey)
	form.May(f, "long-percent", &c.Rates.Long,
		percentKey.Labelled("Long, %").Explained("the rate on a long position; 0 for the category's"))
	form.May(f, "short-percent", &c.Rates.Short,
		percentKey.Labelled("Short, %").Explained("the rate on a short position; 0 for the category's"))
}

func (c *RaiseRates) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.Raise(p, c.Asset, c.Rates)
	if why == nil {
		x.out.emit(new(RatesRaised(*c)))
	}
	return x.rejection(why)
}

// RatesRaised gives a portfolio's own rates for an asset.
type RatesRaised RaiseRates

var ratesRaisedEvent = declareEvent[RatesRaised](catalog.Event{
	Entry:     catalog.Entry{Number: 27, Name: "client-rates", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*RatesRaised) declared() *catalog.Entry { return ratesRaisedEvent }

func (e *RatesRaised) owner() MemberID { return e.Member }

func (e *RatesRaised) code(w *wire.Coder) { (*RaiseRates)(e).code(w) }

func (e *RatesRaised) describe(*Market) form.Description {
	return form.Describe("client-rates", form.Text("member", e.Member), form.Text("client", e.Portfolio),
		form.Text("asset", e.Asset), form.Named("long_percent", e.Rates.Long),
		form.Named("short_percent", e.Rates.Short))
}

// ShowRisk asks for a [Risk], and changes nothing.
type ShowRisk struct {
	Member    MemberID
	Portfolio PortfolioID
}

var showRiskCommand = declareCommand[ShowRisk](catalog.Command{
	Entry:    catalog.Entry{Number: 38, Name: "risk", Since: edition.First},
	GivenBy:  catalog.Operator | catalog.Owner,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does: "Show a portfolio's value, margins, PRR1 and PRR2",
	}},
})

func (*ShowRisk) declared() *catalog.Entry { return showRiskCommand }

func (c *ShowRisk) owner() MemberID { return c.Member }

func (c *ShowRisk) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Portfolio)
}

func (c *ShowRisk) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "client", &c.Portfolio, portfolioKey)
}

func (c *ShowRisk) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal == nil {
		x.out.emit(&Risk{x.services.margin.Risk(p)})
	}
	return refusal
}

// Risk gives a portfolio's value, margins, PRR1 and PRR2, in answer to [ShowRisk].
type Risk struct{ margin.Risk }

var riskEvent = declareEvent[Risk](catalog.Event{
	Entry:     catalog.Entry{Number: 28, Name: "risk", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"risk": nil},
})

func (*Risk) declared() *catalog.Entry { return riskEvent }

func (e *Risk) owner() MemberID { return e.Member }

func (e *Risk) code(w *wire.Coder) { e.Code(w) }

func (e *Risk) describe(*Market) form.Description { return describeRisk("risk", &e.Risk) }

func describeRisk(name string, r *margin.Risk, more ...form.Field) form.Description {
	whose := []form.Field{form.Text("member", r.Member), form.Text("client", r.Portfolio)}
	return form.Describe(name, slices.Concat(whose, more, []form.Field{
		form.Text("value", r.Value), form.Text("initial_margin", r.InitialMargin), form.Text("minimum_margin", r.MinimumMargin),
		form.Text("prr1", r.PRR1), form.Text("prr2", r.PRR2),
	})...)
}
