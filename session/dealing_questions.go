package session

import (
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/service"
)

// What the exchange answers about dealing accounts.
type (
	// An AccountSummary is an account without its positions and orders. Its fields are:
	//
	//	Owner    AccountOwner
	//	Settings AccountSettings
	//	Figures  AccountFigures // embedded
	//	Leverage          Leverage // in force
	//	StopOutAt         Amount   // the equity, while there is margin
	//	Called, Uncovered bool     // it has a margin call; a level or a stop-out finds no cover
	//	Entries           AccountEntryNumber
	//	Positions, Orders int
	//	Aged              int // positions that pay no swap, and are older than 30 days
	AccountSummary = dealing.Summary

	// An AccountView is all that there is to know of an account now. Its fields are:
	//
	//	Summary    AccountSummary // embedded
	//	Conditions DealingConditions
	//	Prices     []DealingPrices
	//	Open       []AccountPosition
	//	Pending    []PendingDeal
	AccountView = dealing.View

	// DealingPrices are an instrument's, for one group. Their fields are:
	//
	//	Instrument  Symbol
	//	Quote       DealingQuote // embedded; the last that there was
	//	Quoted      bool         // it holds now
	//	Last        Price        // the trade that triggers orders under exchange execution
	//	Tick        Price
	//	LotMultiple Qty
	DealingPrices = dealing.Prices

	// An AccountPosition is an open position, valued at the last quote. Its fields are:
	//
	//	ID         PositionID
	//	Instrument Symbol
	//	Side       Side
	//	Qty        Qty
	//	Cost       Amount     // in luma
	//	Price      Price      // at which it would close
	//	Profit     Amount     // in the account's currency
	//	Levels     DealLevels // embedded
	//	Opened     Time
	//	Aged       bool
	AccountPosition = dealing.OpenPosition

	// A PendingDeal is a [DealOrder], embedded as Order, with the time at which it Expires and the Margin that it holds.
	PendingDeal = dealing.PendingOrder

	// A DealerBook is a dealer's side of all its accounts. Its fields are:
	//
	//	Dealer     MemberID
	//	Groups     []DealingConditions
	//	Accounts   []AccountSummary // oldest first
	//	Exposures  []DealerExposure
	//	Shortfalls []DealerShortfall
	//	Uncovered  int // accounts whose level or stop-out finds no cover
	DealerBook = dealing.Book

	// A DealerExposure is the lots that clients are Long and Short in an Instrument, and those that their dealer has Covered:
	// what its covers have bought, less what they have sold.
	DealerExposure = dealing.Exposure

	// A DealerShortfall says that the stop-outs of some Accounts, after a move of 2%, would have Needed more of a Currency
	// than the dealer has Free.
	DealerShortfall = dealing.Shortfall
)

// Account returns a dealing account as it stands at a time.
func (x *Exchange) Account(r AccountRef, now Time) (v AccountView, ok bool) {
	if a := x.services.dealing.Account(r.Member, r.Account); a != nil {
		return a.View(now), true
	}
	return v, false
}

// DealerBooks returns a dealer's book, or every dealer's for "". It reads all their accounts.
func (x *Exchange) DealerBooks(member MemberID, now Time) []DealerBook {
	return x.services.dealing.Books(member, now)
}

// Specifications returns the market's instruments, without the cost of copying all its standing data.
func (x *Exchange) Specifications() []Instrument {
	return Market{Instruments: x.market.Instruments}.clone().Instruments
}

// A DealPreview is what the order of a dealing account would meet now.
type DealPreview struct {
	Refusal *Rejected
	Key     string // of the command, that the refusal concerns; empty if it concerns none
	// The figures are in this currency, which is empty if the order's terms were not good enough for any.
	Currency           Currency
	Price              Price  // the quote, or a pending order's own
	Margin, Commission Amount // the margin is what it needs as the only position
	After              AccountFigures
}

// PreviewDeal makes the checks of an account's order at a time, and changes nothing.
func (x *Exchange) PreviewDeal(c *PlaceDeal, now Time) (p DealPreview) {
	x = x.withOwnOutcome()
	x.now = max(x.now, now)
	p.Refusal = x.onAccount(c.AccountRef, func(s *dealing.Service, a *dealing.Account) *service.Refusal {
		found := s.Preview(host{x}, a, &c.DealRequest)
		if found.Valued {
			p = DealPreview{Currency: a.Currency, Price: found.Price, Margin: found.Margin, Commission: found.Commission, After: found.After}
		}
		return found.Refusal
	})
	p.Key = x.out.blamed
	return p
}
