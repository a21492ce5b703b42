package venue

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A roll call finds out which editions the nodes have. Calls and answers go through the log inside empty commands,
// which the release of edition 1 passes over. So that release never answers, and nothing here is replicated state.

// A callID tells an answer to this call from one that a node gave before it was stopped.
type callID uint64

// An answer is what a node's present process has said.
type answer struct {
	call   callID
	newest edition.Edition // zero in the call itself
}

func (a *answer) code(c *wire.Coder) {
	wire.Uint(c, &a.call)
	wire.Int(c, &a.newest)
}

func (a *answer) command() []byte {
	c := wire.Writer([]byte{emptyCommand})
	a.code(&c)
	return c.Buffer()
}

// roll is what this node has heard of the others' releases. The venue's lock guards it.
type roll struct {
	due    bool // this node has yet to call
	newest map[replication.NodeID]edition.Edition
	// open has the answers to each of this node's calls that somebody waits for.
	open map[callID]map[replication.NodeID]edition.Edition
}

// start forgets what a snapshot may have made untrue.
func (r *roll) start() { r.due, r.newest = true, map[replication.NodeID]edition.Edition{} }

// forget follows a node's restart, which may have been under another release.
func (r *roll) forget(node replication.NodeID) {
	delete(r.newest, node)
	for _, answers := range r.open {
		delete(answers, node)
	}
}

func (v *Venue) hearRoll(data []byte) {
	var a answer
	c := wire.Reader(data)
	a.code(&c)
	switch {
	case c.Err() != nil: // It only makes a batch.
	case a.newest == 0:
		v.proposeLater((&answer{a.call, edition.Newest}).command())
	default:
		v.roll.newest[v.origin] = a.newest
		if answers := v.roll.open[a.call]; answers != nil {
			answers[v.origin] = a.newest
		}
	}
}

// callRollOnce has a node that has just started ask the others, for its status. They hear its own answer too.
func (v *Venue) callRollOnce() {
	if v.roll.due && v.exchange.Edition() < edition.Newest {
		v.proposeLater((&answer{}).command())
	}
	v.roll.due = false
}

// NewestEditionOf returns the latest edition that a node is known to have. Every node has the one in force.
func (v *Venue) NewestEditionOf(node replication.NodeID) edition.Edition {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return max(v.roll.newest[node], v.Edition())
}

const (
	// rollCallTime is how long nodes have to answer. It outlasts an election.
	rollCallTime = 1500 * time.Millisecond
	rollCallPoll = 5 * time.Millisecond
)

// lacking calls the roll, and returns the nodes that have not answered in time that they have an edition.
func (v *Venue) lacking(ctx context.Context, e edition.Edition) (nodes []replication.NodeID, err error) {
	call, answers := callID(rand.Uint64()|1), map[replication.NodeID]edition.Edition{}
	v.mu.Lock()
	v.roll.open[call] = answers
	v.mu.Unlock()
	defer func() {
		v.mu.Lock()
		defer v.mu.Unlock()
		delete(v.roll.open, call)
	}()
	if err := v.config.Group.Propose((&answer{call: call}).command()); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, rollCallTime)
	defer cancel()
	poll := time.NewTicker(rollCallPoll)
	defer poll.Stop()
	for {
		nodes = v.config.Group.Nodes()
		v.mu.RLock()
		nodes = slices.DeleteFunc(nodes, func(n replication.NodeID) bool { return answers[n] >= e })
		v.mu.RUnlock()
		if len(nodes) == 0 || ctx.Err() != nil {
			return nodes, nil
		}
		<-poll.C
	}
}

// NotReady returns the refusal of an upgrade for which some nodes are not ready.
func NotReady(nodes []replication.NodeID, e edition.Edition) *session.Rejected {
	return &session.Rejected{Reason: session.ReasonEdition, Text: fmt.Sprintf(
		"every node must be running a release that has edition %d: start one on %s first", e, NodeNames(nodes))}
}

// NodeNames names some nodes in a sentence.
func NodeNames(nodes []replication.NodeID) string {
	var names []string
	for _, n := range nodes {
		names = append(names, fmt.Sprint("node ", n))
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
