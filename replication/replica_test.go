package replication

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestRestartReplaysOnlyAfterACrash(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	want := numbered("c", 1000)
	n.commit(want[:500]...)
	n.kill()
	start(n)
	n.holds(want[:500]...)
	if n.ledger.replayed != 500 {
		t.Errorf("replayed %d commands after a crash, want 500", n.ledger.replayed)
	}

	for _, command := range want[500:] {
		assert.OK(t, n.Propose([]byte(command)))
	}
	assert.OK(t, n.Close())
	n.stopsWith(ErrClosed, "shutting down")
	start(n)
	n.holds(want...)
	if n.ledger.replayed != 0 {
		t.Errorf("replayed %d commands after a clean stop", n.ledger.replayed)
	}
}

func TestOversizedCommandRefusesItsWholeCall(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	wantError(t, n.Propose([]byte("a"), make([]byte, MaxCommand+1)), ErrTooLarge, "the limit is 4194304")
	largest := strings.Repeat("x", MaxCommand)
	n.commit(largest, "", "b")
	n.holds(largest, "", "b")
}

// flow proposes numbered commands on a node until the returned function is called, which lists them.
func flow(n *node) (finish func() []string) {
	var stop atomic.Bool
	var sent []string
	var done sync.WaitGroup
	done.Go(func() {
		for i := 0; !stop.Load(); i++ {
			sent = append(sent, fmt.Sprint(n.config.ID, "/", i))
			if err := n.Propose([]byte(sent[i])); err != nil {
				n.t.Error(err)
				return
			}
			time.Sleep(time.Millisecond)
		}
	})
	return func() []string {
		stop.Store(true)
		done.Wait()
		n.commit()
		return sent
	}
}

func TestStreamsSurviveTheLeader(t *testing.T) {
	t.Parallel()
	for _, ids := range [][]NodeID{{1, 2, 3}, {1, 2, 3, 4, 5}} {
		t.Run(fmt.Sprint(len(ids), "nodes"), func(t *testing.T) {
			nodes := start(plan(t, ids...)...)
			leader, followers := split(nodes)
			flows := []func() []string{flow(followers[0]), flow(followers[1])}
			eventually(t, "traffic", func() bool { return len(leader.ledger.commands()) > 20 })
			leader.kill()
			told := leader.ledger.commands()
			eventually(t, "more traffic", func() bool { return len(followers[0].ledger.commands()) > len(told)+50 })
			start(leader)

			streams := [][]string{flows[0](), flows[1]()}
			assert.OK(t, leader.Barrier(deadline(t)))
			all := leader.ledger.commands()
			if !slices.Equal(all[:len(told)], told) {
				t.Error("what the old leader had applied has changed")
			}
			for i, sent := range streams {
				prefix := fmt.Sprint(followers[i].config.ID, "/")
				got := slices.DeleteFunc(slices.Clone(all), func(c string) bool { return !strings.HasPrefix(c, prefix) })
				if !slices.Equal(got, sent) {
					t.Errorf("stream %s was applied as %v", prefix, got)
				}
			}
			for _, n := range nodes {
				n.holds(all...)
			}
		})
	}
}

func TestNodeWithoutQuorumWaits(t *testing.T) {
	t.Parallel()
	leader, followers := split(start(plan(t, 1, 2, 3)...))
	followers[0].kill()
	followers[1].kill()
	want := []string{strings.Repeat("x", MaxCommand), "behind a full backlog"}
	assert.OK(t, leader.Propose([]byte(want[0])))
	taken := make(chan error, 1)
	go func() { taken <- leader.Propose([]byte(want[1])) }()

	wantError(t, leader.Barrier(within(t, 300*time.Millisecond)), ErrNoQuorum, "deadline")
	eventually(t, "the end of readiness", func() bool { return !leader.Ready() })
	if len(leader.ledger.commands()) > 0 || len(taken) > 0 {
		t.Fatal("a command was applied without a quorum, or the backlog has no bound")
	}
	start(followers[0])
	assert.OK(t, <-taken)
	leader.commit()
	followers[0].holds(want...)
}

func TestCloseHandsLeadershipOver(t *testing.T) {
	t.Parallel()
	leader, followers := split(start(plan(t, 1, 2, 3)...))
	assert.OK(t, leader.Propose([]byte("last")))
	assert.OK(t, leader.Close())
	if s := leader.Status(); s.Leader == s.ID {
		t.Error("the node closed as the leader")
	}
	followers[0].holds("last")
}

func TestWrongClockDoesNotMoveTheAgreedTime(t *testing.T) {
	t.Parallel()
	nodes := plan(t, 1, 2, 3)
	nodes[0].config.Clock = func() time.Time { return time.Now().Add(24 * time.Hour) }
	assert.OK(t, nodes[0].launch())
	start(nodes[1:]...)
	nodes[0].commit("from tomorrow")
	s := nodes[0].Status()
	if ahead := time.Until(s.Time); ahead > time.Second || ahead < -testTimeout || s.Ready {
		t.Errorf("the agreed time is %v ahead, and the node's readiness is %v", ahead, s.Ready)
	}
}

func TestGroupRunsADayInSeconds(t *testing.T) {
	t.Parallel()
	nodes, morning := plan(t, 1, 2, 3), time.Now()
	for _, n := range nodes {
		n.config.Clock = func() time.Time { return morning.Add(time.Since(morning) * 10_000) }
	}
	start(nodes...)
	eventually(t, "the evening, with every node ready and live", func() bool {
		return !slices.ContainsFunc(nodes, func(n *node) bool {
			s := n.Status()
			return !s.Ready || s.Time.Sub(morning) < 8*time.Hour ||
				slices.ContainsFunc(s.Members, func(m Member) bool { return !m.Live })
		})
	})
}

func TestLogStaysBounded(t *testing.T) {
	t.Parallel()
	for name, limit := range map[string]func(*Config){
		"entries": func(c *Config) { c.CheckpointEntries = 10 },
		"bytes":   func(c *Config) { c.CheckpointBytes = 10_000 },
	} {
		t.Run(name, func(t *testing.T) {
			n := plan(t, 1)[0]
			limit(&n.config)
			start(n)
			want := numbered(strings.Repeat("x", 1000), 100)
			for _, command := range want {
				n.commit(command)
			}
			eventually(t, "compaction", func() bool {
				first, last := n.logRange()
				return last-first < 40
			})
			n.kill()
			start(n)
			n.holds(want...)
			if n.ledger.replayed >= 40 {
				t.Errorf("replayed %d commands", n.ledger.replayed)
			}
		})
	}
}
