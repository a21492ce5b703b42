package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// What a dealer's client asks for. The dealer may give these on its behalf.

// PlaceDeal enters the order of a dealing account.
type PlaceDeal struct {
	AccountRef
	DealRequest
}

var placeDealCommand = declareCommand[PlaceDeal](catalog.Command{
	Entry:    catalog.Entry{Number: 117, Name: "deal", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Owner | catalog.Holder,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does:        "Enter an order for a dealing account",
		Consequence: "It stands on the client's statement, as given by you.",
		CLI: catalog.Usage{"dealing deal": {
			"DELTA a1 o1 USD/AMD buy 10000 --sl 395", "DELTA a1 o2 USD/AMD sell 5000 --type limit --price 402",
		}},
	}},
})

func (*PlaceDeal) declared() *catalog.Entry { return placeDealCommand }

func (c *PlaceDeal) code(w *wire.Coder) {
	c.AccountRef.code(w)
	c.Code(w)
}

func levelKeys(f *form.Form, v *dealing.Levels) {
	form.May(f, "sl", &v.StopLoss, limitKey.Labelled("Stop-loss").Explained("the stop-loss"))
	form.May(f, "tp", &v.TakeProfit, limitKey.Labelled("Take-profit").Explained("the take-profit"))
}

func (c *PlaceDeal) keys(f *form.Form) {
	c.AccountRef.keys(f)
	form.Need(f, "id", &c.ID, dealIDKey)
	form.Need(f, "instrument", &c.Instrument, symbolKey)
	form.Need(f, "side", &c.Side, sideKey)
	form.Need(f, "qty", &c.Qty, qtyKey)
	form.May(f, "type", &c.Type, choiceKey(dealing.StopLimit).Explained("the type of order (default: market)"))
	form.May(f, "price", &c.Price,
		limitKey.Explained("the limit price, or under instant execution the price that a market order asks for"))
	form.May(f, "stop", &c.Stop, limitKey.Explained("the price that triggers a stop or a stop-limit order"))
	form.May(f, "deviation", &c.Deviation, distanceKey.Explained("how much worse than the price the quote may be"))
	form.May(f, "quote", &c.Quote, form.Word[dealing.QuoteID]("QUOTE").Explained("the id of a quote that the account has asked for"))
	form.May(f, "fill", &c.Fill,
		choiceKey(dealing.Return).Explained("take all or nothing with fok, drop the rest with ioc, or keep the rest pending with return (default: fok)"))
	levelKeys(f, &c.Levels)
	form.May(f, "expires", &c.Expires,
		form.Shown("TIME", dealing.ParseExpiry).Explained("when a pending order ends, such as 15:30, 2026-12-24 or 2026-12-24T15:30"))
	form.May(f, "position", &c.Position, positionKey.Explained("under hedging, the position that a market order closes"))
}

func (c *PlaceDeal) apply(x *Exchange) *Rejected {
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		return s.Place(a, &c.DealRequest)
	})
}

// SetDealLevels replaces the stop-loss and the take-profit of a position, or else of a pending order.
type SetDealLevels struct {
	AccountRef
	Position dealing.PositionID
	Order    dealing.OrderID
	dealing.Levels
}

var setDealLevelsCommand = declareCommand[SetDealLevels](catalog.Command{
	Entry:    catalog.Entry{Number: 118, Name: "deal-levels", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Owner | catalog.Holder,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does:        "Set the stop-loss and take-profit of a position or a pending order",
		Notes:       "A level that is left out is removed.",
		Consequence: "A level that is left out is removed.",
		CLI:         catalog.Usage{"dealing levels": {"DELTA a1 --position USD/AMD --sl 395 --tp 410"}},
	}},
})

func (*SetDealLevels) declared() *catalog.Entry { return setDealLevelsCommand }

func (c *SetDealLevels) code(w *wire.Coder) {
	c.AccountRef.code(w)
	wire.String(w, &c.Position)
	wire.String(w, &c.Order)
	wire.Int(w, &c.StopLoss)
	wire.Int(w, &c.TakeProfit)
}

func (c *SetDealLevels) keys(f *form.Form) {
	c.AccountRef.keys(f)
	form.May(f, "position", &c.Position, positionKey)
	form.May(f, "order", &c.Order, dealIDKey.Explained("the id of a pending order"))
	levelKeys(f, &c.Levels)
}

func (c *SetDealLevels) apply(x *Exchange) *Rejected {
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		switch {
		case (c.Position == "") == (c.Order == ""):
			return &service.Refusal{Reason: dealing.NotAllowed, Text: "name either a position or an order"}
		case c.Order != "":
			return s.SetOrderLevels(a, c.Order, c.Levels)
		}
		return s.SetLevels(a, c.Position, c.Levels)
	})
}

// CancelDeal cancels an account's pending order.
type CancelDeal struct {
	AccountRef
	ID dealing.OrderID
}

var cancelDealCommand = declareCommand[CancelDeal](catalog.Command{
	Entry:    catalog.Entry{Number: 119, Name: "deal-cancel", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Owner | catalog.Holder,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does: "Cancel a dealing account's pending order",
		CLI:  catalog.Usage{"dealing cancel": {"DELTA a1 o2"}},
	}},
})

func (*CancelDeal) declared() *catalog.Entry { return cancelDealCommand }

func (c *CancelDeal) code(w *wire.Coder) {
	c.AccountRef.code(w)
	wire.String(w, &c.ID)
}

func (c *CancelDeal) keys(f *form.Form) {
	c.AccountRef.keys(f)
	form.Need(f, "id", &c.ID, dealIDKey)
}

func (c *CancelDeal) apply(x *Exchange) *Rejected {
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal { return s.Cancel(a, c.ID) })
}

// RequestQuote asks for a quote, at which an account with execution on request can then deal.
type RequestQuote struct {
	AccountRef
	Instrument Symbol
}

var requestQuoteCommand = declareCommand[RequestQuote](catalog.Command{
	Entry:    catalog.Entry{Number: 120, Name: "deal-quote", Since: edition.Second},
	GivenBy:  catalog.Operator | catalog.Owner | catalog.Holder,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does:  "Ask for a quote for a dealing account",
		Notes: "An account's quotes have the ids quote-1, quote-2 and so on.",
		CLI:   catalog.Usage{"dealing quote": {"DELTA a1 USD/AMD"}},
	}},
})

func (*RequestQuote) declared() *catalog.Entry { return requestQuoteCommand }

func (c *RequestQuote) code(w *wire.Coder) {
	c.AccountRef.code(w)
	wire.String(w, &c.Instrument)
}

func (c *RequestQuote) keys(f *form.Form) {
	c.AccountRef.keys(f)
	form.Need(f, "instrument", &c.Instrument, symbolKey)
}

func (c *RequestQuote) apply(x *Exchange) *Rejected {
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		return s.GiveQuote(a, c.Instrument)
	})
}
