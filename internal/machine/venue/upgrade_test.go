package venue

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

func (n *testNode) editions() string { return fmt.Sprint(n.Editions()) }

// submit does an action as the API does, through the checks before the log.
func (c *cluster) submit(a Action) Result {
	c.t.Helper()
	c.keys++
	a.Key, a.By = cmp.Or(a.Key, fmt.Sprint("key ", c.keys)), cmp.Or(a.By, "root")
	c.proposals = make(chan proposal, 16)
	defer func() { c.proposals = nil }()
	done := make(chan Result)
	go func() {
		r, err := c.via.Do(c.t.Context(), a)
		if err != nil {
			c.t.Error(err)
		}
		done <- r
	}()
	for {
		select {
		case r := <-done:
			return r
		case p := <-c.proposals:
			c.append(p.from, p.commands)
			c.settle()
		}
	}
}

var upgrade = Action{Command: &session.Upgrade{To: edition.Second}}

func TestAnIdleExchangeUpgradesAtOnce(t *testing.T) {
	c := newClusterAt(t, 3, plainMarket, edition.First)
	c.do("open date=2026-12-21" + fundedDay + restOfDay)
	assert.Equal(t, "the format of a checkpoint", c.via.capture().State[0], 1)
	c.accepted(c.submit(upgrade))
	c.nodes[1].crash()
	c.nodes[2].jumpTo(c.nodes[0])
	for _, n := range c.nodes {
		assert.Equal(t, "editions", n.editions(), "2 0")
	}
	assert.Equal(t, "the format of a checkpoint", c.via.capture().State[0], 2)
	c.accepted(c.submit(upgrade))
	c.do("open date=2026-12-22" + fundedDay + restOfDay)
	days, err := c.via.Days()
	assert.OK(t, err)
	assert.Equal(t, "the days' editions", fmt.Sprint(days[0].Edition, days[1].Edition), "1 2")
	alike(t, c.nodes[0], c.nodes[len(c.nodes)-1])
}

func TestAnUpgradeInADayWaitsForTheNextOpening(t *testing.T) {
	c := newClusterAt(t, 2, scheduledMarket, edition.First)
	c.pulseAt("2026-12-21 10:00:00")
	c.accepted(c.submit(upgrade))
	c.nodes[1].jumpTo(c.nodes[0])
	c.pulseAt("2026-12-21 18:00:00")
	c.refused(c.try("open date=2026-12-21"), "date")
	c.nodes[1].crash()
	for _, n := range c.nodes {
		assert.Equal(t, "after a settlement and an opening that was refused", n.day()+" "+n.editions(), "2026-12-21 idle 1 2")
	}
	c.pulseAt("2026-12-22 18:00:00")
	assert.Equal(t, "editions", c.via.editions(), "2 0")
	assert.Equal(t, "in the old day's journal", c.via.journalLines(20261221)[1],
		`10:00:00 operator root: note text="edition 2 starts when the next day opens"`)
	assert.Equal(t, "in the new day's journal", strings.Join(c.via.journalLines(20261222)[1:3], "; "),
		"18:00:00 exchange: upgrade edition=2; 18:00:00 exchange: open date=2026-12-22")
	alike(t, c.nodes[0], c.nodes[len(c.nodes)-1])
}

func TestAnUpgradeNeedsAFreshAnswerFromEveryNode(t *testing.T) {
	c := newClusterAt(t, 3, plainMarket, edition.First)
	assert.Equal(t, "what node 3 was heard to have", c.via.NewestEditionOf(3), edition.Second)
	c.nodes[2].away = true
	keyed := Action{Key: "k", Command: upgrade.Command}
	c.refused(c.submit(keyed), "edition: every node must be running a release that has edition 2: start one on node 3")

	c.nodes[2].restarted = true // under the older release, which only sends its pulse
	c.append(c.nodes[2], nil)
	c.settle()
	assert.Equal(t, "what node 3 is known to have", c.via.NewestEditionOf(3), edition.First)

	c.nodes[2].away = false
	c.accepted(c.submit(keyed))
	assert.Equal(t, "editions", c.nodes[2].editions(), "2 0")
}

func TestANewCommandStaysOutOfTheLogUntilTheUpgrade(t *testing.T) {
	halt := Action{Key: "k", Command: &session.Halt{Instrument: "USD/AMD"}}
	declared := catalog.Commands.Of(halt.Command)
	declared.Since = edition.Second
	defer func() { declared.Since = edition.First }()

	c := newClusterAt(t, 1, plainMarket, edition.First)
	batches := len(c.log)
	c.refused(c.submit(halt), "edition: halt needs edition 2, and the exchange is at edition 1: run 'luma upgrade' first")
	assert.Equal(t, "batches", len(c.log), batches)

	c.do("open date=2026-12-21")
	c.accepted(c.submit(upgrade))
	c.refused(c.submit(halt), "edition: halt needs edition 2, and the exchange is at edition 1: the upgrade takes effect")
	c.do("phase trading\n" + restOfDay + "\nopen date=2026-12-22")
	c.accepted(c.submit(halt))
}

func TestAnUpgradePastThisReleaseStopsTheReplica(t *testing.T) {
	w := wire.Writer([]byte{actionCommand})
	(&Action{Key: "k", By: "root", Command: &session.Upgrade{To: edition.Newest + 1}}).code(&w)
	c := newCluster(t, 1, plainMarket)
	c.commit(w.Buffer())
	assert.Fails(t, c.via.err, "run a newer release")
}

func TestARepeatOfAnUpgradeThatWaitsSucceedsWhileANodeIsDown(t *testing.T) {
	c := newClusterAt(t, 3, plainMarket, edition.First)
	c.do("open date=2026-12-21")
	keyed := Action{Key: "k", Command: upgrade.Command}
	c.accepted(c.submit(keyed))
	journalled := c.via.journal.size
	c.nodes[2].away = true
	assert.Equal(t, "repeated", c.submit(keyed).Repeated, true)
	c.accepted(c.submit(upgrade))
	assert.Equal(t, "the journal's size", c.via.journal.size, journalled)
}

func TestToAskForEdition1StaysOutOfItsLog(t *testing.T) {
	c := newClusterAt(t, 1, plainMarket, edition.First)
	batches := len(c.log)
	c.accepted(c.submit(Action{Command: &session.Upgrade{To: edition.First}}))
	assert.Equal(t, "batches", len(c.log), batches)
}
