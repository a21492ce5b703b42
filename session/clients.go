package session

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/service/margin"
)

type (
	// MarginRules are the parameters of client margin, which all brokers share.
	MarginRules = margin.Rules
	// A LiquidAsset is an entry in the liquid list.
	LiquidAsset = margin.Liquid
	// A PortfolioID is a broker's name for a client's portfolio.
	PortfolioID = margin.PortfolioID
	// An Asset is one of the market's currencies, or collateral that a broker prices.
	Asset = margin.Asset
	// A Category is a client's level of risk.
	Category = margin.Category
	// RiskRates are the shares of a long and of a short position that are held as initial margin.
	RiskRates = margin.Rates
	// A PortfolioSetup opens a portfolio or changes it.
	PortfolioSetup = margin.Setup
	// A PortfolioEntry is a deposit, a withdrawal, or a change in the fees or loans that a portfolio owes.
	PortfolioEntry = margin.Entry
	// A CollateralPrice is a broker's price for one unit of collateral.
	CollateralPrice = margin.Quotation
	// A PortfolioStatement is a portfolio as its broker sees it.
	PortfolioStatement = margin.Statement
)

// SetMargin brings in the rules of client margin or replaces them, at once.
type SetMargin struct{ Rules MarginRules }

// SetPortfolio opens one of a broker's portfolios, or changes it.
type SetPortfolio struct {
	Member MemberID
	PortfolioSetup
}

// BookClient makes an entry in a portfolio. A withdrawal is checked like an order.
type BookClient struct {
	Member MemberID
	PortfolioEntry
}

// PriceCollateral sets a broker's price for something that is not traded here.
type PriceCollateral struct {
	Member MemberID
	CollateralPrice
}

// ImportClients does all of its steps, or none: prices, then portfolios, then entries. Each step is checked against
// the books as they were before, so an entry only adds, and a portfolio is set up once.
type ImportClients struct {
	Member     MemberID
	Prices     []CollateralPrice
	Portfolios []PortfolioSetup
	Entries    []PortfolioEntry
}

// RaiseRates sets a portfolio's own risk rates for an asset. Zero puts one back to its category's.
type RaiseRates struct {
	Member    MemberID
	Portfolio PortfolioID
	Asset     Asset
	Rates     RiskRates
}

// ShowRisk asks for a [Risk], and changes nothing.
type ShowRisk struct {
	Member    MemberID
	Portfolio PortfolioID
}

// StartCloseOut is the broker's word, for a portfolio whose close-out waits for it.
type StartCloseOut struct {
	Member    MemberID
	Portfolio PortfolioID
}

// PortfolioSet gives a portfolio's settings, when it is opened or they change.
type PortfolioSet struct {
	Member    MemberID
	Portfolio PortfolioID
	margin.Settings
}

// ClientBooked is an entry that was made.
type ClientBooked BookClient

// CollateralPriced is a price that was set.
type CollateralPriced PriceCollateral

// RatesRaised gives a portfolio's own rates for an asset.
type RatesRaised RaiseRates

// Risk is a portfolio's figures.
type Risk struct{ margin.Risk }

// MarginAlert is a change in a portfolio's standing: a notice, a record of PRR2, or a step of its close-out.
type MarginAlert struct{ margin.Alert }

func (c *SetMargin) apply(x *Exchange) *Rejected {
	return x.changeMarket(MarginSet, "", func(m *Market) { m.Margin = &c.Rules })
}

// findBroker returns the register's own copy of a member's id, which the ledger may keep.
func (x *Exchange) findBroker(id MemberID) (MemberID, *Rejected) {
	m, refusal := x.findMember(id)
	switch {
	case refusal != nil:
		return "", refusal
	case x.services.margin == nil:
		return "", x.refuse(ReasonNotAllowed, "this market has no rules of client margin")
	}
	return m.ID, nil
}

func (x *Exchange) findPortfolio(member MemberID, id PortfolioID) (*margin.Portfolio, *Rejected) {
	if _, refusal := x.findBroker(member); refusal != nil {
		return nil, refusal
	}
	if p, _ := x.services.margin.Portfolio(member, id); p != nil {
		return p, nil
	}
	return nil, x.unknownClient(member, string(id))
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

func (c *BookClient) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.Admit(p, &c.PortfolioEntry, nil)
	if why == nil {
		x.out.emit(&ClientBooked{p.Member(), x.services.margin.Book(p, &c.PortfolioEntry)})
	}
	return x.rejection(why)
}

func (c *PriceCollateral) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.AdmitPrice(member, c.CollateralPrice)
	if why == nil {
		x.services.margin.Quote(member, c.CollateralPrice)
		x.out.emit(&CollateralPriced{member, c.CollateralPrice})
	}
	return x.rejection(why)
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

func (c *ShowRisk) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal == nil {
		x.out.emit(&Risk{x.services.margin.Risk(p)})
	}
	return refusal
}

func (c *StartCloseOut) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	return x.rejection(x.services.margin.Order(p))
}

// Portfolio returns one of a broker's portfolios.
func (x *Exchange) Portfolio(member MemberID, id PortfolioID) (s PortfolioStatement, ok bool) {
	if x.services.margin != nil {
		if p, _ := x.services.margin.Portfolio(member, id); p != nil {
			return x.services.margin.Statement(p), true
		}
	}
	return s, false
}

// Portfolios copies a broker's portfolios, or everyone's for "". The function that it returns values the copy, lowest
// PRR2 first. That takes a while, and may be done while the exchange carries on.
func (x *Exchange) Portfolios(member MemberID) func() []PortfolioStatement {
	if x.services.margin == nil {
		return func() []PortfolioStatement { return nil }
	}
	return x.services.margin.Copy(member).Statements
}

// CollateralPrices returns a broker's prices, by asset.
func (x *Exchange) CollateralPrices(member MemberID) []CollateralPrice {
	if x.services.margin == nil {
		return nil
	}
	return x.services.margin.Quotations(member)
}

// CloseOutAlarms counts the close-outs that are blocked, and those that are past their deadline.
func (x *Exchange) CloseOutAlarms() (blocked, overdue int) {
	if x.services.margin == nil {
		return 0, 0
	}
	return x.services.margin.Alarms()
}
