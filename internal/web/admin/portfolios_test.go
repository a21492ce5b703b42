package admin_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

var _ = alsoVisit(
	visit{route: "GET portfolios", allowed: insiders},
	visit{route: "GET portfolios/notices", allowed: insiders},
	visit{route: "GET portfolios/prices", allowed: insiders},
	visit{route: "GET portfolio", allowed: insiders + " client", request: "GET portfolio?member=ALPHA&client=own"},
)

// inDebt opens a portfolio whose value is 1,000 AMD, against margins of 76,000 and 38,000.
func inDebt(broker, id string) string {
	return fmt.Sprintf(`client member=%[1]s id=%[2]s manual=yes
client-deposit member=%[1]s client=%[2]s asset=USD amount=1000
client-fee member=%[1]s client=%[2]s asset=AMD amount=399000
`, broker, id)
}

func TestABrokerFindsAnyOfTenThousandPortfolios(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\n" + inDebt("ALPHA", "debtor") + inDebt("BETA", "other"))
	var sheet strings.Builder
	sheet.WriteString("client,owner,asset,amount\n")
	for n := 1; n <= 10_000; n++ {
		fmt.Fprintf(&sheet, "c%d,person%d,AMD,%d\n", n, n/2, n)
	}
	x.ask("POST clients/import?member=ALPHA", sheet.String(), x.as("member")).is(200).lacks("rejected")
	expect := func(login, query string, total int, want string) {
		t.Helper()
		var page admin.Portfolios
		assert.OK(t, json.Unmarshal([]byte(x.ask("GET portfolios?"+query, "", x.as(login)).is(200).body), &page))
		var got []string
		for _, p := range page.Rows {
			got = append(got, string(p.Client))
		}
		if page.Total != total || strings.Join(got, " ") != want {
			t.Errorf("%s: %v of %d, want %s of %d", query, got, page.Total, want, total)
		}
	}
	expect("member", "limit=3", 10_001, "debtor c1 c2")
	expect("member", "q=C9876", 1, "c9876")
	expect("member", "q=person4999", 2, "c9998 c9999")
	expect("member", "sort=-value&offset=1&limit=2", 10_001, "c9999 c9998")
	expect("member", "offset=10000", 10_001, "c10000")
	expect("member", "standing=close-out", 1, "debtor")
	expect("member", "q=other", 0, "")
	expect("auditor", "standing=close-out", 2, "debtor other")
	expect("auditor", "member=BETA", 1, "other")
	x.do("client-deposit member=ALPHA client=c1 asset=AMD amount=20000")
	expect("member", "sort=-value&limit=1", 10_001, "c1")

	file := x.ask("GET portfolios?format=csv&limit=1", "", x.as("member")).is(200,
		"ALPHA,debtor,1000.00,76000.00,38000.00,-75000.00,-37000.00,debtor,standard,close-out\r\n")
	if lines := strings.Count(file.body, "\n"); lines != 10_002 {
		t.Errorf("the file has %d lines", lines)
	}
	for query, want := range map[string]string{"sort=size": "no column", "limit=1001": "at most 1000", "standing=bad": "standing is", "page=2": "no parameter"} {
		x.ask("GET portfolios?"+query, "", x.as("member")).is(400, want)
	}
}

func TestABrokersTablesAreItsOwn(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\n" + inDebt("ALPHA", "c1") + inDebt("BETA", "c1") + inDebt("ALPHA", "c2") +
		"collateral member=ALPHA asset=BOND price=98.5 currency=USD\ncollateral member=BETA asset=BOND price=97 currency=USD")
	for _, path := range []string{"portfolios?", "portfolios/notices?", "portfolios/prices?", "portfolios?format=csv&"} {
		x.ask("GET "+path, "", x.as("auditor")).is(200, "ALPHA", "BETA")
		x.ask("GET "+path, "", x.as("member")).is(200, "ALPHA").lacks("BETA")
		x.ask("GET "+path+"member=BETA", "", x.as("member")).is(403)
	}
	x.ask("GET portfolios/notices?client=c1", "", x.as("auditor")).is(200, `"total":2`).lacks("c2")
	x.ask("GET portfolios/notices?sort=-number&limit=1", "", x.as("member")).is(200, `"number":2`, `"total":2`).lacks("c1")
	x.ask("GET portfolio?client=c1", "", x.as("member")).is(200, `"books":{"member":"ALPHA"`, `"waiting":true`).lacks("BETA")
	x.ask("GET portfolio?member=BETA&client=c1", "", x.as("member")).is(403)
	x.ask("GET portfolio?client=c9", "", x.as("member")).is(404, "no portfolio")
	x.ask("GET portfolio?client=c1", "", x.as("auditor")).is(400, "member must name the broker")
}

// clientsDay leaves the portfolio "own" with 1,000 USD and a resting order. Every figure with a 7 is somebody else's.
const clientsDay = `deposit member=ALPHA currency=AMD amount=77777777
deposit member=BETA currency=USD amount=7000
deposit member=BETA currency=AMD amount=7777777
collateral member=ALPHA asset=BOND price=77.77 currency=USD
client-deposit member=ALPHA client=own asset=AMD amount=200000
client member=ALPHA id=neighbour
client-deposit member=ALPHA client=neighbour asset=AMD amount=7777777
client member=BETA id=own
client-deposit member=BETA client=own asset=AMD amount=7777777
phase trading
order member=BETA id=b1 instrument=USD/AMD side=sell qty=7000 price=400
order member=BETA id=b2 instrument=USD/AMD side=buy qty=7000 price=397.77 client=own
order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=400 client=own
order member=ALPHA id=a2 instrument=USD/AMD side=buy qty=1000 price=399 client=own
order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=7000 price=396.77 client=neighbour
order member=ALPHA id=a4 instrument=USD/AMD side=buy qty=7000 price=396.77
`

var othersFigures = []string{"BETA", "neighbour", "debtor", "BOND", "7777777", "77.77", ":7000", ":6000", "396.77", "397.77", "books", "obstacle"}

func TestAClientSeesOnlyItsOwnOnEveryRouteThatItCanReach(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	x.addDealerAndClient()
	x.do(clientsDay + inDebt("ALPHA", "debtor"))
	x.ask("GET portfolio", "", x.as("client")).is(200, `"value":"200000.00"`, `"standing":"covered"`, `"notices":[]`,
		`"orders":[{"order":4,"instrument":"USD/AMD","side":"buy","qty":1000,"filled":0,"price":"399.00"}]`,
		`"side":"buy","qty":1000,"price":"400.00"}]`, `"price":"400.00","price_currency":"AMD"`)
	for _, query := range []string{"client=neighbour", "client=nobody", "member=BETA", "member=BETA&client=own"} {
		x.ask("GET portfolio?"+query, "", x.as("client")).is(403, "has the role client")
	}
	for _, topic := range []string{"market", "tape", "desk"} {
		x.ask("GET stream?once=true&topics="+topic, "", x.as("client")).is(403)
	}
	x.ask("GET stream?once=true&topics=portfolio", "", x.as("client")).is(200, `"value":"200000.00"`).lacks(othersFigures...)
	for _, route := range admin.Routes {
		name := route.Method + " " + route.Path
		if route.Method == http.MethodGet && slices.Contains(route.Roles, venue.ClientRole) {
			v := visits[slices.IndexFunc(visits, func(v visit) bool { return v.route == name })]
			x.ask(cmp.Or(v.request, name), "", x.as("client")).is(200).lacks(othersFigures...)
		}
	}
}

func TestAClientIsToldOfItsNoticeAndCloseOut(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	x.addDealerAndClient()
	x.do(clientsDay)
	f := x.follow("portfolio", x.as("client"))
	f.shows("portfolio", `"standing":"covered"`)
	x.do("client-fee member=ALPHA client=own asset=AMD amount=130000")
	f.shows("notices", `"prr1":"-6000.00"`)
	f.shows("portfolio", `"standing":"notice"`)

	x.do("client-fee member=ALPHA client=own asset=AMD amount=40000")
	f.shows("portfolio", `"side":"sell","qty":1000,"price":"397.77","close_out":true`)
	f.shows("portfolio", `"state":"closed"`)
	f.shows("portfolio", `"orders":[]`)

	x.do("phase post-trading\nphase closed\nbust trade=2 reason=mistake\nsettle\nopen date=2026-12-22")
	x.ask("GET portfolio", "", x.as("client")).is(200, `"trades":[{"trade":1,`, `"state":"closed"`, `"number":1`).lacks(`"trade":2`)
}
