package admin_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func TestADryRunChangesNothingAndUsesNoKey(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	operator, key, deposit := x.as("operator"), with(admin.KeyHeader, "k"), line("deposit member=alpha currency=AMD amount=7")
	for _, path := range []string{"commands?dry_run=true", "dry-run/commands", "dry-run/commands?dry_run=false"} {
		x.ask("POST "+path, deposit, operator, key).is(200, `"event":"deposited","member":"ALPHA"`, `"dry_run":true`)
	}
	for _, query := range []string{"dry_run", "dry_run=yes", "dry-run=true", "dryRun=true", "dry_run=false&dry_run=true"} {
		x.ask("POST commands?"+query, deposit, operator).is(400, "dry_run")
	}
	x.ask("DELETE dry-run/logins/member", "", operator).is(200, "login member removed")
	x.ask("POST dry-run/nodes/1/lead", "", operator).is(400, "no dry run")
	x.ask("POST dry-run/dry-run/commands", deposit, operator).is(400, "no dry run")
	x.ask("POST dry-run/commands", deposit, x.as("member")).is(403)
	x.ask("POST dry-run/commands", deposit, x.as("auditor")).is(403)
	x.ask("POST dry-run/commands", line("withdraw member=ALPHA currency=AMD amount=7"), operator).is(200, `"reason":"funds"`)
	x.ask("POST commands", line("balance member=ALPHA currency=AMD"), operator, key).is(200, `"free":"0.00"`).lacks("repeated")
}

func TestCautions(t *testing.T) {
	x := start(t)
	day := func(ahead int) string { return "date=" + time.Now().AddDate(0, 0, ahead).Format(time.DateOnly) }
	check := func(want map[string]string) {
		t.Helper()
		for text, part := range want {
			if a := x.ask("POST dry-run/commands", line(text), x.as("operator")).is(200, part); part == "" {
				a.lacks("cautions", "rejected")
			}
		}
	}
	check(map[string]string{"open " + day(1): "", "open " + day(400): "days from now", "open " + day(-30): "days ago"})
	x.do("open " + day(-30) + `
deposit member=ALPHA currency=AMD amount=2000000
transfer member=ALPHA market=bonds amount=2000000`)
	check(map[string]string{
		"redate reason=typo " + day(400):                    "days from now",
		"deposit member=ALPHA currency=AMD amount=19000000": "",
		"deposit member=ALPHA currency=AMD amount=20000000": "20,000,000.00 AMD: twenty million AMD. That is 10 times its usual size, which is 2,000,000.00 AMD",
		"deposit member=BETA currency=AMD amount=20000000":  "",
		"deposit member=BETA currency=AMD amount=200000000": "that of the other members is 2,000,000.00 AMD",
		"deposit member=BETA currency=USD amount=24000000":  "",
		"deposit member=BETA currency=USD amount=25000000":  "It has no usual size in USD yet.",
		"transfer member=ALPHA market=bonds amount=-1":      "",
		"transfer member=ALPHA market=nowhere amount=-1":    `"kind":"market"`,
		"retire member=BETA":                                `"kind":"irreversible"`,
	})
	x.do("client member=ALPHA id=c1\ncollateral member=ALPHA asset=BOND price=1000 currency=AMD\nphase trading")
	check(map[string]string{
		"band instrument=USD/AMD reference=410":                                 "",
		"band instrument=USD/AMD reference=4":                                   "The price of USD/AMD goes from 400.00 to 4.00.",
		"collateral member=ALPHA asset=BOND price=1.000 currency=AMD":           "The price of BOND goes from 1,000.00 to 1.00.",
		"client-deposit member=ALPHA client=c1 asset=AMD amount=5000000":        "",
		"client-deposit member=ALPHA client=c1 asset=AMD amount=50000000000000": "fifty trillion AMD",
		"phase post-trading": "",
	})
	x.do("order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=400")
	check(map[string]string{"phase post-trading": "no order comes back"})
	x.do("phase post-trading\nphase closed\nsettle")
	check(map[string]string{"open " + day(0): "30 days after the last trading day"})
	x.do("reverse-deposit member=ALPHA currency=AMD amount=2000000 reason=slip\nopen " + day(400) + `
deposit member=ALPHA currency=AMD amount=2000000
phase trading
phase post-trading
phase closed`)
	check(map[string]string{"settle": "no earlier one can be opened"})
	x.do("settle")
	check(map[string]string{"reverse-deposit member=ALPHA currency=AMD amount=2000000 reason=slip": "claim it twice"})
}

func TestAMembersDryRunShowsItsOwnConsequencesAlone(t *testing.T) {
	x := start(t)
	x.do(`open date=2026-12-21
deposit member=ALPHA currency=USD amount=10000
deposit member=BETA currency=AMD amount=10000000
phase trading
order member=BETA id=b1 instrument=USD/AMD side=buy qty=10000 price=400`)
	x.do("client member=ALPHA id=c1\nclient-deposit member=ALPHA client=c1 asset=USD amount=10000")
	fee := line("client-fee member=ALPHA client=c1 asset=AMD amount=3900000")
	x.ask("POST dry-run/commands", fee, x.as("operator")).is(200, "ALPHA's client c1 is to be closed out", "BETA")
	x.ask("POST dry-run/commands", fee, x.as("member")).is(200, "ALPHA's client c1 is to be closed out").lacks("BETA")
	x.ask("GET trades", "", x.as("operator")).is(200).lacks("ALPHA")
}

func TestWhatIsTooLongStaysOutOfTheLog(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\nclient member=ALPHA id=c1")
	entry := &session.BookClient{Member: "ALPHA", PortfolioEntry: session.PortfolioEntry{Reference: strings.Repeat("r", 3<<20)}}
	encoded, err := json.Marshal(admin.CommandRequest{Encoded: new(session.Codec).AppendCommand(nil, entry)})
	assert.OK(t, err)
	for body, want := range map[string]string{
		string(encoded): "the reference has 3145728 bytes",
		line("note text=" + strings.Repeat("n", 7<<20)):             "at most 64 KiB",
		line(strings.Repeat("settle\n", 1_000_000)):                 "at most 64 KiB",
		line("client member=ALPHA id=" + strings.Repeat("c", 1001)): "no text may have more than 1000",
	} {
		x.ask("POST commands", body, x.as("member")).is(400, want)
	}
}

func TestARetiredMembersLoginIsRefused(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\nretire member=ALPHA")
	x.ask("POST commands", line("client member=ALPHA id=c1"), x.as("member")).is(403, "which has retired")
	x.ask("GET market", "", x.as("member")).is(403, "which has retired")
}

func TestOnlyTheDeploymentsKeyResetsAnOperatorAndOnlyOnce(t *testing.T) {
	x := start(t)
	authority, err := x.deployment.Authority()
	assert.OK(t, err)
	stranger, err := certs.NewAuthority("another")
	assert.OK(t, err)
	signed := func(by certs.Pair, login string, at time.Time) string {
		r, err := admin.NewRecovery(by, login, secret, at)
		assert.OK(t, err)
		body, err := json.Marshal(r)
		assert.OK(t, err)
		return string(body)
	}
	good := signed(authority, "operator", time.Now())
	x.ask("POST recovery", signed(stranger, "operator", time.Now())).is(401, "not signed")
	x.ask("POST recovery", strings.Replace(good, secret, secret+"!", 1)).is(401, "not signed")
	x.ask("POST recovery", signed(authority, "operator", time.Now().Add(-time.Hour))).is(401, "check the clocks")
	x.ask("POST recovery", signed(authority, "auditor", time.Now())).is(409, "there is no operator")

	x.ask("POST recovery", good).is(200, "given a new password")
	const own = "a password of its own"
	x.ask("POST password", fmt.Sprintf(`{"password":%q}`, own), basic("operator", secret)).is(200)
	x.ask("POST recovery", good).is(200, `"repeated":true`)
	x.ask("GET status", "", basic("operator", own)).is(200)
}

func TestDryRunNamesTheKeyThatIsOutOfRange(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay)
	x.addDealerAndClient()
	for terms, key := range map[string]string{
		"qty=1001 price=399": "qty", "qty=1000 price=300": "price", "qty=1000 price=401 stop=400.001": "stop", "qty=2000 price=399 visible=1": "visible",
	} {
		order := line("order member=ALPHA id=new instrument=USD/AMD side=buy " + terms)
		x.ask("POST dry-run/commands", order, x.as("trader")).is(200, `"field":"`+key+`"`)
	}
	long := strings.Repeat("x", 600)
	for text, key := range map[string]string{
		"band instrument=USD/AMD percent=500 reference=400":              "percent",
		"band instrument=USD/AMD percent=5 reference=200000":             "reference",
		"add-instrument instrument=EUR/AMD tick=200000":                  "tick",
		"add-instrument instrument=EUR/AMD tick=0.01 band-percent=500":   "band-percent",
		"change-instrument instrument=USD/AMD tick=0.05 fee-percent=500": "fee-percent",
		"thresholds flat-percent=500":                                    "flat-percent",
		"add-trader member=ALPHA trader=НОВЫЙ":                           "trader",
		"client member=ALPHA id=НОВЫЙ":                                   "id",
		"client member=ALPHA id=own close-out-target=-1":                 "close-out-target",
		"client-deposit member=ALPHA client=own asset=НОВЫЙ amount=1":    "asset",
		"future member=ALPHA asset=SI-3 price=400 size=-1 currency=AMD":  "size",
		"broker-terms member=ALPHA cutoff=23:59":                         "cutoff",
		"note text=" + long:                                              "text",
		"bust trade=1 reason=" + long:                                    "reason",
	} {
		x.ask("POST dry-run/commands", line(text), x.as("operator")).is(200, `"field":"`+key+`"`)
	}
}
