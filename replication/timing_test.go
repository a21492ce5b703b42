package replication

import (
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func (n *node) backOff() {
	longer := min(n.Status().Election*backoffFactor, backoffLimit)
	eventually(n.t, "the back-off", func() bool {
		n.timing.mu.Lock()
		defer n.timing.mu.Unlock()
		if b := &n.timing.backoff; b.election < longer {
			b.failures = maxFailures
			return false
		}
		return true
	})
}

func TestStreamsSurviveChangesOfTheElectionTime(t *testing.T) {
	t.Parallel()
	const election = 500 * ms // which commits beat on a busy machine too
	nodes := plan(t, 1, 2, 3)
	for _, n := range nodes {
		n.config.Election = election
		n.config.CheckpointEntries = 20 // so that restarts meet checkpoints and snapshots
	}
	log := record(nodes[0])
	start(nodes...)
	finish := flow(nodes[0])
	for _, n := range nodes {
		sent := len(n.ledger.commands())
		eventually(t, "traffic", func() bool { return len(n.ledger.commands()) > sent+100 })
		n.backOff()
	}
	sent := finish()
	log.await(t, "elections keep failing")
	for _, n := range nodes {
		n.holds(sent...)
		n.timing.mu.Lock()
		n.timing.backoff.calm = 300 * ms
		n.timing.mu.Unlock()
	}
	eventually(t, "two followers' return to their setting", func() bool {
		return len(slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return n.Status().Election > election })) >= 2
	})
	for _, n := range nodes {
		n.holds(sent...)
		assert.OK(t, n.Err())
	}
}
