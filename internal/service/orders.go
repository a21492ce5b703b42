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
	// Shown returns what an order shows in the continuous book. Both are zero if it is not there.
	Shown(OrderRef) (money.Price, money.Qty)
}

// An OrderRef names one of today's orders.
type OrderRef struct {
	Number     uint64
	Member     participants.MemberID
	Instrument money.Symbol
	Side       matching.Side
}
