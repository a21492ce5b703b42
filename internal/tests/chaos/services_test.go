//go:build unix

package chaos

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// atNoon returns a zone in which it is now between 12:00 and 13:00, and the market file's line for it.
func atNoon() (*time.Location, string) {
	ahead := 12 - time.Now().UTC().Hour()
	return time.FixedZone("", ahead*3600), fmt.Sprintf("timezone = \"Etc/GMT%+d\"\n", -ahead)
}

func (c *cluster) awaitPhase(phase string) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if now := view[admin.Status](c, c.running()[0], "status").Phase; now != phase {
			return fmt.Errorf("the phase is %s, not %s", now, phase)
		}
		return nil
	})
}

func TestScheduleSurvivesAFailoverAndAnOutage(t *testing.T) {
	long(t)
	zone, line := atNoon()
	c := plan(t, 3, line+market)
	c.start()
	date, file := time.Now().In(zone).Format(time.DateOnly), filepath.Join(t.TempDir(), "schedule.toml")
	schedule := func(trading, end time.Time) {
		assert.OK(t, os.WriteFile(file, fmt.Appendf(nil,
			"[schedule]\nopen = '10:00'\ntrading = %q\npost_trading = %[2]q\nclose = %[2]q\nsettle = %[2]q\nworking_days = [%q]\n",
			trading.Format(time.TimeOnly), end.Format(time.TimeOnly), date), 0o600))
		c.Luma("schedule", "set", file)
	}
	soon := func() time.Time { return time.Now().In(zone).Truncate(time.Second).Add(2 * time.Second) }

	leader, trading := c.leader(), soon()
	schedule(trading, trading.Add(time.Hour))
	time.Sleep(time.Until(trading.Add(-20 * time.Millisecond))) // so that the step falls due during the election
	leader.Kill()
	c.awaitPhase("trading")
	c.start(leader)

	end := soon()
	schedule(trading, end)
	c.killAll()
	time.Sleep(time.Until(end))
	c.start()
	c.awaitPhase("idle")

	var steps []string
	for _, r := range c.report(date).rows("actions.csv") {
		// Whether the restart is long enough to be noted as an outage depends on the machine.
		if r["role"] != "exchange" || strings.Contains(r["command"], "out of service") {
			continue
		}
		due := []time.Time{{}, trading, end}[min(len(steps), 2)]
		steps = append(steps, r.pick("command outcome"))
		if r.time(t).Before(due) {
			t.Errorf("%s came at %s, before %v", r["command"], r["time"], due)
		}
	}
	expectLines(t, "steps", steps, []string{
		"open date=" + date + " done", "phase trading done", "phase post-trading done", "phase closed done", "settle done",
	})
}

const programme = `
[[programme]]
id = "usd"
instrument = "USD/AMD"
makers = ["ALPHA"]
windows = ["11:00-15:00"]
spread_percent = "1"
min_qty = 1000
min_presence_percent = 50
full_presence_percent = 80
allowed_misses = 1
`

func TestPresenceCountsThroughAFailover(t *testing.T) {
	long(t)
	zone, line := atNoon()
	c := plan(t, 3, line+market+programme)
	c.start()
	date, leader := time.Now().In(zone).Format(time.DateOnly), c.leader()
	maker := c.Connect(exchangetest.Session{Trader: "ALPHA", Addresses: c.AddressesFrom(leader)})
	c.Exec("open date="+date, "phase trading")
	c.fund()
	c.AwaitLogons()
	place(maker, buy("bid", 1000, "399"), sell("ask", 1000, "401"))

	leader.Kill()
	assert.Equal(t, "present", view[[]admin.Maker](c, c.leader(), "makers")[0].Present, true)
	c.awaitSession("ALPHA", maker)
	maker.Send("35=F|11=leave|41=ask|55=USD/AMD|54=2")
	maker.Await(1, "150=4|11=leave")
	c.start(leader)
	c.agree("phase post-trading")
	c.Exec("phase closed", "settle")

	b := c.report(date)
	var times []time.Time // when the ask came and went
	for _, r := range b.rows("orders.csv") {
		if r["id"] == "ask" {
			times = append(times, r.time(t))
		}
	}
	expectLines(t, "presence", b.lines("presence.csv", "member seconds"),
		[]string{fmt.Sprintf("ALPHA %.6f", times[1].Sub(times[0]).Seconds())})
}

func TestCloseOutCarriesOnThroughAFailover(t *testing.T) {
	c := threeNodes(t)
	leader := c.leader()
	broker := c.Connect(exchangetest.Session{Trader: "ALPHA", Addresses: c.AddressesFrom(leader)})
	buyer := c.Connect(exchangetest.Session{Trader: "BETA", Addresses: c.AddressesFrom(leader)})
	c.openDay()
	c.AwaitLogons()
	place(buyer, buy("before", 1000, "400"))
	// The portfolio is left with 1,000 drams, so all its dollars must go, and there is a bid for a third of them.
	c.Exec("client member=ALPHA id=c1", "client-deposit member=ALPHA client=c1 asset=USD amount=3000",
		"client-fee member=ALPHA client=c1 asset=AMD amount=1199000")
	broker.Await(1, "150=F|1=c1")

	leader.Kill()
	c.awaitSession("BETA", buyer)
	place(buyer, buy("after", 5000, "400"))
	broker.Await(2, "150=F|1=c1")
	c.start(leader)
	c.agree("phase post-trading")
	portfolio := view[admin.Clients](c, leader, "clients").Portfolios[0]
	assert.Equal(t, "value and margin", fmt.Sprint(portfolio.Value, " ", portfolio.InitialMargin, portfolio.Deadline), "1000.00 0.00")
	c.Exec("phase closed", "settle")

	b := c.report(today)
	expectLines(t, "trades", b.lines("trades.csv", "seller buy_id qty"), []string{"ALPHA before 1000", "ALPHA after 2000"})
	c.awaitSession("ALPHA", broker)
	drain(broker)
	notices := slices.DeleteFunc(b.lines("margin.csv", "kind"), func(kind string) bool { return kind != "notice" })
	assert.Equal(t, "notices in the report", len(notices), 1)
	assert.Equal(t, "notices told", len(broker.Received("35=B|148=Margin notice*")), 1)
	assert.Equal(t, "fills told", len(broker.Received("150=F")), 2)
}
