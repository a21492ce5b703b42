package admin_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

// These tests hold every route to one rule each, so that a new route is covered by its visit alone.

func (v visit) with(query string) string {
	if strings.Contains(v.asked(), "?") {
		return v.asked() + "&" + query
	}
	return v.asked() + "?" + query
}

func (v visit) bodyFor(x *exchange, login string) string {
	return strings.ReplaceAll(v.body, "{own}", x.password(login))
}

func (v visit) declared() admin.Route {
	return admin.Routes[slices.IndexFunc(admin.Routes, func(r admin.Route) bool { return r.String() == v.route })]
}

// crowded returns an exchange on its second day, in which another member and another client have something of everything.
// All that BETA has named has "hidden" in it, and ALPHA's other client is "neighbour".
func crowded(t *testing.T) *exchange {
	x := start(t)
	const day = tradedDay + `order member=BETA id=hidden instrument=USD/AMD side=sell qty=1000 price=401
withdraw member=BETA currency=USD amount=1000
`
	x.do("open date=2026-12-21" + day + "phase post-trading\nphase closed\nsettle\nopen date=2026-12-22" + day)
	x.addDealerAndClient()
	for _, whose := range []string{"member=BETA client=hidden", "member=BETA client=own", "member=ALPHA client=neighbour", "member=ALPHA client=own"} {
		x.do("client " + strings.Replace(whose, "client=", "id=", 1) + " manual=yes\n" +
			"client-deposit " + whose + " asset=USD amount=1000\nclient-fee " + whose + " asset=AMD amount=399000")
	}
	x.do(`dealing-group member=BETA id=hidden instrument=USD/AMD
account member=BETA id=hidden group=hidden
account member=BETA id=own group=hidden
account-deposit member=BETA account=own amount=1 note=hidden
account member=ALPHA id=neighbour group=g`)
	x.do("collateral member=BETA asset=hidden price=1 currency=AMD\npublic on")
	x.ask("POST logins/BETA.hidden", `{"role":"client","member":"BETA","client":"hidden","password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	return x
}

func TestNoRouteTellsAConfinedLoginOfAnother(t *testing.T) {
	x := crowded(t)
	queries := strings.Fields(`_=1 member=BETA member=beta trader=BETA client=hidden portfolio=hidden q=BETA q=hidden
		client=neighbour portfolio=neighbour q=neighbour date=2026-12-21 date=2026-12-22 format=csv lang=en
		topics=market,tape topics=desk topics=portfolio topics=account,chart account=hidden account=neighbour group=hidden`)
	for _, v := range visits {
		for _, role := range []string{"member", "trader", "client", "account"} {
			for _, query := range queries {
				name, value, _ := strings.Cut(query, "=")
				if !strings.Contains(v.allowed, role) || name != "_" && !slices.Contains(strings.Fields(v.declared().Query), name) {
					continue
				}
				a := x.ask(v.with(query), v.bodyFor(x, role), x.as(role))
				if a.status >= 500 {
					a.is(200)
				} else if a.status != 200 { // An error may repeat what was asked.
					a.body = strings.ReplaceAll(a.body, value, "")
				}
				a.request = role + ": " + a.request
				a.lacks("BETA", "hidden", "HIDDEN")
				if role == "client" || role == "account" {
					a.lacks("neighbour", `"free"`, `"held"`)
				}
			}
		}
	}
}

func TestNoRouteActsOnADryRun(t *testing.T) {
	x := crowded(t)
	journal := func() string {
		text, err := io.ReadAll(x.node.Venue.FollowJournal(nil))
		assert.OK(t, err)
		return string(text)
	}
	before := journal()
	for _, v := range visits {
		for role := range strings.FieldsSeq(v.allowed) {
			if strings.HasPrefix(v.route, "GET ") {
				continue
			}
			a := x.ask(v.with("dry_run=true"), v.bodyFor(x, role), x.as(role))
			if a.status >= 500 || len(a.cookies) > 0 && !strings.Contains(a.header.Get("Warning"), "dry_run") {
				t.Errorf("%s as %s: status %d, cookies %v", a.request, role, a.status, a.cookies)
			}
			if after := journal(); after != before {
				t.Errorf("the dry run of %s as %s is in the journal", v.route, role)
				before = after
			}
		}
	}
	x.do("note text=done")
	assert.Equal(t, "a real change shows", journal() != before, true)
}

func TestNoRoutePassesOverAParameterInSilence(t *testing.T) {
	x := crowded(t)
	warns := 0
	for _, v := range visits {
		role := strings.Fields(v.allowed)[0]
		if a := x.ask(v.with("colour=red"), v.bodyFor(x, role), x.as(role)); strings.Contains(a.header.Get("Warning"), "colour") {
			warns++
		} else {
			a.is(400, "has no parameter", "colour")
		}
	}
	assert.Equal(t, "routes that warn, as the first release had", warns, 31)
}

func TestATraderCannotActAsItsFirmOrForAnother(t *testing.T) {
	x := crowded(t)
	for _, text := range []string{
		"client member=ALPHA id=c9", "client-deposit member=ALPHA client=own asset=AMD amount=1", "close-out member=ALPHA client=own",
		"deposit member=ALPHA currency=AMD amount=1", "withdraw member=BETA currency=USD amount=1", "balance member=BETA currency=USD",
		"cancel member=BETA id=hidden", "cancel-all member=BETA", "risk member=BETA client=hidden", "public off", "phase post-trading",
		"account-deposit member=ALPHA account=own amount=1", "deal-quote member=ALPHA account=neighbour instrument=USD/AMD",
	} {
		for _, role := range []string{"trader", "client", "account"} {
			x.ask("POST commands", line(text), x.as(role)).is(403)
			x.ask("POST dry-run/commands", line(text), x.as(role)).is(403)
			x.ask("POST script/dry-run", `{"commands":[`+line(text)+`]}`, x.as(role)).is(403)
		}
	}
}

func TestABrokerCannotTakeOverALoginThatIsNotItsClients(t *testing.T) {
	x := crowded(t)
	x.ask("POST logins/ALPHA.dealer", `{"role":"trader","trader":"ALPHA","password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	for _, name := range []string{"ALPHA.dealer", "BETA.hidden", "auditor"} {
		x.ask("POST client-logins/"+name, `{"password":"another long password"}`, x.as("member"))
		x.ask("POST client-logins/"+name, `{"client":"own","password":"another long password"}`, x.as("member"))
		x.ask("DELETE client-logins/"+name, "", x.as("member"))
		x.ask("GET status", "", x.as(name)).is(200).lacks(`"client":"own"`)
	}
}
