package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Two wrong clocks can carry the agreed time anywhere, and the schedule with it. A process also has a monotonic clock,
// which counts an outage and no leap. So the venue follows the agreed time only as far as that bears it out.

// LeapLimit is the longest step of the clocks that the exchange follows by itself.
const LeapLimit = time.Minute

// A reading is a node's clocks at its last batch.
type reading struct {
	node    replication.NodeID
	stamp   session.Time
	elapsed time.Duration // monotonic
	uptime  time.Duration // the group's
	leaps   session.Time  // of its clock, since that last agreed with the exchange
}

type clocks struct {
	readings []reading
	leapt    bool // and the operator has neither set the clock nor resumed the schedule since
}

func (k *clocks) code(c *wire.Coder) {
	wire.Slice(c, &k.readings, func(c *wire.Coder, r *reading) {
		wire.Uint(c, &r.node)
		wire.Int(c, &r.stamp)
		wire.Int(c, &r.elapsed)
		wire.Int(c, &r.uptime)
		wire.Int(c, &r.leaps)
	})
	wire.Bool(c, &k.leapt)
}

func beyondLimit(t session.Time) bool { return max(t, -t) > micros(LeapLimit) }

// read notes a batch's clocks, and returns its node's last reading, or the same one after a restart.
func (k *clocks) read(b *replication.Batch, now session.Time) (last reading, latest *reading) {
	i := slices.IndexFunc(k.readings, func(r reading) bool { return r.node == b.Node })
	fresh := reading{node: b.Node, stamp: session.Time(b.Stamp), elapsed: b.Elapsed, uptime: b.Uptime}
	if i < 0 {
		i, k.readings = len(k.readings), append(k.readings, fresh)
	}
	if last = k.readings[i]; b.Restarted {
		last = fresh
	}
	if beyondLimit(fresh.stamp - now) {
		fresh.leaps = last.leaps
		if step := fresh.stamp - last.stamp - micros(fresh.elapsed-last.elapsed); beyondLimit(step) {
			fresh.leaps += step
		} else if b.Restarted && k.leapt {
			fresh.leaps = fresh.stamp - now
		} else if fresh.leaps == 0 && beyondLimit(last.stamp-now) {
			fresh.leaps = k.leapsAt(fresh.stamp)
		}
	}
	k.readings[i] = fresh
	return last, &k.readings[i]
}

// leapsAt is for a clock with no reading from before a leap. If it agrees with one that has leapt, it has leapt too.
func (k *clocks) leapsAt(stamp session.Time) session.Time {
	for _, r := range k.readings {
		if r.leaps != 0 && !beyondLimit(stamp-r.stamp) {
			return r.leaps
		}
	}
	return 0
}

// stampOf returns a node's clock at its last batch, or zero.
func (k *clocks) stampOf(node replication.NodeID) session.Time {
	if i := slices.IndexFunc(k.readings, func(r reading) bool { return r.node == node }); i >= 0 {
		return k.readings[i].stamp
	}
	return 0
}

// keepTime moves the time on to a batch's, unless that has leapt.
func (v *Venue) keepTime(b *replication.Batch) {
	before := v.now
	last, latest := v.clocks.read(b, before)
	v.now = session.Time(b.Time)
	// A clock that is behind the exchange's bears out nothing, and refutes nothing.
	borne := latest.stamp - latest.leaps
	if limit := micros(LeapLimit); v.now > max(before, borne)+limit && borne >= before-limit {
		v.now = max(before, borne)
		v.refuseLeap(session.Time(b.Time) - v.now)
	}
	v.watchForOutage(b, last, before, borne)
}

func (v *Venue) refuseLeap(by session.Time) {
	if v.clocks.leapt {
		return
	}
	v.clocks.leapt = true
	v.resultOf(v.runUnchecked(byItself, &session.HoldSchedule{}))
	v.note(byItself, "the nodes' clocks leapt %s ahead: the exchange keeps its own time, and holds the schedule",
		(time.Duration(by) * time.Microsecond).Round(time.Second))
}

// ClocksLeapt reports whether the exchange has refused a leap, and waits for its operator.
func (v *Venue) ClocksLeapt() bool {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.clocks.leapt
}

// setClock takes the clock of the node that proposed the command.
func (v *Venue) setClock(by journal.Author, c *session.SetClock) Result {
	before := v.now
	v.now = cmp.Or(v.stamp, v.now)
	result := v.command(by, c)
	if result.Refusal() != nil {
		v.now = before
		return result
	}
	v.clocks.leapt = false
	for i := range v.clocks.readings {
		v.clocks.readings[i].leaps = 0
	}
	if v.now < before {
		v.turnBack()
	}
	return result
}

// turnBack leaves no timer waiting for the wrong time.
func (v *Venue) turnBack() {
	v.timersAt, v.outage.end = 0, min(v.outage.end, v.now)
	for _, t := range v.traders {
		v.planReset(t)
		t.cancelAt = min(t.cancelAt, v.now+micros(t.Grace))
		for i := range t.lines {
			t.lines[i].cutoff.at = min(t.lines[i].cutoff.at, v.now)
		}
	}
	for _, r := range v.approvals.waiting {
		r.Lapses = min(r.Lapses, v.now+micros(RequestLife))
	}
	for i := range v.approvals.recovered {
		r := &v.approvals.recovered[i]
		r.until = min(r.until, v.now+micros(Probation))
	}
}
