package main

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/replication"
)

func TestARestoreSaysWhatItCannotStopAndWhatItWill(t *testing.T) {
	old := &deploy.Deployment{Sites: []deploy.Site{{ID: 1, Host: "fx1", Port: 9801}}}
	for want, c := range map[string]struct {
		seen   deploy.Sighting
		atWork []replication.NodeID
	}{
		"restore with --fence":     {seen: deploy.Sighting{Serves: true}},
		"/srv/second has replaced": {seen: deploy.Sighting{Successors: []string{"/srv/second"}}},
		"a node runs at fx1:9802":  {seen: deploy.Sighting{Stranger: "fx1:9802"}},
		"node 2 was at work":       {atWork: []replication.NodeID{1, 2}},
	} {
		assert.Equal(t, want, strings.Contains(strings.Join(oldSiteChecks(old, c.seen, c.atWork), "\n"), want), true)
	}
	assert.Equal(t, "checks when all is well", len(oldSiteChecks(old, deploy.Sighting{}, []replication.NodeID{1})), 0)
}
