package session

import (
	"github.com/luma-fx/luma/internal/core/wire"
	"github.com/luma-fx/luma/settlement"
)

// A Command is something that the exchange is asked to do: a pointer to one of this package's command types.
// The exchange keeps no part of it.
type Command interface {
	// apply checks first and changes afterwards, so a refusal leaves everything as it was.
	apply(*Exchange) *Rejected
	code(*wire.Coder)
	kind() kind
}

// Order enters an order. Member, Trader or both say whose it is; a member alone means its first trader.
// A zero price, stop or visible quantity means that none was given.
type Order struct {
	Member      MemberID
	Trader      TraderID
	ID          OrderID
	Instrument  Symbol
	Side        Side
	TimeInForce TimeInForce
	Qty         Qty
	Price       Price
	Stop        Price
	Visible     Qty
	To          MemberID // the addressee of an addressed order
	Account     string   // names a portfolio if the member has any, and is otherwise only echoed
	ForClient   bool     // Account must name a portfolio, even if the member has none
	Unsupported string   // what it asks for that the exchange does not offer, such as "order type 1"
}

// Cancel cancels an order, which ID names by any id that it has had.
type Cancel struct {
	Member    MemberID
	Trader    TraderID
	ID        OrderID
	RequestID OrderID // the request's own id, if it has one
}

// Amend sets an order's price, its total quantity, or both. Zero leaves one as it is.
type Amend struct {
	Member      MemberID
	Trader      TraderID
	ID          OrderID
	RequestID   OrderID // the request's own id, if it has one
	Qty         Qty
	Price       Price
	Unsupported string // what it asks for that the exchange does not offer, such as "changing the side"
}

// CancelAll cancels a trader's open orders or, where only Member is given, those of all the member's traders.
type CancelAll struct {
	Member       MemberID
	Trader       TraderID
	Instrument   Symbol // empty for all
	OneSide      bool   // only those of Side
	Side         Side
	Disconnected bool // the trader is gone, and did not ask
}

// Open starts a trading day, in pre-trading.
type Open struct {
	Date Date
	// OnSchedule leaves the day to the schedule even if its hours are over. One that the operator opens so late
	// moves only by hand.
	OnSchedule bool
}

// Advance moves the day to the next phase: Trading, PostTrading or Closed.
type Advance struct{ To Phase }

// Settle pays out every balance and ends the day.
type Settle struct{}

// Deposit credits money that a member has paid in.
type Deposit struct {
	Member    MemberID
	Currency  Currency
	Amount    Figure
	Reference string // the bank's, if any
}

// Import credits all of its deposits, or none.
type Import struct{ Deposits []Deposit }

// Withdraw pays out free money.
type Withdraw struct {
	Member   MemberID
	Currency Currency
	Amount   Figure
}

// Transfer moves free drams from (positive) or to (negative) another of the exchange's markets.
type Transfer struct {
	Member MemberID
	Market string
	Amount Figure
}

// ShowBalance asks for a [Balance], and changes nothing.
type ShowBalance struct {
	Member   MemberID
	Currency Currency
}

// Halt stops trading in an instrument, or lets it resume.
type Halt struct {
	Instrument Symbol
	Lift       bool
}

// Suspend bars a member and cancels its orders, or reinstates it.
type Suspend struct {
	Member MemberID
	Lift   bool
}

// AllowAddressed switches addressed deals on or off. Addressed orders that are open stay so.
type AllowAddressed struct{ On bool }

// SetBand changes an instrument's band, its reference price, or both.
type SetBand struct {
	Instrument Symbol
	SetPercent bool
	Percent    Percent // zero for no band
	Reference  Price   // zero leaves it as it is
}

// MarkPayment moves a payment to a state: Confirmed, Failed, or (a failed one, under a new reference) Issued.
type MarkPayment struct {
	Reference settlement.Reference
	State     settlement.State
	Note      string // such as the bank's reason for a failure
}
