package venue

import (
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

var byItself = journal.Author{Role: journal.Exchange}

// catchUp does what has fallen due by this batch's time, before any of its commands. It follows from the log alone,
// so each step happens once, whichever node leads, and no order gets in after its session's end.
func (v *Venue) catchUp() error {
	if v.exchange == nil {
		return nil
	}
	if err := v.takeSteps(); err != nil {
		return err
	}
	if v.exchange.TickDue(v.now) {
		v.announce(v.run(byItself, &session.Tick{}))
	}
	return nil
}

func (v *Venue) takeSteps() error {
	for {
		step, scheduled := v.exchange.NextStep(v.now)
		if !scheduled || step.At > v.now {
			return nil
		}
		if result, err := v.carryOut(byItself, step.Command()); err != nil || result.Refusal() != nil {
			return err
		}
	}
}

// askForBatch asks for another batch if work is left over, which would otherwise wait for a node's pulse.
func (v *Venue) askForBatch() {
	if v.origin == v.config.Node && v.exchange.TickDue(v.now) {
		v.proposeLater([]byte{emptyCommand}) // if it fails, a pulse will do
	}
}

// Now returns the agreed time of the last batch.
func (v *Venue) Now() session.Time {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.now
}
