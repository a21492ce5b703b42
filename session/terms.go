package session

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

type (
	// A Symbol names an instrument, such as "USD/AMD".
	Symbol = money.Symbol
	// A Side is Buy or Sell.
	Side = matching.Side
	// A MemberID names a member.
	MemberID = participants.MemberID
	// A TraderID names a trader.
	TraderID = participants.TraderID
)

// The two sides.
const (
	Buy  = matching.Buy
	Sell = matching.Sell
)

// An OrderID is a trader's own name for an order, or for a request about one.
type OrderID string

// MaxIDLength bounds an order's id and its account, in bytes.
const MaxIDLength = 64

// An OrderNumber is the exchange's name for an order. Numbers count from 1, across days.
type OrderNumber uint64

// A TradeNumber names a trade. Numbers count from 1, across days.
type TradeNumber uint64

// A Phase is a part of the trading day.
type Phase uint8

// The phases, in their sequence.
const (
	Idle        = Phase(service.Idle)
	PreTrading  = Phase(service.PreTrading)
	Trading     = Phase(service.Trading)
	PostTrading = Phase(service.PostTrading)
	Closed      = Phase(service.Closed)
)

func (p Phase) String() string {
	return name(p, "idle", "pre-trading", "trading", "post-trading", "closed")
}

// A TimeInForce says what becomes of the part of an order that cannot trade at once.
type TimeInForce uint8

// The times in force.
const (
	Day TimeInForce = iota // it rests until the session ends
	IOC                    // it is cancelled
	FOK                    // the whole order is cancelled, and nothing trades
)

func (t TimeInForce) String() string { return name(t, "day", "ioc", "fok") }

// A Status says where an order is.
type Status uint8

// An order is open in the first three, and finished in the others.
const (
	StatusResting   Status = iota // in the book, or entering it
	StatusWaiting                 // a stop that has not triggered
	StatusAddressed               // waiting for its mirror
	StatusFilled
	StatusCancelled
	StatusExpired // cancelled by the end of its session
)

// Open reports whether the order can still trade.
func (s Status) Open() bool { return s < StatusFilled }

func (s Status) String() string {
	return name(s, "resting", "waiting", "addressed", "filled", "cancelled", "expired")
}

func name[T ~uint8](v T, names ...string) string {
	if int(v) >= len(names) {
		return "unknown"
	}
	return names[v]
}
