// Package watch runs surveillance on a node's journals.
//
// It reads the archive when it is asked, so it costs trading nothing, and gives the same after a restart or on another node.
package watch

import (
	"context"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// Findings are the alerts of one journal.
type Findings struct {
	Day        archive.Day
	Date       session.Date // the day before's, until the day has opened
	Thresholds session.Thresholds
	Alerts     []surveil.Alert // with no closings
}

func findingsOf(d *surveil.Day) Findings {
	return Findings{archive.Day(d.Number()), d.Date(), d.Thresholds(), d.Alerts()}
}

// copied returns findings whose alerts the caller may give closings.
func (f Findings) copied() Findings {
	f.Alerts = slices.Clone(f.Alerts)
	return f
}

// keptDays is how many settled days' findings are remembered.
const keptDays = 32

// A Watch is safe for concurrent use. It reads one journal at a time, and finishes even if the asker has gone, so that
// a request that is repeated finds the work done.
type Watch struct {
	venue *venue.Venue
	turn  chan struct{}

	source  *archive.JournalReader
	reader  *journal.Reader
	day     *surveil.Day
	open    Findings
	pace    pace
	settled []Findings
}

// New returns a watch that has read nothing yet.
func New(v *venue.Venue) *Watch { return &Watch{venue: v, turn: make(chan struct{}, 1)} }

func (w *Watch) inTurn(ctx context.Context, find func() (Findings, error)) (Findings, error) {
	select {
	case w.turn <- struct{}{}:
	case <-ctx.Done():
		return Findings{}, ctx.Err()
	}
	defer func() { <-w.turn }()
	f, err := find()
	return f.copied(), err
}

// Open returns the findings of the journal that is not yet settled, up to the last batch.
func (w *Watch) Open(ctx context.Context) (Findings, error) {
	asked := time.Now()
	return w.inTurn(ctx, func() (Findings, error) {
		err := w.pace.keep(asked, w.readOn)
		if err != nil {
			w.source = nil
		}
		return w.open, err
	})
}

func (w *Watch) readOn() (judging time.Duration, err error) {
	source := w.venue.FollowJournal(w.source)
	begins := source != w.source
	if begins {
		w.source = source
		if w.reader, err = journal.NewReader(source); err != nil {
			return 0, err
		}
		if w.day, err = surveil.Begin(&w.reader.Header, surveil.Options{}); err != nil {
			return 0, err
		}
	}
	records, err := w.day.Read(w.reader)
	if err == nil && (begins || records > 0) {
		began := time.Now()
		w.open = findingsOf(w.day)
		judging = time.Since(began)
	}
	return judging, err
}

// Settled returns the findings of one of [venue.Venue.Days].
func (w *Watch) Settled(ctx context.Context, d venue.Day) (Findings, error) {
	return w.inTurn(ctx, func() (Findings, error) {
		if i := slices.IndexFunc(w.settled, func(f Findings) bool { return f.Day == d.Number }); i >= 0 {
			return w.settled[i], nil
		}
		day, err := surveil.ReadJournal(w.venue.JournalOf(d), surveil.Options{})
		if err != nil {
			return Findings{}, err
		}
		f := findingsOf(day)
		w.settled = append(w.settled[max(len(w.settled)+1-keptDays, 0):], f)
		return f, nil
	})
}
