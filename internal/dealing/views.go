package dealing

import (
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A Summary is an account without its positions and orders.
type Summary struct {
	Owner    Owner
	Settings Settings
	Figures
	Leverage          Leverage     // in force
	StopOutAt         money.Amount // the equity, while there is margin
	Called, Uncovered bool
	Entries           EntryNumber
	Positions, Orders int
	// Aged counts the positions of a swap-free account that are older than [SwapFreeLife].
	Aged int
}

// SwapFreeLife is the age from which a position that pays no swap is pointed out to the dealer.
const SwapFreeLife = 30 * 24 * time.Hour

// A View is all that there is to know of an account now.
type View struct {
	Summary
	Conditions Conditions
	Prices     []Prices
	Open       []OpenPosition
	Pending    []PendingOrder
}

// Prices are an instrument's, for one group.
type Prices struct {
	Instrument  money.Symbol
	Quote                   // the last that there was
	Quoted      bool        // it holds now
	Last        money.Price // the trade that triggers orders under exchange execution
	Tick        money.Price
	LotMultiple money.Qty
}

// An OpenPosition is a position, valued at the last quote.
type OpenPosition struct {
	ID         PositionID
	Instrument money.Symbol
	Side       matching.Side
	Qty        money.Qty
	Cost       money.Amount // in luma
	Price      money.Price  // at which it would close
	Profit     money.Amount // in the account's currency
	Levels
	Opened calendar.Time
	Aged   bool
}

// A PendingOrder is one that waits for its trigger, or for a cover.
type PendingOrder struct {
	Order
	Expires calendar.Time
	Margin  money.Amount // that it holds
}

func (a *Account) aged(p *position, now calendar.Time) bool {
	return a.SwapFree && now-p.opened > calendar.Time(SwapFreeLife.Microseconds())
}

func (a *Account) summary(now calendar.Time) Summary {
	s := Summary{a.Owner(), a.Settings, a.Figures(), a.leverage(), a.stopOutAt, a.called, a.alarm != 0, a.entries, len(a.positions), len(a.orders), 0}
	for _, p := range a.positions {
		if a.aged(p, now) {
			s.Aged++
		}
	}
	return s
}

// View returns an account as it stands at a time.
func (a *Account) View(now calendar.Time) View {
	v := View{Summary: a.summary(now), Conditions: a.group.conditions()}
	for _, l := range a.group.listings {
		v.Prices = append(v.Prices, Prices{l.Symbol, l.quote(), l.quoted, l.last.value, l.feed.source.Tick(), l.feed.source.LotMultiple()})
	}
	for _, p := range a.positions {
		v.Open = append(v.Open, OpenPosition{
			p.id, p.listing.Symbol, p.side, p.qty, p.cost, p.listing.quote().For(p.side.Opposite()), a.rate().convert(p.floating()),
			p.Levels, p.opened, a.aged(p, now),
		})
	}
	for _, o := range a.orders {
		v.Pending = append(v.Pending, PendingOrder{o.Order, o.expires, o.margin})
	}
	return v
}
