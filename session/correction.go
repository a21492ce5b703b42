package session

import (
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/core/letters"
)

// What all corrections share. Each has a reason, leaves the original on the record, and takes no balance below zero.

var reasonKey = form.Word[string]("REASON").Explained("why, for the journal, the reports and the members' statements")

func (x *Exchange) validReason(reason string) bool {
	return letters.TrimSpace(reason) != "" && len(reason) <= longestNote ||
		x.fail(ReasonNotAllowed, "a correction needs a reason, of at most {} bytes", number(longestNote))
}

// canRaise checks that each account could give up its amount, if need be after all its orders were cancelled.
// No account may be named twice.
func (x *Exchange) canRaise(needs ...movement) bool {
	for _, m := range needs {
		if a, currency := m.account(), m.pool.Currency; m.amount > a.Free+a.Held {
			return x.fail(ReasonFunds, "{} must give back {} {}, and has {} with all that its orders hold",
				word(m.member.ID), amount(m.amount, currency), word(currency), amount(a.Free+a.Held, currency))
		}
	}
	return true
}

// raise frees the amounts that canRaise has checked. It cancels the orders that hold the money, newest first, and only
// until there is enough.
func (x *Exchange) raise(needs ...movement) {
	for _, m := range needs {
		account := m.account()
		for o := x.orders.open[m.member.Index].newest; o != nil && account.Free < m.amount; {
			next := o.older
			if holder, _ := x.funds(m.member, o.instrument, o.Side, 0, 0); holder == account {
				x.takeOut(o)
				x.cancel(o, ReasonCorrection)
			}
			o = next
		}
	}
}
