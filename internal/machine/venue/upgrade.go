package venue

import (
	"context"
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// codeEdition codes an edition at the end of a record that edition 1 has too, and leaves it out there.
func codeEdition(c *wire.Coder, e *edition.Edition) {
	if c.Added(edition.Second, *e > edition.First) {
		wire.Edition(c, e)
	} else {
		*e = edition.First
	}
}

// Edition returns the edition that is in force, or zero before the exchange is founded.
func (v *Venue) Edition() edition.Edition { return edition.Edition(v.edition.Load()) }

// Editions returns that edition, and that of an upgrade which waits for the next opening, or zero.
func (v *Venue) Editions() (now, next edition.Edition) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.Edition(), v.nextEdition
}

// admitUpgrade answers an upgrade that must stay out of the log, and otherwise returns nil.
func (v *Venue) admitUpgrade(ctx context.Context, u *session.Upgrade) (session.Event, error) {
	switch now, next := v.Editions(); {
	case u.To == edition.First && now == edition.First: // whose release could not read even that
		return &session.Noted{Text: "the exchange is at edition 1 already"}, nil
	case u.To <= max(now, next): // The nodes have answered for it before, and a repeat must not look like a failure.
		return nil, nil
	}
	nodes, err := v.lacking(ctx, u.To)
	if len(nodes) > 0 {
		return NotReady(nodes, u.To), nil
	}
	return nil, err
}

// tooNew returns a refusal if a node that has only the present edition could not read an action.
func (s *state) tooNew(a *Action) *session.Rejected {
	at := s.exchange.Edition()
	if at == edition.Newest {
		return nil
	}
	c := wire.Writer(nil)
	a.code(&c)
	var err error
	switch {
	case c.Needs() > at:
		err = catalog.TooNew("this change", c.Needs(), at)
	case Cancels(a.Command) && s.author(a.By).Role == journal.Member && !s.has(edition.FirmCancels):
		err = catalog.TooNew("a cancel by a member's login", edition.Second, at)
	case a.Command != nil:
		err = catalog.Commands.Of(a.Command).Fits(at, a.Command)
	}
	if err == nil {
		return nil
	}
	advice := "run 'luma upgrade' first"
	if s.nextEdition != 0 {
		advice = "the upgrade takes effect when the next day opens"
	}
	return &session.Rejected{Reason: session.ReasonEdition, Text: fmt.Sprint(err, ": ", advice)}
}

// upgrade moves to an edition at once if the exchange is idle. Otherwise the open day's journal gets only a note, so
// that the day stays wholly of its own edition, and a release that has no other can verify it.
func (v *Venue) upgrade(by journal.Author, u *session.Upgrade) (Result, error) {
	v.checks.due = true
	if u.To > v.exchange.Edition() && v.exchange.Phase() != session.Idle {
		const waits = "edition %d starts when the next day opens"
		if u.To <= v.nextEdition {
			return Result{At: v.now, Events: []session.Event{&session.Noted{Text: fmt.Sprintf(waits, v.nextEdition)}}}, nil
		}
		v.nextEdition = u.To
		return v.note(by, waits, v.nextEdition), nil
	}
	keptIDs, tallied := v.has(edition.StaleResends), v.has(edition.HashedRecords)
	result := v.command(by, u)
	if !keptIDs && v.has(edition.StaleResends) {
		v.doubtEarlierWithdrawals()
	}
	if v.nextEdition <= v.exchange.Edition() {
		v.nextEdition = 0
	}
	if !tallied {
		return result, v.startTally()
	}
	return result, nil
}

func (v *Venue) startTally() error {
	if !v.has(edition.HashedRecords) {
		return nil
	}
	return v.archive.StartTally(&v.tally)
}

// upgradeBefore takes an upgrade that waits, if a command is about to open a day. A copy of the idle exchange tries
// the command first, since one that is refused must change nothing.
func (v *Venue) upgradeBefore(open *session.Open) error {
	if v.nextEdition == 0 || v.exchange.Phase() != session.Idle {
		return nil
	}
	trial, err := session.Restore(v.exchange.Snapshot())
	if err != nil {
		return err
	}
	u := &session.Upgrade{To: v.nextEdition}
	trial.Apply(v.now, u)
	if refusalIn(trial.Apply(v.now, open)) == nil {
		_, err = v.upgrade(byItself, u)
	}
	return err
}
