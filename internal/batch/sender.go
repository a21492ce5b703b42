package batch

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/wire"
)

// A sender that sees no progress proposes again after firstTimeout, and then less and less often.
const (
	firstTimeout = 100 * time.Millisecond
	lastTimeout  = 400 * time.Millisecond
)

// A new process whose clock is over FarAhead past the last batch's time leaves the running ones firstWord to speak
// first. Their monotonic clocks tell an outage from a wrong clock, which its own cannot.
const (
	FarAhead  = time.Minute
	firstWord = PulseInterval + lastTimeout
)

var (
	// ErrTooLarge reports a command longer than [MaxCommand].
	ErrTooLarge = errors.New("command too large")
	// ErrSuperseded reports that a later process has taken over this node's stream.
	ErrSuperseded = errors.New("another process runs under this node's id: stop one of them")
)

// An Instant is a reading of a node's two clocks.
type Instant struct {
	Elapsed time.Duration // monotonic, from any origin; it drives time-outs and pulses
	Clock   int64         // Unix microseconds, possibly wrong; it is stamped on entries
}

// A Sender is one process's end of its stream. It is not safe for concurrent use.
type Sender struct {
	// Confirmed, if set, hears when each batch that has been applied was first sent.
	Confirmed func(firstSent time.Duration)

	header            // of the next entry
	registered bool   // the claim to header.incarnation has won
	confirmed  uint64 // the sequence number of the last batch applied

	queue   []parcel // unapplied batches, oldest first
	sealed  int      // how many of them have been proposed, and so can no longer grow
	sent    int      // how many have been proposed in this round; the claim counts as one
	backlog int      // their bytes
	spare   [][]byte
	entry   []byte

	timeout    time.Duration
	resendAt   time.Duration
	pulseAt    time.Duration
	readyUntil time.Duration

	newLeader  bool          // since the last call of Next
	waitUntil  time.Duration // how long commands may wait for another node's clock
	vouched    int64         // the latest time that another node's clock allows
	lastTime   int64         // of the last batch
	quietUntil time.Duration // see firstWord

	paced Instant // when the clock's pace was last measured
	gain  int64   // what it then gained on real time in MaxSkew
}

type parcel struct {
	body      []byte
	firstSent time.Duration
}

// NewSender returns the sender of a new process. The nonce must be random, so that it differs from that of any
// earlier process of the node.
func NewSender(node NodeID, nonce uint64) *Sender {
	return &Sender{header: header{node: node, nonce: nonce, incarnation: 1}, timeout: firstTimeout}
}

// SetAlone says whether this node is the group's only voter, whose clock needs no second opinion.
func (s *Sender) SetAlone(alone bool) { s.alone = alone }

// Check returns the error that [Sender.Add] would give for a command.
func Check(command []byte) error {
	if len(command) > MaxCommand {
		return fmt.Errorf("%w: %d bytes, and the limit is %d", ErrTooLarge, len(command), MaxCommand)
	}
	return nil
}

// Add copies a command to the end of the stream.
func (s *Sender) Add(command []byte) error {
	if err := Check(command); err != nil {
		return err
	}
	if len(s.queue) == s.sealed || len(s.queue[len(s.queue)-1].body)+len(command) > maxBody {
		s.grow()
	}
	p := &s.queue[len(s.queue)-1]
	c := wire.Writer(p.body)
	wire.Bytes(&c, &command)
	s.backlog += len(c.Buffer()) - len(p.body)
	p.body = c.Buffer()
	return nil
}

func (s *Sender) grow() {
	var p parcel
	if n := len(s.spare); n > 0 {
		p.body, s.spare = s.spare[n-1], s.spare[:n-1]
	}
	s.queue = append(s.queue, p)
}

// Full reports that the caller should wait before it adds more.
func (s *Sender) Full() bool { return s.backlog >= maxBacklog }

// Busy reports that a new command must wait for a commit, so the caller may save itself a call of [Sender.Next].
func (s *Sender) Busy() bool { return s.sent >= window }

// Drained reports that every command added has been applied.
func (s *Sender) Drained() bool { return s.backlog == 0 }

// Ready reports that a batch sent within [Patience] has come back with a current time. The node then has a quorum,
// and has applied everything committed before that batch.
func (s *Sender) Ready(elapsed time.Duration) bool { return elapsed < s.readyUntil }

// Resend makes [Sender.Next] propose every unapplied batch again, to a new leader.
func (s *Sender) Resend() {
	s.newLeader = true
	s.rewind()
}

func (s *Sender) rewind() {
	s.sent = 0
	s.round++
}

// Next returns an entry to propose, valid until the next call, or nil. Call it until it returns nil.
func (s *Sender) Next(now Instant) []byte {
	s.measurePace(now)
	if s.newLeader {
		s.newLeader, s.waitUntil = false, now.Elapsed+lastTimeout
	}
	if s.sent > 0 && now.Elapsed >= s.resendAt {
		s.timeout = min(2*s.timeout, lastTimeout)
		s.rewind()
	}
	if !s.registered {
		if s.sent > 0 {
			return nil
		}
		return s.send(now, 0, nil)
	}
	if now.Elapsed < s.quietUntil {
		return nil
	}
	if len(s.queue) == 0 && now.Elapsed >= s.pulseAt {
		s.grow()
	}
	if s.sent >= min(len(s.queue), window) {
		return nil
	}
	p := &s.queue[s.sent]
	if len(p.body) > 0 && s.awaitsClock(now) {
		return nil
	}
	if s.sent == s.sealed {
		s.sealed++
		p.firstSent, s.pulseAt = now.Elapsed, now.Elapsed+PulseInterval
	}
	return s.send(now, s.confirmed+uint64(s.sent)+1, p.body)
}

// awaitsClock reports that an outage has just ended, and no other node has spoken yet. The first batch then gets the
// time from before the outage, so commands leave that place to a pulse, if one comes soon.
func (s *Sender) awaitsClock(now Instant) bool {
	return now.Elapsed < s.waitUntil && !s.alone && now.Clock > s.vouched+Patience.Microseconds()
}

// measurePace sets the leeway of a clock that runs fast. It takes the lesser of two measures, so a step is no pace.
func (s *Sender) measurePace(now Instant) {
	passed := now.Elapsed - s.paced.Elapsed
	if passed < PulseInterval && s.paced.Clock != 0 {
		return
	}
	var gain int64
	if s.paced.Clock != 0 {
		gain = (now.Clock - s.paced.Clock - passed.Microseconds()) / passed.Milliseconds() * MaxSkew.Milliseconds()
	}
	s.leeway, s.gain, s.paced = max(min(gain, s.gain), 0), gain, now
}

func (s *Sender) send(now Instant, sequence uint64, body []byte) []byte {
	s.sent++
	s.resendAt = now.Elapsed + s.timeout
	s.sequence, s.stamp, s.elapsed = sequence, now.Clock, now.Elapsed
	c := wire.Writer(s.entry[:0])
	s.code(&c)
	s.entry = c.Buffer()
	s.entry = append(s.entry, body...)
	return s.entry
}

// Observe learns from the local sequencer what has been applied, and what has been lost on the way.
func (s *Sender) Observe(q *Sequencer) error {
	if s.applied != q.index {
		s.applied, s.lastTime = q.index, q.time
	}
	s.vouched = 0
	for i := range q.streams {
		if other := &q.streams[i]; other.node != s.node {
			s.vouched = max(s.vouched, other.vouches)
		}
	}
	own := q.find(s.node)
	if own == nil {
		return nil
	}
	if !s.registered {
		s.register(own)
		return nil
	}
	if own.incarnation != s.incarnation {
		return ErrSuperseded
	}
	if own.sequence > s.confirmed {
		s.confirm(own)
	}
	seen := &q.last
	if seen.node == s.node && seen.incarnation == s.incarnation && seen.round == s.round &&
		seen.sequence > own.sequence+1 {
		s.rewind()
	}
	return nil
}

func (s *Sender) register(own *stream) {
	switch {
	case own.incarnation < s.incarnation:
		return
	case own.incarnation == s.incarnation && own.nonce == s.nonce:
		s.registered = true
		if !s.alone && s.lastTime != 0 && s.stamp > s.lastTime+FarAhead.Microseconds() {
			s.quietUntil = s.elapsed + firstWord
		}
	default:
		s.incarnation = own.incarnation + 1
	}
	s.sent, s.timeout = 0, firstTimeout
}

// confirm lets go of the batches that have been applied.
func (s *Sender) confirm(own *stream) {
	n := int(own.sequence - s.confirmed)
	if !own.behind {
		// It may be the first copy that came back, so only the first sending proves anything.
		s.readyUntil = s.queue[n-1].firstSent + Patience
	}
	for _, p := range s.queue[:n] {
		s.backlog -= len(p.body)
		if s.Confirmed != nil {
			s.Confirmed(p.firstSent)
		}
		if cap(p.body) <= 2*maxBody {
			s.spare = append(s.spare, p.body[:0])
		}
	}
	s.queue = slices.Delete(s.queue, 0, n)
	s.confirmed, s.sealed, s.sent, s.timeout = own.sequence, s.sealed-n, max(s.sent-n, 0), firstTimeout
}
