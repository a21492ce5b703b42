package exchangetest

import (
	"path/filepath"
	"strconv"

	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// Restore writes a new deployment from a backup and this one's keys, and starts nothing.
func (x *Exchange) Restore(backup string, nodes int) *Exchange {
	x.t.Helper()
	base, err := ports.Base()
	assert.OK(x.t, err)
	dir := filepath.Join(x.t.TempDir(), "restored")
	x.Luma("restore", backup, dir, "--nodes", strconv.Itoa(nodes), "--base-port", strconv.Itoa(base))
	return x.Deployed(dir)
}

// Deployed takes on another deployment that a command has written.
func (x *Exchange) Deployed(dir string) *Exchange {
	x.t.Helper()
	d, err := deploy.Load(dir)
	assert.OK(x.t, err)
	restored := &Exchange{Dir: dir, CompID: d.CompID, Profile: d.ProfileFile(), t: x.t, Binary: x.Binary}
	for _, site := range d.Sites {
		n := restored.AddNode(d.NodeDir(site.ID))
		n.FIX, n.HTTP = site.FIX(), site.HTTP()
	}
	return restored
}
