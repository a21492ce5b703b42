package service

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// Accounts is a service that keeps the accounts which members name on their orders.
type Accounts interface {
	// Account returns a member's account, or nil. It also reports whether the member has any.
	Account(member participants.MemberID, name string) (a Account, hasAny bool)
}

// An Account has a say in its orders, and follows them.
type Account interface {
	// Check returns why the account may not have an order, or nil.
	Check(Intent) *Refusal
	// Enter adds an order that has been accepted.
	Enter(money.Currency, *matching.Order) AccountOrder
	// Unfill takes back a trade of today, of so many lots at a price.
	Unfill(money.Currency, matching.Side, money.Qty, money.Price)
}

// An Intent is an order that an account wants to have.
type Intent struct {
	Currency  money.Currency
	Side      matching.Side
	Qty       money.Qty // still to trade
	Limit     money.Price
	Replaces  *matching.Order // the order that it amends, if any
	Activates *matching.Order // the stop that it is, which is checked as though the account did not have it yet
	Preview   bool            // it is only a question, so the check must write nothing
}

// An AccountOrder is an open order, as its account has it.
type AccountOrder interface {
	Account() Account
	// Fill books a trade of so many lots at a price.
	Fill(money.Qty, money.Price)
	// Shrink says that the order has been cut, and has kept its place.
	Shrink()
	// Leave says that the order has finished.
	Leave()
}
