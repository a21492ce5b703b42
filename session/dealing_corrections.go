package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// CorrectAccount is a dealer's correction of one of its accounts. It uses those fields that its kind needs.
type CorrectAccount struct {
	AccountRef
	Kind     AccountCorrection
	Position dealing.PositionID
	Deal     dealing.EntryNumber
	Price    Price
	Amount   Figure
	Reason   string
}

// An AccountCorrection is a kind of correction.
type AccountCorrection uint8

// The kinds of correction.
const (
	AdjustBalance AccountCorrection = iota
	ClosePosition
	AnnulDeal
	RepriceDeal
)

const onStatement = "It stands on the client's statement, with your reason."

var correctAccountCommand = declareCommand[CorrectAccount](catalog.Command{
	Entry:   catalog.Entry{Number: 121, Name: "account-adjust", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Adjust a dealing account's balance",
		Consequence: onStatement,
		CLI:         catalog.Usage{"dealing adjust": {`DELTA a1 1500 "A swap was charged in error"`}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Adjust a balance", Label: "Adjust"},
	}, {
		Name: "account-close", Preset: &CorrectAccount{Kind: ClosePosition},
		Does:        "Close a client's position",
		Consequence: onStatement,
		CLI:         catalog.Usage{"dealing close": {`DELTA a1 USD/AMD "The contract has ended"`}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Close a position", Label: "Close it"},
	}, {
		Name: "deal-annul", Preset: &CorrectAccount{Kind: AnnulDeal},
		Does:        "Annul a client's deal that was made since the last opening",
		Consequence: "The position and the balance become as though it had not been made. Its cover stands. " + onStatement,
		CLI:         catalog.Usage{"dealing annul": {`DELTA a1 7 "The exchange cancelled the trade behind it"`}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Annul a deal", Label: "Annul"},
	}, {
		Name: "deal-reprice", Preset: &CorrectAccount{Kind: RepriceDeal},
		Does:        "Correct the price of a client's deal that was made since the last opening",
		Consequence: "The position and the balance become as though it had been made at that price. " + onStatement,
		CLI:         catalog.Usage{"dealing reprice": {`DELTA a1 7 400.15 "The markup was mistyped"`}},
		Console:     catalog.Button{Page: catalog.Dealing, Card: "Correct a deal's price", Label: "Correct"},
	}},
})

func (*CorrectAccount) declared() *catalog.Entry { return correctAccountCommand }

func (c *CorrectAccount) variant() any { return c.Kind }

func (c *CorrectAccount) code(w *wire.Coder) {
	c.AccountRef.code(w)
	wire.Enum(w, &c.Kind, RepriceDeal)
	wire.String(w, &c.Position)
	wire.Uint(w, &c.Deal)
	wire.Int(w, &c.Price)
	wire.String(w, &c.Amount)
	wire.String(w, &c.Reason)
}

func (c *CorrectAccount) keys(f *form.Form) {
	c.AccountRef.keys(f)
	switch c.Kind {
	case AdjustBalance:
		form.Need(f, "amount", &c.Amount, amountKey)
	case ClosePosition:
		form.Need(f, "position", &c.Position, positionKey)
		form.May(f, "price", &c.Price, priceKey.Explained("close all of the position at this price, with no cover"))
	case AnnulDeal, RepriceDeal:
		form.Need(f, "deal", &c.Deal, wholeKey[dealing.EntryNumber]().Explained("the deal's number in the account's history"))
	}
	if c.Kind == RepriceDeal {
		form.Need(f, "price", &c.Price, priceKey.Explained("the corrected price"))
	}
	form.Need(f, "reason", &c.Reason, reasonKey.Explained("why, for the client's statement and the reports"))
}

func (c *CorrectAccount) apply(x *Exchange) *Rejected {
	if !x.validReason(c.Reason) {
		return &x.out.rejected
	}
	return x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		switch {
		case c.Kind == AdjustBalance:
			return s.Adjust(a, c.Amount, c.Reason)
		case c.Kind == ClosePosition:
			return s.Close(a, c.Position, c.Price, c.Reason)
		case c.Kind == AnnulDeal && c.Price == 0, c.Kind == RepriceDeal && c.Price != 0:
			return s.Correct(a, c.Deal, c.Price, c.Reason)
		}
		return &service.Refusal{Reason: dealing.NotAllowed, Text: "a deal is annulled with no price, and repriced with one"}
	})
}
