package replication

import (
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const ms = time.Millisecond

// A history feeds a backoff of node 5, and follows its advice.
type history struct {
	backoff
	t   *testing.T
	now time.Duration
}

func newHistory(t *testing.T, election time.Duration) *history {
	return &history{backoff: newBackoff(Config{ID: 5, Election: election}), t: t}
}

// elect starts a term that lasts for a time. If took is not zero, a batch commits every 100 ms.
func (h *history) elect(leader NodeID, lasts, took time.Duration) {
	h.see(h.now, h.term+1, 0)
	h.see(h.now, h.term, leader)
	h.run(lasts, took)
}

func (h *history) run(lasts, took time.Duration) {
	for end := h.now + lasts; h.now < end; {
		if h.now += 100 * ms; took > 0 {
			h.commit(h.now, took)
		}
	}
}

func (h *history) lose() { h.see(h.now, h.term, 0) }

func (h *history) wants(election time.Duration) {
	h.t.Helper()
	if got := h.wanted(5, distance{}); got != election {
		h.t.Fatalf("at %v the node wants %v, and should want %v", h.now, got, election)
	}
	if election != h.election {
		h.adopt(h.now, election)
	}
}

// fail goes through three terms that commit nothing.
func (h *history) fail(each time.Duration) {
	for range 3 {
		h.wants(h.election)
		h.elect(1, each, 0)
		h.lose()
	}
}

func TestFailingElectionsBackOffToALimit(t *testing.T) {
	for least, steps := range map[time.Duration][]time.Duration{
		100 * ms: {400 * ms, 1600 * ms, 1600 * ms}, 500 * ms: {1600 * ms}, 3000 * ms: {3000 * ms},
	} {
		h := newHistory(t, least)
		for _, want := range steps {
			h.fail(2 * time.Second) // as on a very slow disk
			h.wants(want)
		}
	}
}

func TestLeaderThatComesAndGoesBacksOff(t *testing.T) {
	h := newHistory(t, 100*ms)
	for range 3 {
		h.see(h.now, 1, 1)
		h.run(300*ms, ms)
		h.lose()
	}
	h.wants(400 * ms)
}

func TestOrdinaryChangesDoNotBackOff(t *testing.T) {
	h := newHistory(t, 100*ms)
	for range 5 { // a split vote, and a leader that dies in time
		h.elect(0, 200*ms, 0)
		h.elect(1, 2*time.Second, ms)
		h.lose()
		h.wants(100 * ms)
	}
	for range 100 { // no quorum
		h.run(200*ms, 0)
		h.lose()
	}
	for range 5 { // handovers
		h.elect(1, 200*ms, ms)
		h.wants(100 * ms)
	}
}

func TestLeadersThatDieYoungDoNotBackOff(t *testing.T) {
	h := newHistory(t, 100*ms)
	for _, took := range []time.Duration{ms, 0, ms, ms, 0, ms} {
		h.elect(0, 200*ms, 0) // a split vote
		h.elect(1, 300*ms, took)
		h.leaderDied()
		h.lose()
		h.wants(100 * ms)
	}
}

func TestOnlyAFollowerWithQuickCommitsStepsDown(t *testing.T) {
	h := newHistory(t, 100*ms)
	h.adopt(0, 1600*ms)
	h.elect(5, time.Minute, ms)
	h.wants(1600 * ms)
	h.elect(1, time.Minute, 0)
	h.wants(1600 * ms)
	h.run(time.Second, 400*ms)
	h.run(9*time.Second, 200*ms)
	h.wants(1600 * ms)
	h.run(time.Second, 200*ms)
	h.wants(400 * ms)
	h.run(time.Minute, 200*ms)
	h.wants(400 * ms)
	h.run(10*time.Second, ms)
	h.wants(100 * ms)
	h.run(time.Minute, ms)
	h.wants(100 * ms)
}

func TestOneFailureIsEnoughWhereAVoterIsFar(t *testing.T) {
	h := newHistory(t, 100*ms)
	h.elect(1, time.Minute, 10*ms)
	h.lose()
	assert.Equal(t, "after a good term", h.wanted(5, distance{lately: 100 * ms}), 100*ms)
	h.elect(2, 100*ms, 0)
	h.lose()
	assert.Equal(t, "with near voters", h.wanted(5, distance{lately: 10 * ms}), 100*ms)
	assert.Equal(t, "with a far one", h.wanted(5, distance{lately: 100 * ms}), 400*ms)
}

func TestAFollowerBacksOffBeforehandWhileAVoterStaysFar(t *testing.T) {
	h, far := newHistory(t, 100*ms), distance{100 * ms, 100 * ms}
	h.elect(5, time.Second, 10*ms)
	assert.Equal(t, "as the leader", h.wanted(5, far), 100*ms)
	h.elect(1, time.Second, 10*ms)
	assert.Equal(t, "as a follower", h.wanted(5, far), 400*ms)
	h.adopt(h.now, 400*ms)
	h.run(time.Minute, 10*ms)
	assert.Equal(t, "however quick its commits", h.wanted(5, far), 400*ms)
	h.wants(100 * ms)
}
