package admin_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

const (
	keepers    = insiders + " account"
	ownAccount = "?member=ALPHA&account=own"
	aDeal      = `{"id":"1","instrument":"USD/AMD","side":"buy","qty":1000}`
)

var _ = alsoVisit(
	visit{route: "GET audit.pub", allowed: everyone},
	visit{route: "GET dealing", allowed: insiders},
	visit{route: "GET dealing/accounts", allowed: insiders},
	visit{route: "GET dealing/chart", allowed: keepers},
	visit{route: "GET dealing/account", request: "GET dealing/account" + ownAccount, allowed: keepers},
	visit{route: "GET dealing/history", request: "GET dealing/history" + ownAccount, allowed: keepers},
	visit{route: "GET dealing/statement", request: "GET dealing/statement" + ownAccount, allowed: keepers},
	visit{route: "GET dealing/statement.html", request: "GET dealing/statement.html" + ownAccount, allowed: keepers},
	visit{route: "POST dealing/import", request: "POST dealing/import?member=ALPHA", body: "account,group\nnew,g", allowed: "operator member"},
	visit{route: "POST dealing/orders", body: aDeal, allowed: "account", refusal: "phase"},
	visit{route: "POST dealing/orders/preview", body: aDeal, allowed: "account"},
	visit{route: "POST dealing/orders/cancel", body: `{"id":"1"}`, allowed: "account", refusal: "unknown_order"},
	visit{route: "POST dealing/levels", body: `{"position":"USD/AMD"}`, allowed: "account", refusal: "unknown_position"},
	visit{route: "POST dealing/quotes", body: `{"instrument":"USD/AMD"}`, allowed: "account", refusal: "phase"},
)

// startDealing returns an exchange on which ALPHA's accounts "own" and "neighbour" are quoted 399.70 / 400.10 from BETA's orders.
func startDealing(t *testing.T) *exchange {
	x := start(t)
	x.addDealerAndClient()
	x.do(`dealing-group member=ALPHA id=g instrument=USD/AMD markup=0.10 swap-long=-0.03
account member=ALPHA id=neighbour group=g
account-deposit member=ALPHA account=own amount=100000
account-deposit member=ALPHA account=neighbour amount=900000
open date=2026-12-21
deposit member=ALPHA currency=AMD amount=90000000
deposit member=BETA currency=AMD amount=90000000
deposit member=BETA currency=USD amount=900000
phase trading
order member=BETA id=bid instrument=USD/AMD side=buy qty=70000 price=399.80
order member=BETA id=near instrument=USD/AMD side=sell qty=4000 price=400
order member=BETA id=far instrument=USD/AMD side=sell qty=70000 price=400.10`)
	return x
}

func TestAClientsDealTakesEffectOnceAndTellsOfNobodyElse(t *testing.T) {
	x := startDealing(t)
	x.do("deal member=ALPHA account=neighbour id=theirs instrument=USD/AMD side=buy qty=1000 type=stop stop=400.20")
	key, order := with(admin.KeyHeader, "k"), `{"id":"1","instrument":"usd/amd","side":"buy","qty":"10000","sl":"380"}`
	x.ask("POST dealing/orders/preview", order, x.as("account")).is(200, `"margin":"80020.00"`, `"free_margin":"15980.00"`).lacks("refusal")
	// Its cover moves the quote, which sets off the neighbour's stop within the same command.
	x.ask("POST dealing/orders", order, x.as("account"), key).is(200, `"amount":"4001600.00"`).lacks("BETA", "cover", "neighbour", "theirs", `"trade"`)
	x.ask("POST dealing/orders", order, x.as("account"), key).is(200, `"repeated":true`).lacks("BETA", "cover", "neighbour")
	x.ask("GET dealing/account", "", x.as("account")).is(200, `"qty":10000,"open_price":"400.16"`, `"sl":"380.00"`, `"level":"119.20"`)
	x.ask("GET dealing/history", "", x.as("account")).
		is(200, `"by":"client"`, `"exchange_bid":"399.80","exchange_ask":"400.00","markup":"0.10","asked":"400.10","slippage":"-600.00"`).lacks("cover-")
	x.ask("GET dealing/history?member=ALPHA&account=neighbour&q=pending", "", x.as("member")).is(200, `"total":1`).lacks(`"by"`)
	x.ask("GET dealing", "", x.as("member")).is(200, `"long":11000,"short":0,"net":11000,"covered":11000,"open":0`)
	x.ask("GET dealing/accounts?limit=1", "", x.as("member")).is(200, `"account":"own"`, `"total":2`)
}

func TestALateRequestOfAClientHasNoEffect(t *testing.T) {
	x := startDealing(t)
	for _, late := range []string{`"age_ms":16000`, `"recall":true`} {
		key := with(admin.KeyHeader, late)
		x.ask("POST dealing/orders", strings.Replace(aDeal, "}", ","+late+"}", 1), x.as("account"), key).is(200, `"reason":"stale"`)
		x.ask("POST dealing/orders", aDeal, x.as("account"), key).is(200, `"reason":"stale"`)
	}
	x.ask("POST dealing/orders", strings.Replace(aDeal, "}", `,"age_ms":2000}`, 1), x.as("account")).is(200, `"event":"deal"`)
}

func TestAClientsMistakesAreNamed(t *testing.T) {
	x := startDealing(t)
	for body, field := range map[string]string{
		`"qty":"many"`: "qty", `"qty":1000,"type":"iceberg"`: "type", `"qty":1000,"expires":"soon"`: "expires", `"qty":1000,"sl":"1e3"`: "sl",
	} {
		x.ask("POST dealing/orders", `{"id":"1","instrument":"USD/AMD","side":"buy",`+body+"}", x.as("account")).is(400, `"field":"`+field+`"`)
	}
	for body, field := range map[string]string{`"qty":1500`: "qty", `"qty":1000,"tp":"399"`: "tp", `"qty":1000,"type":"limit"`: "price"} {
		x.ask("POST dealing/orders/preview", `{"instrument":"USD/AMD","side":"buy",`+body+"}", x.as("account")).is(200, `"field":"`+field+`"`)
	}
	x.ask("POST dealing/orders", strings.Replace(aDeal, "}", `,"account":"neighbour"}`, 1), x.as("account")).is(400, "account")
	x.ask("GET dealing/statement?from=2026-12-22&to=2026-12-21", "", x.as("account")).is(400, `"field":"to"`)
	x.ask("GET dealing/account?member=ALPHA&account=nobody", "", x.as("member")).is(404)
}

func TestTheStatementIsTheExchanges(t *testing.T) {
	x := startDealing(t)
	x.ask("POST dealing/orders", aDeal, x.as("account")).is(200, `"event":"deal"`)
	x.do(`dealing-group member=ALPHA id=g instrument=USD/AMD markup=0.20 commission-percent=0.001
phase post-trading
phase closed
settle
open date=2026-12-24
account-adjust member=ALPHA account=own amount=-5 reason="A <slip>"`)
	key, err := auditkey.ParsePublic("audit.pub", []byte(x.ask("GET audit.pub", "", x.as("account")).body))
	assert.OK(t, err)
	file := x.ask("GET dealing/statement?from=2020-01-01", "", x.as("account")).is(200).body
	s, retired, err := accountstatement.Verify([]byte(file), key)
	assert.OK(t, err)
	var kinds []string
	for _, l := range s.Lines {
		if l.Kind != "login" { // Those have a test of their own.
			kinds = append(kinds, l.Kind)
		}
	}
	assert.Equal(t, "its lines", strings.Join(kinds, " "), "settings conditions deposit deal conditions conditions swap adjustment")
	assert.Equal(t, "the closing balance", string(s.Closing), "99845.00") // five nights at 30, and the adjustment
	assert.Equal(t, "a retired key", retired == nil, true)

	x.ask("GET dealing/statement?from=2020-01-01&to=2020-01-31", "", x.as("account")).is(200, `"closing_balance": "0.00"`, `"lines": []`)
	x.ask("GET dealing/statement.html?from=2020-01-01&lang=ru", "", x.as("account")).is(200, "Выписка по счёту own", "A &lt;slip&gt;", "399,80")
}

func TestAStatementEndsNoLaterThanToday(t *testing.T) {
	x := startDealing(t)
	for _, route := range []string{"GET dealing/statement", "GET dealing/statement.html"} {
		x.ask(route+"?from=2099-01-01", "", x.as("account")).is(400, `"field":"from"`, "2099-01-01 is in the future")
	}
	var file accountstatement.Signed
	assert.OK(t, json.Unmarshal([]byte(x.ask("GET dealing/statement?to=2099-01-01", "", x.as("account")).is(200).body), &file))
	s := file.Statement
	zone, err := time.LoadLocation(s.Timezone)
	assert.OK(t, err)
	today := s.Issued.In(zone)
	assert.Equal(t, "its days", s.From+" "+s.To, today.Format("2006-01")+"-01 "+today.Format(time.DateOnly))
	x.ask("GET dealing/statement?from="+s.To, "", x.as("account")).is(200)
}

func TestThePageMarksCorrectedDeals(t *testing.T) {
	x := startDealing(t)
	x.do(`deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=1000
deal member=ALPHA account=own id=2 instrument=USD/AMD side=buy qty=2000
deal member=ALPHA account=own id=3 instrument=USD/AMD side=buy qty=3000
deal-reprice member=ALPHA account=own deal=2 price=399.50 reason=slip
deal-annul member=ALPHA account=own deal=2 reason=slip
deal-reprice member=ALPHA account=own deal=4 price=399 reason=slip`)
	for language, marks := range map[string][3]string{ // of entries 2, 3 and 4
		"en": {`Price corrected to 399.50 on .* by entry 5\. Annulled on .* by entry 6\. It was`, `<td>It was`, `to 399.00 on .* by entry 7\. It was`},
		"hy": {`դարձել է 399,50՝ .* թիվ 5 գրառմամբ։ Չեղարկվել է .* թիվ 6 գրառմամբ։ Այն`, `<td>Այն`, `դարձել է 399,00՝ .* թիվ 7 գրառմամբ։ Այն`},
		"ru": {`исправлена на 399,50 .* № 5\)\. Аннулирована .* № 6\. Она`, `<td>Она`, `исправлена на 399,00 .* № 7\)\. Она`},
	} {
		page := x.ask("GET dealing/statement.html?from=2020-01-01&lang="+language, "", x.as("account")).is(200).body
		for i, mark := range marks {
			if !regexp.MustCompile(fmt.Sprintf(`<tr><td class="n">%d</td>.*%s`, i+2, mark)).MatchString(page) {
				t.Errorf("%s: the row of entry %d lacks %q", language, i+2, mark)
			}
		}
	}
}

func TestTheDealersAlarms(t *testing.T) {
	x := startDealing(t)
	x.do("deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=10000")
	x.ask("GET dealing", "", x.as("member")).is(200, `"shortfalls":[]`)
	x.do("withdraw member=ALPHA currency=USD amount=1000")
	x.ask("GET dealing", "", x.as("member")).is(200, `"shortfalls":[{"currency":"USD","needed":"10000.00","free":"9000.00","accounts":1}]`)
	x.do("cancel-all member=BETA\norder member=BETA id=b2 instrument=USD/AMD side=buy qty=70000 price=393\n" +
		"order member=BETA id=s2 instrument=USD/AMD side=sell qty=70000 price=393.20")
	x.ask("GET dealing/accounts?standing=no-cover", "", x.as("member")).is(200, `"standing":"stop-out"`, `"total":1`)
	x.ask("GET dealing/history", "", x.as("account")).is(200, `"kind":"no-cover"`).lacks("funds")
	eventually(t, "both alarms", func() bool {
		status := x.ask("GET status", "", x.as("operator")).body
		return strings.Contains(status, "dealing_no_cover") && strings.Contains(status, "dealing_unfunded")
	})
	x.do("deposit member=ALPHA currency=USD amount=1000")
	x.ask("GET dealing", "", x.as("member")).is(200, `"no_cover":0`, `"long":0`, `"shortfalls":[]`)
}

func TestADealerKeepsItsClientsLogins(t *testing.T) {
	x := startDealing(t)
	login := func(terms string) answer {
		return x.ask("POST client-logins/ALPHA.n", `{"new":true,`+terms+`,"password":"`+secret+`"}`, x.as("member"))
	}
	login(`"account":"nobody"`).is(200, "unknown_account")
	login(`"account":"neighbour","client":"own"`).is(400)
	login(`"account":"neighbour"`).is(200).lacks("rejected")
	x.ask("GET dealing/account", "", x.as("ALPHA.n")).is(200, `"balance":"900000.00"`)
	x.ask("GET dealing/account?account=own", "", x.as("ALPHA.n")).is(403)
	x.ask("GET client-logins?account=neighbour", "", x.as("member")).is(200, "ALPHA.n", `"total":1`)
	x.ask("DELETE client-logins/ALPHA.n", "", x.as("member")).is(200).lacks("rejected")
	x.ask("GET dealing/account", "", x.as("ALPHA.n")).is(401)
}

func TestAHugeEntryInAnAccountIsAskedAbout(t *testing.T) {
	x := startDealing(t)
	x.ask("POST dry-run/commands", line("account-deposit member=ALPHA account=own amount=50000000000"), x.as("member")).is(200, "fifty billion")
	x.ask("POST dry-run/commands", line("account-deposit member=ALPHA account=own amount=5000000"), x.as("member")).is(200).lacks("cautions")
}
