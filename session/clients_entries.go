package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
)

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
	}, {
		Name: "client-tax", Preset: entryOn(margin.Tax),
		Does:    "Debit a tax or another sum that the state orders, without the margin check",
		Notes:   "A negative amount is a refund.",
		CLI:     catalog.Usage{"clients tax": {"GAMMA c1 AMD 25000"}},
		Console: catalog.Button{Page: catalog.Clients, Card: entryCard, Label: "Tax"},
	}, {
		Name: "client-future", Preset: entryOn(margin.Contracts),
		Does:    "Record futures that a portfolio has bought elsewhere, or with a negative number sold",
		CLI:     catalog.Usage{"clients contracts": {"GAMMA c1 USDH7 10 400"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Futures bought elsewhere; a negative number was sold", Label: "Record"},
	}, {
		Name: "client-sale", Preset: entryOn(margin.Sale),
		Does:    "Record a position that was sold away from the book, or with a negative quantity bought back",
		CLI:     catalog.Usage{"clients sale": {"GAMMA c1 BOND 500 98.50 USD"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Sold away from the book; a negative quantity was bought", Label: "Record"},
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
	switch c.Account {
	case margin.Contracts:
		form.Need(f, "contracts", &c.Amount, form.Quantity(form.Word[Figure]("N")))
		form.Need(f, "price", &c.Price, priceKey)
	case margin.Sale:
		form.Need(f, "qty", &c.Amount, amountKey.Labelled("Quantity"))
		form.Need(f, "price", &c.Price, priceKey)
		form.Need(f, "currency", &c.Currency, currencyKey)
	default:
		form.Need(f, "amount", &c.Amount, amountKey)
	}
	form.May(f, "reference", &c.Reference, referenceKey.Explained("a reference for the entry, which is booked only once"))
}

func (c *BookClient) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.Admit(p.Member(), p, &c.PortfolioEntry, nil)
	if why == nil {
		x.announceEntries(p.Member(), x.services.margin.Book(p, &c.PortfolioEntry))
	}
	return x.rejection(why)
}

func (x *Exchange) announceEntries(member MemberID, entries []PortfolioEntry) {
	for _, e := range entries {
		x.out.emit(&ClientBooked{member, e})
	}
}

// ClientBooked says that an entry was made in a portfolio's books. "account" is "balance", "fees", "loans", "tax",
// "future" or "sale".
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
		form.When(e.Price != 0, form.Named("price", e.Price)), form.Text("currency", e.Currency), form.Text("reference", e.Reference))
}
