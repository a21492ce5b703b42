package admin

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// An Upgrade is a later edition that the exchange has yet to move to.
type Upgrade struct {
	Edition  edition.Edition      `json:"edition"`
	WaitsFor string               `json:"waits_for"`       // "nodes", "operator" or "opening"
	Nodes    []replication.NodeID `json:"nodes,omitempty"` // those that are down, or whose release lacks it
	Text     string               `json:"text"`
}

// upgradeOf returns what an upgrade waits for, or nil if this release has no later edition.
func upgradeOf(now, next edition.Edition, nodes []Node) *Upgrade {
	if now == edition.Newest {
		return nil
	}
	u := &Upgrade{Edition: cmp.Or(next, edition.Newest)}
	for _, n := range nodes {
		if next == 0 && (!n.Live || n.NewestEdition < u.Edition) {
			u.Nodes = append(u.Nodes, n.ID)
		}
	}
	slices.Sort(u.Nodes)
	u.Nodes = slices.Compact(u.Nodes)
	var what string
	switch {
	case next != 0:
		u.WaitsFor, what = "opening", "the next day to open"
	case u.Nodes != nil:
		u.WaitsFor, what = "nodes", venue.NodeNames(u.Nodes)+" to run a release that has it"
	default:
		u.WaitsFor, what = "operator", "'luma upgrade'"
	}
	u.Text = fmt.Sprintf("the upgrade to edition %d waits for %s", u.Edition, what)
	return u
}

// Status asks for the status. During an upgrade it looks for a node that runs the latest release, since only that one
// knows which nodes have yet to get it.
func (c *Client) Status(ctx context.Context) (s Status, err error) {
	var older []Node
	for range c.profile.Addresses {
		if s, err = Get[Status](ctx, c, "status"); err != nil || s.NewestEdition >= edition.Newest {
			return s, err
		}
		if slices.ContainsFunc(older, func(n Node) bool { return n.ID == s.Node }) {
			break // the others do not answer
		}
		older = append(older, Node{ID: s.Node})
		c.last.Store((c.last.Load() + 1) % int64(len(c.profile.Addresses)))
	}
	// The release of edition 1 says nothing of editions.
	s.Edition, s.NewestEdition = max(s.Edition, edition.First), max(s.NewestEdition, edition.First)
	for i := range s.Nodes {
		s.Nodes[i].NewestEdition = max(s.Nodes[i].NewestEdition, edition.First)
		if !s.Nodes[i].Live {
			older = append(older, s.Nodes[i])
		}
	}
	s.Upgrade = upgradeOf(s.Edition, 0, older)
	return s, nil
}

// unreadable returns the refusal of a command that no node which answers could read. Otherwise it turns the client to
// a node that can, and returns nil.
func (c *Client) unreadable(ctx context.Context, command session.Command) (*Outcome, error) {
	d := catalog.Commands.Of(command)
	needs := d.Needs(command)
	if needs == edition.First {
		return nil, nil
	}
	s, err := c.Status(ctx)
	if err != nil || s.NewestEdition >= needs {
		return nil, err
	}
	refusal := venue.NotReady(s.Upgrade.Nodes, needs)
	if err := d.Fits(s.Edition, command); err != nil {
		refusal.Text = fmt.Sprint(err, ": install the new release on every node, and run 'luma upgrade' first")
	}
	return &Outcome{Time: s.Time, Events: []script.Event{script.Describe(refusal, nil)}}, nil
}
