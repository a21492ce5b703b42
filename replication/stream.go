package replication

import (
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/batch"
)

// A stream drives the process's sender. Whichever goroutine makes an entry possible proposes it, so a command meets no
// timer and no extra goroutine on its way to Raft.
type stream struct {
	clock func() time.Time
	born  time.Time

	mu      sync.Mutex
	room    sync.Cond
	sender  *batch.Sender
	propose func(entry []byte) // nil while Raft is not running
	refusal error              // why no more commands are taken
	seen    progress
}

// progress is a copy of what the sequencer knows, which can be read without waiting for the machine.
type progress struct {
	index uint64
	time  int64
	nodes []batch.Progress
}

// newStream returns a stream that tells committed, and the one in c, how long each batch took.
func newStream(c Config, committed func(time.Duration)) *stream {
	s := &stream{clock: c.Clock, born: time.Now(), sender: batch.NewSender(c.ID, rand.Uint64())}
	s.sender.Confirmed = func(firstSent time.Duration) {
		took := time.Since(s.born) - firstSent
		committed(took)
		if c.Committed != nil {
			c.Committed(took)
		}
	}
	s.room.L = &s.mu
	return s
}

// Propose copies commands to the end of this process's stream, together and in order. It returns at once, unless
// several megabytes are already waiting for a quorum. After an error none of them has been taken.
func (r *Replica) Propose(commands ...[]byte) error {
	for _, command := range commands {
		if err := batch.Check(command); err != nil {
			return err
		}
	}
	if err := r.Err(); err != nil {
		return err
	}
	return r.stream.add(commands)
}

func (s *stream) add(commands [][]byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.refusal == nil && s.sender.Full() {
		s.room.Wait()
	}
	if s.refusal != nil {
		return s.refusal
	}
	for _, command := range commands {
		if err := s.sender.Add(command); err != nil {
			return err
		}
	}
	if !s.sender.Busy() {
		s.flush()
	}
	return nil
}

// flush proposes what is due. The caller holds mu, which keeps the entries in order.
func (s *stream) flush() {
	if s.propose == nil {
		return
	}
	now := batch.Instant{Elapsed: time.Since(s.born), Clock: s.clock().UnixMicro()}
	for entry := s.sender.Next(now); entry != nil; entry = s.sender.Next(now) {
		s.propose(entry)
	}
}

func (s *stream) observe(q *batch.Sequencer) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seen = progress{q.Index(), q.Time(), q.Progress(s.seen.nodes[:0])}
	if err := s.sender.Observe(q); err != nil {
		return err
	}
	s.flush()
	if !s.sender.Full() {
		s.room.Broadcast()
	}
	return nil
}

// connect says where entries go. With nil, they go nowhere.
func (s *stream) connect(propose func(entry []byte)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.propose = propose
}

// tick lets time-outs and pulses happen.
func (s *stream) tick(alone bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sender.SetAlone(alone)
	s.flush()
}

func (s *stream) resend() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sender.Resend()
	s.flush()
}

// refuse turns away further commands, and those that wait for room.
func (s *stream) refuse(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refusal = err
	s.room.Broadcast()
}

func (s *stream) ready() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.refusal == nil && s.sender.Ready(time.Since(s.born))
}

func (s *stream) drained() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sender.Drained()
}

func (s *stream) progress() progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.seen
	p.nodes = slices.Clone(p.nodes)
	return p
}
