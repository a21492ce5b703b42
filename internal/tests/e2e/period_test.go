package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const officialRates = `<ExchangeRatesByDateResult><CurrentDate>2026-12-21T00:00:00</CurrentDate><Rates>
<ExchangeRate><ISO>USD</ISO><Amount>10</Amount><Rate>4001.2345</Rate></ExchangeRate></Rates></ExchangeRatesByDateResult>`

func TestAPeriodIsTheSameLiveAndOffline(t *testing.T) {
	x := startTrading(t, 1)
	x.Exec("band instrument=USD/AMD percent=0 reference=300") // so that the trade is far from it
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	x.AwaitLogons()
	place(beta, sell("b1", 10000, "400.50"))
	place(alpha, buy("a1", 10000, "400.50"))
	profileOf := func(args ...string) string {
		var login struct{ Profile string }
		assert.OK(t, json.Unmarshal([]byte(x.Luma(append([]string{"logins", "add", "--json"}, args...)...)), &login))
		return login.Profile
	}
	auditor, member := profileOf("supervisor", "--role", "auditor"), profileOf("back-office", "--role", "member", "--member", "ALPHA")
	const end = "phase post-trading\nphase closed\nsettle"
	x.Exec(end, "fail payment=P20261221-000001 note=closed")
	x.Luma("alerts", "close", "off_market-1-1", "a stale reference price", "--profile", auditor)
	_, err := x.Try(officialRates, "import", "prices", "-")
	assert.OK(t, err)
	x.Exec("open date=2026-12-22", "phase trading", end)

	days, own, key := t.TempDir(), t.TempDir(), filepath.Join(x.Dir, "audit.pub")
	for _, date := range []string{today, "2026-12-22"} {
		x.Luma("report", date, "--out", filepath.Join(days, date))
	}
	x.Luma("report", today, "--out", own, "--profile", member)
	x.Luma("audit", "verify", days, "--key", key)
	made := func(args ...string) map[string][]byte {
		out := t.TempDir()
		x.Luma(append([]string{"report", "--out", out}, args...)...)
		return filesIn(t, out)
	}
	live := made("--from", "2026-12-01", "--to", "31.12.2026", "--profile", auditor)
	for name, want := range map[string]string{
		"turnover.csv":        "2026-12-21,USD/AMD,1,10000,4005000.00,400.50,400.12345,0.37655,0.09,",
		"failed-payments.csv": ",closed,owed,",
		"alerts.csv":          ",supervisor,a stale reference price,",
	} {
		if !strings.Contains(string(live[name]), want) {
			t.Errorf("%s lacks %s:\n%s", name, want, live[name])
		}
	}
	assert.Equal(t, "the operator's, with a key", maps.EqualFunc(made("2026-12", "--key", key), live, bytes.Equal), true)

	refused := func(status int, want string, args ...string) {
		t.Helper()
		out := filepath.Join(t.TempDir(), "out")
		_, err := x.Try("", append([]string{"report", "--out", out}, args...)...)
		assert.Fails(t, err, want)
		if exit, _ := errors.AsType[*exec.ExitError](err); exit == nil || exit.ExitCode() != status {
			t.Errorf("%v: %v, want the exit status %d", args, err, status)
		}
		_, err = os.Stat(out)
		assert.Equal(t, "nothing is written", errors.Is(err, os.ErrNotExist), true)
	}
	refused(6, "needs an operator's or an auditor's login", "2026-12", "--profile", member)
	refused(1, "there is no settled day from 2026-07-01 to 2026-09-30", "2026-Q3")
	refused(2, "before it begins", "--from", "2026-12-22", "--to", today)
	refused(2, "needs both --from and --to", "--from", today)
	refused(2, "it has no --member", "2026-12", "--member", "ALPHA")
	refused(2, "are for a period", today, "--rates", "rates.csv")
	refused(2, "give the exchange's public key", "2026-12", days)

	x.Nodes[0].Kill()
	refused(1, "holds ALPHA's own files", "2026-12", "--key", key, own)
	assert.Equal(t, "offline", maps.EqualFunc(made("--from", "2026-12", "--to", "2026-Q4", "--key", key, days), live, bytes.Equal), true)
}
