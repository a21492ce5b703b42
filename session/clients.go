package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
)

// SetPortfolio opens one of a broker's portfolios, or changes it.
type SetPortfolio struct {
	Member MemberID
	PortfolioSetup
}

var setPortfolioCommand = declareCommand[SetPortfolio](catalog.Command{
	Entry:   catalog.Entry{Number: 33, Name: "client", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Open a portfolio, or change it",
		CLI:     catalog.Usage{"clients set": {"GAMMA c1 --category increased", "GAMMA c1 --close-only yes"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Open or change a portfolio", Label: "Save"},
	}},
})

func (*SetPortfolio) declared() *catalog.Entry { return setPortfolioCommand }

func (c *SetPortfolio) owner() MemberID { return c.Member }

func (c *SetPortfolio) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *SetPortfolio) keys(f *form.Form) {
	yesNo := form.Optional(form.Toggle("yes", "no"))
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "id", &c.Portfolio, portfolioKey)
	form.May(f, "category", &c.Category,
		form.Optional(form.OneOf(margin.Standard, margin.Increased, margin.Special)).Explained("the client's category of risk"))
	form.May(f, "owner", &c.Client,
		form.Word[margin.ClientID]("CLIENT").Labelled("Client").Explained("the client's id, if the client has several portfolios"))
	form.May(f, "individual", &c.Individual, yesNo.Explained("whether the client is a natural person"))
	form.May(f, "since", &c.Since, form.Date.Labelled("Client since").Explained("the day on which the client came to the broker"))
	form.May(f, "close-only", &c.CloseOnly, yesNo.Labelled("Close-only").Explained("take only orders that reduce a position"))
	form.May(f, "manual", &c.Manual,
		yesNo.Labelled("Close out by hand").Explained("make a close-out wait until the broker starts it"))
	form.May(f, "sets", &c.Sets, yesNo.Labelled("Use sets").Explained("let assets with dependent prices offset one another"))
	form.May(f, "close-out-target", &c.Target,
		amountKey.Labelled("Close-out's target").Explained("the PRR1 that a close-out restores, or the PRR2 in the category increased (at first 0)"))
}

func (c *SetPortfolio) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	settings, why := x.services.margin.Plan(member, &c.PortfolioSetup)
	if why == nil {
		x.setPortfolio(member, c.Portfolio, settings)
	}
	return x.rejection(why)
}

func (x *Exchange) setPortfolio(member MemberID, id PortfolioID, s margin.Settings) {
	x.out.emit(&PortfolioSet{member, x.services.margin.Set(member, id, s).ID(), s})
}

// PortfolioSet gives a portfolio's settings, when it is opened or they change.
type PortfolioSet struct {
	Member    MemberID
	Portfolio PortfolioID
	margin.Settings
}

var portfolioSetEvent = declareEvent[PortfolioSet](catalog.Event{
	Entry:     catalog.Entry{Number: 24, Name: "client", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*PortfolioSet) declared() *catalog.Entry { return portfolioSetEvent }

func (e *PortfolioSet) owner() MemberID { return e.Member }

func (e *PortfolioSet) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Portfolio)
	e.Code(w)
}

func (e *PortfolioSet) describe(*Market) form.Description {
	return form.Describe("client", form.Text("member", e.Member), form.Text("client", e.Portfolio),
		form.Text("owner", e.Client), form.Named("category", e.Category), form.Flag("individual", e.Individual),
		form.Flag("close_only", e.CloseOnly), form.Flag("manual", e.Manual),
		form.When(e.Sets, form.Flag("sets", true)), form.Text("close_out_target", e.Target))
}

// SetDaysTraded enters the days on which an individual has traded through other brokers.
type SetDaysTraded struct {
	Member MemberID
	DaysElsewhere
}

var setDaysTradedCommand = declareCommand[SetDaysTraded](catalog.Command{
	Entry:   catalog.Entry{Number: 68, Name: "client-days", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Enter all the days on which an individual has traded elsewhere",
		CLI:     catalog.Usage{"clients days": {"GAMMA c1 2026-11-02,2026-11-03"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Days traded elsewhere", Label: "Save"},
	}},
})

func (*SetDaysTraded) declared() *catalog.Entry { return setDaysTradedCommand }

func (c *SetDaysTraded) owner() MemberID { return c.Member }

func (c *SetDaysTraded) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

var datesKey = form.ListOrNone(form.Date)

func (c *SetDaysTraded) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "client", &c.Portfolio, portfolioKey)
	form.Need(f, "dates", &c.Dates, datesKey)
}

func (c *SetDaysTraded) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.AdmitDays(p.Individual(), &c.DaysElsewhere)
	if why == nil {
		x.setDaysTraded(p, c.Dates)
	}
	return x.rejection(why)
}

func (x *Exchange) setDaysTraded(p *margin.Portfolio, dates []Date) {
	x.out.emit(&DaysTradedSet{p.Member(), x.services.margin.SetDays(p, dates)})
}

// DaysTradedSet gives the days on which an individual has traded elsewhere.
type DaysTradedSet SetDaysTraded

var daysTradedSetEvent = declareEvent[DaysTradedSet](catalog.Event{
	Entry:     catalog.Entry{Number: 58, Name: "client-days", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*DaysTradedSet) declared() *catalog.Entry { return daysTradedSetEvent }

func (e *DaysTradedSet) owner() MemberID { return e.Member }

func (e *DaysTradedSet) code(w *wire.Coder) { (*SetDaysTraded)(e).code(w) }

func (e *DaysTradedSet) describe(*Market) form.Description {
	return form.Describe("client-days", form.Text("member", e.Member), form.Text("client", e.Portfolio),
		form.Text("dates", datesKey.Format(e.Dates)))
}
