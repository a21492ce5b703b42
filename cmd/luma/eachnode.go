package main

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// askEachNode returns every live node's own status, for an operator who is about to change the deployment's keys.
func (l *live) askEachNode(d *deploy.Deployment) (all []admin.Status, err error) {
	first, err := l.client.Status(l.ctx)
	if err != nil {
		return nil, err
	}
	if first.Login.Role != venue.Operator {
		return nil, &admin.Error{Status: http.StatusForbidden, Message: "only an operator changes the deployment's keys"}
	}
	for _, n := range first.Nodes {
		if !n.Live {
			l.notef("CHECK: node %d is down. Give it the files in %s before it starts.", n.ID, d.NodeDir(n.ID))
			continue
		}
		s, err := l.statusOfNode(d, n.ID)
		if err != nil {
			return nil, fmt.Errorf("node %d is live, and cannot be asked what it has: %w", n.ID, err)
		}
		all = append(all, s)
	}
	return all, nil
}

func (l *live) statusOfNode(d *deploy.Deployment, id replication.NodeID) (s admin.Status, err error) {
	i := slices.IndexFunc(d.Sites, func(s deploy.Site) bool { return s.ID == id })
	if i < 0 {
		return s, fmt.Errorf("the deployment in %s does not have it", d.Dir)
	}
	profile := *l.own
	profile.Addresses = []string{d.Sites[i].HTTP()}
	client, err := admin.NewClient(&profile)
	if err != nil {
		return s, err
	}
	defer client.Close()
	client.Patience = l.client.Patience
	if s, err = admin.Get[admin.Status](l.ctx, client, "status"); err == nil && s.Node != id {
		err = fmt.Errorf("node %d answers at its address", s.Node)
	}
	return s, err
}

// note records in the journal what has been done to the deployment's files.
func (l *live) note(text string) error {
	if err := refusal(l.client.Command(l.ctx, l.key, &session.Note{Text: text})); err != nil {
		return fmt.Errorf("the files are written, but the journal may lack the note %q, which 'luma note' adds: %w", text, err)
	}
	return nil
}
