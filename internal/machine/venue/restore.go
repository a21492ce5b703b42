package venue

import (
	"errors"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/session"
)

// A Restorer is a venue as the machine that a backup is restored into. Each founder's must have the same fields.
type Restorer struct {
	*Venue
	At session.Time
	// Salvage takes a backup that lacks some journals.
	Salvage bool
	// Checked hears of the backup as it is, before anything changes. It returns what the journal is to say of the
	// restore, and may return an operator's new password.
	Checked func() (reason string, operator *Login)
}

// Restore takes in a backup, and checks all of it.
func (r Restorer) Restore(backup io.Reader) (mark []byte, err error) {
	if mark, err = r.Venue.Restore(backup); err != nil || r.exchange == nil {
		return mark, err
	}
	scope := archive.Whole
	if r.Salvage {
		scope = archive.Salvage
	}
	all, err := r.Export(scope)
	if err != nil {
		return nil, err
	}
	_, err = all.WriteTo(io.Discard)
	if err = errors.Join(err, all.Close()); err != nil {
		return nil, err
	}
	reason, operator := r.Checked()
	if err := r.standStill(reason); err != nil {
		return nil, err
	}
	if operator != nil {
		r.setLogin(r.author(Keyholder), *operator)
	}
	r.sealAll()
	return mark, r.Checkpoint(mark)
}

// standStill keeps the exchange from acting on what may be an old state, or using a number that has been used since.
func (r Restorer) standStill(reason string) error {
	for l := range r.loggedOn {
		r.disconnect(l, "the exchange was restored")
	}
	r.keyring.endAllSessions() // Any may have been ended since.
	restore := &session.NoteRestore{At: r.At, Reason: reason}
	r.reports = restore.Skip(r.reports)
	commands := []session.Command{&session.Note{Text: reason}}
	if r.has(edition.FreshNumbers) {
		commands[0] = restore
	}
	market := r.exchange.Market()
	if market.Schedule != nil {
		commands = append(commands, &session.HoldSchedule{})
	}
	for _, i := range market.Instruments {
		commands = append(commands, &session.Halt{Instrument: i.Symbol})
	}
	for _, c := range commands {
		if result := r.resultOf(r.runUnchecked(byItself, c)); result.Refusal() != nil {
			return result.Refusal()
		}
	}
	// The exchange may have carried out requests that the backup lacks, so none that was sent before is taken as new.
	r.restored = r.has(edition.StaleResends)
	for _, waiting := range r.approvals.waiting {
		waiting.restored = true
	}
	return nil
}
