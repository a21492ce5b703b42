//go:build unix

package chaos

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

// damage flips a bit in every 200 bytes of the files that match, so that no block is spared.
func damage(t *testing.T, dir, pattern string) {
	t.Helper()
	eachFile(t, dir, func(path string, content []byte) {
		if match, _ := filepath.Match(pattern, filepath.Base(path)); match {
			for i := 20; i < len(content); i += 200 {
				content[i] ^= 1
			}
			assert.OK(t, os.WriteFile(path, content, 0o600))
		}
	})
}

func editCheckpoint(t *testing.T, dir string, edit func(*archive.Checkpoint)) {
	t.Helper()
	a, err := archive.Open(archive.Options{Dir: dir})
	assert.OK(t, err)
	cp, err := a.Load()
	assert.OK(t, err)
	edit(&cp)
	assert.OK(t, errors.Join(a.Save(cp), a.Close()))
}

func TestBadDataStopsOneNode(t *testing.T) {
	c := threeNodes(t)
	f := c.trade(6)
	n := c.leader()
	n.Stop()
	data, sound := filepath.Join(n.Dir, "data"), filepath.Join(t.TempDir(), "data")
	state, log := filepath.Join(data, "archive"), filepath.Join(data, "raft")
	assert.OK(t, os.CopyFS(sound, os.DirFS(data)))
	const newer = "run a newer release"
	for _, harm := range []struct {
		do   func()
		says []string
	}{
		{func() { damage(t, state, "*.sst") }, []string{"the archive in", "replace the node"}},
		{func() { damage(t, state, "MANIFEST-*") }, []string{"the archive in", "replace the node"}},
		{func() { damage(t, log, "*.log") }, []string{"the Raft log cannot be used", "add a node with a new id"}},
		{func() { damage(t, log, "MANIFEST-*") }, []string{"the Raft log cannot be used", "add a node with a new id"}},
		{func() { editCheckpoint(t, state, func(cp *archive.Checkpoint) { cp.State[0] = 99 }) }, []string{"format version 99", newer}},
		{func() { editCheckpoint(t, state, func(cp *archive.Checkpoint) { cp.Mark[0] = 99 }) }, []string{"99", "upgrade this node"}},
		{func() {
			db, err := pebble.Open(state, nil)
			assert.OK(t, err)
			assert.OK(t, errors.Join(db.Set([]byte("!"), []byte{99}, nil), db.Flush(), db.Close()))
		}, []string{"format version 99", newer}},
		{func() {
			c.configure(n, func(s *deploy.Node) { s.Raft.MinFreeMiB = 1 << 40 })
		}, []string{"the disk is full", "free some space"}},
	} {
		harm.do()
		n.Start()
		c.stopsWith(n, harm.says...)
		f.moves()
		// The node never got as far as to vote, so its old files are still its latest.
		assert.OK(t, errors.Join(os.RemoveAll(data), os.CopyFS(data, os.DirFS(sound))))
	}
	c.configure(n, func(s *deploy.Node) { s.Raft.MinFreeMiB = 0 })
	c.start(n)
	f.settle(nil)
}

func TestDivergedReplicaStopsAndSaysSo(t *testing.T) {
	long(t)
	c := plan(t, 3, `name = "As founded"`+"\n"+market)
	for _, n := range c.Nodes {
		// A snapshot would mend the replica.
		c.configure(n, func(s *deploy.Node) { s.Raft.CheckpointEntries = 0 })
	}
	c.start()
	c.agree("open date=" + today)
	odd := c.Nodes[1]
	odd.Stop()
	editCheckpoint(t, c.settings(odd).ArchiveDir(), func(cp *archive.Checkpoint) {
		cp.State = bytes.Replace(cp.State, []byte("As founded"), []byte("As altered"), 1)
	})
	c.start(odd)
	assert.Equal(t, "its market", view[admin.Status](c, odd, "status").Name, "As altered")

	c.Exec("phase trading")
	c.stopsWith(odd, "differs from the other nodes'", "replace the node")
	odd.Start()
	c.stopsWith(odd, "differs from the other nodes'")
	c.agree("phase post-trading")
}
