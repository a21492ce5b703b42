package bankfile

import (
	"errors"
	"slices"

	"github.com/luma-fx/luma/internal/records/credits"
)

var errTooManyReversals = errors.New("it has more than 1,000 reversals: split it")

// pairReversals marks the debits that take a credit back, and omits each credit that the same file takes back. Where
// it is not sure which credit that is, it omits every one that it could be.
func pairReversals(transfers []transfer) error {
	byAmount := map[credits.Money][]*transfer{} // with no member yet
	for i := range transfers {
		if t := &transfers[i]; t.omitted == nil && t.credit && !t.reversal {
			byAmount[t.Money] = append(byAmount[t.Money], t)
		}
	}
	reversals := 0
	for i := range transfers {
		r := &transfers[i]
		if r.omitted != nil || r.credit || !r.reversal && !r.returned {
			continue
		}
		r.takesBack, reversals = true, reversals+1
		if reversals > credits.MaxReversals {
			return errTooManyReversals
		}
		suspects, sure := r.reverses(byAmount[r.Money])
		if sure {
			// The credit may have been imported from another file, or may yet be.
			r.Placed = true
			r.IDs = slices.Concat(r.IDs, slices.DeleteFunc(slices.Clone(suspects[0].IDs), func(id credits.ID) bool { return id.Kind >= credits.Batch }))
		}
		for _, t := range suspects {
			if sure {
				t.omitted, r.omitted = new(t.omit(false, "%s reverses it", r.place)), new(r.omit(false, "it reverses %s", t.place))
			} else if t.omitted == nil {
				t.omitted = new(t.omit(true, "%s takes back %s, and does not say whether it is this credit", r.place, r.Sum()))
			}
		}
	}
	return nil
}

// differ reports whether both are known, and are not the same.
func differ(a, b string) bool { return a != "" && b != "" && a != b }

func share(a, b []string) bool {
	return slices.ContainsFunc(a, func(id string) bool { return slices.Contains(b, id) })
}

func (t *transfer) banksIDs() []string {
	return t.idsOf(credits.Entry, credits.Transaction, credits.Confirmation, credits.Position)
}

// reverses returns the credits, of those with its amount, that a reversal could take back.
func (t *transfer) reverses(candidates []*transfer) (suspects []*transfer, sure bool) {
	var byBank, byPayer []*transfer
	banks, payers, endToEnd := t.banksIDs(), t.payersIDs(), t.idsOf(credits.EndToEnd)
	for _, c := range candidates {
		switch other := c.idsOf(credits.EndToEnd); {
		case share(c.banksIDs(), banks):
			byBank = append(byBank, c)
		case share(c.payersIDs(), payers):
			byPayer = append(byPayer, c)
		case (endToEnd == nil || other == nil) && !differ(t.payer.account, c.payer.account):
			suspects = append(suspects, c)
		}
	}
	switch {
	case byBank != nil:
		// Two in one message may be the credit, and the same money booked again after the reversal.
		return byBank, len(byBank) == 1 || byBank[0].Message != byBank[1].Message
	case byPayer != nil:
		return byPayer, len(byPayer) == 1
	}
	return suspects, false
}
