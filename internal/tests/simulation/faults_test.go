package simulation

import "time"

// A happening is a fault, or a hard case that faults lead to.
type happening string

const (
	proposalDropped   happening = "proposal dropped"
	proposalDoubled   happening = "proposal doubled"
	proposalOvertaken happening = "proposal overtaken"
	leaderLost        happening = "leader lost"
	crashed           happening = "crashed"
	allCrashed        happening = "all crashed"
	stoppedCleanly    happening = "stopped cleanly"
	frozen            happening = "frozen"
	cutOff            happening = "cut off from the log"
	clocksLeapt       happening = "leapt a day ahead"
	leapRefused       happening = "refused a leap"
	outageEnded       happening = "paused after an outage"
	clockSet          happening = "clock set"
	lineBroken        happening = "connection broken"
	checkpointed      happening = "checkpointed"
	resumed           happening = "resumed from a checkpoint"
	installed         happening = "snapshot installed"
	installTorn       happening = "crashed while installing a snapshot"
	quorumLost        happening = "let its traders go"
	requestResent     happening = "resent a request"
	reportResent      happening = "was resent a report"
	dealRepeated      happening = "had a request known again"
	actionRepeated    happening = "was given an earlier result"
	logonRefused      happening = "had its Logon refused"
	fillRepeated      happening = "was sent a fill that it had passed over"
	numbersReset      happening = "had its numbers reset"
	staleRefused      happening = "had a stale request refused"
	traded            happening = "traded"
	busted            happening = "had a trade busted"
	reopened          happening = "reopened trading"
	depositReversed   happening = "had a deposit reversed"
	paymentVoided     happening = "had a payment voided"
	claimRepaid       happening = "had a claim repaid"
	swapped           happening = "charged a swap"
	stoppedOut        happening = "stopped an account out"
	lossCovered       happening = "covered a stop-loss"
	absentCancelled   happening = "cancelled on disconnect"
)

var hardCases = []happening{
	busted, reopened, depositReversed, paymentVoided, claimRepaid, swapped, stoppedOut, lossCovered,
	proposalDropped, proposalDoubled, proposalOvertaken, leaderLost, crashed, allCrashed, stoppedCleanly, frozen, cutOff,
	clocksLeapt, leapRefused, outageEnded,
	clockSet, lineBroken, checkpointed, resumed, installed, installTorn, quorumLost, requestResent, reportResent,
	actionRepeated, dealRepeated, logonRefused, fillRepeated, numbersReset, staleRefused, traded, absentCancelled,
}

// goodClock is how far from the true time a clock that is not wrong may be.
const goodClock = 200 * time.Millisecond

// weather is how rough a run is. Seeds differ in it, since constant faults hide those bugs that need progress.
type weather struct {
	mishaps    int           // the percentage of proposals that meet with each kind
	interval   time.Duration // between faults, at most
	end        time.Duration // of faults; an early one leaves their marks for the checks to find
	snapshots  int           // the chance, in per cent, that a node which lags is sent one
	wrongClock int           // the one node whose clock may be wrong
	leaps      bool          // in place of that, most clocks leap together
	slowness   time.Duration // of every commit, as with slow disks or distant nodes
	next       time.Duration
}

func (w *world) newWeather() weather {
	return weather{
		mishaps:    pick(w, 0, 2, 5, 15),
		interval:   pick(w, 400*time.Millisecond, time.Second, 2*time.Second),
		end:        min(w.between(2*time.Second, 2*stormLength), stormLength),
		snapshots:  pick(w, 5, 25, 100),
		wrongClock: w.random.IntN(3),
		leaps:      w.percent(25),
		slowness:   pick(w, 0, 0, 0, 100*time.Millisecond, 300*time.Millisecond),
	}
}

// strike causes a fault, if one is due.
func (w *world) strike() {
	if w.now < w.weather.next || w.now > w.weather.end {
		return
	}
	w.weather.next = w.now + w.between(0, w.weather.interval)
	n := pick(w, w.nodes...)
	// Most faults are over before anybody gives up. The others outlast every time-out.
	until := w.now + w.between(0, pick(w, 300*time.Millisecond, time.Second, time.Second, 4*time.Second))
	switch roll := w.random.IntN(100); {
	case roll < 10:
		pick(w, w.traders...).breakLine()
	case roll < 11:
		w.note(leaderLost, "log")
		w.log.electedAt = w.now + w.between(3*time.Second, 6*time.Second)
	case roll < 22:
		w.note(leaderLost, "log")
		w.log.electedAt = until
	case roll < 30 && w.weather.leaps:
		w.note(clocksLeapt, "all clocks but one")
		for _, other := range w.nodes {
			// A process that starts with a wrong clock has nothing to tell that by.
			if other != n && other.process != nil && other.listening {
				other.leaptUntil = until
			}
		}
	case roll < 30:
		n = w.nodes[w.weather.wrongClock]
		n.skew = pick(w, 0, 1500*time.Millisecond, 30*time.Second, time.Hour) * pick[time.Duration](w, -1, 1)
		w.note(clockSet, n)
	case roll < 32:
		w.note(allCrashed, "nodes")
		for _, n := range w.nodes {
			n.crash(w.now + w.between(0, time.Second))
		}
	case n.process == nil:
	case roll < 44:
		n.crash(until)
	case roll < 50:
		n.stopAt, n.startAt = w.now+time.Second, until
	case roll < 60:
		w.note(frozen, n)
		n.thawAt = until
	case roll < 88:
		w.note(cutOff, n)
		n.deafUntil = until
		if w.percent(50) { // otherwise its proposals still commit, and it does not learn of it
			n.muteUntil = until
		}
	default:
		n.RequestCheckpoint()
	}
	// Logons are at their most delicate in the midst of another fault.
	for w.percent(40) {
		pick(w, w.traders...).breakLine()
	}
}

// calm ends the faults that would not end by themselves.
func (w *world) calm() {
	w.tracef("calm")
	w.weather.mishaps, w.weather.slowness, w.nodes[w.weather.wrongClock].skew = 0, 0, 0
}
