package admin_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/luma-fx/luma/internal/web/admin"
)

// The visits find no trading session, so a dealer's requests are answered with the rules' refusals.
var _ = alsoVisit(
	visit{route: "POST orders", body: buy("v1", 1000, "400"), allowed: "trader", refusal: "phase"},
	visit{route: "POST orders/amend", body: `{"id":"v1","qty":2000}`, allowed: "trader", refusal: "unknown_order"},
	visit{route: "POST orders/cancel", body: `{"id":"v1"}`, allowed: "trader", refusal: "unknown_order"},
	visit{route: "POST orders/cancel-all", body: `{}`, allowed: "trader"},
	visit{route: "POST withdrawals", body: `{"currency":"AMD","amount":"1"}`, allowed: "trader", refusal: "funds"},
	visit{route: "POST orders/preview", body: `{"instrument":"USD/AMD","side":"buy"}`, allowed: "trader"},
	visit{route: "POST orders/amend/preview", body: `{"id":"v1","qty":2000}`, allowed: "trader"},
	visit{route: "GET orders/addressed", allowed: "trader"},
	visit{route: "GET dealers/requests", allowed: overseers},
	visit{route: "GET open-orders", allowed: insiders},
	visit{route: "GET requests", request: "GET requests?key=k", allowed: "trader"},
)

func buy(id string, qty int, price string, more ...string) string {
	return fmt.Sprintf(`{"id":%q,"instrument":"USD/AMD","side":"buy","qty":%d,"price":%q%s}`, id, qty, price, strings.Join(append([]string{""}, more...), ","))
}

// dealing has a trading session in which BETA offers 3,000 at 400, and the login "trader" of ALPHA.
func dealing(t *testing.T) *exchange {
	x := start(t)
	x.do(`open date=2026-12-21
deposit member=ALPHA currency=AMD amount=10000000
deposit member=ALPHA currency=USD amount=5000
deposit member=BETA currency=AMD amount=10000000
deposit member=BETA currency=USD amount=10000
phase trading
order member=BETA id=theirs instrument=USD/AMD side=sell qty=3000 price=400`)
	x.addDealerAndClient()
	return x
}

func (x *exchange) deal(path, body string, headers ...header) answer {
	x.t.Helper()
	return x.ask("POST "+path, body, append(headers, x.as("trader"))...)
}

// colleagueOrders adds ALPHA's trader ALPHA2, which enters orders.
func (x *exchange) colleagueOrders(orders ...string) {
	x.t.Helper()
	x.ask("POST traders/ALPHA2", `{"member":"ALPHA","password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	x.ask("POST logins/colleague", `{"role":"trader","trader":"ALPHA2","password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	for _, order := range orders {
		x.ask("POST orders", order, x.as("colleague")).is(200, `"trader":"ALPHA2"`)
	}
}

func keyed(key string) header { return with(admin.KeyHeader, key) }

func TestADealerGivesEveryKindOfOrder(t *testing.T) {
	x := dealing(t)
	x.do("addressed on\nclient-deposit member=ALPHA client=own asset=AMD amount=1000000")
	x.deal("orders", buy("a", 1000, "400")).is(200, `"event":"accepted"`, `"buyer":"ALPHA","buy_id":"a"`,
		`"side":"buy","amount":"400000.00","fee":"20.00"`).lacks("BETA", "theirs")
	x.deal("orders", `{"id":"b","instrument":"usd/amd","side":"BUY","qty":"2000","price":399.07,"visible":1000,"member":"ALPHA","trader":"ALPHA"}`).
		is(200, `"qty":2000,"price":"399.07","visible":1000`)
	x.deal("orders", buy("c", 1000, "402", `"stop":"401"`)).is(200, `"stop":"401.00"`)
	x.deal("orders", buy("d", 1000, "399", `"tif":"ioc"`)).is(200, `"reason":"ioc"`)
	x.deal("orders", buy("e", 9000, "400", `"tif":"fok"`)).is(200, `"reason":"fok"`)
	x.deal("orders", buy("f", 1000, "399", `"client":"own"`)).is(200, `"account":"own"`)
	x.deal("orders", buy("g", 1000, "399", `"client":"other"`)).is(200, `"reason":"unknown_client"`)
	x.deal("orders", buy("h", 1000, "399", `"to":"beta"`)).is(200, `"to":"BETA"`)
	x.ask("GET orders?client=own", "", x.as("trader")).is(200, `"id":"f"`).lacks(`"id":"b"`)
	x.ask("GET orders?trader=ALPHA&limit=3", "", x.as("auditor")).is(200, `"id":"f"`, `"more":true`).lacks(`"id":"h"`, "theirs")
	x.ask("GET open-orders?sort=-left&limit=1&member=ALPHA", "", x.as("auditor")).is(200, `"id":"b"`, `"total":4`)
	x.ask("GET open-orders?q=theirs", "", x.as("member")).is(200, `"total":0`)

	x.do("order member=BETA id=offer instrument=USD/AMD side=sell qty=2000 price=399.5 to=ALPHA")
	x.ask("GET orders/addressed", "", x.as("trader")).
		is(200, `"from":"BETA","instrument":"USD/AMD","side":"sell","qty":2000,"price":"399.50"}]`).lacks("offer", "399.00")
	x.deal("orders", buy("i", 2000, "399.5", `"to":"BETA"`)).is(200, `"addressed":true`).lacks("offer")
	x.ask("GET orders/addressed", "", x.as("trader")).is(200, `"orders":[]`)

	x.deal("orders/amend", `{"id":"b","qty":3000,"price":"399.10"}`).is(200, `"event":"amended"`, `"qty":3000,"price":"399.10"`)
	x.deal("orders/cancel", `{"id":"c"}`).is(200, `"id":"c","qty":1000,"reason":"requested"`)
	x.deal("orders/cancel-all", `{"side":"sell"}`).is(200, `"events":[]`)
	x.deal("orders/cancel-all", `{"instrument":"USD/AMD"}`).is(200, `"id":"b"`, `"id":"f"`, `"id":"h"`)
	x.ask("GET orders", "", x.as("auditor")).is(200, "theirs").lacks("ALPHA")

	x.do("phase post-trading")
	x.deal("orders", `{"id":"j","instrument":"USD/AMD","side":"sell","qty":1000}`).is(200, `"event":"accepted"`, `"price":"399.67"`)
	x.deal("withdrawals", `{"currency":"usd","amount":10.25}`).is(200, `"event":"payment"`, `"amount":"10.25"`)
}

func TestADealersOutcomeLeavesOutWhatItSetsOff(t *testing.T) {
	x := dealing(t)
	x.colleagueOrders(buy("stop", 5000, "400", `"stop":"400","tif":"ioc"`))
	a := x.deal("orders", buy("a", 1000, "400"), keyed("k")).is(200)
	a.lacks("BETA", "stop", "cancelled")
	if strings.Count(a.body, `"event"`) != 2 {
		t.Errorf("want the order and its one trade: %s", a.body)
	}
	x.ask("GET trades", "", x.as("auditor")).is(200, `"qty":2000`)
	x.ask("GET requests?key=k", "", x.as("trader")).is(200, `"known":true`, `"buy_id":"a"`).lacks("BETA", "stop")
}

func TestASupervisorFindsTheLoginBehindAnOrder(t *testing.T) {
	x := dealing(t)
	x.colleagueOrders(buy("first", 1000, "398"))
	x.deal("orders", buy("second", 1000, "398"), keyed("a key")).is(200)
	x.ask("GET dealers/requests?q=id%3Dsecond", "", x.as("auditor")).is(200, `"login":"trader","trader":"ALPHA","key":"a key"`, `"total":1`)
	x.ask("GET dealers/requests?login=colleague", "", x.as("auditor")).is(200, "id=first", `"total":1`)
	x.ask("GET dealers/requests?date=2020-01-01", "", x.as("auditor")).is(200, `"total":0`)
}

func TestADealersRequestActsOnce(t *testing.T) {
	x := dealing(t)
	x.ask("GET requests?key=k", "", x.as("trader")).is(200, `{"known":false}`)
	var clicks sync.WaitGroup
	for range 4 {
		clicks.Go(func() { x.deal("orders", buy("a", 1000, "400"), keyed("k")).is(200, `"trade":1`) })
	}
	clicks.Wait()
	x.deal("orders", buy("a", 1000, "400", `"age_ms":86400000`), keyed("k")).is(200, `"trade":1`, `"repeated":true`)
	x.deal("orders", buy("a", 1000, "400")).is(200, "duplicate_id")
	x.deal("orders", buy("b", 1000, "400"), keyed("k")).is(200, "duplicate_key")
	x.ask("GET orders?member=BETA", "", x.as("auditor")).is(200, `"filled":1000`)

	// An amendment that ends its order, and a cancel of everything, must be known again too.
	x.deal("orders", buy("c", 3000, "400")).is(200, `"trade":2`)
	x.deal("orders/amend", `{"id":"c","qty":1000}`, keyed("amend")).is(200, `"event":"amended"`, `"qty":2000`)
	x.deal("orders/amend", `{"id":"c","qty":1000}`, keyed("amend")).is(200, `"event":"amended"`, `"repeated":true`)
	x.deal("orders/cancel-all", `{}`, keyed("all")).is(200, `"events":[]`)
	x.deal("orders", buy("d", 1000, "399")).is(200, "accepted")
	x.deal("orders/cancel-all", `{}`, keyed("all")).is(200, `"events":[]`, `"repeated":true`)
	x.ask("GET orders", "", x.as("trader")).is(200, `"id":"d"`)

	const withdrawal = `{"id":"w","currency":"USD","amount":"1000"}`
	x.deal("withdrawals", withdrawal, keyed("w")).is(200, `"event":"payment"`)
	x.deal("withdrawals", withdrawal, keyed("w")).is(200, `"event":"payment"`, `"repeated":true`)
	x.deal("withdrawals", withdrawal).is(200, "duplicate_id")
	x.ask("GET members", "", x.as("trader")).is(200, `"currency":"USD","free":"7000.00"`)

	x.do("phase post-trading\nphase closed\nsettle\nopen date=2026-12-22\ndeposit member=ALPHA currency=AMD amount=10000000\nphase trading")
	x.deal("orders", buy("d", 1000, "399", `"date":"2026-12-21"`)).is(200, `"reason":"stale"`)
	x.deal("orders", buy("d", 1000, "399", `"age_ms":3600000`)).is(200, `"reason":"stale"`)
	x.deal("orders", buy("a", 1000, "400"), keyed("k")).is(200, `"repeated":true`)
	x.ask("GET orders", "", x.as("trader")).is(200, `"orders":[]`)
	x.deal("orders", buy("d", 1000, "399", `"date":"2026-12-22"`)).is(200, "accepted")
}

func TestADealersFaultsAreNamed(t *testing.T) {
	x := dealing(t)
	written := func(qty, price string) string {
		return `{"id":"a","instrument":"USD/AMD","side":"buy","qty":` + qty + `,"price":` + price + `}`
	}
	for body, field := range map[string]string{
		buy("a", 1000, "399", `"qty":9000`):                "qty",
		`{"instrument":"USD/AMD","side":"buy","qty":1000}`: "id",
		`{"id":"a","instrument":"USD/AMD","qty":1000}`:     "side",
		buy("a", 1000, "399,5"):                            "price",
		written(`"1,000"`, "399"):                          "qty",
		written("1e3", "399"):                              "qty",
		buy("a", 1000, "399", `"visible":true`):            "visible",
		buy("a", 1000, "399", `"tif":"gtc"`):               "tif",
		buy("a", 1000, "399", `"date":"today"`):            "date",
		buy("a", 1000, "399", `"client":"a\u000158=b"`):    "client",
		buy(strings.Repeat("a", 300), 1000, "399"):         "id",
	} {
		x.deal("orders", body).is(400, `"field":"`+field+`"`)
	}
	x.deal("orders", buy("a", 1000, "399", `"type":"market"`)).is(400, "type")
	x.deal("orders", buy("a", 1000, "399"), keyed("")).is(400, admin.KeyHeader)
	x.deal("orders/amend", `{"id":"a"}`).is(400, "qty, price or both")
	// A float would round these onto a tick, or into no price at all.
	for _, price := range []string{"399.00000000000000001", "0", "-399"} {
		x.deal("orders", written("1000", price)).is(200, `"reason":"tick"`)
	}
	x.deal("orders", written("1000.0000000000000001", "399")).is(200, `"reason":"lot_size"`)
	x.ask("GET orders", "", x.as("trader")).is(200, `"orders":[]`)
}

func TestADealerActsOnlyAsItsOwnTrader(t *testing.T) {
	x := dealing(t)
	x.colleagueOrders(buy("colleague", 1000, "398"))
	for _, other := range []string{`"member":"BETA"`, `"trader":"BETA"`, `"trader":"ALPHA2"`, `"member":"NOBODY"`} {
		x.deal("orders", buy("a", 1000, "399", other)).is(403, "trades as ALPHA")
		x.deal("orders/preview", buy("a", 1000, "399", other)).is(403, "trades as ALPHA")
		x.deal("orders/cancel-all", "{"+other+"}").is(403, "trades as ALPHA")
	}
	x.deal("orders/cancel", `{"id":"colleague"}`).is(200, "unknown_order")
	for _, text := range []string{"cancel member=BETA id=theirs", "withdraw member=BETA currency=USD amount=1", "halt instrument=USD/AMD"} {
		x.deal("commands", line(text)).is(403)
	}
	x.deal("commands", line("order member=alpha id=a instrument=USD/AMD side=buy qty=4000 price=400")).is(200, `"buy_id":"a"`).lacks("BETA")
	x.deal("commands", line("amend member=ALPHA id=a price=399")).is(200, "amended")
	x.deal("dry-run/orders/cancel", `{"id":"a"}`).is(200, "cancelled", `"dry_run":true`)
	x.deal("commands", line("cancel-all member=ALPHA")).is(200, `"id":"a"`).lacks("colleague")

	x.do("suspend member=ALPHA")
	x.deal("orders", buy("b", 1000, "399")).is(200, `"reason":"suspended"`)
	x.do("reinstate member=ALPHA")
	x.ask("POST traders/ALPHA", `{"drop_copy":true}`, x.as("operator")).is(200).lacks("rejected")
	x.deal("orders", buy("b", 1000, "399")).is(200, "a drop-copy trader can change nothing")
	x.deal("orders/preview", buy("b", 1000, "399")).is(200, "a drop-copy trader can change nothing")
	x.do("remove-trader trader=ALPHA")
	x.deal("withdrawals", `{"currency":"USD","amount":"1"}`).is(403)
}

func TestADealersWithdrawalWaitsForNoApproval(t *testing.T) {
	x := dealing(t)
	x.ask("POST logins/second", `{"role":"operator","password":"`+secret+`"}`, x.as("operator")).is(200)
	x.do("approvals on")
	x.deal("commands", line("withdraw member=ALPHA currency=USD amount=5")).is(200, `"event":"payment"`).lacks("approval")
}

func TestTheRateLimitRefusesNoCancelOrRepeat(t *testing.T) {
	x := dealing(t)
	x.ask("POST traders/ALPHA", `{"rate_limit":1}`, x.as("operator")).is(200).lacks("rejected")
	x.deal("orders", buy("first", 1000, "399"), keyed("k")).is(200, "accepted")
	for n := 0; ; n++ {
		x.deal("orders/preview", buy("p", 1000, "399")).is(200)
		x.deal("orders", buy("first", 1000, "399"), keyed("k")).is(200, `"repeated":true`)
		x.deal("orders/cancel-all", `{"side":"sell"}`).is(200).lacks("rejected")
		if a := x.deal("orders", buy(fmt.Sprint(n), 1000, "1"), keyed(fmt.Sprint(n))); a.status != 200 || n == 50 {
			a.is(429, "more than 1 messages a second")
			x.ask(fmt.Sprint("GET requests?key=", n), "", x.as("trader")).is(200, `"known":false`)
			break
		}
	}
	x.deal("orders/cancel", `{"id":"first"}`).is(200, "cancelled")
}

func TestAMembersLoginCancelsItsFirmsOrders(t *testing.T) {
	x := dealing(t)
	x.colleagueOrders(buy("a", 1000, "398"), buy("b", 1000, "398"))
	x.do("order member=ALPHA id=c instrument=USD/AMD side=buy qty=1000 price=398")
	give := func(text string) answer { return x.ask("POST commands", line(text), x.as("member")) }
	give("cancel member=BETA id=theirs").is(403)
	give("cancel member=ALPHA trader=BETA id=theirs").is(200, "rejected")
	give("cancel-all member=ALPHA trader=BETA").is(200, "rejected")
	give("cancel member=ALPHA trader=ALPHA2 id=a").is(200, `"id":"a","qty":1000`)
	give("cancel-all member=ALPHA").is(200, `"id":"b"`, `"id":"c"`)
	x.ask("GET orders", "", x.as("auditor")).is(200, "theirs").lacks("ALPHA")
}

func TestThePreviewFollowsATicket(t *testing.T) {
	x := dealing(t)
	x.do("band instrument=USD/AMD percent=2")
	const start = `{"instrument":"USD/AMD","side":"buy"`
	x.deal("orders/preview", start+`}`).is(200, `"reason":"invalid","text":"it is missing","field":"qty"`, `"free":"10000000.00"`,
		`"lowest":"392.00","highest":"404.00","guard":{"highest":"404.00"},"band":{"lowest":"392.00","highest":"408.00"}`).lacks("hold")
	x.deal("orders/preview", start+`,"qty":2000,"price":"400.01"}`).is(200, `"slips":[]`,
		`"currency":"AMD","hold":"800020.00","free":"10000000.00","most_qty":24000`, `"value":"800020.00","fee":"40.00"`).lacks("refusal")
	x.deal("orders/preview", start+`,"qty":25000,"price":"404"}`).is(200, `"reason":"funds"`, `"field":"qty"}`,
		`"slips":[{"kind":"price","field":"price","limit":"0.3"}]`, `"market":"400.00","through":"1"`)
	x.deal("orders/preview", start+`,"qty":2000,"price":"404","max_through":1,"max_value":"807999.99"}`).
		is(200, `"slips":[{"kind":"value","field":"qty","limit":"807999.99"}]`)
	x.deal("orders/preview", start+`,"qty":2000,"price":"400","max_value":"-1"}`).is(200, `"field":"max_value"`)
	x.deal("orders/preview", start+`,"qty":2000,"price":"404.01"}`).is(200, `"reason":"spread"`, `"field":"price"}`)
	x.deal("orders/preview", start+`,"qty":2000,"price":"404","stop":"401.005"}`).is(200, `"field":"stop"}`, `"guard":{}`)
	x.deal("orders/preview", start+`,"qty":2000,"price":"400","to":"BETA"}`).is(200, `"field":"to"}`)
	x.deal("orders/preview", `{"instrument":"USD/AMD","side":"sell","qty":4000}`).is(200, `"currency":"USD","hold":"4000.00"`, `"field":"price"}`)
	x.deal("orders/preview", `{"instrument":"USD/AMD"}`).is(200, `"field":"side"`).lacks("free")

	x.deal("orders", buy("a", 20000, "399")).is(200, "accepted")
	x.deal("orders/amend/preview", `{"id":"a","qty":25000}`).
		is(200, `"hold":"9975000.00","held":"7980000.00","free":"2020000.00","most_qty":25000`).lacks("refusal")
	x.deal("orders/amend/preview", `{"id":"b","qty":25000}`).is(200, `"reason":"unknown_order"`, `"field":"id"`)
}
