package dealing

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A Listener hears what happens to accounts, and may keep what it is given.
type Listener struct {
	Group   func(Conditions)
	Account func(AccountNews)
	Entry   func(Entry)
	Order   func(OrderNews)
	Levels  func(LevelsNews)
	Quote   func(QuoteNews)
	Alert   func(Alert)
}

// An Owner is the account that some news is about.
type Owner struct {
	Member   participants.MemberID
	Account  AccountID
	Currency money.Currency
}

// Conditions are a group's as they hold now.
type Conditions struct {
	Group
	Next *Group // from the next opening, if they differ
}

func (g *group) conditions() Conditions {
	c := Conditions{Group: g.Clone()}
	if !g.Equal(&g.next) {
		c.Next = new(g.next.Clone())
	}
	return c
}

// AccountNews gives an account's settings, when it is opened or they change.
type AccountNews struct {
	Owner    Owner
	Settings Settings
}

// An EntryNumber counts one account's entries from 1, so that its client sees that none is missing, and nothing of
// anyone else.
type EntryNumber uint64

// An EntryKind says what has changed a balance.
type EntryKind uint8

// The kinds of entry.
const (
	Deposit EntryKind = iota // or a withdrawal
	Deal
	Swap
	Compensation // a negative balance is forgiven, or that is taken back
	Adjustment
	Annulment
	Repricing
)

func (k EntryKind) String() string {
	return name(k, "deposit", "deal", "swap", "compensation", "adjustment", "annulment", "repricing")
}

// An Entry is a line of an account's history. The balance is the sum of their changes.
type Entry struct {
	Owner
	Number          EntryNumber
	Kind            EntryKind
	Change, Balance money.Amount // in the account's currency, as are the next
	// Of a correction, these are the differences that it makes.
	Profit, Commission money.Amount
	Rate               money.Price // at which drams were converted; zero in an account of drams
	Reason             string      // the dealer's, or a deposit's reference

	Instrument money.Symbol
	Position   PositionID
	Side       matching.Side
	Qty        money.Qty
	Amount     money.Amount // in luma: a deal's, a repriced deal's new one, or the cost of a swap's position
	Quote      Quote        // before a deal; for a swap, the last that there was
	Quoted     bool         // the quote held at that moment

	Order   OrderID
	Cause   Cause
	Asked   money.Price // the order's own price, its level, or else the quote
	Cover   string      // the id of the dealer's order
	Covered money.Qty
	Before  Figures // as the deal found the account, which shows that a stop-out was due

	Nights   int
	SwapMode SwapMode
	SwapRate SwapRate

	Corrects EntryNumber
	Was      money.Amount // the deal's amount before the correction
}

// Slippage returns by how many luma a deal was better for the client than the price that was asked.
func (e *Entry) Slippage() money.Amount { return gain(e.Side, e.Amount, money.Cost(e.Qty, e.Asked)) }

// An OrderStep is what has happened to a pending order. Its last deal ends it with none.
type OrderStep uint8

// The steps.
const (
	Placed OrderStep = iota
	Changed
	Triggered // a stop is now a market or a limit order
	Reduced   // a part has been dealt
	Cancelled
)

func (s OrderStep) String() string {
	return name(s, "placed", "changed", "triggered", "reduced", "cancelled")
}

// A Reason is the rulebook's word for why something has ended, or cannot be done.
type Reason string

// OrderNews gives an order as a step has left it.
type OrderNews struct {
	Owner
	Step OrderStep
	Order
	Expires calendar.Time
	Reason  Reason // why it is cancelled
	Text    string
}

// LevelsNews gives a position's levels, when the client has changed them or they have expired.
type LevelsNews struct {
	Owner
	Instrument money.Symbol
	Position   PositionID
	Levels
	Reason Reason
}

// QuoteNews answers a request for a quote.
type QuoteNews struct {
	Owner
	FirmQuote
}

// An AlertKind is a change in an account's standing.
type AlertKind uint8

// The kinds of alert.
const (
	MarginCall AlertKind = iota
	CallOver
	Uncovered // a level or a stop-out has found no cover
	AlarmOver // none is waiting any longer
)

func (k AlertKind) String() string {
	return name(k, "margin-call", "margin-call-over", "no-cover", "no-cover-over")
}

// An Alert is a change in an account's standing.
type Alert struct {
	Owner
	Kind AlertKind
	Figures
	// Of what has found no cover.
	Position PositionID
	Cause    Cause
	Obstacle Reason // for the dealer, and not the client
}
