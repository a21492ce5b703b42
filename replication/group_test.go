package replication

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/tests/assert"
)

const testTimeout = time.Minute

// A ledger is a machine that lists its commands, and checks what replication promises of every batch.
type ledger struct {
	path string

	mu sync.Mutex
	ledgerState
	replayed, restores, checkpoints int
	checkpointErr                   error
	snapshotErr                     error
	restoring                       func(io.Reader) error // is called first by Restore
	lastTime                        int64                 // of the last batch with commands
}

type ledgerState struct {
	Mark     []byte
	Commands []string
	Index    uint64
	Time     int64
}

var errPoison, errKilled = errors.New("poisoned"), errors.New("killed")

func (l *ledger) Open() ([]byte, error) {
	data, err := os.ReadFile(l.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(data)).Decode(&l.ledgerState)
	}
	return l.Mark, err
}

func (l *ledger) Apply(b *Batch) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if b.Index != l.Index+1 || b.Time < l.Time || b.Time == 0 {
		return fmt.Errorf("batch %d at %d follows batch %d at %d", b.Index, b.Time, l.Index, l.Time)
	}
	l.Index, l.Time = b.Index, b.Time
	for _, command := range b.Commands {
		if string(command) == "poison "+l.path {
			return errPoison
		}
		l.Commands = append(l.Commands, string(command))
		l.replayed++
		l.lastTime = b.Time
	}
	return nil
}

func (l *ledger) encode(mark []byte) *bytes.Buffer {
	state := l.ledgerState
	state.Mark = mark
	var b bytes.Buffer
	if err := gob.NewEncoder(&b).Encode(state); err != nil {
		panic(err)
	}
	return &b
}

func (l *ledger) Checkpoint(mark []byte) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.checkpointErr != nil {
		return l.checkpointErr
	}
	l.checkpoints++
	return writeDurably(l.path, l.encode(mark).Bytes())
}

type bufferSnapshot struct{ *bytes.Buffer }

func (bufferSnapshot) Close() error { return nil }

type brokenSnapshot struct {
	bufferSnapshot
	err error
}

func (s brokenSnapshot) WriteTo(io.Writer) (int64, error) { return 0, s.err }

func (l *ledger) Snapshot(mark []byte) (Snapshot, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.snapshotErr != nil {
		return brokenSnapshot{err: l.snapshotErr}, nil
	}
	return bufferSnapshot{l.encode(mark)}, nil
}

func (l *ledger) Restore(r io.Reader) ([]byte, error) {
	if l.restoring != nil {
		if err := l.restoring(r); err != nil {
			return nil, err
		}
	}
	var state ledgerState
	if err := gob.NewDecoder(r).Decode(&state); err != nil {
		return nil, err
	}
	l.with(func() {
		l.ledgerState = state
		l.restores++
	})
	return state.Mark, l.Checkpoint(state.Mark)
}

func (l *ledger) Close() error { return nil }

func (l *ledger) with(f func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f()
}

func (l *ledger) commands() (list []string) {
	l.with(func() { list = slices.Clone(l.Commands) })
	return list
}

// A node is a replica in a test, which can be stopped and started again.
type node struct {
	*Replica
	t      *testing.T
	config Config
	ledger *ledger
}

func freeAddress(t *testing.T) string {
	t.Helper()
	address, err := ports.Address()
	assert.OK(t, err)
	return address
}

func newNode(t *testing.T, id NodeID, members map[NodeID]string) *node {
	n := &node{t: t, config: Config{ID: id, Dir: filepath.Join(t.TempDir(), "raft"), Members: members, Group: t.Name()}}
	t.Cleanup(func() {
		if n.Replica != nil {
			_ = n.Close() // a test that cares has checked it
		}
	})
	return n
}

// plan configures founders without starting them.
func plan(t *testing.T, ids ...NodeID) []*node {
	members := map[NodeID]string{}
	var nodes []*node
	for _, id := range ids {
		members[id] = freeAddress(t)
		nodes = append(nodes, newNode(t, id, members))
	}
	return nodes
}

func planJoiner(t *testing.T, id NodeID) *node {
	n := newNode(t, id, map[NodeID]string{id: freeAddress(t)})
	n.config.Join = true
	return n
}

// start starts nodes and waits until they are ready.
func start(nodes ...*node) []*node {
	for _, n := range nodes {
		assert.OK(n.t, n.launch())
	}
	for _, n := range nodes {
		eventually(n.t, "readiness", func() bool {
			assert.OK(n.t, n.Err())
			return n.Ready()
		})
	}
	return nodes
}

func (n *node) address() string { return n.config.Members[n.config.ID] }

func (n *node) newLedger() *ledger { return &ledger{path: n.config.Dir + ".ledger"} }

func (n *node) launch() (err error) {
	n.ledger = n.newLedger()
	n.Replica, err = Start(n.config, n.ledger)
	return err
}

// kill stops a node with no handover and no checkpoint.
func (n *node) kill() {
	n.stop(errKilled)
	<-n.finished
}

func (n *node) wipe() {
	assert.OK(n.t, os.RemoveAll(n.config.Dir))
	assert.OK(n.t, os.Remove(n.ledger.path))
}

// commit proposes commands and waits until the node has applied them.
func (n *node) commit(commands ...string) {
	n.t.Helper()
	for _, command := range commands {
		assert.OK(n.t, n.Propose([]byte(command)))
	}
	eventually(n.t, "the commit", n.stream.drained)
}

// holds checks, linearizably, that the node has applied these commands and no others.
func (n *node) holds(want ...string) {
	n.t.Helper()
	assert.OK(n.t, n.Barrier(deadline(n.t)))
	if got := n.ledger.commands(); !slices.Equal(got, want) {
		n.t.Fatalf("node %d holds %d commands, %.200q, want %d, %.200q",
			n.config.ID, len(got), strings.Join(got, ","), len(want), strings.Join(want, ","))
	}
}

func (n *node) stopsWith(want error, text string) {
	n.t.Helper()
	eventually(n.t, "the stop", func() bool { return n.Err() != nil })
	wantError(n.t, n.Err(), want, text)
	wantError(n.t, n.Propose(nil), want, text)
}

func (n *node) logRange() (first, last uint64) {
	log, err := n.host.GetLogReader(shard)
	assert.OK(n.t, err)
	return log.GetRange()
}

// split returns the leader, and the other nodes.
func split(nodes []*node) (leader *node, followers []*node) {
	eventually(nodes[0].t, "a leader", func() bool {
		i := slices.IndexFunc(nodes, func(n *node) bool { return n.Status().Leader == n.config.ID })
		if i >= 0 {
			leader, followers = nodes[i], slices.Delete(slices.Clone(nodes), i, i+1)
		}
		return i >= 0
	})
	return leader, followers
}

func numbered(prefix string, n int) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = fmt.Sprint(prefix, i)
	}
	return list
}

func deadline(t *testing.T) context.Context { return within(t, testTimeout) }

func within(t *testing.T, d time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), d)
	t.Cleanup(cancel)
	return ctx
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for end := time.Now().Add(testTimeout); !condition(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// wantError checks for an error of one line that holds text and, unless want is nil, wraps want.
func wantError(t *testing.T, err, want error, text string) {
	t.Helper()
	if err == nil || want != nil && !errors.Is(err, want) ||
		!strings.Contains(err.Error(), text) || strings.Contains(err.Error(), "\n") {
		t.Fatalf("got the error %q, want one line with %q that wraps %v", err, text, want)
	}
}
