package admin_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/internal/web/watch"
)

var _ = alsoVisit(
	visit{route: "GET records/trades", allowed: insiders, request: "GET records/trades?date=2026-12-21"},
	visit{route: "GET records/orders", allowed: insiders, request: "GET records/orders?date=2026-12-21"},
	visit{route: "GET records/movements", allowed: insiders, request: "GET records/movements?date=2026-12-21"},
	visit{route: "GET records/actions", allowed: overseers},
	visit{route: "GET records/progress", allowed: insiders},
	visit{route: "GET days/{date}/bulletin", allowed: insiders, request: "GET days/2026-12-21/bulletin"},
	visit{route: "GET alerts/{id}/book", allowed: overseers, request: "GET alerts/off_market-1-1/book"},
	visit{route: "GET periods/{from}/{to}", allowed: overseers, request: "GET periods/2026-12/2026-12"},
	visit{route: "GET periods/{from}/{to}/{file}", allowed: overseers, request: "GET periods/2026-12/2026-12/period.html"},
)

// alertedDay comes before settledDay, and has the alert off_market-1-1.
const alertedDay = `open date=2026-12-18
deposit member=ALPHA currency=AMD amount=50000000
deposit member=BETA currency=USD amount=200000
phase trading
order member=BETA id=b1 instrument=USD/AMD side=sell qty=100000 price=388
order member=BETA id=b2 instrument=USD/AMD side=sell qty=5000 visible=1000 price=389
order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=100000 price=388
phase post-trading
phase closed
settle
`

func recordsAnswer[T any](x *exchange, login, path string) (got T) {
	x.t.Helper()
	assert.OK(x.t, json.Unmarshal([]byte(x.ask("GET "+path, "", x.as(login)).is(200).body), &got))
	return got
}

func TestAMemberListsAllItsTrades(t *testing.T) {
	x := start(t)
	x.do(settledDay + "open date=2026-12-22" + tradedDay)
	x.ask("GET records/trades", "", x.as("member")).is(200, `"total":1}`)
	x.do(`deposit member=ALPHA currency=AMD amount=900000000
deposit member=BETA currency=USD amount=2008000
order member=BETA id=secret1 instrument=USD/AMD side=sell qty=502000 visible=1000 price=400
order member=BETA id=secret2 instrument=USD/AMD side=sell qty=502000 visible=1000 price=400
order member=BETA id=secret3 instrument=USD/AMD side=sell qty=502000 visible=1000 price=400
order member=BETA id=secret4 instrument=USD/AMD side=sell qty=502000 visible=1000 price=400
order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=1000 price=400
order member=ALPHA id=a4 instrument=USD/AMD side=buy qty=1000000 price=400
order member=ALPHA id=a5 instrument=USD/AMD side=buy qty=1009000 price=400
bust trade=5 reason=mistake`)
	listAll := func() {
		t.Helper()
		var all []daybook.Trade
		for offset := 0; offset < 3000; offset += 1000 {
			page := recordsAnswer[paging.Page[daybook.Trade]](x, "member", fmt.Sprint("records/trades?date=2026-12-22&limit=1000&offset=", offset))
			assert.Equal(t, "total", page.Total, 2011)
			all = append(all, page.Rows...)
		}
		assert.Equal(t, "rows", len(all), 2011)
		for i, trade := range all {
			assert.Equal(t, "number", int(trade.Number), i+2)
			assert.Equal(t, "busted", trade.Status == "busted", trade.Number == 5)
		}
		file := x.ask("GET records/trades?format=csv&date=2026-12-22", "", x.as("member")).is(200, "\ufefftime,trade,", "busted,mistake")
		file.lacks("BETA", "secret")
		rows, err := csv.NewReader(strings.NewReader(file.body)).ReadAll()
		assert.OK(t, err)
		assert.Equal(t, "lines", len(rows), 1+2011)
		x.ask("GET records/trades?date=2026-12-22&q=secret2", "", x.as("auditor")).is(200, `"total":502}`, `"buyer":"ALPHA"`, `"seller":"BETA"`)
	}
	listAll()
	x.do("phase post-trading\nphase closed\nsettle\nadmit member=GAMMA")
	listAll()
	x.ask("GET records/actions?date=open", "", x.as("auditor")).is(200, "admit member=GAMMA", `"about":{"verb":"admit"`).lacks("mistake")
	x.ask("GET records/actions?q=bust&role=operator", "", x.as("auditor")).is(200, `"total":1}`, "mistake")

	for _, path := range []string{"trades", "orders", "movements"} {
		x.ask("GET records/"+path+"?limit=1000", "", x.as("member")).is(200, "AMD").lacks("BETA", "secret")
		x.ask("GET records/"+path+"?q=beta", "", x.as("member")).is(200, `"total":0}`)
		x.ask("GET records/"+path+"?member=BETA", "", x.as("member")).is(403)
		x.ask("GET records/"+path+"?member=NOBODY", "", x.as("member")).is(403)
		x.ask("GET records/"+path+"?member=gamma", "", x.as("auditor")).is(200, `"total":0}`)
		x.ask("GET records/"+path+"?date=2026-12-20", "", x.as("auditor")).is(404, "neither the open day")
	}
	x.ask("GET records/trades?trader=BETA", "", x.as("member")).is(200, `"total":0}`)
	for _, query := range []string{
		"trades?sort=seller", "trades?side=up", "trades?status=open", "trades?date=soon", "trades?limit=1001", "trades?colour=red",
		"orders?status=gone", "movements?kind=gift", "movements?currency=dollar", "trades?format=pdf",
	} {
		x.ask("GET records/"+query, "", x.as("member")).is(400)
	}
	x.ask("GET records/trades?side=buy", "", x.as("auditor")).is(400, "both sides")
}

func TestStatementsInThreeLanguages(t *testing.T) {
	x := start(t)
	x.do(settledDay)
	const statement, invoice = "GET days/2026-12-21/reports/statement-ALPHA.html", "GET invoices/2026-12/ALPHA.html"
	for lang, want := range map[string][]string{
		"en": {"Statement for 21 Dec 2026", "10,000,000.00", "December 2026", "20.00"},
		"hy": {"Քաղվածք՝ 21.12.2026", "10\u00a0000\u00a0000,00", "2026 թ. դեկտեմբեր", "20,00"},
		"ru": {"Выписка за 21.12.2026", "10\u00a0000\u00a0000,00", "декабрь 2026 г.", "20,00"},
	} {
		x.ask(statement+"?lang="+lang, "", x.as("member")).is(200, `lang="`+lang+`"`, want[0], want[1]).lacks("BETA", "%!")
		x.ask(invoice+"?lang="+lang, "", x.as("member")).is(200, want[2], want[3]).lacks("BETA", "%!")
	}
	x.ask(statement, "", x.as("member")).is(200, "Statement for 2026-12-21").lacks("model-written")
	x.ask(invoice, "", x.as("member")).is(200, "Fee invoice for 2026-12").lacks("model-written")
	x.ask(statement+"?lang=de", "", x.as("member")).is(400, "hy, en, ru")
	x.ask("GET invoices/2026-12/ALPHA.csv?lang=hy", "", x.as("member")).is(400)
	x.ask("GET days/2026-12-21/reports/day.html?lang=hy", "", x.as("auditor")).is(400)
	x.ask("GET days/2026-12-21/reports/statement-BETA.html?lang=hy", "", x.as("member")).is(403)
	x.ask("GET days/2026-12-21/reports/statement-NOBODY.html?lang=hy", "", x.as("auditor")).is(404)
	x.ask("GET days/2026-12-21/bulletin", "", x.as("member")).is(200, `"vwap":"400.00"`)
	x.ask("GET days/2026-12-22/bulletin", "", x.as("member")).is(404)
}

func TestAnAlertsBookIsTheLiveOne(t *testing.T) {
	x := start(t)
	opening, rest, _ := strings.Cut(alertedDay, "order member=ALPHA")
	buying, closing, _ := strings.Cut("order member=ALPHA"+rest, "\n")
	live := func() (asks string) {
		for _, level := range recordsAnswer[admin.Market](x, "auditor", "market").Instruments[0].Asks {
			asks += fmt.Sprint(level.Price, " ", level.Qty, ";")
		}
		return asks
	}
	shown := func(b watch.Book) (asks string) {
		for _, o := range b.Asks {
			asks += fmt.Sprint(o.Price, " ", o.Shown, ";")
		}
		return asks
	}
	x.do(opening)
	before := live()
	x.do(buying)
	after := live()
	check := func() {
		t.Helper()
		replay := recordsAnswer[watch.Replay](x, "auditor", "alerts/off_market-1-1/book")
		step := replay.Steps[replay.Moment]
		assert.Equal(t, "before", shown(step.Before), before)
		assert.Equal(t, "after", shown(step.After), after)
		assert.Equal(t, "orders", fmt.Sprint(step.Before.Asks), "[{1 BETA b1 388.00 100000 100000 true} {2 BETA b2 389.00 5000 1000 false}]")
		assert.Equal(t, "trade", fmt.Sprint(step.Deeds[len(step.Deeds)-1]), "{trade ALPHA a1 buy 100000 388.00 1 BETA}")
	}
	check()
	x.do(closing)
	check()
	x.ask("GET alerts/spoofing-1-1/book", "", x.as("auditor")).is(404)
	x.ask("GET alerts/nonsense/book", "", x.as("auditor")).is(404)
}

func TestAPeriodFollowsNewDays(t *testing.T) {
	x := start(t)
	trades := func() int64 {
		for {
			if p := recordsAnswer[admin.Period](x, "auditor", "periods/2026-12-01/2026-Q4"); p.Ready {
				return p.Totals.Trades
			}
		}
	}
	x.ask("GET periods/2026-12/2026-12", "", x.as("auditor")).is(404, "no settled day")
	x.do(alertedDay)
	assert.Equal(t, "trades", trades(), 1)
	x.do(settledDay)
	assert.Equal(t, "trades", trades(), 2)
	x.ask("GET periods/2026-12-31/2026-12-01", "", x.as("auditor")).is(400, "swap")
	x.ask("GET periods/2026-12/2026-12/other.csv", "", x.as("auditor")).is(404)
}

func TestAColdDayIsReadAgainOnceItsIndexIsDropped(t *testing.T) {
	x := start(t)
	library := daybook.NewLibrary(x.node.Venue)
	defer library.Close()
	x.do(settledDay)
	days, err := x.node.Venue.Days()
	assert.OK(t, err)
	first, err := library.Settled(t.Context(), days[0])
	assert.OK(t, err)
	for n := range 9 {
		x.do(fmt.Sprintf("open date=2027-01-%d\nphase trading\nphase post-trading\nphase closed\nsettle", 11+n))
	}
	eventually(t, "the first day is cold", func() bool {
		files, _ := filepath.Glob(filepath.Join(x.deployment.NodeDir(1), "cold", "2026-12-21-*.gz"))
		return len(files) == 1
	})
	days, err = x.node.Venue.Days()
	assert.OK(t, err)
	for _, d := range days[1:] {
		_, err := library.Settled(t.Context(), d)
		assert.OK(t, err)
	}
	again, err := library.Settled(t.Context(), days[0])
	assert.OK(t, err)
	assert.Equal(t, "it was kept", again == first, false)
	found, err := again.Trades(daybook.Query{BothSides: true})
	assert.OK(t, err)
	assert.Equal(t, "trades", found.Total, 1)
	x.soon("GET records/progress?date=2026-12-21", `{"ready":true,"percent":100}`, x.as("member"))
}
