package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestAnAlertIsTheSameEverywhereAndClosedOnTheRecord(t *testing.T) {
	x := startTrading(t, 3)
	x.Luma("logins", "add", "central-bank", "--role", "auditor")
	x.Luma("logins", "add", "desk", "--role", "member", "--member", "ALPHA")
	auditor, member := "--profile="+filepath.Join(x.Dir, "logins", "central-bank.toml"), "--profile="+filepath.Join(x.Dir, "logins", "desk.toml")
	refused := func(why string, args ...string) {
		t.Helper()
		_, err := x.Try("", args...)
		assert.Fails(t, err, why)
	}
	live := func(args ...string) (lines string) { // as 'luma surveil --json' prints them
		var day struct{ Alerts []json.RawMessage }
		assert.OK(t, json.Unmarshal([]byte(x.Luma(append([]string{"alerts", "--json", auditor}, args...)...)), &day))
		for _, a := range day.Alerts {
			lines += string(a) + "\n"
		}
		return lines
	}
	assert.Equal(t, "alerts before any order", x.Luma("alerts"), "No alerts on 2026-12-21.\n")

	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	x.AwaitLogons()
	place(alpha, buy("lock", 1000, "410"))
	ask(beta, buy("b1", 50000, "400"), "35=8|150=8")
	x.Luma("cancel", "ALPHA", "lock")
	alpha.Expect("150=4")
	place(alpha, sell("a1", 100000, "400"))
	place(beta, buy("b2", 100000, "400"))
	beta.Expect("150=F")
	alpha.Expect("150=F")
	place(beta, sell("b3", 100000, "400"))
	place(alpha, buy("a2", 100000, "400"))
	found := live()
	if lines := strings.Split(found, "\n"); len(lines) != 3 || !strings.Contains(lines[0], `"guard_lock-1-1"`) ||
		!strings.Contains(lines[0], `"affected":["BETA"]`) || !strings.Contains(lines[1], `"round_trip-1-1"`) {
		t.Fatalf("the alerts are:\n%s", found)
	}

	refused("does not allow this", "alerts", member)
	refused("does not allow this", "alerts", "close", "round_trip-1-1", "Nothing", member)
	refused("does not allow this", "alerts", "close", "round_trip-1-9", "Nothing", member)
	refused("does not allow this", "alerts", "set", "--spoof-seconds", "1", auditor)
	refused("unknown_alert", "alerts", "close", "round_trip-1-9", "Nothing", auditor)
	refused("unknown_alert", "alerts", "close", "round_trip-7-1", "Nothing", "--dry-run")
	refused("needs a remark", "alerts", "close", "round_trip-1-1", " ")
	refused("neither the open day nor a settled one", "alerts", "--date", "2026-12-01")
	x.Luma("alerts", "close", "round_trip-1-1", "Only tried", "--dry-run")
	x.Luma("alerts", "set", "--small-multiples", "1", "--flat-percent", "0.5")
	assert.Equal(t, "the alerts after all that", live(), found)

	x.Luma("alerts", "close", "guard_lock-1-1", "A slip of the finger", auditor)
	found = live()
	for _, n := range x.Nodes {
		n.Kill()
		assert.Equal(t, "the alerts without a node", live(), found)
		n.Start()
	}
	x.Exec(settling, "open date=2026-12-22")
	assert.Equal(t, "the next day's alerts", live(), "")
	assert.Equal(t, "the settled day's", live("--date", today), found)
	x.Luma("alerts", "close", "round_trip-1-1", "Fined", auditor)
	assert.Equal(t, "those still open", live("--date", today, "--open"), "")
	assert.Equal(t, "for people", x.Luma("alerts", "--date", today, "--open"), "No alerts open on 2026-12-21.\n")
	var thresholds admin.Alerts
	assert.OK(t, json.Unmarshal([]byte(x.Luma("alerts", "thresholds", "--json")), &thresholds.Thresholds))
	assert.Equal(t, "a threshold that was set", thresholds.Thresholds["flat_percent"], "0.5")
	x.Exec("phase trading", settling)

	reports, key := t.TempDir(), filepath.Join(x.Dir, "audit.pub")
	for _, date := range []string{today, "2026-12-22"} {
		x.Luma("report", date, "--out", filepath.Join(reports, date))
	}
	x.Luma("audit", "verify", reports, "--key", key)
	assert.Equal(t, "the alerts offline", x.Luma("surveil", "--json", "--key", key, reports), live("--date", today))
	assert.Equal(t, "with no key", x.Luma("surveil", "--json", reports), live("--date", today))
	actions := x.Report("2026-12-22", "actions.csv")[1]
	assert.Equal(t, "the action", actions["role"]+" "+actions["by"]+" "+actions["command"],
		"auditor central-bank close-alert alert=round_trip-1-1 remark=Fined")

	journal := filepath.Join(reports, today, "day.journal")
	data, err := os.ReadFile(journal)
	assert.OK(t, err)
	assert.OK(t, os.WriteFile(journal, data[:len(data)/2], 0o600))
	refused("day.journal", "surveil", "--key", key, reports)
	refused("day.journal", "surveil", reports)
}
