package venue

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// timedCluster is a cluster whose batches carry the nodes' clocks, at 12:00 with the schedule's day in trading.
func timedCluster(t *testing.T, size int) *cluster {
	t.Helper()
	c := newCluster(t, size, scheduledMarket)
	c.pulseAt("2026-12-21 12:00:00")
	c.do("deposit member=ALPHA currency=AMD amount=100000000\ndeposit member=BETA currency=USD amount=100000")
	c.timed = true
	for _, n := range c.nodes {
		n.restarted = true
	}
	c.run(2 * outageLimit)
	return c
}

// stand lets time pass with nothing committed.
func (c *cluster) stand(d time.Duration) { c.now, c.elapsed = c.now.Add(d), c.elapsed+d }

// run lets time pass while the nodes pulse.
func (c *cluster) run(d time.Duration) {
	const pulse = 250 * time.Millisecond
	for range d / pulse {
		c.stand(pulse)
		c.uptime += pulse
		for _, n := range c.nodes {
			c.append(n, nil)
		}
		c.settle()
	}
}

func (n *testNode) clock() string {
	return time.UnixMicro(int64(n.Now())).In(yerevan).Format(time.DateTime)
}

func TestALeapOfTheClocksIsNotFollowed(t *testing.T) {
	c := timedCluster(t, 3)
	c.now = c.now.Add(24 * time.Hour)
	c.run(time.Second)
	c.nodes[1].crash() // It comes back with the wrong clock, and no memory of the right one.
	c.run(2 * time.Second)
	for _, n := range c.nodes {
		assert.Equal(t, "time", n.clock(), "2026-12-21 12:00:09")
		assert.Equal(t, "day", n.day(), "2026-12-21 trading")
		assert.Equal(t, "alarm", n.ClocksLeapt(), true)
	}
	c.now = c.now.Add(-24 * time.Hour)
	c.run(time.Second)
	assert.Equal(t, "time", c.via.clock(), "2026-12-21 12:00:10")
	c.stand(4 * time.Hour)
	c.run(time.Second)
	assert.Equal(t, "while the schedule is held", c.via.day(), "2026-12-21 trading")

	c.do("resume-schedule")
	assert.Equal(t, "alarm", c.via.ClocksLeapt(), false)
	alike(t, c.via, c.nodes[1])
	notes := slices.DeleteFunc(c.via.journalLines(20261221), func(line string) bool { return !strings.Contains(line, "leapt 24h0m0s ahead") })
	assert.Equal(t, "notes in the journal", len(notes), 1)
}

func TestANodeThatStartsWithALeaptClockBearsOutNoLeap(t *testing.T) {
	for _, order := range [][]int{{0, 1, 0, 1}, {1, 0, 1, 0}} {
		c := timedCluster(t, 3)
		c.now, c.nodes[1].restarted = c.now.Add(24*time.Hour), true
		c.lag = 24 * time.Hour // One clock alone moves nothing.
		for _, n := range order {
			c.append(c.nodes[n], nil)
			c.settle()
			c.lag = 0
		}
		assert.Equal(t, "time", c.via.clock(), "2026-12-21 12:00:06")
		assert.Equal(t, "alarm", c.via.ClocksLeapt(), true)
	}
}

func TestARunningNodeRefutesThoseThatStartWithWrongClocks(t *testing.T) {
	c := timedCluster(t, 3)
	wrong, running := c.nodes[:2], c.nodes[2]
	pulse := func(n *testNode, clock, agreed time.Duration) {
		c.append(n, nil)
		b := c.log[len(c.log)-1]
		b.Stamp, b.Time = b.Stamp+clock.Microseconds(), b.Time+agreed.Microseconds()
		c.settle()
	}
	wrong[0].restarted, wrong[1].restarted = true, true
	pulse(wrong[0], 24*time.Hour, 0)
	pulse(running, 0, 0)
	pulse(wrong[0], 24*time.Hour, 24*time.Hour) // The second wrong clock's claim has borne it out.
	pulse(wrong[1], 24*time.Hour, 24*time.Hour)
	assert.Equal(t, "time", c.via.clock(), "2026-12-21 12:00:06")
	assert.Equal(t, "alarm", c.via.ClocksLeapt(), true)
}

func TestAnOutageIsSeenAndItsPauseEndsWhileTheTimeIsAheadOfTheClocks(t *testing.T) {
	for _, restart := range []bool{false, true} {
		c := timedCluster(t, 2)
		c.do("order member=BETA instrument=USD/AMD id=b side=sell qty=2000 price=400")
		c.now = c.now.Add(-4 * time.Hour)
		c.run(2 * time.Second)
		paused := func() (is bool) {
			assert.OK(t, c.via.Read(func(x *session.Exchange) { is = x.PausedUntil() != 0 }))
			return is
		}
		assert.Equal(t, "paused by the step alone", paused(), false)

		c.stand(25 * time.Second)
		c.nodes[0].restarted, c.nodes[1].restarted = restart, restart
		c.run(PauseLength)
		assert.Equal(t, "paused after the outage", paused(), true)
		c.run(PauseLength + time.Second)
		assert.Equal(t, "paused for longer", paused(), false)
		assert.Equal(t, "time", c.via.clock(), "2026-12-21 12:00:17")
		c.do("phase post-trading\nphase closed\nsettle")
		notes := slices.DeleteFunc(c.via.journalLines(20261221), func(line string) bool { return !strings.Contains(line, "out of service for about 25s") })
		assert.Equal(t, "notes in the journal", len(notes), 1)
	}
}

func TestALeapThatIsRightIsTakenOnTheOperatorsWord(t *testing.T) {
	c := timedCluster(t, 2)
	c.now = c.now.Add(time.Hour)
	c.run(time.Second)
	trials, err := c.via.Try(t.Context(), Action{By: "root", Command: &session.SetClock{}})
	assert.OK(t, err)
	assert.Equal(t, "the time in a dry run", trials[0].At, session.Time(c.now.UnixMicro()))
	c.do("set-clock")
	c.run(time.Second)
	assert.Equal(t, "time", c.via.clock(), "2026-12-21 13:00:08")
	assert.Equal(t, "alarm", c.via.ClocksLeapt(), false)
}

func TestAWrongTimeThatWasFollowedCanBeSetBack(t *testing.T) {
	c := timedCluster(t, 1)
	c.via.crash()
	c.setClock("2026-12-22 12:00:00") // A restart with a wrong clock looks like an outage.
	c.run(time.Second)
	assert.Equal(t, "day", c.via.day(), "2026-12-22 trading")

	c.setClock("2026-12-21 18:00:00")
	c.run(time.Second)
	c.refused(c.try("set-clock"), "phase: the time cannot go back during a session")
	assert.Equal(t, "time", c.via.clock(), "2026-12-22 12:00:01")
	c.do("hold-schedule\nphase post-trading\nphase closed\nset-clock")
	c.run(time.Second)
	assert.Equal(t, "time", c.via.clock(), "2026-12-21 18:00:02")
	assert.Equal(t, "the rules' time", c.try("settle").At, c.via.Now())
}

func TestAnOutageIsNoLeap(t *testing.T) {
	c := timedCluster(t, 2)
	c.stand(4 * time.Hour)
	c.run(time.Second)
	assert.Equal(t, "day", c.via.day(), "2026-12-21 idle")
	assert.Equal(t, "alarm", c.via.ClocksLeapt(), false)
}

func TestTradingResumesInGoodOrder(t *testing.T) {
	c := timedCluster(t, 2)
	c.accepted(c.act(Action{SetTrader: &SetTrader{Access: link.Access{Trader: "BETA", CancelOnDisconnect: true, Grace: time.Hour}}}))
	c.do("deposit member=GAMMA currency=USD amount=100000")
	alpha, beta, gamma := c.logOn("ALPHA"), c.logOn("BETA"), c.logOn("GAMMA")
	beta.order("id=quote side=sell qty=1000 price=400")
	gamma.order("id=stays side=sell qty=1000 price=400")
	gamma.order("id=goes side=sell qty=1000 price=400")
	sent := c.now

	c.stand(25 * time.Second)
	c.lag = 24 * time.Second // The agreed time waits for a second node's clock.
	alpha.order("id=ioc side=buy qty=1000 price=400 tif=ioc")
	c.commit(gamma.command(link.Command{Kind: link.Trade, Request: &session.Cancel{ID: "goes", RequestID: "c"}}))
	c.lag = 0
	alpha.told("11=ioc|", "103=8|58=stale: this was sent before an outage")
	beta.told("11=quote|", "150=0", "150=4", "58=disconnected")
	gamma.told("11=c|", "150=4")
	c.run(2 * time.Second)
	alpha.told("35=5", "closed: the exchange was out of service")

	alpha = c.logOn("ALPHA")
	alpha.told("35=B", "nothing matches until 2026-12-21T08:00:41Z")
	c.commit(alpha.timed("resent", sent, link.Echo{}))
	alpha.order("id=early side=buy qty=1000 price=400")
	alpha.order("id=bid side=buy qty=1000 price=399")
	c.commit(alpha.request(&session.Amend{ID: "bid", RequestID: "up", Price: 400_0000}))
	alpha.told("11=resent|", "58=stale", "11=early|", "58=halted: after an outage", "11=bid|", "150=0", "35=9", "58=halted")

	c.nodes[1].crash()
	c.run(PauseLength)
	alpha.order("id=late side=buy qty=2000 price=400")
	alpha.told("Matching has resumed", "11=late|", "150=F", "|151=1000|")
	alike(t, c.via, c.nodes[1])
}

func TestAShortStandstillOrOneNodesAbsenceChangesNothing(t *testing.T) {
	c := timedCluster(t, 2)
	alpha := c.logOn("ALPHA")
	c.do("order member=BETA instrument=USD/AMD id=b side=sell qty=2000 price=400")
	c.stand(outageLimit - time.Second)
	alpha.order("id=a1 side=buy qty=1000 price=400")
	for range 40 {
		c.stand(time.Second / 4)
		c.uptime += time.Second / 4
		c.commit()
	}
	c.run(time.Second)
	alpha.order("id=a2 side=buy qty=1000 price=400")
	alpha.told("11=a1|", "150=F", "11=a2|", "150=F")
}

func TestALinkThatDrainsIsNoOutage(t *testing.T) {
	c := timedCluster(t, 2)
	alpha := c.logOn("ALPHA")
	c.do("order member=BETA instrument=USD/AMD id=b side=sell qty=2000 price=400")
	c.append(c.nodes[1], nil)
	late := c.log[len(c.log)-1]
	late.Stamp, late.Elapsed = late.Stamp-(4*time.Second).Microseconds(), late.Elapsed-4*time.Second
	c.run(time.Second / 4)
	alpha.order("id=a side=buy qty=1000 price=400")
	alpha.told("150=F")
}
