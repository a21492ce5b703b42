package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionCluster, (*app).certificatesCommand) }

func (a *app) certificatesCommand() *cobra.Command {
	renew := a.connect(&cobra.Command{
		Use: "renew", Short: "Write each node, and each trader that has one, a new certificate",
		Long: "Write a new node.pem and node.key into each node's folder of the deployment. Copy them to the node's host,\n" +
			"the key first. A running node uses them for its next connection, and needs no restart.",
		Example: examplesOf("certificates renew"),
	}, func(l *live, _ []string) error {
		d, err := l.deployment()
		if err == nil {
			err = d.Renew()
		}
		if err != nil {
			return err
		}
		// Certificates that have run out keep the exchange from answering, so the files come first.
		l.notef("New certificates are in the nodes' folders under %s.", d.Dir)
		return l.give(&session.Note{Text: "certificates renewed"})
	})
	cmd := parent("certificates", "Renew the certificates, or change their authority", renew, a.rotateAuthorityCommand())
	cmd.Example = renew.Example
	return cmd
}

// trusts is what each live node goes by.
type trusts = map[replication.NodeID]certs.Trust

// A rotationStep is one of the steps in which the authority changes.
type rotationStep struct {
	name, short string
	take        func(*deploy.Deployment, trusts) error
	note        string // for the journal
	copy, then  string // what the operator does next
}

const authorityFiles = "ca.pem, and traders-ca.pem if there is one,"

var rotationSteps = []rotationStep{{
	"trust", "Step 1: make a new authority, and trust it beside the old",
	func(d *deploy.Deployment, _ trusts) error { return d.TrustNext() }, "a new certificate authority is trusted",
	authorityFiles, "Hand out the profiles, or ca.pem, to every login and member. Then run 'luma certificates rotate issue'.",
}, {
	"issue", "Step 2: renew every certificate from the new authority",
	(*deploy.Deployment).IssueFromNext, "certificates are issued by the new authority",
	"node.key and then node.pem", "If traders show certificates, hand out their profiles. Then run 'luma certificates rotate finish'.",
}, {
	"finish", "Step 3: stop trusting the old authority",
	(*deploy.Deployment).DropOld, "the newest certificate authority alone is trusted",
	authorityFiles, "Hand out the profiles, or ca.pem, again: until then their holders trust the old authority too.",
}}

func (a *app) rotateAuthorityCommand() *cobra.Command {
	cmd := parent("rotate", "Change the certificate authority in three steps, while trading goes on")
	cmd.Example = examplesOf("certificates rotate trust", "certificates rotate issue", "certificates rotate finish")
	for _, step := range rotationSteps {
		cmd.AddCommand(a.connect(&cobra.Command{
			Use: step.name, Short: step.short, Example: examplesOf("certificates rotate " + step.name),
			Long: step.short + ".\nIt says what to copy where, and is safe to repeat.",
		}, func(l *live, _ []string) error { return l.rotateAuthority(step) }))
	}
	return cmd
}

func (l *live) rotateAuthority(step rotationStep) error {
	d, err := l.deployment()
	if err != nil {
		return err
	}
	before, err := l.trusts(d)
	if err == nil {
		err = step.take(d, before)
	}
	if errors.Is(err, deploy.ErrOutOfTurn) {
		return withStatus(exitRefused, err)
	} else if err != nil {
		return err
	}
	if err := l.note(step.note); err != nil {
		return err
	}
	after, err := l.trusts(d)
	if err != nil {
		return err
	}
	behind, err := d.Behind(after)
	if err != nil {
		return err
	}
	t := newTable("Every live node has this step.")
	if behind != nil {
		t = newTable("Copy " + step.copy + " to the hosts of these nodes:")
	}
	for _, id := range behind {
		t.add(fmt.Sprintf("  node %d, from %s", id, d.NodeDir(id)))
	}
	return l.show(map[string]any{"step": step.name, "behind": append([]replication.NodeID{}, behind...)}, t, newTable(step.then))
}

func (l *live) trusts(d *deploy.Deployment) (trusts, error) {
	nodes, err := l.askEachNode(d)
	all := trusts{}
	for _, s := range nodes {
		if s.Authorities == nil {
			return nil, withStatus(exitRefused, fmt.Errorf("node %d runs a release that cannot change its authority: upgrade it first", s.Node))
		}
		all[s.Node] = *s.Authorities
	}
	return all, err
}
