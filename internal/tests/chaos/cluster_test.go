//go:build unix

package chaos

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestMain(m *testing.M) {
	// A quickfixgo session spins until its writer has run, which takes 10 ms a message if they share a processor.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), 16))
	exchangetest.Main(m)
}

//go:embed testdata/market.toml
var market string

const today = "2026-12-21"

type (
	node    = exchangetest.Node
	message = exchangetest.Message
)

// A cluster is an exchange of real processes, with an operator's client for each node.
type cluster struct {
	*exchangetest.Exchange
	t       *testing.T
	clients map[*node]*admin.Client
}

// plan writes a deployment and starts nothing. Its logs are short, so that a node that was away needs a snapshot.
func plan(t *testing.T, nodes int, market string) *cluster {
	t.Helper()
	return adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: nodes, Market: market}))
}

func adopt(t *testing.T, x *exchangetest.Exchange) *cluster {
	t.Helper()
	c := &cluster{x, t, map[*node]*admin.Client{}}
	for _, n := range c.Nodes {
		c.enrol(n)
	}
	return c
}

// threeNodes returns a running exchange, for a test that runs beside others and not under -short.
func threeNodes(t *testing.T) *cluster {
	t.Helper()
	long(t)
	c := plan(t, 3, market)
	c.start()
	return c
}

func long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs three nodes")
	}
	t.Parallel()
}

const checkpointEntries = 100

func (c *cluster) enrol(n *node) {
	c.t.Helper()
	c.configure(n, func(s *deploy.Node) { s.Raft.CheckpointEntries = checkpointEntries })
	profile, err := profilefile.Load(c.Profile)
	assert.OK(c.t, err)
	profile.Addresses = []string{n.HTTP}
	client, err := admin.NewClient(profile)
	assert.OK(c.t, err)
	client.Patience = time.Nanosecond // one attempt
	c.clients[n] = client
	c.t.Cleanup(client.Close)
}

func (c *cluster) settings(n *node) *deploy.Node {
	c.t.Helper()
	s, err := deploy.LoadNode(n.Dir)
	assert.OK(c.t, err)
	return s
}

func (c *cluster) configure(n *node, change func(*deploy.Node)) {
	c.t.Helper()
	s := c.settings(n)
	change(s)
	assert.OK(c.t, s.Save())
}

// start runs the nodes, or all of them, and waits until each serves.
func (c *cluster) start(nodes ...*node) {
	c.t.Helper()
	if nodes == nil {
		nodes = c.Nodes
	}
	for _, n := range nodes {
		n.Start()
	}
	for _, n := range nodes {
		view[admin.Status](c, n, "status")
	}
}

// killAll leaves no node the time to notice the others' death.
func (c *cluster) killAll() {
	c.t.Helper()
	for _, n := range c.Nodes {
		n.Signal(kill)
	}
	for _, n := range c.Nodes {
		n.Wait()
	}
}

func (c *cluster) running() []*node {
	return slices.DeleteFunc(slices.Clone(c.Nodes), func(n *node) bool { return !n.Running() })
}

func (c *cluster) others(not *node) []*node {
	return slices.DeleteFunc(c.running(), func(n *node) bool { return n == not })
}

func (c *cluster) id(n *node) int { return slices.Index(c.Nodes, n) + 1 }

// attempt is how long one request to one node may take. A frozen node never answers.
const attempt = 3 * time.Second

func ask[T any](c *cluster, n *node, path string) (T, error) {
	ctx, cancel := context.WithTimeout(context.Background(), attempt)
	defer cancel()
	return admin.Get[T](ctx, c.clients[n], path)
}

// view waits for one node's answer to a question.
func view[T any](c *cluster, n *node, path string) (answer T) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() (err error) {
		answer, err = ask[T](c, n, path)
		return err
	})
	return answer
}

// tell gives one node a line of a day script, once.
func (c *cluster) tell(ctx context.Context, n *node, key admin.Key, line string) (*admin.Outcome, error) {
	return c.clients[n].Act(ctx, http.MethodPost, "commands", key, admin.CommandRequest{Line: line})
}

// leader waits until a running node says that it leads.
func (c *cluster) leader() (leader *node) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		all := errors.New("no node that serves is the leader")
		for _, leader = range c.running() {
			s, err := ask[admin.Status](c, leader, "status")
			if err == nil && s.Leader == s.Node {
				return nil
			}
			all = errors.Join(all, err)
		}
		return all
	})
	return leader
}

// agree waits until every running node has compared its digest with all the others', after the day's latest step.
func (c *cluster) agree(step string) {
	c.t.Helper()
	c.agreeAfter(step, func() { c.Exec(step) })
}

func (c *cluster) agreeAfter(step string, take func()) {
	c.t.Helper()
	nodes := c.running()
	var before uint64
	for _, n := range nodes {
		if d := view[admin.Status](c, n, "status").Digest; d != nil {
			before = max(before, d.Batch)
		}
	}
	take()
	for _, n := range nodes {
		exchangetest.Eventually(c.t, func() error {
			d := view[admin.Status](c, n, "status").Digest
			if d == nil || d.Batch <= before || len(d.Agree) != len(nodes) {
				return fmt.Errorf("after %q, node %d has compared digests thus: %+v", step, c.id(n), d)
			}
			return nil
		})
	}
}

// free returns a member's free balance, as one node has it.
func (c *cluster) free(n *node, member, currency string) string {
	c.t.Helper()
	return freeOf(view[[]admin.Member](c, n, "members?member="+member), currency)
}

func freeOf(members []admin.Member, currency string) string {
	for _, b := range members[0].Balances {
		if string(b.Currency) == currency {
			return string(b.Free)
		}
	}
	return "0.00"
}

// stopsWith checks that a node ends with status 1, and with a last line that has each of the phrases.
func (c *cluster) stopsWith(n *node, phrases ...string) {
	c.t.Helper()
	status, output := n.Wait(), strings.TrimSpace(n.Output())
	line := output[strings.LastIndex(output, "\n")+1:]
	for _, phrase := range phrases {
		if status != 1 || !strings.HasPrefix(line, "luma: ") || !strings.Contains(line, phrase) || strings.Contains(output, "goroutine ") {
			c.t.Fatalf("node %d ended with status %d and %q, want 1 and %q, with no panic", c.id(n), status, line, phrase)
		}
	}
}

// expectLines reports the first place where two lists differ.
func expectLines(t *testing.T, what string, got, want []string) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i == len(got) || i == len(want) || got[i] != want[i] {
			t.Errorf("%s: %d lines for %d, and from line %d on\n got %q\nwant %q",
				what, len(got), len(want), i+1, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
			return
		}
	}
}
