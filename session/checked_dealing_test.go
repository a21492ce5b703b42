package session_test

import (
	"github.com/luma-fx/luma/internal/dealing"
	s "github.com/luma-fx/luma/session"
)

func historiesOf(x *s.Exchange) map[dealing.Owner]s.DealingBalance {
	all := map[dealing.Owner]s.DealingBalance{}
	for b := range x.DealingBalances() {
		all[b.Owner] = b
	}
	return all
}

// checkHistories holds each dealing account's balance to the sum of its entries, which are numbered without a gap.
func (x *checked) checkHistories(events []s.Event) {
	for _, event := range events {
		if e, ok := event.(*s.AccountEntry); ok {
			h := x.histories[e.Owner]
			h.Entries, h.Balance = h.Entries+1, h.Balance+e.Change
			if x.histories[e.Owner] = h; e.Number != h.Entries || e.Balance != h.Balance {
				x.failf("with %+v, the history has %d entries that add up to %d", *e, h.Entries, h.Balance)
			}
		}
	}
	for b := range x.DealingBalances() {
		if h := x.histories[b.Owner]; b.Entries != h.Entries || b.Balance != h.Balance {
			x.failf("the account is %+v, and its history has %d entries that add up to %d", b, h.Entries, h.Balance)
		}
	}
}
