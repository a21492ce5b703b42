package admin_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

const tradedDay = `
deposit member=ALPHA currency=AMD amount=10000000
deposit member=BETA currency=USD amount=10000
phase trading
order member=BETA id=b1 instrument=USD/AMD side=sell qty=3000 price=400
order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=400
order member=ALPHA id=a2 instrument=USD/AMD side=buy qty=1000 price=399
`

const settledDay = "open date=2026-12-21" + tradedDay + "phase post-trading\nphase closed\nsettle\n"

// A visit is a request that works, and who may make it. It is written out apart from the server's own table.
type visit struct {
	route, body, allowed string
	request              string // if the route's own path will not do, such as "GET records/trades?date=2026-12-21"
	refusal              string // if the rules refuse it as things stand
}

var visitedPaths = strings.NewReplacer("{month}/{file}", "2026-12/ALPHA.csv", "{month}", "2026-12",
	"{date}", "2026-12-21", "{file}", "trades.csv", "{name}", "guest",
	"credits", "credits?date=2026-12-22", "movements", "movements?from=2026-12-21",
	"clients/import", "clients/import?member=ALPHA", "traders/{id}", "traders/BETA",
	"POST dry-run/{route...}", "POST dry-run/commands", "dry-run/{route...}", "dry-run/logins/member",
	"nodes/{id}/", "nodes/1/", "nodes/{id}", "nodes/2")

func (v visit) asked() string { return cmp.Or(v.request, visitedPaths.Replace(v.route)) }

func alsoVisit(more ...visit) struct{} {
	visits = append(visits, more...)
	return struct{}{}
}

const (
	overseers = "operator auditor"
	insiders  = overseers + " member trader"
	everyone  = insiders + " client account"
)

var visits = []visit{
	{route: "POST session", allowed: everyone},
	{route: "DELETE session", allowed: everyone},
	{route: "POST password", body: `{"password":"{own}"}`, allowed: everyone},
	{route: "GET status", allowed: everyone},
	{route: "GET market", allowed: insiders},
	{route: "GET trades", allowed: insiders},
	{route: "GET members", allowed: insiders},
	{route: "GET orders", allowed: insiders},
	{route: "GET clearing", allowed: insiders},
	{route: "GET days", allowed: insiders},
	{route: "GET invoices/{month}", allowed: insiders},
	{route: "GET invoices/{month}/{file}", allowed: insiders},
	{route: "GET days/{date}/reports", allowed: insiders},
	{route: "GET days/{date}/reports/{file}", allowed: overseers}, // a member has its own files alone
	{route: "GET notices.xlsx", allowed: insiders},
	{route: "GET makers", allowed: insiders},
	{route: "GET programmes", allowed: insiders},
	{route: "GET clients", allowed: insiders},
	{route: "GET notices", allowed: insiders},
	{route: "GET commands", allowed: insiders},
	{route: "GET alerts", allowed: overseers},
	{route: "GET logins", allowed: overseers},
	{route: "POST commands", body: line("client member=ALPHA id=c1"), allowed: "operator member"},
	{route: "POST clients/import", body: "client\nc2", allowed: "operator member"},
	{route: "POST references", body: `{"broker":"ALPHA","references":["R1"]}`, allowed: insiders},
	{route: "POST credits", body: noCredits, allowed: overseers},
	{route: "GET movements", allowed: overseers},
	{route: "POST traders/{id}", body: `{"rate_limit":10}`, allowed: "operator"},
	{route: "POST traders/{id}/reset", allowed: "operator"},
	{route: "POST logins/{name}", body: `{"role":"auditor","password":"` + secret + `"}`, allowed: "operator"},
	{route: "DELETE logins/{name}", allowed: "operator"},
	{route: "POST payments/export", allowed: "operator"},
	{route: "GET approvals", allowed: overseers},
	{route: "GET approvals/{id}", allowed: overseers},
	{route: "POST approvals/{id}/approve", allowed: "operator"},
	{route: "POST approvals/{id}/decline", allowed: "operator"},
	{route: "POST dry-run/{route...}", body: line("client member=ALPHA id=c1"), allowed: "operator member"},
	{route: "DELETE dry-run/{route...}", allowed: "operator"},
	{route: "POST script/dry-run", body: `{"commands":[` + line("client member=ALPHA id=c1") + `]}`, allowed: "operator member"},
	{route: "POST nodes/{id}", body: `{"address":"{spare}"}`, allowed: "operator"},
	{route: "DELETE nodes/{id}", allowed: "operator"},
	{route: "POST nodes/{id}/promote", allowed: "operator"},
	{route: "POST nodes/{id}/lead", allowed: "operator"},
	{route: "GET backup", allowed: "operator"},
}

// openRoutes need no login. Each has the status of a request with no body, whoever sends it.
var openRoutes = map[string]int{
	"GET openapi.json": 200, "GET session/probe": 200, "POST session/handover": 400, "POST recovery": 400,
	"GET public/market": 200, "GET public/chart": 200, "GET public/bulletins": 200, "GET public/bulletins/{date}": 200,
}

func TestEveryOpenRouteWithEveryRoleAndNone(t *testing.T) {
	x := crowded(t)
	paths := strings.NewReplacer("{date}", "2026-12-21", "chart", "chart?instrument=USD/AMD")
	for route, status := range openRoutes {
		x.ask(paths.Replace(route), "").is(status).lacks("ALPHA", "BETA")
		for role := range strings.FieldsSeq(everyone) {
			x.ask(paths.Replace(route), "", x.as(role)).is(status).lacks("ALPHA", "BETA")
		}
	}
}

func TestEveryRouteIsVisited(t *testing.T) {
	for _, route := range admin.Routes {
		name := route.String()
		if _, open := openRoutes[name]; !open && !slices.ContainsFunc(visits, func(v visit) bool { return v.route == name }) {
			t.Errorf("%s is not among the visits: add it, with the roles that may use it", name)
		}
	}
}

func TestEveryRouteWithEveryRoleAndNone(t *testing.T) {
	x := start(t)
	x.do(alertedDay + settledDay + "open date=2026-12-22")
	x.addDealerAndClient()
	spare, err := net.Listen("tcp", "127.0.0.1:0") // where a second node would be
	assert.OK(t, err)
	defer spare.Close()
	for _, v := range visits {
		request := v.asked()
		body := func(login string) string {
			return strings.NewReplacer("{own}", x.password(login), "{spare}", spare.Addr().String()).Replace(v.body)
		}
		x.ask(request, body("")).is(401, `{"error":"the login or the password is wrong`)
		for _, role := range strings.Fields(everyone) {
			switch a := x.ask(request, body(role), x.as(role)); {
			case !strings.Contains(v.allowed, role):
				a.is(403, "has the role "+role)
			case v.refusal != "":
				a.is(200, `"rejected"`, v.refusal)
			case !strings.Contains(request, "approvals/"):
				a.is(200).lacks(`"rejected"`)
			case strings.HasPrefix(request, "GET"): // With approvals off, no request waits.
				a.is(409, "unknown_request")
			default:
				a.is(200, "unknown_request")
			}
		}
	}
}

func TestMemberSeesOnlyItselfAndThePublicMarket(t *testing.T) {
	x := start(t)
	x.do(settledDay + "open date=2026-12-22" + tradedDay)
	for _, broker := range []string{"ALPHA", "BETA"} {
		x.do(strings.ReplaceAll(`client member=M id=c1 manual=yes
client-deposit member=M client=c1 asset=USD amount=1000 reference=E1
client-fee member=M client=c1 asset=AMD amount=399000`, "=M ", "="+broker+" "))
	}
	for _, path := range []string{"members", "orders", "clearing", "invoices/2026-12", "makers", "programmes", "clients", "notices"} {
		x.ask("GET "+path, "", x.as("auditor")).is(200, "ALPHA", "BETA")
		x.ask("GET "+path, "", x.as("member")).is(200, "ALPHA").lacks("BETA", "holdings")
		x.ask("GET "+path+"?member=BETA", "", x.as("member")).is(403)
		x.ask("GET "+path+"?member=NOBODY", "", x.as("member")).is(403) // or it could tell who is a member
		x.ask("GET "+path+"?member=NOBODY", "", x.as("auditor")).is(404)
	}
	x.ask("GET clients?client=c1", "", x.as("member")).is(200, `"total":1`).lacks("BETA")
	x.ask("GET trades", "", x.as("auditor")).is(200, `"buyer":"ALPHA","seller":"BETA"`)
	x.ask("GET trades", "", x.as("member")).is(200, `"buyer":"ALPHA"`).lacks("BETA")
	x.ask("GET market", "", x.as("member")).is(200, `"asks":[{"price":"400.00","qty":2000,"orders":1}]`).lacks("BETA")
	x.ask("GET status", "", x.as("member")).is(200, `"phase":"trading"`).lacks("127.0.0.1")
	x.ask("POST commands", line("invoice month=2026-12"), x.as("member")).is(200, "ALPHA").lacks("BETA")
	x.ask("POST references", `{"broker":"ALPHA","references":["E1"]}`, x.as("member")).is(200, `"E1":{"owner":"c1"`)
	for _, broker := range []string{"BETA", ""} {
		x.ask("POST references", `{"broker":"`+broker+`","references":["E1"]}`, x.as("member")).is(403)
	}
}

func TestMemberGetsOnlyItsOwnFiles(t *testing.T) {
	x := start(t)
	x.do(settledDay)
	const path = "days/2026-12-21/reports"
	var all admin.Reports
	for client := clientOf(t, x.profile); !all.Ready; {
		var err error
		all, err = admin.Get[admin.Reports](t.Context(), client, path)
		assert.OK(t, err)
	}
	x.ask("GET "+path, "", x.as("member")).is(200, "ALPHA").lacks("BETA", "trades.csv")
	own := 0
	for _, file := range all.Files {
		if a := x.ask("GET "+path+"/"+file.Name, "", x.as("member")); strings.Contains(file.Name, "ALPHA") {
			a.is(200).lacks("BETA")
			own++
		} else {
			a.is(403)
		}
	}
	if own == 0 {
		t.Errorf("none of %v is ALPHA's", all.Files)
	}
	x.ask("GET "+path+"/other.csv", "", x.as("operator")).is(404)
	x.ask("GET days/2026-12-22/reports", "", x.as("operator")).is(404, "not a settled day")
	x.ask("GET invoices/2026-12/BETA.csv", "", x.as("member")).is(403)
	x.ask("GET notices.xlsx?member=BETA", "", x.as("member")).is(403)
}

func TestLatestNoticesAreOfAllBrokersTogether(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay)
	for i, broker := range []string{"ALPHA", "ALPHA", "BETA", "ALPHA"} {
		x.do(fmt.Sprintf(`client member=%[1]s id=c%[2]d manual=yes
client-deposit member=%[1]s client=c%[2]d asset=USD amount=1000
client-fee member=%[1]s client=c%[2]d asset=AMD amount=399000`, broker, i))
	}
	for query, want := range map[string]string{"0": "", "2": "c2 c3 ", "9": "c0 c1 c2 c3 ", "2&member=ALPHA": "c1 c3 "} {
		notices, err := admin.Get[[]admin.Notice](t.Context(), clientOf(t, x.profile), "notices?latest="+query)
		assert.OK(t, err)
		got := ""
		for _, n := range notices {
			got += string(n.Client) + " "
		}
		if got != want {
			t.Errorf("latest=%s: %q, want %q", query, got, want)
		}
	}
}

func TestMemberCommandsOnlyItsOwnClients(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay)
	for _, text := range []string{
		"deposit member=ALPHA currency=AMD amount=1", "withdraw member=BETA currency=USD amount=1",
		"balance member=BETA currency=USD", "cancel-all member=BETA", "halt instrument=USD/AMD", "phase post-trading",
		"client member=BETA id=c1", "client member=beta id=c1", "risk member=BETA client=c1", "admit member=GAMMA",
	} {
		x.ask("POST commands", line(text), x.as("member")).is(403)
	}
	x.ask("POST commands", line("client member=alpha id=c1"), x.as("member")).is(200, `"member":"ALPHA"`)
}

func TestBadRequestsAreNamed(t *testing.T) {
	x := start(t)
	for _, c := range []struct{ request, body, want string }{
		{"POST commands", ``, "the request's body"},
		{"POST commands", `{"lines":"settle"}`, "lines"},
		{"POST commands", `{}`, "give one line"},
		{"POST commands", `{"line":"settle","Line":"open date=2026-12-21"}`, "line is given twice"},
		{"POST commands", line("settle\nsettle"), "give one line"},
		{"POST commands", line("settle") + line("settle"), "the request's body"},
		{"POST commands", line("setle"), "there is no command"},
		{"POST commands", line("time 11:00"), "keeps its own time"},
		{"POST commands", line("order member=ALPHA id=a instrument=USD/AMD side=buy qty=1000"), "over FIX"},
		{"POST commands", `{"encoded":"/w=="}`, "error"},
		{"POST traders/ALPHA", `{"grace":"soon"}`, "grace"},
		{"POST traders/ALPHA", `{"daily_reset":"25:00"}`, "daily_reset"},
		{"POST traders/ALPHA", `{"password":"short"}`, "12 to 128 bytes"},
		{"POST password", `{"password":"` + secret + `","role":"operator"}`, "the new one alone"},
		{"POST nodes/0/lead", ``, "a number from 1"},
		{"GET orders?limit=-1", ``, "limit must be a whole number"},
		{"GET invoices/2026-13", ``, "2026-13"},
	} {
		x.ask(c.request, c.body, x.as("operator")).is(400, c.want)
	}
	for _, key := range []string{"", strings.Repeat("k", 129)} {
		x.ask("POST commands", line("open date=2026-12-21"), x.as("operator"), with(admin.KeyHeader, key)).is(400, admin.KeyHeader)
	}
	x.ask("POST commands", line(strings.Repeat(" ", 8<<20)+"open date=2026-12-21"), x.as("operator")).is(400, "too large")
	x.ask("GET status", "", x.as("operator")).is(200, `"phase":"idle"`)
}

func TestEachLoginHasKeysOfItsOwn(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21")
	key, command := with(admin.KeyHeader, "k"), line("client member=ALPHA id=c1")
	x.ask("POST commands", line("balance member=BETA currency=USD"), x.as("operator"), key).is(200, "BETA")
	x.ask("POST commands", command, x.as("member"), key).is(200).lacks("rejected", "BETA")
	x.ask("POST commands", command, x.as("member"), key).is(200, `"repeated":true`)
	x.ask("POST commands", command, x.as("operator"), key).is(200, "duplicate_key")
}

func TestTheDescriptionIsServedToAnybody(t *testing.T) {
	start(t).ask("GET openapi.json", "").is(200, `"openapi":"3.0.3"`, `"/api/v1/status"`)
}

func TestARequestIsReviewedAndApproved(t *testing.T) {
	x := start(t)
	x.ask("POST logins/second", `{"role":"operator","password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	x.do("open date=2026-12-21\napprovals on")
	var asked admin.Outcome
	assert.OK(t, json.Unmarshal([]byte(x.ask("POST commands", line("deposit member=ALPHA currency=AMD amount=7"), x.as("operator")).body), &asked))
	x.ask("GET approvals", "", x.as("auditor")).is(200, `"asked_by":"operator"`)
	x.ask("GET approvals/"+asked.Approval, "", x.as("auditor")).is(200, `"credits":[{"currency":"AMD","amount":"7.00","count":1}]`)
	x.ask("POST approvals/"+asked.Approval+"/approve", "", x.as("second")).is(200, `"event":"deposited"`)
}
