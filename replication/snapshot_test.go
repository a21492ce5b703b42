package replication

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// leaveBehind returns a group whose last node is stopped and needs a snapshot, and the commands so far.
func leaveBehind(t *testing.T, want ...string) ([]*node, []string) {
	nodes := plan(t, 1, 2, 3)
	for _, n := range nodes {
		n.config.CheckpointEntries = 5
	}
	start(nodes...)
	_, last := nodes[2].logRange()
	nodes[2].kill()
	nodes[0].commit(want...)
	eventually(t, "compaction", func() bool {
		want = append(want, fmt.Sprint(len(want)))
		nodes[0].commit(want[len(want)-1])
		first0, _ := nodes[0].logRange()
		first1, _ := nodes[1].logRange()
		return min(first0, first1) > last+20
	})
	return nodes, want
}

// twoBlocks makes a snapshot longer than what dragonboat reads before it calls the machine.
var twoBlocks = strings.Repeat("x", snapshotBlockSize+100_000)

// launchRestoring starts a node whose machine calls f when it is given a snapshot.
func (n *node) launchRestoring(f func(io.Reader) error) {
	n.ledger = n.newLedger()
	n.ledger.restoring = f
	var err error
	n.Replica, err = Start(n.config, n.ledger)
	assert.OK(n.t, err)
}

func TestLaggingNodeCatchesUpFromASnapshot(t *testing.T) {
	t.Parallel()
	nodes, want := leaveBehind(t)
	start(nodes[2])
	nodes[2].holds(want...)
	if nodes[2].ledger.restores == 0 {
		t.Error("no snapshot was restored")
	}
}

func TestLeaderThatCannotWriteASnapshotHandsOver(t *testing.T) {
	t.Parallel()
	nodes, want := leaveBehind(t)
	leader, _ := split(nodes[:2])
	leader.ledger.with(func() { leader.ledger.snapshotErr = errors.New("a bad block") })
	start(nodes[2])
	nodes[2].holds(want...)
	assert.OK(t, leader.Err())
}

func TestCloseEndsARestore(t *testing.T) {
	t.Parallel()
	nodes, want := leaveBehind(t, twoBlocks)
	n, began := nodes[2], make(chan struct{})
	var ended error
	n.launchRestoring(func(r io.Reader) error {
		close(began)
		for end := time.Now().Add(testTimeout); ended == nil && time.Now().Before(end); time.Sleep(ms) {
			_, ended = r.Read(make([]byte, 1))
		}
		return ended
	})
	<-began
	assert.OK(t, n.Close())
	wantError(t, ended, ErrClosed, "shutting down")
	start(n)
	n.holds(want...)
}

// files returns the files that are not empty, and whose names match.
func files(t *testing.T, dir, pattern string) (paths []string) {
	assert.OK(t, filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
		if match, _ := filepath.Match(pattern, filepath.Base(path)); match && err == nil && !e.IsDir() {
			if info, err := e.Info(); err == nil && info.Size() > 0 {
				paths = append(paths, path)
			}
		}
		return nil
	}))
	return paths
}

// flip changes a bit in place. At is a byte's offset, or counts from the end if negative.
func flip(path string, at int64, bit int) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	if at < 0 {
		if at, err = f.Seek(at, io.SeekEnd); err != nil {
			return err
		}
	}
	b := make([]byte, 1)
	if _, err := f.ReadAt(b, at); err != nil {
		return err
	}
	b[0] ^= 1 << bit
	_, err = f.WriteAt(b, at)
	return err
}

func TestSnapshotDamagedWhileItIsRestored(t *testing.T) {
	t.Parallel()
	nodes, _ := leaveBehind(t, twoBlocks)
	n := nodes[2]
	n.launchRestoring(func(io.Reader) (err error) {
		for _, path := range files(t, n.config.Dir, "*.gbsnap") {
			err = errors.Join(err, flip(path, -30, 0))
		}
		return err
	})
	n.stopsWith(ErrDamaged, "corrupted block")
}

// stage returns a stopped node that has received a snapshot and not restored it, and one that has its own.
func stage(t *testing.T) (received, own *node) {
	nodes, _ := leaveBehind(t, twoBlocks)
	nodes[2].launchRestoring(func(io.Reader) error { return errKilled })
	nodes[2].stopsWith(errKilled, "restore a snapshot")
	for _, n := range nodes {
		n.kill()
	}
	// The flag file goes once the log knows of the snapshot, so put back one of the same format.
	for _, path := range files(t, nodes[2].config.Dir, "*.gbsnap") {
		flag, err := os.ReadFile(files(t, nodes[0].config.Dir, "snapshot.metadata")[0])
		assert.OK(t, err)
		assert.OK(t, os.WriteFile(filepath.Join(filepath.Dir(path), "dragonboat.snapshot.message"), flag, 0o600))
	}
	return nodes[2], nodes[0]
}

func TestAnyFlippedBitInDragonboatsFilesIsNamed(t *testing.T) {
	t.Parallel()
	received, own := stage(t)
	r := rand.New(rand.NewPCG(1, 2))
	for n, patterns := range map[*node][]string{
		received: {"*.gbsnap", "dragonboat.snapshot.message"},
		own:      {"*.gbsnap", "snapshot.metadata", "dragonboat.ds", "NODEHOST.ID"},
	} {
		assert.OK(t, scrub(n.config.Dir))
		for _, pattern := range patterns {
			path := files(t, n.config.Dir, pattern)[0]
			info, err := os.Stat(path)
			assert.OK(t, err)
			for i := range min(info.Size(), 64) {
				for _, at := range []int64{i, -1 - i, r.Int64N(info.Size())} {
					bit := r.IntN(8)
					assert.OK(t, flip(path, at, bit))
					wantError(t, scrub(n.config.Dir), ErrDamaged, path)
					assert.OK(t, flip(path, at, bit))
				}
			}
			assert.OK(t, flip(path, 9, 0))
			wantError(t, n.launch(), ErrDamaged, path)
			assert.OK(t, flip(path, 9, 0))
		}
	}
}

// This test runs alone, since a fault that Pebble finds in the background stops every replica in the process.
func TestFlippedBitInAnyFileIsNamedOrHarmless(t *testing.T) {
	n := start(plan(t, 1)...)[0]
	n.commit("a")
	assert.OK(t, n.compact(deadline(t), 0))
	n.commit("b")
	n.kill()
	start(n) // Pebble turns the first write-ahead file into a table
	n.commit("c")
	assert.OK(t, n.writeWatermark())
	n.kill()
	r := rand.New(rand.NewPCG(1, 2))
	for _, path := range files(t, n.config.Dir, "*") {
		name, err := filepath.Rel(n.config.Dir, path)
		assert.OK(t, err)
		data, err := os.ReadFile(path)
		assert.OK(t, err)
		for range 3 {
			at, bit := r.Int64N(int64(len(data))), r.IntN(8)
			t.Run(fmt.Sprint(filepath.Base(name), "@", at, ".", bit), func(t *testing.T) {
				twin := &node{t: t, config: n.config, Replica: n.Replica}
				twin.move()
				assert.OK(t, flip(filepath.Join(twin.config.Dir, name), at, bit))
				err := twin.launch()
				if err == nil {
					err = twin.Barrier(deadline(t))
				} else {
					twin.Replica = n.Replica // for the cleanup
				}
				if err == nil {
					twin.holds("a", "b", "c")
				} else {
					wantError(t, err, ErrDamaged, "add a node with a new id")
				}
			})
		}
	}
}
