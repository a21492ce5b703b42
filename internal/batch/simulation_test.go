package batch

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/wire"
)

const epoch = 1_800_000_000_000_000 // the true time at which each test starts

func instant(elapsed time.Duration) Instant {
	return Instant{Elapsed: elapsed, Clock: epoch + elapsed.Microseconds()}
}

func encode(q *Sequencer) []byte {
	c := wire.Writer(nil)
	q.Code(&c)
	return c.Buffer()
}

func load(t *testing.T, q *Sequencer, state []byte) {
	c := wire.Reader(state)
	q.Code(&c)
	assert.OK(t, c.Finish())
}

// A process is a sender, and a replica that follows the log at its own pace.
type process struct {
	node        NodeID
	life, added int
	skew        time.Duration
	sender      *Sender
	replica     Sequencer
	read        int
}

// A world is three processes and a log that mistreats their proposals.
type world struct {
	t         *testing.T
	random    *rand.Rand
	now       time.Duration
	processes []*process
	network   [][]byte
	log       [][]byte

	judge       Sequencer // reads each entry as it is committed
	time        int64
	life, count [4]int // by node: the latest process to have had a command applied, and how many
	restarted   [4]bool
}

func (w *world) restart(p *process) {
	*p = process{node: p.node, life: p.life + 1, skew: p.skew, sender: NewSender(p.node, w.random.Uint64())}
	if w.random.IntN(2) == 0 {
		w.snapshot(p)
	}
}

func (w *world) snapshot(p *process) {
	load(w.t, &p.replica, encode(&w.judge))
	p.read = len(w.log)
	assert.OK(w.t, p.sender.Observe(&p.replica))
}

func (w *world) propose(p *process) {
	now := instant(w.now)
	now.Clock += p.skew.Microseconds()
	for entry := p.sender.Next(now); entry != nil; entry = p.sender.Next(now) {
		w.network = append(w.network, bytes.Clone(entry))
	}
}

func (w *world) follow(p *process, entries int) {
	for ; entries > 0 && p.read < len(w.log); entries, p.read = entries-1, p.read+1 {
		_, err := p.replica.Admit(w.log[p.read])
		assert.OK(w.t, err)
		assert.OK(w.t, p.sender.Observe(&p.replica))
		w.propose(p)
	}
}

func (w *world) commit(entry []byte) {
	w.log = append(w.log, entry)
	b, err := w.judge.Admit(entry)
	assert.OK(w.t, err)
	if b == nil {
		return
	}
	if b.Time < w.time || b.Time > instant(w.now+MaxSkew).Clock {
		w.t.Fatalf("the time went from %d to %d at %d", w.time, b.Time, instant(w.now).Clock)
	}
	w.time = b.Time
	w.restarted[b.Node] = w.restarted[b.Node] || b.Restarted
	for _, command := range b.Commands {
		if w.restarted[b.Node] {
			var life int
			if _, err := fmt.Sscan(string(command), &life); err != nil || life <= w.life[b.Node] {
				w.t.Fatalf("node %d went from process %d to %q", b.Node, w.life[b.Node], command)
			}
			w.life[b.Node], w.count[b.Node], w.restarted[b.Node] = life, 0, false
		}
		if want := fmt.Sprint(w.life[b.Node], w.count[b.Node]); string(command) != want {
			w.t.Fatalf("node %d applied %q, want %q", b.Node, command, want)
		}
		w.count[b.Node]++
	}
}

// mistreat commits, doubles or drops a proposal. It prefers recent ones, so that some are delayed for very long.
func (w *world) mistreat() {
	i := len(w.network) - 1 - w.random.IntN(min(len(w.network), 4))
	if w.random.IntN(10) == 0 {
		i = w.random.IntN(len(w.network))
	}
	fate := w.random.IntN(10)
	if fate > 0 {
		w.commit(w.network[i])
	}
	if fate < 8 {
		w.network = slices.Delete(w.network, i, i+1)
	}
}

func (w *world) step() {
	w.now += time.Duration(w.random.IntN(5000)) * time.Microsecond
	p := w.processes[w.random.IntN(len(w.processes))]
	switch roll := w.random.IntN(300); {
	case roll == 0:
		w.restart(p)
	case roll < 4:
		w.snapshot(p)
	case roll < 8:
		p.sender.Resend()
	case roll < 100:
		assert.OK(w.t, p.sender.Add(fmt.Append(nil, p.life, p.added)))
		p.added++
	case roll < 200:
		w.follow(p, 1+w.random.IntN(40))
	case len(w.network) > 0:
		w.mistreat()
	}
	w.propose(p)
}

// heal runs a faultless log for some seconds.
func (w *world) heal() {
	for range 300 {
		w.now += 10 * time.Millisecond
		for _, entry := range w.network {
			w.commit(entry)
		}
		w.network = nil
		for _, p := range w.processes {
			w.follow(p, len(w.log))
			w.propose(p)
		}
	}
}

func TestEachCommandAppliesOnceAndInOrder(t *testing.T) {
	seeds := uint64(300)
	if testing.Short() {
		seeds = 30
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			w := &world{t: t, random: rand.New(rand.NewPCG(seed, 0))}
			for i, skew := range []time.Duration{0, 0, time.Duration(int(seed%3)-1) * time.Hour} {
				w.processes = append(w.processes, &process{node: NodeID(i + 1), skew: skew})
				w.restart(w.processes[i])
			}
			for range 3000 {
				w.step()
			}
			w.heal()
			for _, p := range w.processes {
				if p.added > 0 && (w.life[p.node] != p.life || w.count[p.node] != p.added) || !p.sender.Drained() {
					t.Errorf("node %d had %d of %d commands applied", p.node, w.count[p.node], p.added)
				}
				if ready := p.sender.Ready(w.now); ready != (p.skew <= 0) {
					t.Errorf("node %d, whose clock is off by %v, has readiness %v", p.node, p.skew, ready)
				}
				if !bytes.Equal(encode(&p.replica), encode(&w.judge)) {
					t.Errorf("node %d's sequencer differs", p.node)
				}
			}
			if lag := instant(w.now).Clock - w.time; lag > MaxSkew.Microseconds() {
				t.Errorf("the agreed time is %d µs behind", lag)
			}
		})
	}
}
