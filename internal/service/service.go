// Package service is the one seam between the exchange and what runs on top of its trading, such as client margin,
// market making and dealing accounts.
//
// A [Service] hears of the day, and asks an [Exchange] for what it needs. Its orders pass the same checks as anyone's.
// A service is part of the replicated state, so it has no clock, randomness or I/O.
package service

import (
	"iter"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A Service hears what happens on the exchange.
type Service interface {
	// PhaseBegan follows the expiries of the phase that ended.
	PhaseBegan(Phase)
	// Restored follows the reading of a snapshot, so that the service can work out what it does not store.
	Restored()
	// Busted follows the cancellation of a trade that was made at a time. The instrument is as it is without it.
	Busted(t Trade, at calendar.Time)
	// Redated follows a change of the open day's date.
	Redated(was money.Date)
	// Reopened follows the step back from post-trading to trading, in place of PhaseBegan.
	Reopened()
	// CodeToday writes or reads what the service remembers of the open day for the sake of those three.
	CodeToday(*wire.Coder)
	// Active reports whether the service wants the calls below. It is asked when a phase begins and when the standing
	// data changes, so a service with nothing to do costs an order nothing.
	Active() bool

	// InstrumentChanged follows a halt, a resumption, or a new band or reference price.
	InstrumentChanged(Instrument)
	// Traded follows each trade, before the incoming order meets the next.
	Traded(Trade)
	// CommandDone ends each command that was not refused. Only now may the service send and cancel orders.
	CommandDone()
	// Due reports whether the service has work that should not wait for somebody's command.
	Due(now calendar.Time) bool
}

// An Exchange is all that a service may ask and do.
type Exchange interface {
	Now() calendar.Time
	Date() money.Date
	Phase() Phase
	Zone() calendar.Zone
	Edition() edition.Edition
	// Instruments returns the exchange's own slice, in the market's sequence.
	Instruments() []Instrument

	Orders

	// MayTrade returns the rule that bars a member from an instrument, or "".
	MayTrade(participants.MemberID, Instrument) Reason
	// Offers yields the trades that a member's close-out of a side could make, in their sequence. Since edition 2 it
	// leaves out the member's own orders, and so do BestFor and Room: a close-out cancels those in its way.
	Offers(participants.MemberID, Instrument, matching.Side) iter.Seq2[money.Price, money.Qty]
	// BestFor returns the price of the first of them, or zero.
	BestFor(participants.MemberID, Instrument, matching.Side) money.Price
	// Room returns the largest close-out that the rules allow a member at a price, or the rule that allows none. It need
	// not look for more than is wanted.
	Room(_ participants.MemberID, _ Instrument, _ matching.Side, _ money.Price, wanted money.Qty) (money.Qty, Reason)
	// Reach returns the largest part of a cover that would trade now, with the last price that it needs as its limit, or
	// the rule that allows none. The order's own price is a limit, or zero for none.
	Reach(Order) (Sweep, Reason)
	// Seat returns a member's.
	Seat(participants.MemberID) Seat
	// Free returns a member's free balance.
	Free(participants.MemberID, money.Currency) money.Amount
	// Send enters an order. It returns why the order was refused, or "".
	Send(Order) Reason
	// Cancel cancels an open order.
	Cancel(*matching.Order, Reason)
}

// An Instrument is a currency against the dram, as it stands now.
type Instrument interface {
	Symbol() money.Symbol
	Currency() money.Currency
	LotMultiple() money.Qty
	Tick() money.Price
	MaxQty() money.Qty
	Halted() bool
	// Last is the price of today's last trade in the book, or zero.
	Last() money.Price
	// BestOfOthers returns the best prices as the spread guard has them, without a member's own orders. One is zero if
	// its side has none, and both are unless the instrument is trading.
	BestOfOthers(Seat) (bid, ask money.Price)
	Reference() money.Price
	// Mark is the price at which a holding of the currency is valued.
	Mark() money.Price
	// CalmMark is the mark as it stood before the close-outs that have traded since the last ordinary trade in the book.
	CalmMark() money.Price
	// MarkAfter returns where a trade in the book would take a mark.
	MarkAfter(mark, price money.Price, qty money.Qty) money.Price
	// Band returns the lowest and the highest price that an order may have.
	Band() (low, high money.Price)
	// TradedSince returns the lowest and the highest price of today's trades in the book from a time on, or zeros. It
	// reads the whole day.
	TradedSince(calendar.Time) (low, high money.Price)
}

// A Seat is a member's place in the market. It stands for the member where looking up its id would cost too much.
type Seat int

// A Phase is a part of the trading day.
type Phase uint8

// The phases, in their sequence.
const (
	Idle Phase = iota
	PreTrading
	Trading
	PostTrading
	Closed
)

// A Trade is what a service hears of a trade.
type Trade struct {
	Instrument Instrument
	Taker      participants.MemberID // whose order was the incoming one
	Trader     participants.TraderID // the taker's
	ForAccount bool                  // the incoming order was for an account that a service keeps, and not the taker's own
	Cover      bool                  // it was a cover
	Side       matching.Side         // its side
	Qty        money.Qty
	Fee        money.Amount // in luma, owed by each side
	OnBook     bool         // it is neither addressed nor of post-trading
}

// An Order is a service's own order, in a member's name. What cannot trade at once is cancelled.
type Order struct {
	Member     participants.MemberID
	ID         string
	Instrument Instrument
	Side       matching.Side
	Qty        money.Qty
	Price      money.Price
	Account    string
	CloseOut   bool // it is forced, so the member's own orders give way, and the account's check is skipped
	Cover      bool // it covers a deal in an account that is kept outside the exchange
}

// A Sweep is an order that will trade whole, and what its trades will come to.
type Sweep struct {
	Order
	Amount money.Amount
}

// A Reason is the rulebook's word for a refusal or a cancellation.
type Reason string

// The exchange's reasons that a service acts on.
const (
	DuplicateID Reason = "duplicate_id"
	Suspended   Reason = "suspended"
	Halted      Reason = "halted"
	LotSize     Reason = "lot_size"
	Band        Reason = "band"
	SelfMatch   Reason = "self_match"
	Funds       Reason = "funds"
	Limit       Reason = "limit"
	CloseOut    Reason = "close_out"
	Illiquid    Reason = "illiquid"
)

// A Refusal is a reason, and a sentence with the figures.
type Refusal struct {
	Reason Reason
	Text   string
	Key    string // of the request, that it concerns, if it says
}
