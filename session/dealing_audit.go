package session

import (
	"iter"

	"github.com/luma-fx/luma/internal/dealing"
)

// A DealingBalance is the Balance of a dealing account, which Owner names, and how many Entries have made it.
type DealingBalance = dealing.AccountBalance

// DealingBalances yields that of every dealer's accounts, oldest first.
func (x *Exchange) DealingBalances() iter.Seq[DealingBalance] { return x.services.dealing.Balances() }
