package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionCluster, (*app).nodeCommand) }

func (a *app) nodeCommand() *cobra.Command {
	cmd := parent("node", "Add, remove or replace a node",
		a.joinCommand("add", "Write a new node's folder, and make it a voter once it runs and has caught up", 0),
		yesFlag(a.joinCommand("replace ID", "Add a node, and then remove another", 1)),
		yesFlag(a.ofNode("remove", "Take a node out of the exchange for good", (*live).removeNode)),
		a.ofNode("promote", "Make a node that is joining a voter, once it has caught up", (*live).promoteNode),
		a.ofNode("lead", "Make a node the leader", func(l *live, id replication.NodeID) error {
			return l.changeNode(http.MethodPost, id, "/lead", nil)
		}))
	cmd.Aliases, cmd.Example = []string{"nodes"}, examplesOf("node add --host fx4.example", "node replace 2", "node remove 3")
	return cmd
}

func nodeArg(text string) (replication.NodeID, error) {
	id, err := strconv.ParseUint(text, 10, 32)
	if err != nil || id == 0 {
		return 0, usageErrorf("%q is not a node's number", text)
	}
	return id, nil
}

func (a *app) ofNode(name, short string, run func(*live, replication.NodeID) error) *cobra.Command {
	cmd := &cobra.Command{Use: name + " ID", Short: short, Example: examplesOf("node " + name + " 2"), Args: cobra.ExactArgs(1)}
	return a.connect(cmd, func(l *live, args []string) error {
		id, err := nodeArg(args[0])
		if err != nil {
			return err
		}
		return run(l, id)
	})
}

func (l *live) changeNode(method string, id replication.NodeID, step string, request any) error {
	return l.showOutcome(l.client.Act(l.ctx, method, fmt.Sprint("nodes/", id, step), "", request))
}

// inDeployment updates the deployment's folder and its profiles, if that is at hand.
func (l *live) inDeployment(update func(*deploy.Deployment) error) error {
	d, err := l.deployment()
	if err != nil {
		l.notef("No profile was updated: %v", err)
		return nil
	}
	return update(d)
}

// confirmRemoval asks a person before a node is removed.
func (l *live) confirmRemoval(id replication.NodeID) error {
	if !l.mayAsk() {
		return nil
	}
	return l.ask("Go ahead?", fmt.Sprintf("Node %d leaves the exchange, and can never come back. This cannot be undone.", id))
}

func (l *live) removeNode(id replication.NodeID) error {
	if err := l.confirmRemoval(id); err != nil {
		return err
	}
	if err := l.changeNode(http.MethodDelete, id, "", nil); err != nil {
		return err
	}
	return l.inDeployment(func(d *deploy.Deployment) error { return d.Removed(id) })
}

func (l *live) promoteNode(id replication.NodeID) error {
	if err := l.changeNode(http.MethodPost, id, "/promote", nil); err != nil {
		return err
	}
	return l.inDeployment(func(d *deploy.Deployment) error { return d.Joined(id, false) })
}

func (a *app) joinCommand(use, short string, replaced int) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Args: cobra.ExactArgs(replaced),
		Long: short + ".\nIt waits while you start the new node. If it is cut short, run it again: it goes on with the same node.\n" +
			"The profile must be in the folder that 'luma init' wrote, whose keys make the node.",
		Example: examplesOf("node add --host fx4.example", "node add --standby --host far.example", "node replace 2"),
	}
	host := cmd.Flags().String("host", "", "the new node's name or address (default: loopback, if the others are there)")
	port := cmd.Flags().Int("port", 0, "its FIX port; HTTP and Raft take the next two (default: the deployment's next)")
	noWait := cmd.Flags().Bool("no-wait", false, "stop once it is a non-voter; run the command again when it has been started")
	standby := cmd.Flags().Bool("standby", false, "keep it as a non-voter for good, such as at a second site")
	return a.connect(cmd, func(l *live, args []string) error {
		var old replication.NodeID
		d, err := l.deployment()
		if err == nil && replaced > 0 {
			old, err = l.nodeToReplace(args[0])
		}
		if err != nil {
			return err
		}
		if *standby && old != 0 && !d.IsStandby(old) {
			return usageErrorf("node %d votes, so a standby cannot take its place", old)
		}
		site, err := d.AddNode(*host, *port, *standby || d.IsStandby(old))
		if err != nil {
			return err
		}
		if site.ID == old {
			return withStatus(exitRefused, fmt.Errorf("node %d is still joining: let it finish, or remove it", old))
		}
		if err := l.changeNode(http.MethodPost, site.ID, "", admin.NodeRequest{Address: site.Raft()}); err != nil {
			if wasRefused(err) {
				return errors.Join(err, d.Removed(site.ID)) // or the next attempt would go on with it
			}
			return fmt.Errorf("%w\nNode %d has its folder and is in the profiles: run the command again", err, site.ID)
		}
		l.notef("Node %d is to catch up. Unless it is running, start it on %s with: luma serve %s", site.ID, site.Host, d.NodeDir(site.ID))
		if *noWait {
			return nil
		}
		if err := l.awaitNode(site.ID, site.Standby); err != nil {
			return err
		}
		// The new node counts as joining until the old one has gone, so that a second run adds no third.
		if old != 0 {
			if err := l.through(site.HTTP(), func(l *live) error { return l.changeNode(http.MethodDelete, old, "", nil) }); err != nil {
				return err
			}
		}
		return errors.Join(d.Joined(site.ID, site.Standby), d.Removed(old))
	})
}

// through does something by way of a node that the profile may not know yet, before those that it does.
func (l *live) through(address string, do func(*live) error) (err error) {
	other, profile := *l, *l.own
	profile.Addresses = append([]string{address}, profile.Addresses...)
	if other.client, err = admin.NewClient(&profile); err != nil {
		return err
	}
	defer other.client.Close()
	other.client.Patience = l.client.Patience
	return do(&other)
}

func wasRefused(err error) bool { return statusOf(withLiveStatus(err)) == exitRefused }

func (l *live) nodeToReplace(text string) (replication.NodeID, error) {
	id, err := nodeArg(text)
	if err != nil {
		return 0, err
	}
	s, err := view[admin.Status](l, "status")
	if err == nil && !slices.ContainsFunc(s.Nodes, func(n admin.Node) bool { return n.ID == id }) {
		err = withStatus(exitRefused, fmt.Errorf("there is no node %d", id))
	}
	if err != nil {
		return 0, err
	}
	return id, l.confirmRemoval(id)
}

// awaitNode waits until a node has caught up, and promotes it unless it is a standby.
func (l *live) awaitNode(id replication.NodeID, standby bool) error {
	var goal uint64 // all that was committed when the wait began
	for {
		s, err := view[admin.Status](l, "status")
		switch i := slices.IndexFunc(s.Nodes, func(n admin.Node) bool { return n.ID == id }); {
		case l.ctx.Err() != nil:
		case err != nil:
			return err
		case i < 0:
			return fmt.Errorf("node %d has been removed meanwhile", id)
		case standby:
			n := s.Nodes[i]
			if goal = cmp.Or(goal, n.Applied+n.Lag); n.Standby && n.Live && n.Applied >= goal {
				return l.give(&session.Note{Text: fmt.Sprintf("node %d is a standby", id)})
			}
		case s.Nodes[i].Live:
			// It is refused for as long as it lags.
			if err := l.changeNode(http.MethodPost, id, "/promote", nil); !errors.Is(err, admin.ErrUnknown) && !wasRefused(err) {
				return err
			}
		}
		select {
		case <-l.ctx.Done():
			return fmt.Errorf("node %d has not caught up: run the command again, or remove it", id)
		case <-time.After(200 * time.Millisecond):
		}
	}
}
