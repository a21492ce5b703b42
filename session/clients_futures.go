package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// SetFuture defines a future that is traded and cleared elsewhere, or gives it a new settlement price. One that has
// been defined keeps the size and the currency that are left out.
type SetFuture struct {
	Member MemberID
	CollateralPrice
}

var setFutureCommand = declareCommand[SetFuture](catalog.Command{
	Entry:   catalog.Entry{Number: 66, Name: "future", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Define a future, or give it a new settlement price",
		CLI:     catalog.Usage{"clients future": {"GAMMA USDH7 396 --size 1000 --currency AMD", "GAMMA USDH7 397.50"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Define or price a future", Label: "Set price"},
	}},
})

func (*SetFuture) declared() *catalog.Entry { return setFutureCommand }

func (c *SetFuture) owner() MemberID { return c.Member }

func (c *SetFuture) code(w *wire.Coder) { (*PriceCollateral)(c).code(w) }

func (c *SetFuture) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "asset", &c.Asset, assetKey)
	form.May(f, "size", &c.Size, countKey.Explained("the units in one contract; needed the first time"))
	form.Need(f, "price", &c.Price, priceKey)
	form.May(f, "currency", &c.Currency, currencyKey.Explained("the price's currency; needed the first time"))
}

func (c *SetFuture) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	price, why := x.services.margin.Future(member, c.CollateralPrice)
	if why == nil {
		x.quote(member, price)
	}
	return x.rejection(why)
}

// ClearFuture pays a future's variation margin into the balances of a broker's portfolios.
type ClearFuture struct {
	Member MemberID
	Asset  Asset
}

var clearFutureCommand = declareCommand[ClearFuture](catalog.Command{
	Entry:   catalog.Entry{Number: 67, Name: "future-clear", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Pay a future's variation margin into the portfolios' balances",
		CLI:     catalog.Usage{"clients clear": {"GAMMA USDH7"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "Pay a future's variation margin", Label: "Clear"},
	}},
})

func (*ClearFuture) declared() *catalog.Entry { return clearFutureCommand }

func (c *ClearFuture) owner() MemberID { return c.Member }

func (c *ClearFuture) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Asset)
}

func (c *ClearFuture) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "asset", &c.Asset, assetKey)
}

func (c *ClearFuture) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.AdmitClearing(member, c.Asset, nil)
	if why == nil {
		x.clearFuture(member, c.Asset)
	}
	return x.rejection(why)
}

func (x *Exchange) clearFuture(member MemberID, future Asset) {
	x.out.emit(&FutureCleared{member, future})
	x.announceEntries(member, x.services.margin.Clear(member, future))
}

// FutureCleared says that a future's variation margin was paid. A [ClientBooked] follows for each portfolio that had
// any.
type FutureCleared ClearFuture

var futureClearedEvent = declareEvent[FutureCleared](catalog.Event{
	Entry:     catalog.Entry{Number: 57, Name: "future-cleared", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*FutureCleared) declared() *catalog.Entry { return futureClearedEvent }

func (e *FutureCleared) owner() MemberID { return e.Member }

func (e *FutureCleared) code(w *wire.Coder) { (*ClearFuture)(e).code(w) }

func (e *FutureCleared) describe(*Market) form.Description {
	return form.Describe("future-cleared", form.Text("member", e.Member), form.Text("asset", e.Asset))
}
