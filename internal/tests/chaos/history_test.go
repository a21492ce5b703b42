//go:build unix

package chaos

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func historyOf(n *node) string { return filepath.Join(n.Dir, "data", "archive", "history") }

func (c *cluster) awaitOutput(n *node, text string) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if !strings.Contains(n.Output(), text) {
			return fmt.Errorf("node %d has not said %q", c.id(n), text)
		}
		return nil
	})
}

// loseFiles flips a bit early in Pebble's list of a history's files, which it takes for the end of the list.
func loseFiles(t *testing.T, n *node) {
	t.Helper()
	manifests, _ := filepath.Glob(filepath.Join(historyOf(n), "MANIFEST-*"))
	flipBit(t, manifests[len(manifests)-1], 120, 1)
}

func TestDaysThatPebbleForgetsAreFetchedAgain(t *testing.T) {
	c := threeNodes(t)
	c.age()
	f, n := c.trade(9), c.Nodes[2]
	n.Stop()
	loseFiles(t, n)
	c.start(n)
	c.awaitOutput(n, "repaired the history")
	c.awaitAlarm(c.Nodes[0], "damage", "")
	f.settle(nil)
	alpha := f.dealers[0]
	alpha.LogOut()
	expectLines(t, "resends", executionReports(c.resume("ALPHA", n)), executionReports(alpha.Trader))
	c.report(pastDays[len(pastDays)-1])
}

func TestALeaderWithABadBlockLetsAnotherSendTheSnapshot(t *testing.T) {
	c := threeNodes(t)
	c.age()
	c.fillLog(3)
	leader := c.leader()
	leader.Stop() // so that nothing is in Pebble's cache
	c.start(leader)
	exchangetest.Eventually(t, func() error {
		if c.metric(leader, "luma_scrubbed_seconds") == "0" {
			return errors.New("the first scrub has not ended")
		}
		return nil
	})
	c.Luma("node", "lead", fmt.Sprint(c.id(leader)))
	c.Exec("open date="+today, "note text=unread")
	c.Luma("backup", filepath.Join(t.TempDir(), "flushes"))
	c.fillLog(2)
	damage(t, historyOf(leader), "*.sst")
	newcomer := c.join("node", "add")
	c.awaitOutput(leader, "repaired the history")
	c.awaitCold(newcomer)
	c.report(pastDays[0])
	c.report(pastDays[len(pastDays)-1])
}

func TestASoleNodeWithALostDayTradesOnAndTakesItBackFromItsReports(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	c.start()
	c.age()
	n, lost := c.Nodes[0], pastDays[0]
	reports := c.report(lost)
	n.Stop()
	files, _ := filepath.Glob(filepath.Join(n.Dir, "cold", lost+"*"))
	flipBit(t, files[0], 40, 1)
	salvaged := filepath.Join(t.TempDir(), "salvaged")
	_, err := c.Try("", "backup", "--offline", n.Dir, salvaged)
	assert.Fails(t, err, "--salvage")
	assert.Equal(t, "it says what it lacks", strings.Contains(c.Luma("backup", "--offline", "--salvage", n.Dir, salvaged), "the journal of "+lost), true)
	_, err = c.Try("", "backup", "verify", salvaged)
	assert.Fails(t, err, "it lacks the journal of "+lost+". The rest is sound")

	c.start()
	c.awaitAlarm(n, "damage", filepath.Base(files[0]))
	for _, command := range [][]string{{"report", lost, "--out"}, {"backup"}} {
		_, err := c.Try("", append(command, filepath.Join(t.TempDir(), "out"), "--timeout", "100ms")...)
		assert.Fails(t, err, "no sound copy of the journal of "+lost)
	}
	_, err = c.Try("", "trades", "--date", lost, "--timeout", "100ms")
	assert.Fails(t, err, "no sound copy of the journal of "+lost)
	c.Luma("backup", "--salvage", filepath.Join(t.TempDir(), "online"))
	c.trade(10).settle(nil)

	var file bytes.Buffer
	z := gzip.NewWriter(&file)
	_, err = z.Write(reports.files[report.JournalName])
	assert.OK(t, errors.Join(err, z.Close(), os.WriteFile(files[0], file.Bytes(), 0o600)))
	c.awaitAlarm(n, "damage", "")
	reports.equals(c.report(lost))
}

func TestReportsThatRotAreWrittenAgain(t *testing.T) {
	long(t)
	c := plan(t, 1, market)
	c.start()
	c.age()
	reports := c.report(pastDays[0])
	for _, name := range []string{"trades.csv", "manifest.json"} {
		files, _ := filepath.Glob(filepath.Join(c.Nodes[0].Dir, "data", "reports", pastDays[0]+"*", name))
		assert.Equal(t, "copies of "+name, len(files), 1)
		flipBit(t, files[0], 20, 1)
		reports.equals(c.report(pastDays[0]))
	}
	c.awaitOutput(c.Nodes[0], "reports are written again")
}
