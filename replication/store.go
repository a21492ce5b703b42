package replication

import (
	"errors"
	"fmt"
	"sync"

	sm "github.com/lni/dragonboat/v4/statemachine"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/wire"
)

// format is the version of marks, rosters, backups and the greeting between nodes.
const format = 1

// A position is the content of a mark: replication's share of the replicated state.
type position struct {
	entry     uint64 // the Raft index of the last entry applied
	origin    uint64 // names the backup that the group was restored from; zero if none
	sequencer batch.Sequencer
}

func (p *position) code(c *wire.Coder) {
	batch.Version(c, format)
	wire.Uint(c, &p.entry)
	wire.Uint(c, &p.origin)
	p.sequencer.Code(c)
}

func (p *position) mark() []byte {
	c := wire.Writer(nil)
	p.code(&c)
	return c.Buffer()
}

func (p *position) load(mark []byte) error {
	c := wire.Reader(mark)
	p.code(&c)
	if c.Finish() != nil {
		return fmt.Errorf("read the checkpoint: %w", c.Err())
	}
	return nil
}

// A store is the machine as dragonboat sees it. It never returns an error that dragonboat would panic on: it stops
// the replica instead.
type store struct {
	r         *Replica
	machine   Machine
	snapshots sync.WaitGroup

	mu sync.Mutex // held during each call of the machine
	position
	saved  uint64 // the entry of the last checkpoint
	growth growth // of the log since it was last compacted
	closed bool   // the machine has failed or is being closed, and must not be called
}

type growth struct{ entries, bytes uint64 }

var _ sm.IOnDiskStateMachine = (*store)(nil)

// fail stops the replica, and keeps the machine's state out of any checkpoint. The caller holds mu.
func (s *store) fail(err error) error {
	s.closed = true
	s.r.stop(err)
	return err
}

func (s *store) Open(<-chan struct{}) (uint64, error) { return s.lastEntry(), nil }

func (s *store) Update(entries []sm.Entry) ([]sm.Entry, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := 0; i < len(entries) && !s.closed; i++ {
		if err := s.apply(&entries[i]); err != nil {
			_ = s.fail(err)
		}
	}
	if s.growth.entries >= s.r.config.CheckpointEntries || s.growth.bytes >= s.r.config.CheckpointBytes {
		s.r.RequestCheckpoint()
	}
	return entries, nil
}

func (s *store) apply(e *sm.Entry) error {
	if err := s.admit(s.machine, e.Index, e.Cmd); err != nil {
		return err
	}
	s.growth.entries++
	s.growth.bytes += uint64(len(e.Cmd))
	return s.r.stream.observe(&s.sequencer)
}

func (s *store) lastEntry() uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.entry
}

// takeGrowth returns the log's growth, and starts counting anew.
func (s *store) takeGrowth() growth {
	s.mu.Lock()
	defer s.mu.Unlock()
	g := s.growth
	s.growth = growth{}
	select {
	case <-s.r.checkpointDue: // asked for on account of the growth just taken
	default:
	}
	return g
}

// Sync must not return unless the state is durable, for dragonboat would then drop the log that leads to it.
func (s *store) Sync() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		s.r.abandon(ErrClosed)
	}
	if err := s.checkpoint(); err != nil {
		s.r.abandon(err)
	}
	return nil
}

func (s *store) checkpoint() error {
	if s.saved == s.entry {
		return nil
	}
	if err := s.machine.Checkpoint(s.mark()); err != nil {
		return s.fail(machineFault("write a checkpoint", err))
	}
	s.saved = s.entry
	return nil
}

func (s *store) Lookup(any) (any, error) { return nil, nil }

// Close does nothing, since dragonboat may never get as far as calling it: see finish.
func (s *store) Close() error { return nil }

// finish closes the machine, with a last checkpoint if the replica stopped cleanly.
func (s *store) finish() error {
	s.mu.Lock()
	var err error
	if !s.closed && errors.Is(s.r.Err(), ErrClosed) {
		err = s.checkpoint()
	}
	s.closed = true
	s.mu.Unlock()
	s.snapshots.Wait()
	return errors.Join(err, s.machine.Close())
}
