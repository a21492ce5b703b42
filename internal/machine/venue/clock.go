package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Two wrong clocks can carry the agreed time anywhere, and the schedule with it. A process also has a monotonic clock,
// which counts an outage and no leap. So the venue follows the agreed time only as far as that bears it out.

// LeapLimit is the longest step of the clocks that the exchange follows by itself.
const LeapLimit = batch.FarAhead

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
	if !b.Restarted && !beyondLimit(fresh.stamp-now) {
		k.refuteWith(fresh.stamp)
	}
	return last, &k.readings[i]
}

// refuteWith takes a clock that has run on in step with the exchange. No outage can explain one that was read before it
// and is far ahead: that process was started with a wrong clock.
func (k *clocks) refuteWith(stamp session.Time) {
	for i := range k.readings {
		if r := &k.readings[i]; r.leaps == 0 && r.stamp > stamp+micros(LeapLimit) {
			r.leaps = r.stamp - stamp
		}
	}
}

// uptime returns the group's at the last batch.
func (k *clocks) uptime() (d time.Duration) {
	for _, r := range k.readings {
		d = max(d, r.uptime)
	}
	return d
}

// recent yields the readings of the nodes that have not gone silent.
func (k *clocks) recent(yield func(reading) bool) {
	since := k.uptime() - silenceLimit
	for _, r := range k.readings {
		if r.uptime >= since && !yield(r) {
			return
		}
	}
}

// lead returns how far a time is ahead of every node's clock, or zero if that is no more than their skew explains.
func (k *clocks) lead(now session.Time) session.Time {
	var newest session.Time
	for r := range k.recent {
		newest = max(newest, r.stamp)
	}
	if newest == 0 || now-newest <= micros(outageLimit) {
		return 0
	}
	return now - newest
}

// NodesAtWork returns those that were heard in the last few seconds of work. Edition 1 knows none.
func (v *Venue) NodesAtWork() (nodes []replication.NodeID) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	for r := range v.clocks.recent {
		nodes = append(nodes, r.node)
	}
	return nodes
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
	lead, worked := v.clocks.lead(before), b.Uptime-v.clocks.uptime()
	last, latest := v.clocks.read(b, before)
	v.now = session.Time(b.Time)
	// A clock that is behind the exchange's bears out nothing, and refutes nothing.
	borne := latest.stamp - latest.leaps
	if limit := micros(LeapLimit); v.now > max(before, borne)+limit && borne >= before-limit {
		v.now = max(before, borne)
		v.refuseLeap(session.Time(b.Time) - v.now)
	}
	if lead > 0 {
		// The time cannot go back, and standing still would stop every timer. At half speed the clocks catch up with it.
		v.now = max(v.now, before+micros(worked/2))
		borne = latest.stamp
	}
	v.watchForOutage(b, last, before, borne, lead)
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
