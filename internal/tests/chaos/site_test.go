//go:build unix

package chaos

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// takeOver makes a new exchange of what a stopped node has, and starts it.
func (c *cluster) takeOver(survivor *node, nodes int) (next *cluster, said string) {
	c.t.Helper()
	backup := filepath.Join(c.t.TempDir(), "survivor.backup")
	said = c.Luma("backup", "--offline", survivor.Dir, backup)
	c.Luma("backup", "verify", backup)
	next = adopt(c.t, c.Restore(backup, nodes))
	next.start()
	return next, said
}

func TestAStandbyTakesOverFromALostSite(t *testing.T) {
	c := threeNodes(t)
	c.age()
	c.Luma("node", "add", "--standby", "--no-wait")
	standby := c.AddNode(filepath.Join(c.Dir, "node4"))
	c.enrol(standby)
	c.join("node", "replace", "3") // A standby that has not even started blocks nothing.
	applied := func(i int) uint64 { return view[admin.Status](c, c.Nodes[0], "status").Nodes[i].Applied }
	committed := applied(0)
	standby.Start()
	c.Luma("node", "add", "--standby")
	assert.Equal(t, "it has caught up", applied(2) >= committed, true)
	assert.Equal(t, "nodes", c.roles(), "1 voter, 2 voter, 4 non-voter, 5 voter")
	assert.Equal(t, "it is called a standby", strings.Contains(c.Luma("status"), " standby "), true)
	c.awaitCold(standby)
	_, err := c.Try("", "backup", "--offline", standby.Dir, filepath.Join(t.TempDir(), "early"))
	assert.Fails(t, err, "node 4 is running")

	c.openDay()
	alpha, beta := c.Trader("ALPHA"), c.Trader("BETA")
	place(beta, sell("offer", 5000, "400"))
	place(alpha, buy("taken", 1000, "400"))
	c.Luma("withdraw", "BETA", "USD", "5")
	view[admin.Status](c, standby, "status")
	alpha.LogOut()
	beta.LogOut()
	site := c.others(standby)
	for _, n := range site {
		n.Kill()
	}
	standby.Stop()

	next, said := c.takeOver(standby, 1)
	for _, last := range []string{"buy_id=taken", "reference=P20261221-000008"} {
		assert.Equal(t, "it says that it has "+last, strings.Contains(said, last), true)
	}
	for range 2 {
		for _, n := range append(site, standby) {
			n.Start()
			c.stopsWith(n, "has been replaced")
		}
		next.Nodes[0].Kill() // They stay stopped by themselves.
		next.start()
	}

	alpha = next.resume("ALPHA", next.Nodes[0])
	alpha.Send(buy("early", 1000, "400"))
	alpha.Await(1, "11=early|150=8")
	next.Luma("resume", "USD/AMD")
	next.awaitMatching()
	place(alpha, buy("after", 1000, "400"))
	next.Exec("phase post-trading", "phase closed", "settle")
	b := next.report(today)
	expectLines(t, "trades", b.lines("trades.csv", "buy_id"), []string{"taken", "after"})
	expectLines(t, "corrections", b.lines("corrections.csv", "kind"), []string{"restored"})
	next.report(pastDays[0])
}

func (c *cluster) awaitMatching() {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if until := view[admin.Status](c, c.running()[0], "status").PausedUntil; !until.IsZero() {
			return fmt.Errorf("matching is paused until %v", until)
		}
		return nil
	})
}

func TestASurvivorHasWhatWasToldAndItsOperatorGetsIn(t *testing.T) {
	c := threeNodes(t)
	f, early := c.trade(11), filepath.Join(t.TempDir(), "early.backup")
	c.Luma("backup", early)
	rehearsal := adopt(t, c.Restore(early, 1)) // The exchange serves, so this leaves it alone.
	rehearsal.start()
	survivor := c.leader()
	c.Luma("logins", "password", "operator")
	f.moves()
	time.Sleep(time.Second) // It would have been stopped by now.
	c.allRun()
	c.killAll()
	f.halt()
	for _, d := range f.dealers {
		d.LogOut()
	}

	adopt(t, c.Restore(early, 1)).start() // with the password from after that backup
	next, _ := c.takeOver(survivor, 3)
	next.agree("phase post-trading")
	next.Exec("phase closed", "settle")
	kept := strings.Join(next.report(today).lines("trades.csv", "trade buy_id"), ",") + ","
	for _, fill := range f.dealers[0].Received("150=F") {
		if trade := pickFields(fill, 527, 11); !strings.Contains(kept, trade+",") {
			t.Fatalf("the trade %s was told, and is lost", trade)
		}
	}
}

func TestAnOldReleaseIsStoppedToo(t *testing.T) {
	r := released(t)
	r.openDay()
	r.killAll()
	r.takeOver(r.Nodes[0], 1)
	r.Nodes[1].Start()
	r.stopsWith(r.Nodes[1], "was removed")
}

func TestAnOldNodeThatDialsANewOneIsStopped(t *testing.T) {
	c := threeNodes(t)
	c.killAll()
	next, _ := c.takeOver(c.Nodes[0], 1)
	// The new site does not know where the old node has come back, and it finds a new one at its peer's address.
	n := c.Nodes[1]
	moved, err := ports.Address()
	assert.OK(t, err)
	c.configure(n, func(s *deploy.Node) {
		s.Raft.Listen, s.Raft.Routes = moved, map[string]string{s.Raft.Members[0].Address: next.settings(next.Nodes[0]).Raft.Listen}
	})
	n.Start()
	c.stopsWith(n, "has been replaced")
}

func TestACommandThatPanicsIsLeftBehindOnTheRecord(t *testing.T) {
	long(t)
	const check = "func (c *Note) apply(x *Exchange) *Rejected {"
	faulty := exchangetest.Patched(t, "session/note.go", check, check+` if c.Text == "poison" { panic("a fault in the rules") };`)
	c := adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 3, Market: market, Binary: faulty}))
	c.start()
	c.openDay()
	c.Exec("deposit member=DELTA currency=AMD amount=5")
	_, err := c.Try("", "note", "poison", "--dry-run")
	assert.Fails(t, err, "(a fault in the rules). Nothing has changed")
	c.allRun()
	survivor := c.leader()
	_, err = c.Try("", "note", "poison", "--timeout", "100ms")
	assert.Fails(t, err, "exit status 5")
	c.stopsWith(survivor, "session/note.go", "a fault in the rules", "luma backup --offline")
	for _, n := range c.running() {
		n.Kill()
	}

	next, said := c.takeOver(survivor, 3)
	assert.Equal(t, "it says what it left out", strings.Contains(said, "a fault in the rules"), true)
	assert.Equal(t, "balance", next.free(next.Nodes[0], "DELTA", "AMD"), "5.00")

	// The new nodes have written no checkpoint yet.
	next.Exec("deposit member=DELTA currency=AMD amount=2")
	survivor = next.leader()
	_, err = next.Try("", "note", "poison", "--timeout", "100ms")
	assert.Fails(t, err, "exit status 5")
	next.stopsWith(survivor, "a fault in the rules")
	for _, n := range next.running() {
		n.Kill()
	}
	next, _ = next.takeOver(survivor, 1)
	assert.Equal(t, "balance after a second panic", next.free(next.Nodes[0], "DELTA", "AMD"), "7.00")
	next.Exec("phase post-trading", "phase closed", "settle")
	assert.Equal(t, "on the record", strings.Contains(next.report(today).rows("corrections.csv")[0]["reason"], "a fault in the rules"), true)
}

func TestARehearsalAtAnOldAddressStopsNobody(t *testing.T) {
	c := threeNodes(t)
	c.Nodes[0].Stop()
	backup, dir := filepath.Join(t.TempDir(), "backup"), filepath.Join(t.TempDir(), "rehearsal")
	c.Luma("backup", "--offline", c.Nodes[0].Dir, backup)
	c.leader()
	c.Luma("restore", backup, dir) // The other two serve.
	rehearsal := adopt(t, c.Deployed(dir))
	rehearsal.start()
	c.awaitOutput(rehearsal.Nodes[0], "refused a peer")
	for _, n := range c.Nodes[1:] {
		view[admin.Status](c, n, "status")
	}
	assert.Equal(t, "nodes that run", len(c.running()), 2)
}

func TestASecondRestoreReplacesTheFirst(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	c.start()
	c.Nodes[0].Stop()
	first, _ := c.takeOver(c.Nodes[0], 1)
	first.Nodes[0].Stop()
	second, _ := first.takeOver(first.Nodes[0], 1)
	for _, step := range []string{"trust", "issue", "finish"} {
		second.Luma("certificates", "rotate", step)
	}
	old, err := deploy.Load(c.Dir)
	assert.OK(t, err)
	seen, err := old.Look(t.Context())
	assert.OK(t, err)
	assert.Equal(t, "a successor is seen to serve", seen.Serves, true)
	serving, err := deploy.Load(second.Dir)
	assert.OK(t, err)
	_, err = old.Apart(deploy.Layout{BasePort: serving.BasePort})
	assert.Fails(t, err, "would reach the real exchange")
	second.Nodes[0].Stop()
	c.takeOver(c.Nodes[0], 1)
	for _, earlier := range []*cluster{first, second} {
		earlier.Nodes[0].Start()
		earlier.stopsWith(earlier.Nodes[0], "has been replaced")
	}
}

func TestANodeThatCrashesAfterGivingABackupLosesNothing(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	c.start()
	c.openDay()
	c.Luma("backup", filepath.Join(t.TempDir(), "backup"))
	c.Exec("deposit member=DELTA currency=AMD amount=5")
	c.Nodes[0].Kill()
	c.start()
	assert.Equal(t, "balance", c.free(c.Nodes[0], "DELTA", "AMD"), "5.00")
}

// readyToRehearse returns a serving node, its backup, and a name for a new folder.
func readyToRehearse(t *testing.T) (c *cluster, backup, dir string) {
	long(t)
	c = plan(t, 1, market)
	c.start()
	backup, dir = filepath.Join(t.TempDir(), "backup"), filepath.Join(t.TempDir(), "rehearsal")
	c.Luma("backup", backup)
	return c, backup, dir
}

func TestARehearsalsProfilesDoNotReachTheExchange(t *testing.T) {
	c, backup, dir := readyToRehearse(t)
	live, err := deploy.Load(c.Dir)
	assert.OK(t, err)
	_, err = c.Try("", "restore", backup, dir, "--rehearsal", "--base-port", fmt.Sprint(live.BasePort))
	assert.Fails(t, err, "would reach the real exchange")
	c.Luma("restore", backup, dir, "--rehearsal")
	rehearsal, err := deploy.Load(dir)
	assert.OK(t, err)
	assert.Equal(t, "port", rehearsal.Sites[0].Port, live.Sites[0].Port+100)

	base, err := ports.Base()
	assert.OK(t, err)
	c.Nodes[0].Stop() // Any other restore would now replace it.
	c.Luma("restore", backup, dir+"2", "--rehearsal", "--base-port", fmt.Sprint(base))
	beside := adopt(t, c.Deployed(dir+"2"))
	beside.start()
	c.start()
	c.openDay()
	assert.Equal(t, "the rehearsal's day", view[admin.Status](beside, beside.Nodes[0], "status").Date, "")
}

func TestABackupDoesNotReplaceAnotherExchange(t *testing.T) {
	long(t)
	c, other := plan(t, 1, market), plan(t, 1, market)
	c.start()
	backup, dir := filepath.Join(t.TempDir(), "backup"), filepath.Join(t.TempDir(), "wrong")
	c.Luma("backup", backup)
	for name, flags := range map[string][]string{"by itself": nil, "with --fence": {"--fence"}} {
		other.Luma(append([]string{"restore", backup, dir + name}, flags...)...)
		n, err := deploy.LoadNode(filepath.Join(dir+name, "node1"))
		assert.OK(t, err)
		replaces, err := n.Replaces()
		assert.OK(t, err)
		assert.Equal(t, "groups that it stops "+name, len(replaces), len(flags))
	}
}

func TestARehearsalsFolderIsNotTakenForTheExchanges(t *testing.T) {
	c, backup, dir := readyToRehearse(t)
	restore := func(dir, from string, flags ...string) string {
		said, err := exec.Command(c.Binary, append([]string{"restore", backup, dir, "--from", from}, flags...)...).CombinedOutput()
		assert.OK(t, err)
		assert.Equal(t, dir+" warns against paying", strings.Contains(string(said), "Send the bank none"), true)
		return string(said)
	}
	said := restore(dir+"0", c.Dir) // The exchange serves.
	assert.Equal(t, "its address is named", strings.Contains(said, "reach the real exchange, at "+c.Nodes[0].HTTP), true)
	c.Nodes[0].Stop()
	restore(dir+"1", dir+"0", "--rehearsal")
	restore(dir+"2", dir+"1", "--fence")
	assert.Equal(t, "the real folder is named", strings.Contains(restore(dir+"3", dir+"2"), "restore with --from "+c.Dir+"\n"), true)
	live, err := deploy.Load(c.Dir)
	assert.OK(t, err)
	_, err = c.Try("", "restore", backup, dir+"4", "--from", dir+"1", "--rehearsal", "--base-port", fmt.Sprint(live.BasePort))
	assert.Fails(t, err, "would reach the real exchange")
}

func TestTheOldSiteIsStoppedAfterAChangeOfAuthority(t *testing.T) {
	c := threeNodes(t)
	c.killAll()
	next, _ := c.takeOver(c.Nodes[0], 1)
	for _, step := range []string{"trust", "issue", "finish"} {
		next.Luma("certificates", "rotate", step)
	}
	c.Nodes[1].Start()
	c.stopsWith(c.Nodes[1], "has been replaced")
}

func TestAFolderFromBeforeAChangeOfAuthorityIsNoticed(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	stale, backup := t.TempDir(), filepath.Join(t.TempDir(), "backup")
	assert.OK(t, os.CopyFS(stale, os.DirFS(c.Dir)))
	c.start()
	for _, step := range []string{"trust", "issue", "finish"} {
		c.Luma("certificates", "rotate", step)
	}
	c.Luma("backup", backup)
	old, err := deploy.Load(stale)
	assert.OK(t, err)
	seen, err := old.Look(t.Context())
	assert.OK(t, err)
	assert.Equal(t, "the stranger", seen.Stranger, c.Nodes[0].HTTP)
	next := adopt(t, c.Deployed(stale).Restore(backup, 1))
	next.start()
	next.awaitOutput(next.Nodes[0], "stop node 1 of the group that this one replaces")
}

func TestABackupNamesTheLastPaymentOfAnEarlierDay(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	c.start()
	c.age()
	c.Exec("open date=" + today)
	backup := filepath.Join(t.TempDir(), "backup")
	c.Luma("backup", backup)
	said, last := c.Luma("backup", "verify", backup), strings.ReplaceAll(pastDays[len(pastDays)-1], "-", "")
	assert.Equal(t, "it names the payment", strings.Contains(said, "reference=P"+last), true)
	assert.Equal(t, "it names the opening", strings.Contains(said, "open date="+today), true)
}

func TestARequestThatWouldPanicDoesNotWaitForApproval(t *testing.T) {
	long(t)
	const check = "func (c *Deposit) apply(x *Exchange) *Rejected {"
	faulty := exchangetest.Patched(t, "session/deposit.go", check, check+` if c.Reference == "poison" { panic("a fault in the rules") };`)
	c := adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 1, Market: market, Binary: faulty, Flags: []string{"--approvals"}}))
	c.start()
	c.Exec("open date=" + today)
	_, err := c.Try("", "deposit", "DELTA", "AMD", "5", "--reference", "poison")
	assert.Fails(t, err, "Nothing has changed")
	assert.Fails(t, err, "exit status 3")
	c.allRun()
}
