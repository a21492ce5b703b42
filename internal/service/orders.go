package service

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// Orders is how a service follows the open orders.
type Orders interface {
	// ChangedOrders visits the orders that the present command has changed so far, some of them more than once.
	ChangedOrders(visit func(OrderRef))
	// OpenOrders visits every open order, oldest first.
	OpenOrders(visit func(OrderRef))
	// Shown returns an order as it rests in the continuous book, or zero if it is not there.
	Shown(OrderRef) Resting
}

// An OrderRef names one of today's orders.
type OrderRef struct {
	Number     uint64
	Member     participants.MemberID
	Instrument money.Symbol
	Side       matching.Side
}

// Resting is what an order shows in the continuous book, and whose it is.
type Resting struct {
	Price      money.Price
	Qty        money.Qty
	Trader     participants.TraderID
	ForAccount bool // it is for an account that a service keeps, and not the member's own
}
