package replication

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	sm "github.com/lni/dragonboat/v4/statemachine"
)

// errUnreadable marks a snapshot that failed on the machine's side, and so would fail again.
var errUnreadable = errors.New("this node cannot read its own state")

// snapshot captures the machine, in the way of take. Pass the result to write.
func (s *store) snapshot(take func(*position) (Snapshot, error)) (Snapshot, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, s.r.Err()
	}
	snapshot, err := take(&s.position)
	if err != nil {
		return nil, machineFault("take a snapshot", err)
	}
	s.snapshots.Add(1)
	return snapshot, nil
}

// write sends a snapshot to w and closes it. It gives up when the replica stops.
func (s *store) write(snapshot Snapshot, w io.Writer) error {
	defer s.snapshots.Done()
	out := &passage{r: s.r, writer: w}
	_, err := snapshot.WriteTo(out)
	if err != nil && out.err == nil {
		err = fmt.Errorf("%w: %w", errUnreadable, err)
	}
	return errors.Join(err, snapshot.Close())
}

func (s *store) PrepareSnapshot() (any, error) {
	snapshot, err := s.snapshot(func(p *position) (Snapshot, error) { return s.machine.Snapshot(p.mark()) })
	if err != nil {
		s.r.stop(err)
		return nil, sm.ErrSnapshotAborted
	}
	return snapshot, nil
}

func (s *store) SaveSnapshot(snapshot any, w io.Writer, stop <-chan struct{}) error {
	err := s.write(snapshot.(Snapshot), &passage{r: s.r, stop: stop, writer: w})
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errUnreadable):
		s.r.config.Logger.Error("a snapshot failed, so this node hands over the leadership: check its disk", "error", err)
		s.r.unfit.Store(true)
	default:
		s.r.config.Logger.Warn("a snapshot did not reach its node", "error", err)
	}
	return sm.ErrSnapshotStreaming
}

// resign lets another node send the snapshot that this one could not.
func (r *Replica) resign() error {
	if r.unfit.Swap(false) {
		ctx, cancel := context.WithTimeout(r.life, lastAttempt)
		defer cancel()
		_ = r.stepDown(ctx) // if nobody takes over, the next snapshot fails too
	}
	return nil
}

// RecoverFromSnapshot leaves a snapshot that it gives up on for the next start.
func (s *store) RecoverFromSnapshot(r io.Reader, stop <-chan struct{}) error {
	if !s.catchUp(&passage{r: s.r, stop: stop, reader: r}) {
		<-stop // a shard that still ran would go on to the entries after the snapshot
		return sm.ErrSnapshotStopped
	}
	return nil
}

// catchUp restores a snapshot. If it reports false, the shard or the replica is stopping.
func (s *store) catchUp(in *passage) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || in.stopped() != nil {
		return false
	}
	if err := s.restore(in); err != nil {
		_ = s.fail(cmp.Or(in.err, err))
		return false
	}
	s.r.config.Logger.Info("caught up from a snapshot", "batch", s.sequencer.Index())
	return true
}

func (s *store) restore(r io.Reader) error {
	mark, err := s.machine.Restore(r)
	if err != nil {
		return machineFault("restore a snapshot", err)
	}
	if err := s.load(mark); err != nil {
		return err
	}
	s.saved, s.growth = s.entry, growth{}
	return s.r.stream.observe(&s.sequencer)
}

// A passage carries a snapshot in or out until the replica or its shard stops. It keeps its own error, since a machine
// need not pass that on as it is.
type passage struct {
	r      *Replica
	stop   <-chan struct{}
	reader io.Reader
	writer io.Writer
	err    error
}

func (p *passage) stopped() error {
	select {
	case <-p.stop:
		return cmp.Or(p.r.Err(), sm.ErrSnapshotStopped)
	default:
		return p.r.Err()
	}
}

func (p *passage) Write(b []byte) (n int, _ error) {
	if p.err = cmp.Or(p.err, p.stopped()); p.err == nil {
		n, p.err = p.writer.Write(b)
	}
	return n, p.err
}

func (p *passage) Read(b []byte) (n int, err error) {
	if p.err = cmp.Or(p.err, p.stopped()); p.err == nil {
		p.err = catchPanic(func() error { // which is how dragonboat reports a damaged block
			if n, err = p.reader.Read(b); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
				return logFault(err.Error())
			}
			return nil
		})
	}
	return n, cmp.Or(p.err, err)
}
