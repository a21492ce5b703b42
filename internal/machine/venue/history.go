package venue

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

func streamOf(s link.Span) archive.Stream {
	stream := archive.Stream{Trader: string(s.Trader), Series: uint32(s.Series)}
	if s.Terminal {
		stream.Trader += " terminal" // No id has a space.
	}
	return stream
}

// Sent streams a span of a trader's messages from the archive.
func (v *Venue) Sent(s link.Span, visit func(link.SeqNum, []byte) bool) error {
	var records execution.Reader
	var message []byte
	stream := streamOf(s)
	for next := s.From; next <= s.To; {
		runs, err := v.archive.Sent(stream, uint64(next))
		if err == nil && (len(runs) == 0 || runs[0].First > uint64(next)) {
			err = v.archive.Complete() // or else they are only too old to be kept
		}
		if len(runs) == 0 || err != nil {
			return err
		}
		for _, run := range runs {
			records.Reset(run.Messages)
			for n := link.SeqNum(run.First); n <= s.To && records.More(); n++ {
				if n < next {
					err = records.Skip()
				} else if message, err = records.Append(message[:0]); err == nil && !visit(n, message) {
					return nil
				}
			}
			if err != nil {
				return fmt.Errorf("messages %d to %d of %s: %w", run.First, run.Last, stream.Trader, err)
			}
			next = link.SeqNum(run.Last) + 1
		}
	}
	return nil
}

// Colleagues implements [link.History].
func (v *Venue) Colleagues(id session.TraderID) (traders []session.TraderID) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	for _, t := range v.byMember[v.byID[id].member] {
		traders = append(traders, t.Trader)
	}
	return traders
}

// Forgotten implements [link.History].
func (v *Venue) Forgotten() (session.Date, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if v.journal.day <= resendDays+1 {
		return 0, nil
	}
	return v.dateOf(v.journal.day - resendDays - 1)
}

// MayBePast implements [link.History].
func (v *Venue) MayBePast(id session.TraderID, order session.OrderID) bool {
	v.mu.RLock()
	defer v.mu.RUnlock()
	_, today := v.orderSeenBy(v.byID[id], order)
	return !today && v.journal.day > 1
}

// Page implements [link.History].
func (v *Venue) Page(id session.TraderID, from link.Bookmark) (link.Page, error) {
	records, day, next, err := v.archive.SentAfter(string(id), string(from))
	messages, unreadable := execution.Render(records)
	page := link.Page{Messages: messages, Next: link.Bookmark(next)}
	if err = cmp.Or(err, unreadable); err != nil || messages == nil {
		return page, err
	}
	v.mu.RLock()
	defer v.mu.RUnlock()
	page.Date, page.Settled = v.exchange.Date(), day < v.journal.day
	if page.Settled {
		page.Date, err = v.dateOf(day)
	}
	return page, err
}

// dateOf returns the date of a settled day.
func (v *Venue) dateOf(number archive.Day) (date session.Date, err error) {
	if known, ok := v.dates.Load(number); ok {
		return known.(session.Date), nil
	}
	days, err := v.Days()
	for _, d := range days {
		if err == nil && d.Number == number {
			date = d.Date
			v.dates.Store(number, date)
		}
	}
	return date, err
}
