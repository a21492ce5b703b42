// Package matching is the continuous order book, its waiting stops and the post-trading queue.
//
// It knows prices and quantities, and nothing of balances, clocks or I/O. The caller owns each [Order] and checks
// the market's rules; a book only links orders into queues, so it allocates nothing per order.
package matching

import "github.com/luma-fx/luma/internal/money"

type (
	// A Price is drams per lot, in ten-thousandths of a dram.
	Price = money.Price
	// A Qty is a number of lots.
	Qty = money.Qty
	// An Amount is a whole number of luma.
	Amount = money.Amount
	// A Total is a 128-bit sum.
	Total = money.Total
)

// A Side is Buy or Sell.
type Side uint8

// The two sides.
const (
	Buy Side = iota
	Sell
)

// Opposite returns the side that s trades with.
func (s Side) Opposite() Side { return s ^ 1 }

func (s Side) String() string { return [...]string{"buy", "sell", "unknown"}[min(s, Sell+1)] }

// reaches reports whether an order of side s with this limit would trade at price.
func (s Side) reaches(limit, price Price) bool {
	if s != Buy { // a swap, which needs no branch
		limit, price = price, limit
	}
	return price <= limit
}

// An Owner stands for a member. Owners are small numbers, counted from zero.
type Owner uint32

// An Order is an order as a book sees it. While it rests or waits, its fields are the book's to change.
type Order struct {
	Price Price // the limit: a positive multiple of the book's tick
	Stop  Price // the stop price, if any
	Open  Qty   // what has not traded, the reserve included
	Slice Qty   // how much an iceberg shows at a time; zero shows everything
	Owner Owner
	Ref   uint32 // the caller's own, to find its record of an order that the book hands back
	Side  Side

	rank       int32  // place in its owner's heap, or the complement of its seat
	shown      Qty    // what is left of the current slice
	arrival    uint64 // orders the stops that trigger together
	level      *level
	prev, next *Order
}

// Shown returns how much of a resting order the market sees.
func (o *Order) Shown() Qty { return o.shown }

func (o *Order) fullSlice() Qty {
	if o.Slice == 0 {
		return o.Open
	}
	return min(o.Slice, o.Open)
}
