package venue

import (
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// FollowJournal returns a reader of the open day's journal, up to the last batch. That is r, which may be nil, made
// longer, unless another day has begun.
func (v *Venue) FollowJournal(r *archive.JournalReader) *archive.JournalReader {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if r != nil && r.Extend(v.journal.day, v.journal.size) {
		return r
	}
	return v.archive.Journal(v.journal.day, v.journal.size)
}

// ClosedDays returns what each day that has closed adds to the invoices, oldest first.
func (v *Venue) ClosedDays() (days []invoice.Day, err error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	settled, err := v.Days()
	for _, d := range settled {
		days = append(days, d.Day)
	}
	if v.exchange != nil && v.exchange.Phase() == session.Closed {
		days = append(days, v.closedDay())
	}
	return days, err
}
