package replication

import "time"

const (
	backoffFactor = 4
	backoffLimit  = 1600 * time.Millisecond
	maxFailures   = 3
	shortSpell    = 10 // election times
	calmTime      = 10 * time.Second
)

// A backoff decides how long a node waits for its leader. It has no clock: times are from any origin.
//
// It judges spells. One begins with a term, or with the return of a lost leader, and ends with the term or the loss of
// the leader. A node without a quorum begins none, since pre-votes raise no term.
type backoff struct {
	least, election time.Duration
	calm            time.Duration // how long commits must be quick before the election time is shortened

	term   uint64
	leader NodeID

	inSpell   bool
	began     time.Duration
	committed bool // in this spell
	failures  int  // spells in a row that were short or committed nothing

	quickSince, quickUntil time.Duration
}

func newBackoff(c Config) backoff {
	// A change takes a node out for a moment, so the followers take turns.
	return backoff{least: c.Election, election: c.Election, calm: calmTime + time.Duration(c.ID%5)*time.Second}
}

// see notes the term and its leader, or zero.
func (b *backoff) see(now time.Duration, term uint64, leader NodeID) {
	newTerm := term > b.term
	if b.inSpell && (newTerm || b.leader != 0 && leader == 0) {
		b.inSpell = false
		handedOver := newTerm && b.leader != 0
		switch {
		case b.committed && now-b.began >= shortSpell*b.election:
			b.failures = 0
		case !b.committed || !handedOver:
			b.failures++
		}
	}
	if !b.inSpell && (newTerm || leader != 0) {
		b.inSpell, b.began, b.committed = true, now, false
	}
	b.term, b.leader, b.quickSince = term, leader, now
}

// leaderDied ends a spell that no longer wait would have saved. If it committed, elections work.
func (b *backoff) leaderDied() {
	if b.inSpell && b.committed {
		b.failures = 0
	}
	b.inSpell = false
}

// commit notes that one of the node's own batches has come back. That takes more trips and fsyncs than a vote does.
func (b *backoff) commit(now, took time.Duration) {
	b.committed, b.quickUntil = true, now
	if took >= b.shorter() {
		b.quickSince = now
	}
}

func (b *backoff) shorter() time.Duration { return max(b.election/backoffFactor, b.least) }

// A distance is the round trip to the furthest voter, over the last two greetings and over the last five.
type distance struct{ lately, always time.Duration }

// wanted returns the election time that a node should have. A leader keeps its own, since a change would unseat it.
// A follower does not wait for elections to fail where the distance says that they would.
func (b *backoff) wanted(self NodeID, d distance) time.Duration {
	outlasts := func(roundTrip, election time.Duration) bool { return roundTrip > election*3/4 }
	longer, follows := max(min(b.election*backoffFactor, backoffLimit), b.least), b.leader != 0 && b.leader != self
	switch {
	case follows && outlasts(d.always, b.election):
		return longer
	case b.leader != 0 && b.quickUntil-b.quickSince >= b.calm:
		if follows && !outlasts(d.always, b.shorter()) {
			return b.shorter()
		}
	case b.failures >= maxFailures, b.failures > 0 && outlasts(d.lately, b.election):
		return longer
	}
	return b.election
}

// adopt starts afresh with another election time.
func (b *backoff) adopt(now, election time.Duration) {
	b.election, b.inSpell, b.failures, b.quickSince = election, false, 0, now
}
