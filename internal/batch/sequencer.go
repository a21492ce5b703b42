package batch

import (
	"math"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/wire"
)

// forgetClock is how long a silent node's last stamp counts. A wrong clock that has left must not vouch for the next.
const forgetClock = time.Minute

// maxStride is the most that one entry adds to the uptime, so that an outage makes no node look silent.
const maxStride = 2 * PulseInterval

// A Sequencer decides which committed entries take effect, and at what time. It is part of the replicated state.
// The zero value is that of a new group.
type Sequencer struct {
	index   uint64
	time    int64
	uptime  time.Duration
	streams []stream // in order of first appearance

	// What the last call of Admit saw. It is not replicated state.
	last  header
	batch Batch
}

// Progress is what the log says of one node.
type Progress struct {
	Node    NodeID
	Applied uint64 // the last batch that the node had applied when it sent its latest entry
	Heard   int64  // the agreed time of that entry
	Live    bool   // that entry came within [Patience]
}

type stream struct {
	node        NodeID
	incarnation uint64
	nonce       uint64
	sequence    uint64 // of the last batch admitted
	behind      bool   // the agreed time fell short of the stamp of the last batch admitted

	// Of the node's latest entry.
	applied uint64
	vouches int64         // the latest time that its clock allows
	heard   int64         // the agreed time
	heardAt time.Duration // the group's uptime
	elapsed time.Duration
	uptime  time.Duration // by this node's count
}

// Admit takes the next committed entry. It returns the batch to apply, valid until the next call, or nil if the entry
// is a claim, a duplicate or out of turn. An entry that cannot be read changes nothing.
func (q *Sequencer) Admit(entry []byte) (*Batch, error) {
	h, commands, err := decode(entry, q.batch.Commands[:0])
	if err != nil {
		return nil, err
	}
	q.last, q.batch.Commands = h, commands
	s := q.open(h.node)
	if h.sequence == 0 {
		// A claim is a compare-and-swap, so one that a dead process left in the network cannot unseat its successor.
		if h.incarnation == s.incarnation+1 {
			s.incarnation, s.nonce, s.sequence = h.incarnation, h.nonce, 0
			s.elapsed = h.elapsed
			q.hear(s, h)
		}
		return nil, nil
	}
	if h.incarnation != s.incarnation || h.sequence != s.sequence+1 {
		return nil, nil
	}
	q.hear(s, h)
	if q.time == 0 {
		return nil, nil // a new group has no time until a second node speaks; the sender will try again
	}
	s.sequence = h.sequence
	s.behind = h.stamp > q.time+MaxSkew.Microseconds()
	q.index++
	q.batch = Batch{
		Index: q.index, Node: h.node, Time: q.time, Uptime: q.uptime, Restarted: h.sequence == 1, Commands: commands,
		Stamp: h.stamp, Elapsed: h.elapsed,
	}
	return &q.batch, nil
}

// Applied follows the machine's taking of a batch. If that has changed the batch's time, the agreed time goes on from there.
func (q *Sequencer) Applied() { q.time = q.batch.Time }

// hear moves the agreed time towards an entry's stamp, as far as another node's clock vouches for it.
func (q *Sequencer) hear(s *stream, h header) {
	stride := min(max(h.elapsed-s.elapsed, 0), maxStride)
	s.uptime = max(s.uptime+stride, q.uptime-maxStride)
	q.uptime = max(q.uptime, s.uptime)

	limit := q.time
	if h.alone {
		limit = math.MaxInt64
	}
	for i := range q.streams {
		other := &q.streams[i]
		if other != s && q.uptime-other.heardAt <= forgetClock {
			limit = max(limit, other.vouches)
		}
	}
	q.time = max(q.time, min(h.stamp, limit))
	s.vouches = h.stamp + MaxSkew.Microseconds() + h.leeway
	s.applied, s.elapsed, s.heard, s.heardAt = h.applied, h.elapsed, q.time, q.uptime
}

func (q *Sequencer) find(node NodeID) *stream {
	for i := range q.streams {
		if q.streams[i].node == node {
			return &q.streams[i]
		}
	}
	return nil
}

func (q *Sequencer) open(node NodeID) *stream {
	if s := q.find(node); s != nil {
		return s
	}
	q.streams = append(q.streams, stream{node: node})
	return &q.streams[len(q.streams)-1]
}

// Index returns the index of the last batch admitted.
func (q *Sequencer) Index() uint64 { return q.index }

// Time returns the agreed time, in Unix microseconds.
func (q *Sequencer) Time() int64 { return q.time }

// Progress appends what is known of each node to list.
func (q *Sequencer) Progress(list []Progress) []Progress {
	list = slices.Grow(list, len(q.streams))
	for i := range q.streams {
		s := &q.streams[i]
		list = append(list, Progress{s.node, s.applied, s.heard, s.heard > 0 && q.uptime-s.heardAt <= Patience})
	}
	return list
}

// Successor returns the sequencer of a new group that carries on from this one's index and time, with other nodes.
func (q *Sequencer) Successor() Sequencer {
	return Sequencer{index: q.index, time: q.time, uptime: q.uptime}
}

// Code writes or reads the sequencer's state.
func (q *Sequencer) Code(c *wire.Coder) {
	if c.Reading() {
		*q = Sequencer{}
	}
	Version(c, format)
	wire.Uint(c, &q.index)
	wire.Int(c, &q.time)
	wire.Int(c, &q.uptime)
	wire.Slice(c, &q.streams, func(c *wire.Coder, s *stream) {
		wire.Uint(c, &s.node)
		wire.Uint(c, &s.incarnation)
		wire.Uint(c, &s.nonce)
		wire.Uint(c, &s.sequence)
		wire.Bool(c, &s.behind)
		wire.Uint(c, &s.applied)
		wire.Int(c, &s.vouches)
		wire.Int(c, &s.heard)
		wire.Int(c, &s.heardAt)
		wire.Int(c, &s.elapsed)
		wire.Int(c, &s.uptime)
	})
}
