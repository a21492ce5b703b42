//go:build unix

package chaos

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/internal/web/admin"
)

var (
	faultCount = flag.Int("faults", 0, "how many faults each TestChaos injects (default: one of each kind)")
	seedFlag   = flag.Uint64("seed", 0, "the seed of TestChaos's faults and requests (default: a random one)")
)

const kill = syscall.SIGKILL

// duration returns how long a fault lasts: mostly about an election, and at times until a node gives up its traders.
func duration(r *rand.Rand) time.Duration {
	if r.IntN(4) == 0 {
		return time.Duration(2000+r.IntN(1500)) * time.Millisecond
	}
	return time.Duration(50+r.IntN(800)) * time.Millisecond
}

func TestChaos(t *testing.T) {
	t.Parallel()
	plan(t, 3, market).chaos(append(slices.Clone(faults), rotten), nil)
}

func TestChaosOnFiveNodes(t *testing.T) {
	long(t)
	plan(t, 5, market).chaos(append(slices.Clone(faults), rotten, twoAtOnce), nil)
}

// At edition 1, a node comes back from each crash under either release.
func TestChaosOfMixedReleases(t *testing.T) {
	long(t)
	release, current := exchangetest.ReleaseBinary(t), exchangetest.Binary(t)
	c := adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 3, Market: market, Binary: release}))
	c.Binary, c.Nodes[0].Binary = current, release
	c.chaos(faults, []string{release, current})
}

// chaos strikes a cluster that has not started with faults of some kinds. Its nodes restart under any of the programs.
func (c *cluster) chaos(faults []fault, programs []string) {
	t := c.t
	needtest.Program(t, "strace")
	count, seed := *faultCount, *seedFlag
	if count == 0 && testing.Short() {
		count = 2
	} else if count == 0 {
		count = len(faults)
	}
	if seed == 0 {
		seed = 1 + rand.Uint64N(1e6)
	}
	t.Logf("go test ./internal/tests/chaos -run '%s$' -v -timeout 0 -faults %d -seed %d", t.Name(), count, seed)

	network := c.wire()
	c.start()
	f := c.trade(seed)
	o := c.openOffice(seed)
	r, began := rand.New(rand.NewPCG(seed, seed)), time.Now()
	var deck []int // Each kind comes once before any comes again.
	for i := range count {
		if len(deck) == 0 {
			deck = r.Perm(len(faults))
		}
		// A leader's own traders have the most to lose, and by chance alone it seldom has any.
		if r.IntN(3) > 0 {
			c.leadFromNodeOf(dealers[r.IntN(len(dealers))])
		}
		next, lasts, leader := faults[deck[0]], duration(r), c.leader()
		deck = deck[1:]
		t.Logf("%4d at %4.0f s: %s, for %v; node %d leads", i+1, time.Since(began).Seconds(), next.name, lasts, c.id(leader))
		c.allRun()
		for _, n := range c.Nodes {
			if programs != nil {
				n.Binary = programs[r.IntN(len(programs))]
			}
		}
		follower := c.others(leader)[r.IntN(len(c.Nodes)-1)]
		end := next.begin(scene{c, network, leader, follower, []condition{stalled, broken}[r.IntN(2)], r})
		time.Sleep(lasts)
		end()
		// The next fault waits for the trading alone, so it may find a node still starting or catching up.
		ended := time.Now()
		f.moves()
		t.Logf("     every trader was answered within %v of its end", time.Since(ended).Round(time.Millisecond))
		if t.Failed() {
			t.FailNow()
		}
	}
	o.close()
	f.stop() // With a log as short as this one, a node might chase snapshots for as long as the load lasts.
	c.allRun()
	c.awaitAlarm(c.Nodes[len(c.Nodes)-1], "damage", "")
	b := f.settle(o)

	var requests, reports, logons, snapshots, repairs int
	for _, d := range f.dealers {
		requests, reports, logons = requests+len(d.requests), reports+len(d.Received("35=8")), logons+d.Logons()
	}
	for _, n := range c.Nodes {
		snapshots += strings.Count(n.Output(), fromSnapshot)
		repairs += strings.Count(n.Output(), "repaired the history")
	}
	trades := len(b.rows("trades.csv"))
	t.Logf("%d faults in %.0f s: %d requests, %d trades, %d execution reports, %d logons, %d snapshots installed, "+
		"%d repairs, %d outages; %d operator requests, of which %d were answered as repeats",
		count, time.Since(began).Seconds(), requests, trades, reports, logons, snapshots, repairs,
		bytes.Count(b.files["actions.csv"], []byte("out of service")), len(o.history), o.repeats)
	if trades == 0 || len(o.history) == 0 {
		t.Error("too little happened to show anything")
	}
}

// leadFromNodeOf tries to hand the leadership to the node on which a member's trader is logged on.
func (c *cluster) leadFromNodeOf(member string) {
	c.t.Helper()
	leader := c.leader()
	at := view[[]admin.Member](c, leader, "members?member="+member)[0].Traders[0].Node
	if at == 0 || int(at) == c.id(leader) {
		return
	}
	ctx, cancel := context.WithTimeout(c.t.Context(), attempt)
	defer cancel()
	_, _ = c.clients[leader].Act(ctx, http.MethodPost, fmt.Sprintf("nodes/%d/lead", at), "", nil) // any leader will do
}

// fromSnapshot is what a node logs when it has installed one.
const fromSnapshot = "caught up from a snapshot"

func (c *cluster) allRun() {
	c.t.Helper()
	for _, n := range c.Nodes {
		if !n.Running() {
			c.t.Fatalf("nodes: node %d stopped by itself", c.id(n))
		}
	}
}
