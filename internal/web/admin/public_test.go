package admin_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

var _ = alsoVisit(visit{route: "GET public", allowed: insiders})

var publicPaths = []string{"market?", "chart?instrument=USD/AMD&", "bulletins?", "bulletins/2026-12-21?"}

// soon asks until the answer has a text.
func (x *exchange) soon(request, text string, headers ...header) answer {
	x.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
		if a := x.ask(request, "", headers...); strings.Contains(a.body, text) || time.Now().After(deadline) {
			return a.is(200, text)
		}
	}
}

func TestThePublicSeesPricesWhileThatIsOnAndNoMember(t *testing.T) {
	x := start(t)
	x.do(settledDay + "open date=2026-12-22" + tradedDay + `addressed on
order member=BETA id=b2 instrument=USD/AMD side=sell qty=2000 price=400 to=ALPHA`)
	expectOff := func() {
		t.Helper()
		x.ask("GET public", "", x.as("member")).is(200, `"on":false`)
		for _, path := range publicPaths {
			x.ask("GET public/"+path, "").is(404, "luma public on")
			x.ask("GET public/"+path+"format=csv", "").is(404, "luma public on")
		}
	}
	expectOff()
	x.ask("POST commands", line("public on"), x.as("member")).is(403)
	x.ask("POST commands", line("public on"), x.as("operator")).is(200, `"on":true`)
	for _, path := range publicPaths {
		for _, format := range []string{"json", "csv"} {
			a := x.ask("GET public/"+path+"format="+format, "").is(200)
			a.lacks("ALPHA", "BETA", "member", "trader", "order", `"trade"`, "buyer", "addressed")
			if h := a.header; !strings.Contains(h.Get("Content-Type"), format) || h.Get("Access-Control-Allow-Origin") != "*" ||
				!strings.HasPrefix(h.Get("Cache-Control"), "public") {
				t.Errorf("%s as %s: %v", path, format, h)
			}
		}
	}
	x.ask("GET public/market", "").is(200, `"phase":"trading"`, `"last":"400.00"`,
		`"bids":[{"price":"399.00","qty":1000}],"asks":[{"price":"400.00","qty":2000}]`)
	x.ask("GET public/market?format=csv", "").is(200,
		",2026-12-22,trading,USD/AMD,no,399.00,1000,400.00,2000,400.00,400.00,400.00,400.00,400.00,400.00,1,1000,400000.00,0,0.00\n")
	x.ask("GET public/chart?instrument=usd/amd&format=csv", "").is(200, ",USD/AMD,400.00,400.00,400.00,400.00,400.00,1,1000,400000.00\n")
	x.ask("GET public/bulletins", "").is(200, `{"dates":["2026-12-21"]}`)

	bulletin := x.ask("GET public/bulletins/2026-12-21?format=csv", "")
	signed := x.ask("GET days/2026-12-21/reports/bulletin.csv", "", x.as("auditor")).is(200)
	if want := strings.ReplaceAll(signed.body, "\r", ""); bulletin.body != want {
		t.Errorf("the bulletin is\n%s\nand the signed one\n%s", bulletin.body, want)
	}
	x.ask("GET public/bulletins/2026-12-21?format=csv", "", with("If-None-Match", bulletin.header.Get("ETag"))).is(304)

	x.do("order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=2000 price=400")
	x.soon("GET public/market", `"volume":3000`)
	x.do("public off")
	expectOff()
}

func TestOddPublicQuestionsAreNamed(t *testing.T) {
	x := start(t)
	x.do("public on\nopen date=2026-12-21")
	x.ask("GET public/market?member=ALPHA", "").is(400, `no parameter \"member\"`)
	x.ask("GET public/market?format=xml", "").is(400, "json or csv")
	x.ask("GET public/chart", "").is(400, "instrument must name one")
	x.ask("GET public/chart?instrument=EUR/AMD", "").is(404, "not traded here")
	x.ask("GET public/chart?instrument=USD/AMD", "").is(200, `"bars":[]`)
	x.ask("GET public/bulletins/yesterday", "").is(400, "yesterday")
	x.ask("GET public/bulletins/2026-12-21", "").is(404, "not a settled day")
}

func TestThePublicMarketOutlastsADayAndARestart(t *testing.T) {
	x := start(t)
	x.do("public on\n" + settledDay)
	assert.OK(t, x.node.Close())
	var err error
	x.node, err = node.Start(x.deployment.NodeDir(1), node.Options{})
	assert.OK(t, err)
	x.http.CloseIdleConnections()
	x.ask("GET public/bulletins/2026-12-21", "").is(200, `"vwap":"400.00"`)
}

func TestThePublicGetsNoOldPricesFromANodeWithoutAQuorum(t *testing.T) {
	x := deployed(t, edition.Newest, 3)
	second, err := node.Start(x.deployment.NodeDir(2), node.Options{})
	assert.OK(t, err)
	x.ask("POST commands", line("public on"), x.as("operator")).is(200)
	x.do(settledDay)
	for _, path := range publicPaths {
		x.ask("GET public/"+path, "").is(200)
	}
	assert.OK(t, second.Close())
	eventually(t, "the node misses its quorum", func() bool { return !x.node.Ready() })
	for _, path := range publicPaths {
		response, err := x.http.Get("https://" + x.profile.Addresses[0] + admin.Prefix + "public/" + path)
		assert.OK(t, err)
		response.Body.Close()
		if h := response.Header; response.StatusCode != http.StatusServiceUnavailable || h.Get("Retry-After") == "" || h.Get("Cache-Control") != "no-store" {
			t.Errorf("%s: status %d with %v", path, response.StatusCode, h)
		}
	}
}
