//go:build unix

package chaos

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble"
	"github.com/quickfixgo/quickfix/config"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

const tomorrow = "2026-12-22"

// fillLog makes more entries than a compacted log keeps.
func (c *cluster) fillLog(intervals int) {
	c.t.Helper()
	c.Exec(slices.Repeat([]string{"note text=filler"}, intervals*checkpointEntries)...)
}

// resume connects an engine that has lost all that it had received, and so asks for everything again.
func (c *cluster) resume(member string, n *node) *exchangetest.Trader {
	c.t.Helper()
	next := int(c.session(member).NextIn)
	trader := c.Connect(exchangetest.Session{
		Trader: member, Addresses: []string{n.FIX}, Settings: map[string]string{config.CheckLatency: "N"},
	})
	for range next - 1 {
		trader.Send("35=0") // It is not connected yet, so this only uses up a number.
	}
	trader.AwaitLogon(1)
	drain(trader)
	return trader
}

// envelope matches the fields in which a resent message differs from the first copy.
var envelope = regexp.MustCompile(`\|(9|10|43|52|122)=[^|]*`)

func executionReports(trader *exchangetest.Trader) (lines []string) {
	for _, m := range trader.Received("35=8") {
		lines = append(lines, envelope.ReplaceAllString(string(m), ""))
	}
	return lines
}

// join runs a command that adds a node, starts that node, and waits until it is a voter.
func (c *cluster) join(command ...string) *node {
	c.t.Helper()
	c.Luma(append(command, "--no-wait")...)
	id := len(c.Nodes) + 1
	n := c.AddNode(filepath.Join(c.Dir, fmt.Sprint("node", id)))
	c.enrol(n)
	if roles := c.roles(); !strings.HasSuffix(roles, fmt.Sprint(id, " non-voter")) {
		c.t.Fatalf("before its start, the nodes are %s", roles)
	}
	n.Start()
	c.Luma(command...)
	if !strings.Contains(n.Output(), fromSnapshot) {
		c.t.Errorf("node %d was sent no snapshot", id)
	}
	return n
}

func (c *cluster) roles() string {
	c.t.Helper()
	var roles []string
	for _, n := range view[admin.Status](c, c.leader(), "status").Nodes {
		if n.Role != "non-voter" {
			n.Role = "voter"
		}
		roles = append(roles, fmt.Sprint(n.ID, " ", n.Role))
	}
	return strings.Join(roles, ", ")
}

func TestNodesAreAddedReplacedAndRemoved(t *testing.T) {
	c := threeNodes(t)
	f := c.trade(4)
	c.fillLog(3)

	// Without its stamp either, a wiped node learns of its past from the others.
	wiped := c.Nodes[2]
	wiped.Kill()
	assert.OK(t, errors.Join(os.RemoveAll(filepath.Join(wiped.Dir, "data")), os.Remove(filepath.Join(wiped.Dir, "started"))))
	wiped.Start()
	c.stopsWith(wiped, "node 3 has lost its data", "luma node replace")
	c.join("node", "replace", "3")
	f.moves()
	past := f.settle(nil)

	newcomer := c.join("node", "add")
	assert.Equal(t, "nodes", c.roles(), "1 voter, 2 voter, 4 voter, 5 voter")
	alpha := f.dealers[0]
	alpha.LogOut()
	c.Luma("node", "remove", "1")
	c.stopsWith(c.Nodes[0], "node 1 was removed")
	assert.Equal(t, "nodes", c.roles(), "2 voter, 4 voter, 5 voter")
	c.Nodes[1].Kill() // which leaves no founder

	past.equals(c.reportOf(newcomer, today))
	expectLines(t, "resends", executionReports(c.resume("ALPHA", newcomer)), executionReports(alpha.Trader))
	c.agree("open date=" + tomorrow)
}

func TestBackupUnderLoadRestoresTheWholeHistory(t *testing.T) {
	c := threeNodes(t)
	const earlier = "2026-12-18"
	c.Exec("open date="+earlier, "deposit member=DELTA currency=USD amount=7 reference=R1", "phase trading",
		"phase post-trading", "phase closed", "settle")
	past := c.reportOf(c.Nodes[0], earlier)
	f := c.trade(5)
	alpha := f.dealers[0]
	alpha.Await(5, "150=F")
	before := executionReports(alpha.Trader)
	backup := filepath.Join(t.TempDir(), "luma.backup")
	c.Luma("backup", backup)
	f.moves()
	f.stop()
	c.killAll()
	for _, d := range f.dealers {
		d.LogOut()
	}

	r := adopt(t, c.Restore(backup, 3))
	r.start()
	resent, all := executionReports(r.resume("ALPHA", r.Nodes[2])), executionReports(alpha.Trader)
	if len(resent) < len(before) {
		t.Fatalf("%d reports had been sent before the backup, and %d are resent", len(before), len(resent))
	}
	expectLines(t, "resends", resent, all[:min(len(resent), len(all))])
	if _, err := r.Try("", "deposit", "DELTA", "USD", "7", "--reference", "R1"); !strings.Contains(fmt.Sprint(err), "duplicate_reference") {
		t.Errorf("a reference of the past day is credited again: %v", err)
	}
	r.agree("phase post-trading")
	r.Exec("phase closed", "settle")
	past.equals(r.report(earlier))
	fills := strings.Count(strings.Join(resent, ""), "|150=F|")
	buyers := r.report(today).lines("trades.csv", "buyer")
	assert.Equal(t, "trades of ALPHA in the report", strings.Count(strings.Join(buyers, " "), "ALPHA"), fills)
}

// openLog opens a stopped node's Raft log, which is a Pebble database.
func openLog(t *testing.T, n *node, options *pebble.Options) *pebble.DB {
	t.Helper()
	dirs, err := filepath.Glob(filepath.Join(n.Dir, "data", "raft", "*", "*", "logdb-*"))
	if err != nil || len(dirs) != 1 {
		t.Fatalf("the logs of %s are %q: %v", n.Dir, dirs, err)
	}
	db, err := pebble.Open(dirs[0], options)
	assert.OK(t, err)
	return db
}

func TestLogStaysBoundedWhileANodeIsAway(t *testing.T) {
	c := threeNodes(t)
	away, present := c.Nodes[2], c.Nodes[0]
	away.Kill()
	const written, bound = 8, 4 // in checkpoint intervals: two, and two more if a checkpoint is slow
	c.fillLog(written)
	c.start(away)
	if !strings.Contains(away.Output(), fromSnapshot) {
		t.Error("the log was kept for the node that was away")
	}
	c.agree("open date=" + today)

	present.Kill()
	db, records := openLog(t, present, &pebble.Options{ReadOnly: true}), 0
	it := db.NewIter(nil)
	for it.First(); it.Valid(); it.Next() {
		records++
	}
	assert.OK(t, errors.Join(it.Close(), db.Close()))
	if records < checkpointEntries || records > bound*checkpointEntries {
		t.Errorf("after %d entries the log has %d records", written*checkpointEntries, records)
	}
}

// eachFile visits the files under a folder.
func eachFile(t *testing.T, dir string, visit func(path string, content []byte)) {
	t.Helper()
	assert.OK(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		if err == nil {
			visit(path, content)
		}
		return err
	}))
}
