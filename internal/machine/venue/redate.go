package venue

import (
	"errors"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// redate also gives the new date to what the archive has under the old one. No other day has had that.
func (v *Venue) redate(by journal.Author, c *session.Redate) (Result, error) {
	was := v.exchange.Date()
	result := v.command(by, c)
	if result.Refusal() != nil {
		return result, nil
	}
	v.archive.PutRedate(v.journal.day, v.actions+1, was, v.exchange.Date())
	return result, v.redateCredits(was)
}

func (v *Venue) redateCredits(was session.Date) error {
	keys, err := v.archive.CreditKeys()
	store := v.creditStore()
	var changed []*Credit
	for _, key := range keys {
		if k := store.load(key, nil); k != nil && k.Date == was {
			k.Date, changed = v.exchange.Date(), append(changed, k)
		}
	}
	v.storeCredits(changed...)
	return errors.Join(err, store.err)
}
