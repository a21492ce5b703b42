package session

import (
	"iter"

	"github.com/luma-fx/luma/internal/dealing"
)

// A DealingBalance is a dealing account's balance, and how many entries have made it.
type DealingBalance = dealing.AccountBalance

// DealingBalances yields that of every dealer's accounts, oldest first.
func (x *Exchange) DealingBalances() iter.Seq[DealingBalance] { return x.services.dealing.Balances() }
