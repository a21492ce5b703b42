package venue

import (
	"errors"

	"github.com/luma-fx/luma/internal/margin"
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
	// Orders of this batch may have caused notices.
	if err := v.archive.Commit(); err != nil {
		return result, err
	}
	err := v.redateCredits(was)
	for _, m := range v.exchange.Market().Members {
		err = errors.Join(err, v.redateNotices(m.ID, was))
	}
	return result, err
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

func (v *Venue) redateNotices(member session.MemberID, was session.Date) error {
	const page = 1000
	for from := margin.NoticeNumber(1); ; from += page {
		notices, err := v.Notices(member, from, page)
		if err != nil || len(notices) == 0 {
			return err
		}
		for _, n := range notices {
			if n.Date == was {
				n.Date = v.exchange.Date()
				v.putNotice(&n)
			}
		}
	}
}
