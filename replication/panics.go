package replication

import (
	"fmt"

	"github.com/luma-fx/luma/internal/host/panics"
)

// ErrPanicked stops a replica whose machine has panicked on a batch. If the fault is the program's, every replica
// stops there, and again at each start. [BackupStopped] then gives the state from before that batch.
var ErrPanicked = panics.Err

// admit gives a log entry to the machine, if it is a batch whose turn has come.
func (p *position) admit(machine Machine, index uint64, entry []byte) (err error) {
	b, err := p.sequencer.Admit(entry)
	if err != nil {
		return fmt.Errorf("read log entry %d: %w", index, err)
	}
	if b != nil {
		if err := applyBatch(machine, b); err != nil {
			return machineFault(fmt.Sprintf("apply batch %d", b.Index), err)
		}
		p.sequencer.Applied()
	}
	p.entry = index
	return nil
}

func applyBatch(machine Machine, b *Batch) (err error) {
	defer panics.Catch(&err)
	return machine.Apply(b)
}
