package replication

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// ErrPanicked stops a replica whose machine has panicked on a batch. If the fault is the program's, every replica
// stops there, and again at each start. [BackupStopped] then gives the state from before that batch.
var ErrPanicked = errors.New("the program panicked")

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
	defer func() {
		if p := recover(); p != nil {
			text, _, _ := strings.Cut(fmt.Sprint(p), "\n")
			err = fmt.Errorf("%w at %s (%s)", ErrPanicked, panicSite(), text)
		}
	}()
	return machine.Apply(b)
}

// panicSite names the first few lines on the way to a panic that is being recovered from.
func panicSite() string {
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	var sites []string
	for more := true; more && len(sites) < 3; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			sites = append(sites, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(sites, ", ")
}
