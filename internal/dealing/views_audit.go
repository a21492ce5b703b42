package dealing

import (
	"iter"

	"github.com/luma-fx/luma/internal/money"
)

// An AccountBalance is where an account's history stands.
type AccountBalance struct {
	Owner
	Entries EntryNumber
	Balance money.Amount
}

// Balances yields every account's, oldest first. The service may be nil.
func (s *Service) Balances() iter.Seq[AccountBalance] {
	return func(yield func(AccountBalance) bool) {
		if s == nil {
			return
		}
		for _, a := range s.accounts {
			if !yield(AccountBalance{a.Owner(), a.entries, a.balance}) {
				return
			}
		}
	}
}
