package dealing

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A Book is a dealer's side of all its accounts.
type Book struct {
	Dealer     participants.MemberID
	Groups     []Conditions
	Accounts   []Summary // oldest first
	Exposures  []Exposure
	Shortfalls []Shortfall // in pre-trading and trading
	Uncovered  int         // accounts whose level or stop-out finds no cover
}

// An Exposure is what a dealer's clients hold in an instrument, beside what the dealer has covered.
type Exposure struct {
	Instrument  money.Symbol
	Long, Short money.Qty
	Covered     money.Total // what its covers have bought, less what they have sold
}

// Stress is the move for which a dealer's deposit should be ready.
const Stress = 2 * money.OnePercent

// A Shortfall says that a dealer's free deposit could not cover the stop-outs that a move of [Stress] would cause.
type Shortfall struct {
	Currency     money.Currency
	Needed, Free money.Amount
	Accounts     int // whose stop-outs need this currency
}

// Books returns a dealer's book, or every dealer's for "". It reads all their accounts. The service may be nil.
func (s *Service) Books(member participants.MemberID, now calendar.Time) (books []Book) {
	if s == nil {
		return nil
	}
	for _, d := range s.dealers {
		if member == "" || member == d.id {
			books = append(books, s.book(d, now))
		}
	}
	return books
}

func (s *Service) book(d *dealer, now calendar.Time) Book {
	b := Book{Dealer: d.id, Accounts: make([]Summary, 0, len(d.accounts)), Uncovered: d.uncovered}
	for _, g := range d.groups {
		b.Groups = append(b.Groups, g.conditions())
	}
	held, needs := make([][2]money.Qty, len(d.feeds)), needs{}
	for _, a := range s.accounts {
		if a.dealer != d {
			continue
		}
		b.Accounts = append(b.Accounts, a.summary(now))
		for _, p := range a.positions {
			held[slices.Index(d.feeds, p.listing.feed)][p.side] += p.qty
		}
		if a.group.Execution.Covers() && a.atStopOut(a.stressedEquity()) {
			needs.add(a)
		}
	}
	for i, f := range d.feeds {
		if len(f.listings) > 0 || !f.covered.IsZero() {
			b.Exposures = append(b.Exposures, Exposure{f.source.symbol, held[i][matching.Buy], held[i][matching.Sell], f.covered})
		}
	}
	if phase := s.exchange.Phase(); phase == service.PreTrading || phase == service.Trading {
		for _, c := range slices.Sorted(maps.Keys(needs)) {
			if n, free := needs[c], s.exchange.Free(d.id, c); n.amount > free {
				b.Shortfalls = append(b.Shortfalls, Shortfall{c, n.amount, free, n.accounts})
			}
		}
	}
	return b
}

// stressed returns the price at which a position would close, had its instrument moved against the account as a whole.
func (a *Account) stressed(p *position) money.Price {
	var net money.Qty
	for _, other := range a.positions {
		if other.listing == p.listing {
			net += signed(other.side, other.qty)
		}
	}
	price := p.listing.quote().For(p.side.Opposite())
	if net > 0 {
		return Stress.Below(price)
	}
	return Stress.Above(price)
}

func (a *Account) stressedEquity() money.Amount {
	equity, r := a.balance, a.rate()
	for _, p := range a.positions {
		equity = bounded(equity + r.convert(p.floatingAt(a.stressed(p))))
	}
	return equity
}

// needs are what the covers would take, were all the positions of some accounts closed.
type needs map[money.Currency]need

type need struct {
	amount   money.Amount
	accounts int
	last     *Account
}

func (all needs) add(a *Account) {
	for _, p := range a.positions {
		currency, amount := money.AMD, money.Cost(p.qty, a.stressed(p))
		if p.side == matching.Buy {
			currency = p.listing.Symbol.Currency()
			amount = money.Amount(p.qty) * currency.Unit()
		}
		n := all[currency]
		if n.amount = bounded(n.amount + amount); n.last != a {
			n.accounts, n.last = n.accounts+1, a
		}
		all[currency] = n
	}
}
