package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/web/admin"
)

func (a *app) rotateKeyCommand() *cobra.Command {
	return a.connect(yesFlag(&cobra.Command{
		Use: "rotate", Short: "Change the key that signs reports", Example: examplesOf("audit rotate"),
		Long: "Write a new key, which the old one vouches for, into the deployment's folder and each node's. Copy audit.key and\n" +
			"then audit.pub to the node's host. A running node signs with it from then on, and needs no restart.",
	}), func(l *live, _ []string) error {
		d, err := l.deployment()
		if err != nil {
			return err
		}
		old, now, err := l.keyInUse(d)
		if err != nil {
			return err
		}
		if l.mayAsk() {
			if err := l.ask("Go ahead?", "The present key signs no later day. This cannot be undone."); err != nil {
				return err
			}
		}
		days, err := view[[]admin.Day](l, "days")
		if err != nil {
			return err
		}
		var last auditkey.Day
		if n := len(days) - 1; n >= 0 {
			last = auditkey.Day{Number: days[n].Number, Date: days[n].Date, Journal: days[n].JournalHash}
		}
		key := old.Next(now.Time, last)
		if err := d.SetAuditKey(key); err != nil {
			return err
		}
		change := key.Changes[len(old.Changes)]
		l.notef("Copy audit.key and then audit.pub from each node's folder under %s to its host, before the next settlement.\n"+
			"Give auditors and members %s.", d.Dir, d.AuditKeyFile())
		if err := l.note(fmt.Sprintf("audit key changed to %s", key.Public())); err != nil {
			return err
		}
		return l.show(change, newTable(changeText(change)))
	})
}

// keyInUse returns the deployment's key and a node's status, if every live node has that key and could take another.
func (l *live) keyInUse(d *deploy.Deployment) (key auditkey.Private, s admin.Status, err error) {
	if key, err = d.AuditKey(); err != nil {
		return key, s, err
	}
	nodes, err := l.askEachNode(d)
	if err != nil {
		return key, s, err
	}
	for _, s = range nodes {
		if err := admin.CanChangeKey(s.Edition); err != nil {
			return key, s, err
		}
		switch held, err := auditkey.ParsePublic(fmt.Sprint("the key of node ", s.Node), []byte(s.AuditKey)); {
		case err != nil:
			return key, s, err
		case !held.LeadsTo(key.Public()):
			return key, s, withStatus(exitRefused, fmt.Errorf("node %d has a key that %s lacks: use the latest copy of that folder", s.Node, d.Dir))
		case !held.Key.Equal(key.Public().Key):
			// The last change may have been cut short before it reached the node's folder.
			return key, s, errors.Join(d.SetAuditKey(key), withStatus(exitRefused,
				fmt.Errorf("node %d has yet to get the last change: copy audit.key and audit.pub from %s", s.Node, d.NodeDir(s.Node))))
		}
	}
	return key, s, nil
}

func changeText(c auditkey.Change) string {
	holds := "no day"
	if c.Last.Number > 0 {
		holds = fmt.Sprintf("days up to %s (day %d)", c.Last.Date, c.Last.Number)
	}
	return fmt.Sprintf("The key changed at %s, from %.16s… to %.16s…. The old one holds for %s.", c.Time, c.Old, c.New, holds)
}
