package session

import (
	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/wire"
	"github.com/luma-fx/luma/settlement"
)

// An Event is something that happened: a pointer to one of this package's event types.
type Event interface {
	code(*wire.Coder)
	kind() kind
}

// An OrderState is an order as it stood when an event happened.
type OrderState struct {
	Number      OrderNumber
	Member      MemberID
	Trader      TraderID
	ID          OrderID // its first id, by which it is known
	LatestID    OrderID // that of the last request that changed it
	Instrument  Symbol
	Side        Side
	TimeInForce TimeInForce
	Status      Status
	Qty         Qty // in all, what has filled included
	Filled      Qty
	Visible     Qty
	Price       Price
	Stop        Price
	AvgPrice    Price // of its fills, rounded half up to four decimals
	To          MemberID
	Account     string
	CloseOut    bool // the exchange sent it, to close out the portfolio that Account names
}

// Left returns how much can still trade.
func (o *OrderState) Left() Qty {
	if !o.Status.Open() {
		return 0
	}
	return o.Qty - o.Filled
}

// Rejected is the only event of a command that was refused.
type Rejected struct {
	Reason Reason
	Text   string // a sentence with the figures
}

// Error returns the reason, a colon and the sentence.
func (r *Rejected) Error() string { return string(r.Reason) + ": " + r.Text }

// Accepted is the first event of every order that was not refused.
type Accepted struct{ Order OrderState }

// Activated says that a stop was triggered, and enters as a limit order.
type Activated struct{ Order OrderState }

// Amended gives an order's new terms, before any trade that they cause.
type Amended struct {
	Order      OrderState
	PreviousID OrderID
	OldQty     Qty
	OldPrice   Price
	KeptPlace  bool
}

// Cancelled ends an order that was not filled.
type Cancelled struct {
	Order      OrderState
	PreviousID OrderID // its latest id before this event
	Qty        Qty     // what was left
	Reason     Reason
	Text       string // why a stop failed on activation
}

// Trade is a trade, with both orders as it left them.
type Trade struct {
	Number    TradeNumber
	Phase     Phase
	Price     Price
	Qty       Qty
	Amount    Amount // in luma
	Fee       Amount // in luma, owed by each side
	Incoming  Side
	Addressed bool
	Buy, Sell OrderState
}

// Instrument returns what was traded.
func (t *Trade) Instrument() Symbol { return t.Buy.Instrument }

// PhaseChanged follows the expiries of the phase that ended. On settling, it is the day's last event.
type PhaseChanged struct {
	Date  Date
	Phase Phase
}

// VWAP gives the price of an instrument's post-trading session.
type VWAP struct {
	Instrument Symbol
	Price      Price
}

// Deposited is money that came in.
type Deposited struct {
	Member    MemberID
	Currency  Currency
	Amount    Amount
	Reference string
}

// Transferred is drams that came from (positive) or went to (negative) another market.
type Transferred struct {
	Member MemberID
	Market string
	Amount Amount
}

// Balance is a member's money in one currency.
type Balance struct {
	Member     MemberID
	Currency   Currency
	Free, Held Amount
}

// Obligation is what a member's trades came to in a currency that it traded. The net may be zero.
type Obligation struct {
	Member   MemberID
	Currency Currency
	clearing.Obligation
}

// Fee is a member's fees for the day, in luma.
type Fee struct {
	Member MemberID
	Amount Total
}

// Discrepancy says that clearing does not account for a balance. The day cannot be settled.
type Discrepancy struct {
	Member   MemberID
	Currency Currency
	Expected Total
	Balance  Amount
}

// Payment says that a payment was issued, confirmed or failed: its State tells which.
type Payment struct {
	settlement.Payment
	Note string
}

// InstrumentChanged gives an instrument's controls after the operator changed one.
type InstrumentChanged struct {
	Instrument Symbol
	Halted     bool
	Band       Percent
	Reference  Price
}

// MemberChanged says that a member was suspended or reinstated.
type MemberChanged struct {
	Member    MemberID
	Suspended bool
}

// AddressedChanged says that addressed deals were switched on or off.
type AddressedChanged struct{ On bool }

// TraderAdded says that a member has another trader.
type TraderAdded struct {
	Member MemberID
	Trader TraderID
}
