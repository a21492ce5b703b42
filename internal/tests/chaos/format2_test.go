//go:build unix

package chaos

import (
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// format2 is kept for good, and never written again: every release must open it.
func format2(t *testing.T) string {
	t.Helper()
	assert.Kept(t, "testdata/format2", "b8541c56ad63c407")
	return "testdata/format2"
}

func TestFormat2DataOpens(t *testing.T) {
	t.Parallel()
	sample := format2(t)
	checkFormat2(unpack(t, sample), sample)
}

func TestFormat2BackupRestores(t *testing.T) {
	t.Parallel()
	sample := format2(t)
	checkFormat2Backup(unpack(t, sample), sample)
}

func checkFormat2Backup(c *cluster, sample string) {
	restored := adopt(c.t, c.Restore(filepath.Join(c.Dir, "luma.backup"), 1))
	checkFormat2(restored, sample, "resume instrument=USD/AMD", "resume instrument=EUR/AMD")
}

// checkFormat2 looks at what edition 2 added, and then at what every sample has.
func checkFormat2(c *cluster, sample string, first ...string) {
	c.start()
	for _, line := range first {
		c.Exec(line)
	}
	checkColdDay(c)
	checkBackOffice(c)
	checkTerms(c)
	checkDealing(c)
	checkLogins(c, sample)
	zeta := checkResends(c, sample)

	awaitMatching(c)
	c.approve(sample, "bust", "4", "later")
	place(c.resume("SIGMA", c.Nodes[0]), euros(sell("rest", 3000, "442")))
	zeta.Await(1, "150=H|527=4|19=25|32=2000|57=desk|526=ticket-7|448=anna")
	zeta.Await(1, "150=F|11=tagged|32=3000|15=EUR|75=20250304|57=desk|526=ticket-7|448=anna")
	checkRecord(c, checkSample(c, "tagged slip 1000 442.00", "tagged stands 2000 442.00",
		"tagged slip -1000 442.00", "tagged stands -2000 442.00", "tagged rest 3000 442.00"))
}

// awaitMatching waits out the pause after an outage, which the time since the sample was written is.
func awaitMatching(c *cluster) {
	exchangetest.Eventually(c.t, func() error {
		if view[map[string]any](c, c.Nodes[0], "status")["paused_until"] != nil {
			return errors.New("matching is paused")
		}
		return nil
	})
}

func checkColdDay(c *cluster) {
	b := c.report(coldDay)
	assert.Equal(c.t, "days in the cold folder", len(c.coldFiles()), 1)
	expectLines(c.t, "the cold day's trades", b.lines("trades.csv", "buyer buy_id seller sell_id qty price fee"),
		[]string{"ZETA cold-buy SIGMA cold-sell 3000 441.00 66.15"})
}

func checkBackOffice(c *cluster) {
	c.expect("clearing?member=ALPHA", "payments", "reference state exported note",
		"P20250303-000005 failed true account closed", "P20250303-000006 issued true")
	c.expect("clearing", "voided", "reference member amount", "P20250224-000001 SIGMA 1323000.00")
	c.expect("clearing", "claims", "id member currency amount origin reason", "C000001 SIGMA EUR 4000.00 R2 recalled")
	c.expect("members?member=SIGMA", "", "banks town country", "{EUR:NOSTDEFF} Gyumri AM")
	assert.Equal(c.t, "euros, after a bust and a reversal", c.free(c.Nodes[0], "ZETA", "EUR"), "2000.00")
	assert.Equal(c.t, "a credit is known by its UETR", strings.Contains(c.importCredit("CB-2", "--dry-run"), "credited before, as CB-1"), true)

	// The request that waited has lapsed, by its age or by the restore.
	c.expect("approvals", "", "on waiting", "true []")
	_, err := c.Try("", "deposit", "ZETA", "USD", "12", "--key", "waiting")
	assert.Fails(c.t, err, "lapsed")
	assert.Equal(c.t, "the approved deposit", c.free(c.Nodes[0], "ZETA", "USD"), "11.00")
}

func checkTerms(c *cluster) {
	c.expect("market?instrument=EUR/AMD", "instruments", "mark mark_qty", "441.6667 3000")
	c.expect("alerts", "thresholds", "close_minutes spoof_times", "7 9")
	c.expect("public/bulletins/"+coldDay, "", "date", coldDay)
	c.expect("clients", "terms", "member cutoff", "GAMMA 14:00")
	c.expect("clients", "prices", "asset price size", "USDH7 100.00 10")
	c.expect("clients?member=GAMMA&client=c2", "portfolios", "value initial_margin", "5000060.00 570.00")
	traders := view[[]struct{ Traders []map[string]any }](c, c.Nodes[0], "members?member=SIGMA")[0].Traders
	assert.Equal(c.t, "custom tags", traders[0]["custom_tags"], any(true))
}

func checkDealing(c *cluster) {
	const account = "?member=DELTA&account=a1"
	c.expect("dealing/account"+account, "", "group balance equity margin", "retail 99520.00 100720.00 17648.00")
	c.expect("dealing/account"+account, "positions", "instrument side qty open_price sl", "EUR/AMD buy 2000 441.20 420.00")
	c.expect("dealing/account"+account, "orders", "id side qty type price", "pending buy 1000 limit 430.00")
	c.expect("dealing/history"+account, "rows", "kind change", "login",
		"swap -60.00", "swap -60.00", "swap -60.00", "swap -180.00", "swap -60.00", "swap -60.00",
		"placed", "deal 0.00", "deposit 100000.00", "settings")
}

func checkLogins(c *cluster, sample string) {
	c.expect("logins", "", "name role member", "operator operator", "second operator", "sigma-desk trader SIGMA",
		"GAMMA.c1 client GAMMA", "DELTA.a1 account DELTA", "auditor auditor")
	c.as(sample, "sigma-desk").Exec("cancel member=SIGMA id=offer")
	c.as(sample, "GAMMA.c1").Luma("status")
	c.as(sample, "DELTA.a1").Luma("dealing", "show", "DELTA", "a1")
	c.as(sample, "auditor").Luma("days") // with a credential

	enter := func(code string) int {
		request, err := http.NewRequest(http.MethodGet, "http://"+c.Nodes[0].HTTP+"/api/v1/days", nil)
		assert.OK(c.t, err)
		request.SetBasicAuth("auditor", auditorPassword)
		request.Header.Set("X-One-Time-Code", code)
		answer, err := http.DefaultClient.Do(request)
		assert.OK(c.t, err)
		defer answer.Body.Close()
		return answer.StatusCode
	}
	assert.Equal(c.t, "a password without its code", enter(""), http.StatusUnauthorized)
	// A code must be later than the last one used, which was by the clock of the host that wrote the sample.
	if written := time.Date(2027, 1, 2, 11, 0, 0, 0, time.UTC); time.Now().After(written) {
		secret, err := totp.Parse(auditorFactor)
		assert.OK(c.t, err)
		assert.Equal(c.t, "a password with its code", enter(secret.Code(time.Now().Add(totp.Period))), http.StatusOK)
	} else {
		c.t.Log("a right code is not tried, because this host's clock is before the sample's")
	}
}

// checkResends holds the reports that are rendered from briefs to those that were first sent.
func checkResends(c *cluster, sample string) *exchangetest.Trader {
	sent, err := os.ReadFile(filepath.Join(sample, sentFile))
	assert.OK(c.t, err)
	zeta := c.resume("ZETA", c.Nodes[0])
	expectLines(c.t, "ZETA's resends", executionReports(zeta), strings.Split(string(sent), "\n"))
	return zeta
}

// checkRecord looks at the open day's corrections and requests for approval.
func checkRecord(c *cluster, b bundle) {
	var corrections, requests []string
	for _, r := range b.rows("corrections.csv") {
		if r["member"] != "" && r["kind"] != "busted" {
			corrections = append(corrections, r.pick("kind member currency amount reason"))
		}
	}
	expectLines(c.t, "corrections", corrections, []string{
		"deposit-reversed ZETA EUR -50.00 twice", "deposit-reversed SIGMA EUR -5000.00 recalled", "payment-voided SIGMA AMD 1323000.00 unwanted",
	})
	for _, r := range b.rows("actions.csv") {
		if strings.Contains(r["command"], "deposit member=ZETA currency=USD") {
			requests = append(requests, strings.Join(strings.Fields(r.pick("outcome by approved_by")), " "))
		}
	}
	expectLines(c.t, "requests", requests, []string{"waiting operator", "approved second", "done operator second", "waiting operator", "lapsed"})
}
