package replication

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func roles(n *node) map[NodeID]bool {
	voter := map[NodeID]bool{}
	for _, m := range n.Status().Members {
		voter[m.ID] = m.Voter
	}
	return voter
}

func (n *node) admit(joiner *node) {
	n.t.Helper()
	assert.OK(n.t, n.AddNonVoter(deadline(n.t), joiner.config.ID, joiner.address()))
	start(joiner)
}

func TestGrowFromOneNodeAndShrinkToAnother(t *testing.T) {
	t.Parallel()
	first, second := start(plan(t, 1)...)[0], planJoiner(t, 2)
	first.commit("a")
	first.admit(second)
	second.commit("b")
	if got := roles(first); len(got) != 2 || !got[1] || got[2] {
		t.Fatalf("roles are %v before the promotion", got)
	}
	assert.OK(t, first.Promote(deadline(t), 2))
	assert.OK(t, second.Close())
	start(second) // it must come back as a voter

	assert.OK(t, first.Remove(deadline(t), 1))
	first.stopsWith(ErrRemoved, "node 1 was removed")
	second.commit("c")
	second.holds("a", "b", "c")
	// The time must not stay tied to the last stamp of the node that left.
	later := time.Now().Add(1500 * time.Millisecond)
	eventually(t, "the time to move on", func() bool { return second.Status().Time.After(later) })
}

func TestReplaceADeadNode(t *testing.T) {
	t.Parallel()
	nodes := start(plan(t, 1, 2, 3)...)
	a, dead, fresh := nodes[0], nodes[2], planJoiner(t, 4)
	a.commit("before")
	dead.kill()
	a.admit(fresh)
	assert.OK(t, a.Promote(deadline(t), 4))
	eventually(t, "node 3 to look dead", func() bool {
		m := a.Status().Members[2]
		return !m.Live && m.Lag > 0
	})
	assert.OK(t, a.Remove(deadline(t), 3))
	assert.OK(t, a.TransferLeadership(deadline(t), 4))
	nodes[1].kill()
	fresh.commit("after") // needs the new node's vote
	a.holds("before", "after")

	assert.OK(t, dead.launch())
	dead.stopsWith(ErrRemoved, "node 3 was removed")
}

func TestBarrierBringsStatusUpToDate(t *testing.T) {
	t.Parallel()
	nodes := start(plan(t, 1, 2, 3)...)
	seenByAll := func(want map[NodeID]bool) {
		t.Helper()
		for _, n := range nodes {
			assert.OK(t, n.Barrier(deadline(t)))
			if got := roles(n); !maps.Equal(got, want) {
				t.Fatalf("node %d knows the members %v, want %v", n.config.ID, got, want)
			}
		}
	}
	for id := NodeID(4); id < 8; id++ {
		assert.OK(t, nodes[0].AddNonVoter(deadline(t), id, freeAddress(t)))
		seenByAll(map[NodeID]bool{1: true, 2: true, 3: true, id: false})
		assert.OK(t, nodes[1].Remove(deadline(t), id))
		seenByAll(map[NodeID]bool{1: true, 2: true, 3: true})
	}

	leader, followers := split(nodes)
	assert.OK(t, leader.TransferLeadership(deadline(t), followers[0].config.ID))
	term := leader.Status().Term
	assert.OK(t, followers[1].Barrier(deadline(t)))
	if s := followers[1].Status(); s.Term < term {
		t.Errorf("a node shows leader %d of term %d, after term %d began", s.Leader, s.Term, term)
	}
}

func TestUnsafeChangesAreRefused(t *testing.T) {
	t.Parallel()
	n := start(plan(t, 1)...)[0]
	ctx, absent := deadline(t), freeAddress(t)
	for range 2 {
		assert.OK(t, n.AddNonVoter(ctx, 2, absent))
	}
	wantError(t, n.AddNonVoter(ctx, 0, absent), ErrRefused, "start at 1")
	wantError(t, n.AddNonVoter(ctx, 3, "nowhere"), ErrRefused, "host:port")
	wantError(t, n.AddNonVoter(ctx, 3, absent), ErrRefused, "belongs to node 2")
	wantError(t, n.AddNonVoter(ctx, 1, freeAddress(t)), ErrRefused, "already a member")
	wantError(t, n.Promote(within(t, 2*time.Second), 2), ErrRefused, "check that it runs")
	wantError(t, n.Promote(ctx, 9), ErrRefused, "not a member")
	wantError(t, n.TransferLeadership(ctx, 2), ErrRefused, "does not vote")
	wantError(t, n.Remove(ctx, 1), ErrRefused, "no quorum")
	wantError(t, n.Remove(ctx, 9), ErrRefused, "not a member")
	for range 2 {
		assert.OK(t, n.Remove(ctx, 2))
	}
	wantError(t, n.AddNonVoter(ctx, 2, absent), ErrRefused, "never used again")
}

func backUp(t *testing.T, commands ...string) (old *node, backup []byte) {
	old = start(plan(t, 1)...)[0]
	old.commit(commands...)
	var b bytes.Buffer
	assert.OK(t, old.Backup(deadline(t), &b))
	return old, b.Bytes()
}

func TestRestoreIntoANewGroupThatGrows(t *testing.T) {
	t.Parallel()
	old, backup := backUp(t, "a", "b")
	old.commit("too late")
	for _, ids := range [][]NodeID{{7}, {7, 8, 9}} {
		nodes := plan(t, ids...)
		for _, n := range nodes {
			assert.OK(t, Restore(bytes.NewReader(backup), n.newLedger()))
		}
		start(nodes...) // the ledger checks that the index and the time carry on
		nodes[0].commit("c")
		nodes[0].kill()
		start(nodes[0])
		joiner := planJoiner(t, 1)
		nodes[0].admit(joiner)
		for _, n := range append(nodes, joiner) {
			n.holds("a", "b", "c")
		}
	}
}

func TestFounderWithoutTheBackupIsKeptOut(t *testing.T) {
	t.Parallel()
	_, backup := backUp(t, "a")
	nodes := plan(t, 1, 2, 3)
	for _, n := range nodes[:2] {
		assert.OK(t, Restore(bytes.NewReader(backup), n.newLedger()))
	}
	warnings := record(nodes[2])
	assert.OK(t, nodes[2].launch())
	start(nodes[:2]...)
	warnings.await(t, "did not start from the same backup")
	if s := nodes[2].Status(); s.Ready || s.Applied > 0 {
		t.Errorf("the empty node took part: %+v", s)
	}
}

func TestNoFlippedBitChangesABackupsNote(t *testing.T) {
	t.Parallel()
	const note = "table 000004 is damaged"
	var backup bytes.Buffer
	assert.OK(t, writeBackup(&backup, note, func(io.Writer) error { return nil }))
	got, err := BackupNote(bytes.NewReader(backup.Bytes()))
	assert.OK(t, err)
	assert.Equal(t, "note", got, note)
	for bit := range 8 * backup.Len() {
		flipped := bytes.Clone(backup.Bytes())
		flipped[bit/8] ^= 1 << (bit % 8)
		got, err := BackupNote(bytes.NewReader(flipped))
		if err == nil && got != note && readBackup(bytes.NewReader(flipped), drain) == nil {
			t.Errorf("with bit %d flipped, the note is %q", bit, got)
		}
	}
}

func TestANoteThatIsNotPlainTextIsRefused(t *testing.T) {
	const note = "two\nlines"
	_, err := noteIn(fmt.Sprintf("%08x %s", crc32.ChecksumIEEE([]byte(note)), note))
	assert.Fails(t, err, "note is damaged")
}

func TestRestoreRefusesBadBackups(t *testing.T) {
	t.Parallel()
	old, backup := backUp(t, numbered("c", 100)...)
	flipped := slices.Clone(backup)
	flipped[len(flipped)-6] ^= 1
	var newer bytes.Buffer
	z := gzip.NewWriter(&newer)
	z.Name, z.Extra = backupName, []byte{format + 1}
	assert.OK(t, z.Close())

	target := plan(t, 1)[0].newLedger()
	for text, data := range map[string][]byte{
		"unexpected EOF":   backup[:len(backup)-1],
		"invalid checksum": flipped,
		"not a backup":     []byte("hello"),
		"newer format":     newer.Bytes(),
	} {
		wantError(t, Restore(bytes.NewReader(data), target), nil, text)
	}
	if exists(target.path) {
		t.Error("a bad backup left state behind")
	}
	wantError(t, Restore(bytes.NewReader(backup), old.newLedger()), nil, "already has state")
}
