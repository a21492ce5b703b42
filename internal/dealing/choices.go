package dealing

import "strconv"

func name[T ~uint8](v T, names ...string) string {
	if int(v) < len(names) {
		return names[v]
	}
	return strconv.Itoa(int(v))
}

// Accounting says how deals become positions.
type Accounting uint8

// The kinds of accounting.
const (
	Netting Accounting = iota // one position an instrument
	Hedging                   // one position an order
)

func (a Accounting) String() string { return name(a, "netting", "hedging") }

// Execution says where a deal's price comes from.
type Execution uint8

// The kinds of execution.
const (
	AtMarket   Execution = iota // the dealer covers in the book, and passes the fills on
	Instant                     // the dealer deals at the quote
	OnRequest                   // the dealer deals at a quote that was asked for
	OnExchange                  // as AtMarket, but the last trade triggers orders and levels
)

func (e Execution) String() string { return name(e, "market", "instant", "request", "exchange") }

// Covers reports whether each deal goes to the book.
func (e Execution) Covers() bool { return e == AtMarket || e == OnExchange }

// Carry says what outlasts the trading session.
type Carry uint8

// What may be carried.
const (
	GTC           Carry = iota // orders and levels
	Day                        // neither
	DayKeepLevels              // levels alone
)

func (c Carry) String() string { return name(c, "gtc", "day", "day-keep-levels") }

// NegativeBalance says who bears a loss beyond the account's money.
type NegativeBalance uint8

// Who may bear it.
const (
	Forgive NegativeBalance = iota // the dealer
	Keep                           // the client
)

func (n NegativeBalance) String() string { return name(n, "forgive", "keep") }

// A MarginMode says from what margin is worked out.
type MarginMode uint8

// The modes of margin.
const (
	Forex MarginMode = iota // the open price, over the leverage
	CFD                     // the open price
	Fixed                   // an amount a lot
)

func (m MarginMode) String() string { return name(m, "forex", "cfd", "fixed") }

// A SwapMode is the unit of a swap.
type SwapMode uint8

// The units of a swap.
const (
	InPoints  SwapMode = iota // drams a lot
	InMoney                   // drams a lot multiple
	InPercent                 // of the cost, a year of 360 days
)

func (m SwapMode) String() string { return name(m, "points", "money", "percent") }

// An OrderType says when an order is triggered.
type OrderType uint8

// The types of order.
const (
	Market OrderType = iota
	Limit
	Stop
	StopLimit
)

func (t OrderType) String() string { return name(t, "market", "limit", "stop", "stop-limit") }

// Filling says what becomes of an order that the book cannot cover whole.
type Filling uint8

// The kinds of filling.
const (
	FOK    Filling = iota // nothing is dealt
	IOC                   // the rest is dropped
	Return                // the rest stays pending
)

func (f Filling) String() string { return name(f, "fok", "ioc", "return") }

// A Cause is why a deal was made.
type Cause uint8

// The causes.
const (
	ByClient Cause = iota
	ByPending
	ByStopLoss
	ByTakeProfit
	ByStopOut
	ByDealer
)

func (c Cause) String() string {
	return name(c, "client", "pending", "stop_loss", "take_profit", "stop_out", "dealer")
}

// Forced reports whether a deal limits a loss, so that the dealer's own orders must give way to its cover.
func (c Cause) Forced() bool { return c == ByStopLoss || c == ByStopOut }

// Choices returns all the values of a kind, whose last is given.
func Choices[T ~uint8](last T) (all []T) {
	for v := range last + 1 {
		all = append(all, v)
	}
	return all
}
