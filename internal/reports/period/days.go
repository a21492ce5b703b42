package period

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

// A Day is a settled day that can be had.
type Day struct {
	Date session.Date
	// Open returns it with its signature checked. Its journal need only last until another day is opened.
	Open func() (*audit.SignedDay, error)
}

// DaysIn returns the signed days in folders, in order. Opening one of the span checks every file of it.
func DaysIn(ctx context.Context, dirs []string, key auditkey.Public, span Span, progress audit.Progress) (days []Day, err error) {
	signed, err := audit.SignedDays(dirs, key)
	for _, day := range signed {
		days = append(days, Day{day.Date, func() (*audit.SignedDay, error) {
			if !span.has(day.Date) {
				return day, nil
			}
			return day, day.CheckFiles(ctx, progress)
		}})
	}
	return days, err
}

// A walk goes through the days that bear on a report, one at a time.
type walk struct {
	*Report
	ctx      context.Context
	progress audit.Progress
	last     *audit.SignedDay // that was opened
}

// through reads the period's days. Of the others it reads the one before and the one after, which may have imported a
// rate for the period, and later ones for as long as an alert or a failed payment awaits its outcome.
func (w *walk) through(days []Day) error {
	first := slices.IndexFunc(days, func(d Day) bool { return w.has(d.Date) })
	switch {
	case len(days) == 0:
		return errors.New("no day has been settled yet")
	case first < 0:
		return fmt.Errorf("there is no settled day from %s: the days at hand are from %s to %s", w.Span, days[0].Date, days[len(days)-1].Date)
	}
	end := first
	for end < len(days) && days[end].Date <= w.To {
		end++
	}
	for i := max(first-1, 0); i < len(days) && (i <= end || w.awaits()); i++ {
		day, err := days[i].Open()
		if err != nil {
			return err
		}
		inside := first <= i && i < end
		if w.last != nil && (inside && i > first || day.Day <= w.last.Day+1) {
			if err := day.Follows(w.last); err != nil {
				return err
			}
		}
		if inside {
			err = w.inside(day)
		} else {
			err = w.outside(day, i <= end)
		}
		if err != nil {
			return err
		}
		w.last = day
	}
	if last := w.last.Date; last < w.To {
		w.Checks = append(w.Checks, fmt.Sprintf("the period runs to %s, and the last day at hand is %s", w.To, last))
	}
	return nil
}

// missing refuses a gap before a day, if the last day of the gap is in the period. The day's opening state has its date.
func (w *walk) missing(day *audit.SignedDay, opening *session.Exchange) error {
	if w.last != nil && w.last.Day+1 == day.Day || !w.has(opening.Date()) {
		return nil
	}
	return fmt.Errorf("a day of the period is missing: %s (day %d) follows %s, whose reports were not given", day.Date, day.Day, opening.Date())
}

func (w *walk) inside(day *audit.SignedDay) error {
	var missing error
	var read *dayReader
	err := day.Read(w.ctx, w.progress, func(_ *audit.SignedDay, opening *session.Exchange) func(*journal.Record) error {
		if missing = w.missing(day, opening); missing != nil {
			return nil
		}
		read = w.begin(day, opening)
		return read.record
	})
	if err = errors.Join(err, missing); err == nil {
		read.end()
	}
	return err
}

// outside takes what another day tells of the period. The report can do without one that is damaged, and says so.
func (w *walk) outside(day *audit.SignedDay, neighbour bool) error {
	var missing error
	var told told
	err := day.Read(w.ctx, w.progress, func(_ *audit.SignedDay, opening *session.Exchange) func(*journal.Record) error {
		if missing = w.missing(day, opening); missing != nil {
			return nil
		}
		return func(r *journal.Record) error {
			told.rates = neighbour && w.has(w.rates.Note(r)) || told.rates
			told.payments = w.failures.follow(r) || told.payments
			told.alerts = w.alerts.follow(r, w.market.Zone) || told.alerts
			return nil
		}
	})
	if err := errors.Join(missing, w.ctx.Err()); err != nil {
		return err
	}
	if err != nil {
		w.unread = append(w.unread, day.Date)
		w.Checks = append(w.Checks, fmt.Sprintf("%s is outside the period, and was passed over: %v", day.Date, err))
	}
	if day.Date > w.To && day.Day > w.last.Day+1 {
		w.Checks = append(w.Checks, fmt.Sprintf("days are missing between %s and %s, and what they tell of the period is not known", w.last.Date, day.Date))
	}
	if uses := told.String(); uses != "" {
		w.Sources = append(w.Sources, sourceOf(day, uses))
	}
	return nil
}
