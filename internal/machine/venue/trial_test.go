package venue

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func inWords(r Result) string {
	var lines []string
	for _, e := range r.Events {
		lines = append(lines, script.Describe(e, new(session.Market)).String())
	}
	return strings.Join(lines, "\n")
}

func TestATrialForetellsAndChangesNothing(t *testing.T) {
	for e := edition.First; e <= edition.Newest; e++ {
		c := newClusterAt(t, 1, plainMarket, e)
		c.do("open date=2026-12-01" + fundedDay + "deposit member=ALPHA currency=AMD amount=1 reference=OLD\n" +
			"order member=ALPHA id=a instrument=USD/AMD side=buy qty=1000 price=400")
		text := "deposit member=ALPHA currency=AMD amount=1 reference=OLD\n" +
			strings.Repeat("deposit member=ALPHA currency=AMD amount=1 reference=NEW\n", 2) + "admit member=DELTA\n" + restOfDay
		for day := range resendDays + 2 { // so that old messages would be dropped
			text += fmt.Sprintf("\nopen date=2026-12-1%d%s%s", day, fundedDay, restOfDay)
		}
		var actions []Action
		for _, command := range c.parse(text) {
			actions = append(actions, Action{By: "root", Command: command})
		}
		before, batches := c.via.snapshot(), len(c.log)
		trials, err := c.via.Try(t.Context(), actions...)
		assert.OK(t, err)
		assert.OK(t, c.via.archive.Commit())
		assert.Equal(t, "the state and the archive are as they were", string(c.via.snapshot()) == string(before), true)
		assert.Equal(t, "batches", len(c.log), batches)
		c.refused(trials[2].Result, "duplicate_reference")
		for i, a := range actions {
			assert.Equal(t, script.Format(a.Command), inWords(trials[i].Result), inWords(c.act(a)))
		}
	}
}

func TestUsageComesFromTheArchiveAndFromWhatFollows(t *testing.T) {
	c := newClusterAt(t, 1, plainMarket, edition.First)
	c.do("open date=2026-12-21\ntransfer member=ALPHA market=bonds amount=1\n" +
		strings.Repeat("deposit member=ALPHA currency=AMD amount=500\n", keptSamples) + "phase trading\n" + restOfDay)
	c.via.crash()
	c.do("open date=2026-12-22\ndeposit member=ALPHA currency=AMD amount=50000000000")
	usage, err := c.via.Usage()
	assert.OK(t, err)
	assert.Equal(t, "usual, for all one mistake", usage.Usual("ALPHA", "AMD"), 500_00)
	assert.Equal(t, "usual for another", usage.Usual("BETA", "AMD"), 0)
	c.do(strings.Repeat("transfer member=ALPHA market=shares amount=-7\n", keptSamples/2+1))
	assert.Equal(t, "usual of late", usage.Usual("ALPHA", "AMD"), 7_00)
	assert.Equal(t, "markets", strings.Join(usage.Markets(), " "), "bonds shares")
}
