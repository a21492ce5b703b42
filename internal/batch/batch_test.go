package batch

import (
	"bytes"
	"errors"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/wire"
)

// A bench is a sender and its sequencer, with the log in the test's hands.
type bench struct {
	*Sender
	t   *testing.T
	q   *Sequencer
	now Instant
}

// join returns a registered sender.
func join(t *testing.T, q *Sequencer, node NodeID, alone bool) *bench {
	b := &bench{NewSender(node, q.Index()+1), t, q, instant(0)}
	b.SetAlone(alone)
	assert.OK(t, b.Observe(q))
	b.commit(b.want(1)[0])
	return b
}

// solo returns the sender of a group of one, whose first pulse has come back.
func solo(t *testing.T) *bench {
	b := join(t, new(Sequencer), 1, true)
	if first := b.commit(b.want(1)[0]); !first.Restarted || first.Index != 1 || first.Time != epoch {
		t.Fatalf("the first batch is %+v", first)
	}
	return b
}

// want returns the entries that are due, of which there must be n.
func (b *bench) want(n int) (entries [][]byte) {
	b.t.Helper()
	for entry := b.Next(b.now); entry != nil; entry = b.Next(b.now) {
		entries = append(entries, bytes.Clone(entry))
	}
	if len(entries) != n {
		b.t.Fatalf("%d entries are due at %v, want %d", len(entries), b.now.Elapsed, n)
	}
	return entries
}

func (b *bench) commit(entry []byte) *Batch {
	batch, err := b.q.Admit(entry)
	assert.OK(b.t, err)
	assert.OK(b.t, b.Observe(b.q))
	return batch
}

func (b *bench) send(command string, due int) [][]byte {
	b.t.Helper()
	assert.OK(b.t, b.Add([]byte(command)))
	return b.want(due)
}

// pulse commits a pulse with the clock at an offset from the epoch, and returns the agreed time likewise.
func (b *bench) pulse(clock time.Duration) time.Duration {
	b.now = Instant{b.now.Elapsed + Patience, instant(clock).Clock}
	return time.Duration(b.commit(b.want(1)[0]).Time-epoch) * time.Microsecond
}

func TestSendsAtOnceWhenIdleAndGathersWhenBusy(t *testing.T) {
	b := solo(t)
	first := b.send("a", 1)
	second := b.send("b", 1)
	b.send("c", 0)
	b.send("d", 0)
	b.commit(first[0])
	third := b.want(1)
	b.commit(second[0])
	if got := bytes.Join(b.commit(third[0]).Commands, nil); string(got) != "cd" {
		t.Errorf("the third batch holds %q", got)
	}
}

func TestEntriesAndBacklogAreBounded(t *testing.T) {
	b := solo(t)
	added := 0
	for ; !b.Full(); added++ {
		assert.OK(t, b.Add(make([]byte, 1022)))
	}
	if size := len(b.want(2)[0]); added != 4096 || size < maxBody || size > maxBody+64 {
		t.Errorf("%d KiB filled the backlog, and the first entry has %d bytes", added, size)
	}
	if err := b.Add(make([]byte, MaxCommand+1)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("an oversized command gave %v", err)
	}
}

func TestGapCausesOneResendAtOnce(t *testing.T) {
	b := solo(t)
	b.send("lost", 1)
	second := b.send("early", 1)[0]
	if b.commit(second) != nil {
		t.Fatal("a batch was admitted out of turn")
	}
	b.want(2)
	b.commit(second)
	b.want(0)
}

func TestANewProcessWhoseClockIsFarAheadLetsTheOthersSpeakFirst(t *testing.T) {
	b := &bench{NewSender(2, 7), t, solo(t).q, instant(0)}
	b.now.Clock += 2 * FarAhead.Microseconds()
	assert.OK(t, b.Observe(b.q))
	b.commit(b.want(1)[0])
	b.send("waits", 0)
	b.now.Elapsed += firstWord
	assert.Equal(t, "it is the first batch", b.commit(b.want(1)[0]).Restarted, true)
}

func TestTimeOutAndPulse(t *testing.T) {
	b := solo(t)
	b.now = instant(PulseInterval - 1)
	b.want(0)
	b.now = instant(PulseInterval)
	b.want(1)
	b.now = instant(PulseInterval + firstTimeout - 1)
	b.want(0)
	b.now = instant(PulseInterval + firstTimeout)
	if pulse := b.commit(b.want(1)[0]); len(pulse.Commands) > 0 || pulse.Restarted {
		t.Errorf("the pulse is %+v", pulse)
	}
}

func TestFreezeEndsReadiness(t *testing.T) {
	b := solo(t)
	before := b.send("a", 1)[0]
	if !b.Ready(Patience-1) || b.Ready(Patience) {
		t.Error("readiness does not last exactly as long as patience")
	}
	b.now = instant(time.Minute)
	b.want(1)
	b.commit(before)
	if b.Ready(time.Minute) {
		t.Error("a batch from before the freeze made the node ready")
	}
	b.commit(b.want(1)[0])
	if !b.Ready(time.Minute) {
		t.Error("a fresh pulse did not make the node ready")
	}
}

func TestOldProcessIsFencedOff(t *testing.T) {
	old := solo(t)
	delayed := old.send("a", 1)[0]
	if join(t, old.q, 1, true).commit(delayed) != nil {
		t.Error("a batch of the old process was admitted")
	}
	if err := old.Observe(old.q); !errors.Is(err, ErrSuperseded) {
		t.Errorf("the old process learned %v", err)
	}
}

func TestAgreedTime(t *testing.T) {
	const day = 24 * time.Hour
	q := new(Sequencer)
	nodes := []*bench{join(t, q, 1, false), join(t, q, 2, false), join(t, q, 3, false)}
	for _, step := range []struct {
		why         string
		node        int
		clock, want time.Duration
		ready       bool
	}{
		{"an ordinary stamp", 0, time.Second, time.Second, true},
		{"a slow clock", 1, -day, time.Second, true},
		{"first after an outage", 0, day, time.Second, false},
		{"second after an outage", 1, day, day, true},
		{"a fast clock, whose node then leaves", 2, 9 * day, day + MaxSkew, false},
		{"some time later", 1, day + time.Minute, day + time.Minute, true},
		{"the next fast clock", 0, 9 * day, day + time.Minute + MaxSkew, false},
	} {
		b := nodes[step.node]
		if step.why == "some time later" {
			for i := range 2*forgetClock/PulseInterval + 2 {
				nodes[i%2].pulse(day + min(i*PulseInterval/2, time.Minute))
			}
		}
		if got, ready := b.pulse(step.clock), b.Ready(b.now.Elapsed); got != step.want || ready != step.ready {
			t.Errorf("%s: time %v and readiness %v, want %v and %v", step.why, got, ready, step.want, step.ready)
		}
	}
	if got := solo(t).pulse(day); got != day {
		t.Errorf("a group of one reached %v", got)
	}
}

func TestClocksThatRunFast(t *testing.T) {
	for _, c := range []struct {
		why   string
		paces [3]time.Duration
		want  time.Duration // the pace of the agreed time
	}{
		{"all of them, as in a demo", [3]time.Duration{3600, 3600, 3600}, 3600},
		{"one of them, which is wrong", [3]time.Duration{1, 3600, 1}, 1},
	} {
		q := new(Sequencer)
		nodes := []*bench{join(t, q, 1, false), join(t, q, 2, false), join(t, q, 3, false)}
		const length = 20 * time.Second
		for range length / PulseInterval {
			for i, b := range nodes {
				elapsed := b.now.Elapsed + PulseInterval
				b.now = Instant{elapsed, instant(elapsed * c.paces[i]).Clock}
				b.commit(b.want(1)[0])
			}
		}
		if ahead := time.Duration(q.Time()-epoch)*time.Microsecond - length*c.want; ahead < 0 || ahead > MaxSkew {
			t.Errorf("%s: the agreed time is %v ahead", c.why, ahead)
		}
		for i, p := range q.Progress(nil) {
			if ready := nodes[i].Ready(length); !p.Live || ready != (c.paces[i] == c.want) {
				t.Errorf("%s: node %d is live: %v, and ready: %v", c.why, p.Node, p.Live, ready)
			}
		}
		if q.uptime != length {
			t.Errorf("%s: the uptime is %v, want %v", c.why, q.uptime, length)
		}
	}
}

func TestOutageIsNotUptime(t *testing.T) {
	b := solo(t)
	b.now = instant(time.Hour)
	if got := b.commit(b.want(1)[0]).Uptime; got != maxStride {
		t.Errorf("the uptime is %v, want %v", got, maxStride)
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	b, command := solo(t), make([]byte, 64)
	allocations := testing.AllocsPerRun(100, func() {
		for range 100 {
			assert.OK(t, b.Add(command))
		}
		b.commit(b.Next(b.now))
	})
	if allocations > 0 {
		t.Errorf("a batch costs %v allocations", allocations)
	}
}

func TestFormatOne(t *testing.T) {
	entry := solo(t).send("a", 1)[0]
	if want := "\x01\x01\x01\x02\x00\x80\x80\xc4\x89\xe5\xc5\xb2\x06\x00\x00\x01\x01\x01a"; string(entry) != want {
		t.Errorf("the entry is %q, want %q", entry, want)
	}
	entry[0]++
	if _, err := new(Sequencer).Admit(entry); !errors.Is(err, ErrNewerFormat) {
		t.Errorf("a newer entry gave %v", err)
	}
}

func FuzzAdmit(f *testing.F) {
	f.Add([]byte{})
	f.Add([]byte{1, 1, 1, 2, 0, 2, 1, 1, 5, 'a'})
	f.Fuzz(func(t *testing.T, entry []byte) {
		q := solo(t).q
		before := encode(q)
		_, err := q.Admit(entry)
		if err != nil && !errors.Is(err, wire.ErrMalformed) && !errors.Is(err, ErrNewerFormat) {
			t.Errorf("unexpected error %v", err)
		}
		if err != nil && !bytes.Equal(before, encode(q)) || q.Time() < epoch {
			t.Error("a bad entry changed the state, or the time ran backwards")
		}
	})
}
