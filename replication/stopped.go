package replication

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/lni/dragonboat/v4"
	"github.com/lni/dragonboat/v4/raftpb"
)

// Remains are what a stopped node has.
type Remains struct {
	Batch uint64    // the last
	Time  time.Time // its agreed time
	// Short is why the rest of the log could not be used. It is nil if all of it was.
	Short error
}

// BackupStopped writes a backup of a node that is not running, with no need of a quorum. It has the node's checkpoint
// and all of its log after that, committed or not: the node may not have heard of a commit that a trader has.
//
// It alters what it works on. So c.Dir must be a copy of the log's folder, and each call of copied must return a machine
// on a fresh copy of the state.
func BackupStopped(c Config, copied func() (Machine, error), w io.Writer) (Remains, error) {
	if err := c.check(); err != nil {
		return Remains{}, err
	}
	c.setDefaults()
	s := &stoppedNode{end: math.MaxUint64}
	defer s.close()
	for {
		machine, err := copied()
		if err != nil {
			return Remains{}, err
		}
		mark, err := machine.Open()
		if err != nil {
			return Remains{}, machineFault("open the state", err)
		}
		done, err := s.backUp(c, machine, mark, w)
		if err = errors.Join(err, machine.Close()); done || err != nil {
			return Remains{s.sequencer.Index(), fromMicroseconds(s.sequencer.Time()), s.short}, err
		}
	}
}

type stoppedNode struct {
	position
	r     *Replica // that only has the log open
	log   dragonboat.ReadonlyLogReader
	end   uint64 // the first entry that is not to be applied
	short error
}

// backUp reports false if an entry has failed, which leaves the machine in no state to go on from.
func (s *stoppedNode) backUp(c Config, machine Machine, mark []byte, w io.Writer) (done bool, err error) {
	if mark == nil {
		return false, fmt.Errorf("node %d has no state", c.ID)
	}
	if err := s.load(mark); err != nil {
		return false, err
	}
	if s.r == nil {
		s.short = s.openLog(c)
	}
	if !s.replay(machine) {
		return false, nil
	}
	snapshot, err := backuperOf(machine).Backup(s.mark(), s.successor())
	if err != nil {
		return false, err
	}
	var note string
	if s.short != nil {
		note = "the node's log goes further: " + s.short.Error()
	}
	return true, errors.Join(writeBackup(w, note, func(z io.Writer) error {
		_, err := snapshot.WriteTo(z)
		return err
	}), snapshot.Close())
}

// openLog starts Raft with no peers and no machine, since dragonboat reads a log for nobody else.
func (s *stoppedNode) openLog(c Config) error {
	r := &Replica{config: c, timing: timing{born: time.Now(), backoff: newBackoff(c)}}
	r.life, r.stop = context.WithCancelCause(context.Background())
	r.intact, r.giveUp = context.WithCancel(context.Background())
	r.stream, r.transport = newStream(c, r.timing.commit), &transport{r: r}
	r.transport.ctx, r.transport.cancel = context.WithCancel(context.Background())
	r.store = &store{r: r, position: position{entry: s.entry}, closed: true}
	r.roster = &roster{stored: true}
	s.r = r
	running.add(r)
	switch roster, err := loadRoster(c, s.origin); {
	case err != nil:
		return err
	case !roster.stored && s.entry == 0:
		return nil // It has never run.
	case !c.Join && roster.origin != s.origin:
		return mismatched(c.Dir)
	}
	if err := catchPanic(r.startRaft); err != nil {
		return err
	}
	log, err := r.host.GetLogReader(shard)
	if err != nil {
		return logFault(err.Error())
	}
	if log.Snapshot().OnDiskIndex > s.entry {
		return errors.New("the node was taking in a snapshot: start it once, so that it finishes")
	}
	s.log = log
	return r.checkWatermark(s.entry)
}

func (s *stoppedNode) replay(machine Machine) (sound bool) {
	if s.log == nil {
		return true
	}
	// Raft's own entries may have been dropped beyond the checkpoint, as after a restore.
	first, last := s.log.GetRange()
	for next, end := max(first, s.entry+1), min(last+1, s.end); next < end; {
		var entries []raftpb.Entry
		if err := catchPanic(func() (err error) {
			entries, err = s.log.Entries(next, end, maxQueuedBytes)
			return err
		}); err != nil || len(entries) == 0 {
			s.short = logFault(fmt.Sprintf("entry %d: %v", next, err))
			return true
		}
		for _, e := range entries {
			next++
			// Dragonboat puts one byte before a proposal. Its own entries are of other types.
			if e.Type != raftpb.EncodedEntry {
				continue
			}
			if err := s.admit(machine, e.Index, e.Cmd[1:]); err != nil {
				s.end, s.short = e.Index, err
				return false
			}
		}
	}
	return true
}

func (s *stoppedNode) close() {
	r := s.r
	if r == nil {
		return
	}
	r.stop(ErrClosed)
	if r.host != nil {
		r.closeHost()
	}
	running.remove(r)
}
