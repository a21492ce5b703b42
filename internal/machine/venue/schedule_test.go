package venue

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const scheduledMarket = plainMarket + `
[schedule]
open = "10:00"
trading = "11:00"
post_trading = "15:00"
close = "15:05"
settle = "15:15"
holidays = ["12-31", "01-01"]
working_days = ["2026-12-26"]
`

func TestEachStepHappensOnceAndOnTime(t *testing.T) {
	c := newCluster(t, 3, scheduledMarket)
	for i, step := range []struct{ before, at, phase string }{
		{"09:59:59", "10:00:00", "pre-trading"},
		{"10:59:59", "11:00:00", "trading"},
		{"14:59:59", "15:00:00", "post-trading"},
		{"15:04:59", "15:05:00", "closed"},
		{"15:14:59", "15:15:00", "idle"},
	} {
		c.via = c.nodes[i%3]
		was := c.via.day()
		c.pulseAt("2026-12-21 " + step.before)
		assert.Equal(t, "at "+step.before, c.via.day(), was)
		c.pulseAt("2026-12-21 " + step.at)
		c.via.crashAhead()
		c.commit()
		assert.Equal(t, "at "+step.at, c.via.day(), "2026-12-21 "+step.phase)
	}
	for _, n := range c.nodes {
		assert.Equal(t, "journal", strings.Join(n.journalLines(20261221), "\n"), `10:00:00 exchange: open date=2026-12-21
11:00:00 exchange: phase trading
15:00:00 exchange: phase post-trading
15:05:00 exchange: phase closed
15:15:00 exchange: settle`)
	}
}

func TestNoOrderGetsInAfterItsSession(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	c.pulseAt("2026-12-21 10:00:00")
	c.do(fundedDay)
	alpha, beta := c.logOn("ALPHA"), c.logOn("BETA")
	beta.order("id=b1 side=sell qty=1000 price=400")

	// The first batch after the outage holds the order.
	c.setClock("2026-12-21 15:06:00")
	alpha.order("id=a1 side=buy qty=1000 price=400")
	alpha.told("|150=8|", "|58=phase: ")
	beta.told("|150=0|", "|150=C|")
	assert.Equal(t, "day", c.via.day(), "2026-12-21 closed")
	assert.Equal(t, "dollars bought", c.via.free("ALPHA", "USD"), "0.00")
}

func TestMissedStepsAreCaughtUpInSequence(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	c.pulseAt("2026-12-21 11:30:00")
	c.via.RequestCheckpoint()
	c.via.crash()
	c.pulseAt("2026-12-23 11:10:00")

	assert.Equal(t, "day", c.via.day(), "2026-12-23 trading")
	assert.Equal(t, "journal", strings.Join(c.via.journalLines(20261221)[3:], "\n"), `11:10:00 exchange: phase post-trading
11:10:00 exchange: phase closed
11:10:00 exchange: settle`)
	days, err := c.via.Days()
	assert.OK(t, err)
	assert.Equal(t, "settled days, without the one that was never opened", len(days), 1)
}

func TestScheduleKeepsTheWorkingWeek(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	var worked []string
	for range 15 {
		c.pulseAt(c.now.Format("2006-01-02") + " 12:00:00")
		if date, trading := strings.CutSuffix(c.via.day(), " trading"); trading {
			worked = append(worked, date[len("2026-12-"):])
		}
		c.now = c.now.AddDate(0, 0, 1)
	}
	assert.Equal(t, "days worked", strings.Join(worked, " "), "21 22 23 24 25 26 28 29 30 04")
}

func TestOperatorExtendsAndHoldsTheSchedule(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	c.pulseAt("2026-12-21 14:00:00")
	c.do("extend by=30m")
	c.via.RequestCheckpoint()
	c.via.crash()
	c.pulseAt("2026-12-21 15:29:59")
	assert.Equal(t, "in the extension", c.via.day(), "2026-12-21 trading")
	c.pulseAt("2026-12-21 15:30:00")
	assert.Equal(t, "after it", c.via.day(), "2026-12-21 post-trading")

	c.do("hold-schedule")
	c.pulseAt("2026-12-22 14:00:00")
	assert.Equal(t, "on hold", c.via.day(), "2026-12-21 post-trading")
	c.do("resume-schedule")
	c.pulseAt("2026-12-22 15:00:00")
	assert.Equal(t, "the next day, which is not extended", c.via.day(), "2026-12-22 post-trading")
}

// An order may share a batch with the command that makes a step due.
func TestNoOrderGetsInBehindALiftedHold(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	c.pulseAt("2026-12-21 10:00:00")
	c.do(fundedDay + "hold-schedule\norder member=BETA id=b1 instrument=USD/AMD side=sell qty=1000 price=400")
	alpha := c.logOn("ALPHA")
	c.setClock("2026-12-21 15:06:00")
	commands := c.parse("resume-schedule\norder member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=400")
	c.commit(c.encode(Action{Key: "a", Command: commands[0]}), alpha.request(commands[1]))
	alpha.told("58=phase")
	assert.Equal(t, "dollars bought", c.via.free("ALPHA", "USD"), "0.00")
	assert.Equal(t, "day", c.via.day(), "2026-12-21 closed")
}
