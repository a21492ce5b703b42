package replication

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestWipedNodeDoesNotStart(t *testing.T) {
	t.Parallel()
	for evidence, wipe := range map[string]func(*node){
		"state and no Raft log":        func(n *node) { assert.OK(n.t, os.RemoveAll(n.config.Dir)) },
		"Raft log and no state":        func(n *node) { assert.OK(n.t, os.Remove(n.ledger.path)) },
		"shows that it has run before": (*node).wipe,
	} {
		n := plan(t, 1)[0]
		n.config.StampFile = n.config.Dir + ".started"
		start(n)
		assert.OK(t, n.Close())
		wipe(n)
		for range 2 {
			wantError(t, n.launch(), ErrWiped, evidence)
		}
	}
}

// The wiped node has no trace of its past, and the only node it can reach is one that missed a commit. If the two
// formed a quorum, the commit would be lost.
func TestPristineCopyOfANodeCannotVote(t *testing.T) {
	t.Parallel()
	nodes := start(plan(t, 1, 2, 3)...)
	keeper, copied, behind := nodes[0], nodes[1], nodes[2]
	eventually(t, "introductions", func() bool { return behind.roster.knows(2) })
	behind.kill()
	keeper.commit("acknowledged")
	keeper.kill()
	copied.kill()
	copied.wipe()

	assert.OK(t, behind.launch())
	assert.OK(t, copied.launch())
	copied.stopsWith(ErrWiped, "add a node with a new id")
	start(keeper)
	behind.holds("acknowledged")
}

func TestFailedApplyStopsOnlyItsReplica(t *testing.T) {
	t.Parallel()
	leader, followers := split(start(plan(t, 1, 2, 3)...))
	poison := "poison " + leader.ledger.path
	followers[0].commit("a", poison, "b")
	leader.stopsWith(errPoison, "apply batch")
	assert.OK(t, leader.Close())
	if l := leader.ledger; l.checkpoints != 1 || !slices.Equal(l.Commands, []string{"a"}) {
		t.Errorf("the stopped machine has %d checkpoints and holds %q", l.checkpoints, l.Commands)
	}
	followers[0].commit("c")
	followers[1].holds("a", poison, "b", "c")
}

func TestFailedCheckpointKeepsTheLog(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	n.commit("a")
	n.ledger.with(func() { n.ledger.checkpointErr = fmt.Errorf("write: %w", syscall.ENOSPC) })
	n.RequestCheckpoint()
	n.stopsWith(ErrDiskFull, "free some space")
	assert.OK(t, n.Close())

	// The abandoned Raft host keeps its folder locked until the process ends.
	n.move()
	start(n)
	n.holds("a")
}

func (n *node) move() {
	home := filepath.Join(n.t.TempDir(), "copy")
	assert.OK(n.t, os.CopyFS(home, os.DirFS(filepath.Dir(n.config.Dir))))
	n.config.Dir = filepath.Join(home, filepath.Base(n.config.Dir))
	n.t.Cleanup(func() { _ = n.Close() }) // before the new folder is deleted
}

func TestFolderMovesToAnotherHost(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	compacted := func(command string) {
		n.commit(command)
		assert.OK(t, n.retry(deadline(t), func(ctx context.Context) error { return n.compact(ctx, 0) }))
	}
	compacted("a")
	n.commit("b")
	n.kill()
	n.move()
	hostname, err := os.Hostname()
	assert.OK(t, err)
	assert.OK(t, os.Rename(filepath.Join(n.config.Dir, hostname), filepath.Join(n.config.Dir, "former-"+hostname)))
	start(n)
	compacted("c")
	n.holds("a", "b", "c")
}

func TestNewerEntryStopsTheNode(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	eventually(t, "the stop", func() bool {
		n.stream.mu.Lock()
		defer n.stream.mu.Unlock()
		if n.stream.propose != nil {
			n.stream.propose([]byte{2, 0, 0})
		}
		return n.Err() != nil
	})
	n.stopsWith(ErrNewerFormat, "upgrade this node")
}

// This test runs alone, since a fault that Pebble finds in the background stops every replica in the process.
func TestDamagedLogIsNamed(t *testing.T) {
	for _, pattern := range []string{"*.log", "*.sst", "MANIFEST-*", "dragonboat.ds", rosterFile} {
		t.Run(pattern, func(t *testing.T) {
			n := start(plan(t, 1)...)[0]
			n.commit("a")
			n.kill()
			start(n) // Pebble turns the first write-ahead file into a table
			for _, command := range numbered("c", 20) {
				n.commit(command)
			}
			n.kill()
			damage(t, n.config.Dir, pattern)
			for range 2 {
				wantError(t, n.launch(), ErrDamaged, "add a node with a new id")
			}
		})
	}
}

// damage overwrites bytes a third of the way into each matching file.
func damage(t *testing.T, dir, pattern string) {
	assert.OK(t, filepath.WalkDir(dir, func(path string, _ os.DirEntry, err error) error {
		if match, _ := filepath.Match(pattern, filepath.Base(path)); !match || err != nil {
			return err
		}
		data, err := os.ReadFile(path)
		assert.OK(t, err)
		copy(data[len(bytes.TrimRight(data, "\x00"))/3:], "damage")
		return os.WriteFile(path, data, 0o600)
	}))
}

func TestBadConfigIsExplained(t *testing.T) {
	t.Parallel()
	used := start(plan(t, 1)...)[0]
	_, err := Start(used.config, used.newLedger())
	wantError(t, err, nil, "already running")
	assert.OK(t, used.Close())

	address := used.address()
	for text, spoil := range map[string]func(*Config){
		"no folder":              func(c *Config) { c.Dir = "" },
		"not among the members":  func(c *Config) { c.ID = 2 },
		"host:port":              func(c *Config) { c.Members = map[NodeID]string{1: "localhost"} },
		"the same address":       func(c *Config) { c.Members = map[NodeID]string{1: address, 2: address} },
		"belongs to node 1":      func(c *Config) { c.ID, c.Members = 2, map[NodeID]string{2: address} },
		"join setting":           func(c *Config) { c.Join = true },
		"load the certificate":   func(c *Config) { c.TLS = &TLS{} },
		"from 50ms to 5s":        func(c *Config) { c.Election = 20 * time.Millisecond },
		"time is 101ms":          func(c *Config) { c.Election = 101 * time.Millisecond },
		"from 5ms to 20ms":       func(c *Config) { c.Heartbeat = 25 * time.Millisecond },
		"heartbeat time is -5ms": func(c *Config) { c.Heartbeat = -5 * time.Millisecond },
		"the disk is full":       func(c *Config) { c.MinFreeBytes = math.MaxUint64 },
	} {
		c := used.config
		spoil(&c)
		_, err := Start(c, used.newLedger())
		wantError(t, err, nil, text)
	}
	start(used)
	used.commit("unharmed")
}
