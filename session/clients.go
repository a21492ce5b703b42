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
	form.May(f, "category", &c.Category, form.Optional(form.OneOf(margin.Standard, margin.Increased, margin.Special)))
	form.May(f, "owner", &c.Client,
		form.Word[margin.ClientID]("CLIENT").Labelled("Client").Explained("the client, where it has several portfolios"))
	form.May(f, "individual", &c.Individual, yesNo.Explained("whether the client is a natural person"))
	form.May(f, "since", &c.Since, form.Date.Labelled("Client since").Explained("when the client came"))
	form.May(f, "close-only", &c.CloseOnly, yesNo.Labelled("Close-only").Explained("take only orders that reduce a position"))
	form.May(f, "manual", &c.Manual, yesNo.Labelled("Close out by hand").Explained("have close-out wait for your word"))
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
		form.Flag("close_only", e.CloseOnly), form.Flag("manual", e.Manual))
}

const entryCard = "Make an entry; a negative amount takes away"

func entryOn(a margin.Account) *BookClient {
	return &BookClient{PortfolioEntry: PortfolioEntry{Account: a}}
}

// BookClient makes an entry in a portfolio. A withdrawal is checked like an order.
type BookClient struct {
	Member MemberID
	PortfolioEntry
}

var bookClientCommand = declareCommand[BookClient](catalog.Command{
	Entry:   catalog.Entry{Number: 34, Name: "client-entry", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Name: "client-deposit", Preset: entryOn(margin.Balance),
		Does:    "Credit a portfolio, or with a negative amount withdraw",
		CLI:     catalog.Usage{"clients deposit": {"GAMMA c1 AMD 2000000"}},
		Console: catalog.Button{Page: catalog.Clients, Card: entryCard, Label: "Deposit"},
	}, {
		Name: "client-fee", Preset: entryOn(margin.Fees),
		Does:    "Add to the fees that a portfolio owes, or take from them",
		CLI:     catalog.Usage{"clients fee": {"GAMMA c1 AMD 1500"}},
		Console: catalog.Button{Page: catalog.Clients, Card: entryCard, Label: "Fee"},
	}, {
		Name: "client-loan", Preset: entryOn(margin.Loans),
		Does:    "Add to what a portfolio owes third parties, or take from it",
		CLI:     catalog.Usage{"clients loan": {"GAMMA c1 USD 5000"}},
		Console: catalog.Button{Page: catalog.Clients, Card: entryCard, Label: "Loan"},
	}},
})

func (*BookClient) declared() *catalog.Entry { return bookClientCommand }

func (c *BookClient) owner() MemberID { return c.Member }

func (c *BookClient) variant() any { return c.Account }

func (c *BookClient) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *BookClient) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "client", &c.Portfolio, portfolioKey)
	form.Need(f, "asset", &c.Asset, assetKey)
	form.Need(f, "amount", &c.Amount, amountKey)
	form.May(f, "reference", &c.Reference, referenceKey)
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

// ClientBooked is an entry that was made.
type ClientBooked BookClient

var clientBookedEvent = declareEvent[ClientBooked](catalog.Event{
	Entry:     catalog.Entry{Number: 25, Name: "client-entry", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*ClientBooked) declared() *catalog.Entry { return clientBookedEvent }

func (e *ClientBooked) owner() MemberID { return e.Member }

func (e *ClientBooked) code(w *wire.Coder) { (*BookClient)(e).code(w) }

func (e *ClientBooked) describe(*Market) form.Description {
	return form.Describe("client-entry", form.Text("member", e.Member), form.Text("client", e.Portfolio),
		form.Named("account", e.Account), form.Text("asset", e.Asset), form.Text("amount", e.Amount),
		form.Text("reference", e.Reference))
}

// PriceCollateral sets a broker's price for something that is not traded here.
type PriceCollateral struct {
	Member MemberID
	CollateralPrice
}

var priceCollateralCommand = declareCommand[PriceCollateral](catalog.Command{
	Entry:   catalog.Entry{Number: 35, Name: "collateral", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Set the price of collateral that is not traded here",
		CLI:     catalog.Usage{"clients price": {"GAMMA BOND 98.50 USD"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Price collateral", Label: "Set price"},
	}},
})

func (*PriceCollateral) declared() *catalog.Entry { return priceCollateralCommand }

func (c *PriceCollateral) owner() MemberID { return c.Member }

func (c *PriceCollateral) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *PriceCollateral) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "asset", &c.Asset, assetKey)
	form.Need(f, "price", &c.Price, priceKey)
	form.Need(f, "currency", &c.Currency, currencyKey)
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

// CollateralPriced is a price that was set.
type CollateralPriced PriceCollateral

var collateralPricedEvent = declareEvent[CollateralPriced](catalog.Event{
	Entry:     catalog.Entry{Number: 26, Name: "collateral", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*CollateralPriced) declared() *catalog.Entry { return collateralPricedEvent }

func (e *CollateralPriced) owner() MemberID { return e.Member }

func (e *CollateralPriced) code(w *wire.Coder) { (*PriceCollateral)(e).code(w) }

func (e *CollateralPriced) describe(*Market) form.Description {
	return form.Describe("collateral", form.Text("member", e.Member), form.Text("asset", e.Asset),
		form.Named("price", e.Price), form.Text("currency", e.Currency))
}
