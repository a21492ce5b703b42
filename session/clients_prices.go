package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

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
	if c.Size != 0 {
		return x.refuse(ReasonNotAllowed, "collateral has no size: define a future as one")
	}
	why := x.services.margin.AdmitPrice(member, c.CollateralPrice, nil)
	if why == nil {
		x.quote(member, c.CollateralPrice)
	}
	return x.rejection(why)
}

func (x *Exchange) quote(member MemberID, prices ...CollateralPrice) {
	x.services.margin.Quote(member, prices...)
	for _, price := range prices {
		x.out.emit(&CollateralPriced{member, price})
	}
}

// CollateralPriced is a price that a broker has set:
//   - collateral gives the price that a broker has set for an asset that is not traded here.
//   - future gives the settlement price that a broker has set for a future. It needs edition 2.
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
	name := "collateral"
	if e.Size != 0 {
		name = "future"
	}
	return form.Describe(name, form.Text("member", e.Member), form.Text("asset", e.Asset),
		form.When(e.Size != 0, form.Whole("size", e.Size)), form.Named("price", e.Price), form.Text("currency", e.Currency))
}
