package bankfile

import (
	"errors"
	"slices"

	"github.com/luma-fx/luma/session"
)

// maxReversals bounds the work of pairing.
const maxReversals = 1000

// pairReversals omits each credit that the same file takes back. Where it is not sure which credit that is, it omits
// every one that it could be.
func pairReversals(transfers []transfer) error {
	type money struct {
		amount   session.Amount
		currency session.Currency
	}
	credits := map[money][]*transfer{}
	for i := range transfers {
		if t := &transfers[i]; t.omitted == nil && t.credit && !t.reversal {
			credits[money{t.amount, t.currency}] = append(credits[money{t.amount, t.currency}], t)
		}
	}
	reversals := 0
	for i := range transfers {
		r := &transfers[i]
		if r.omitted != nil || r.credit || !r.reversal && r.Return == nil {
			continue
		}
		r.reversal, reversals = true, reversals+1
		if reversals > maxReversals {
			return errors.New("it has more than 1,000 reversals: split it")
		}
		suspects, sure := r.reverses(credits[money{r.amount, r.currency}])
		for _, t := range suspects {
			if sure {
				t.omitted, r.omitted = new(t.omit(false, "%s reverses it", r.place)), new(r.omit(false, "it reverses %s", t.place))
			} else if t.omitted == nil {
				t.omitted = new(t.omit(true, "%s takes back %s, and does not say whether it is this credit", r.place, r.sum()))
			}
		}
	}
	return nil
}

// differ reports whether both are known, and are not the same.
func differ[T comparable](a, b T) bool {
	var unknown T
	return a != unknown && b != unknown && a != b
}

// reverses returns the credits, of those with its amount, that a reversal could take back.
func (t *transfer) reverses(credits []*transfer) (suspects []*transfer, sure bool) {
	var named []*transfer
	ids := t.ids()
	for _, c := range credits {
		if t.reference != "" && c.reference == t.reference {
			return slices.DeleteFunc(slices.Clone(credits), func(c *transfer) bool { return c.reference != t.reference }), true
		}
		switch {
		case slices.ContainsFunc(c.ids(), func(id field) bool { return slices.Contains(ids, id) }):
			named = append(named, c)
		case !differ(given(t.Refs.EndToEndID), given(c.Refs.EndToEndID)) && !differ(t.DebtorAccount, c.DebtorAccount):
			suspects = append(suspects, c)
		}
	}
	if named != nil {
		return named, len(named) == 1
	}
	return suspects, false
}
