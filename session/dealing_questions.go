package session

import (
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/service"
)

type (
	// An AccountView is all that there is to know of a dealing account now.
	AccountView = dealing.View
	// A DealerBook is a dealer's side of all its accounts.
	DealerBook = dealing.Book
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
	After              dealing.Figures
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
