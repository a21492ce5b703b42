package simulation

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const (
	epoch = 1_800_000_000_000_000 // the true time at the start, in Unix microseconds
	// Faults and orders go on for stormLength. Everything must then come to rest within calmLength.
	stormLength = 12 * time.Second
	calmLength  = 30 * time.Second
)

// A world is one run.
type world struct {
	t      *testing.T
	seed   uint64
	random *rand.Rand
	now    time.Duration

	log      log
	nodes    []*node
	traders  []*trader
	operator operator
	dealer   dealer
	weather  weather
	lastConn link.Conn

	digests  map[uint64]venue.Digest // by batch, as the first replica to get there had it
	happened map[happening]bool
	opened   session.Time  // the agreed time of the last opening
	stood    session.Time  // the end of the last time that the log stood still for long
	moved    time.Duration // when it last did not
	batches  uint64
	trace    io.Writer // may be nil
}

// simulate runs a seed to its end, and fails t at the first broken promise.
func simulate(t *testing.T, seed uint64, trace io.Writer) *world {
	w := &world{
		t: t, seed: seed, random: rand.New(rand.NewPCG(seed, 0)), trace: trace,
		digests: map[uint64]venue.Digest{}, happened: map[happening]bool{},
	}
	defer w.close()
	w.log.world, w.weather = w, w.newWeather()
	for id := range pick[replication.NodeID](w, 3, 3, 3, 5) {
		w.nodes = append(w.nodes, w.newNode(id+1))
		w.nodes[id].start()
	}
	for _, s := range seats {
		w.traders = append(w.traders, w.newTrader(s))
	}
	w.operator, w.dealer = w.newOperator(), dealer{world: w}

	for w.storming() {
		w.strike()
		w.step()
	}
	w.calm()
	w.await("every request to be answered", w.tradersAtRest)
	w.await("the dealer to be answered", func() bool { return w.dealer.request == nil })
	w.operator.mayFinish = true
	w.await("the last day to be settled", w.operator.done)
	w.await("trade capture", w.tradesCaptured)
	w.await("every report to arrive", w.tradersAtRest)
	w.await("dead connections to be released", w.noStrayConnections)
	w.check()
	return w
}

func (w *world) storming() bool { return w.now < stormLength }

func (w *world) step() {
	w.now += w.between(time.Millisecond, 15*time.Millisecond)
	w.operator.step()
	w.dealer.step()
	for _, t := range w.traders {
		t.step()
	}
	w.log.step()
	for _, n := range w.nodes {
		n.step()
	}
}

func (w *world) await(what string, condition func() bool) {
	for !condition() {
		if w.now > stormLength+calmLength {
			w.failf("the faults ended %v ago, and we still wait for %s", calmLength, what)
		}
		w.step()
	}
}

// tradersAtRest reports that every trader is logged on, and agrees with every node on both sequence numbers.
func (w *world) tradersAtRest() bool {
	for _, n := range w.nodes {
		if n.process == nil || n.venue.CompID() == "" {
			return false
		}
		for i, state := range slices.DeleteFunc(n.venue.Traders(), func(s venue.TraderState) bool { return s.Trader == desk }) {
			if t := w.traders[i]; !t.loggedOn || state.NextIn != t.nextOut() || state.NextOut != t.nextIn {
				return false
			}
		}
	}
	return true
}

func (w *world) noStrayConnections() bool {
	sessions := 0
	for _, n := range w.nodes {
		if n.process == nil || slices.ContainsFunc(n.lines, func(l *line) bool { return l.traderGone }) {
			return false
		}
		sessions += n.gateway.Stats().Sessions
	}
	return sessions == len(w.traders)
}

func (w *world) close() {
	for _, n := range w.nodes {
		if n.process != nil {
			n.exit()
		}
	}
}

func (w *world) clock() int64 { return epoch + w.now.Microseconds() }

func (w *world) percent(chance int) bool { return w.random.IntN(100) < chance }

func (w *world) between(least, most time.Duration) time.Duration {
	return least + time.Duration(w.random.Int64N(int64(most-least)))
}

func pick[T any](w *world, choices ...T) T { return choices[w.random.IntN(len(choices))] }

func (w *world) tracef(format string, args ...any) {
	if w.trace != nil {
		fmt.Fprintf(w.trace, "%9.3f  %s\n", w.now.Seconds(), fmt.Sprintf(format, args...))
	}
}

func (w *world) note(h happening, who any) {
	w.happened[h] = true
	w.tracef("%v: %s", who, h)
}

func (w *world) failf(format string, args ...any) {
	w.t.Helper()
	w.t.Fatalf("at %.3f s: %s\nreplay: go test ./internal/tests/simulation -run TestSimulation -seed %d",
		w.now.Seconds(), fmt.Sprintf(format, args...), w.seed)
}

func (w *world) must(err error) {
	if err != nil {
		w.t.Helper()
		w.failf("%v", err)
	}
}
