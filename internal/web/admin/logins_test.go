package admin_test

import (
	"fmt"
	"testing"
)

var _ = alsoVisit(
	visit{route: "GET accounts", allowed: overseers},
	visit{route: "GET factor/required", allowed: overseers},
	visit{route: "POST factor/required", body: `{"required":false,"roles":["client"]}`, allowed: "operator"},
	visit{route: "DELETE logins/{name}/factor", request: "DELETE logins/member/factor", allowed: "operator", refusal: "has no second factor"},
	visit{
		route: "DELETE logins/{name}/credentials/{credential}", request: "DELETE logins/member/credentials/none",
		allowed: "operator", refusal: "has no credential",
	},
	visit{route: "GET client-logins", allowed: "member"},
	visit{route: "POST client-logins/{name}", request: "POST client-logins/ALPHA.own", body: clientLogin("own"), allowed: "member"},
	visit{route: "DELETE client-logins/{name}/factor", request: "DELETE client-logins/ALPHA.own/factor", allowed: "member", refusal: "no second factor"},
	visit{route: "DELETE client-logins/{name}", request: "DELETE client-logins/ALPHA.own", allowed: "member"},
)

func clientLogin(client string) string {
	return fmt.Sprintf(`{"new":true,"client":%q,"password":%q}`, client, secret)
}

func TestBrokerKeepsOnlyItsOwnClientsLogins(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21\nclient member=ALPHA id=a1\nclient member=BETA id=b1")
	x.addDealerAndClient()
	broker, reset := x.as("member"), `{"password":"another long password"}`
	x.ask("POST logins/theirs", `{"role":"client","member":"BETA","client":"b1","password":"`+secret+`"}`, x.as("operator")).is(200)

	x.ask("POST client-logins/ALPHA.a1", clientLogin("a1"), broker).is(200, "client a1 of ALPHA")
	x.ask("GET account", "", x.as("ALPHA.a1")).is(200, `"role":"client","member":"ALPHA","client":"a1"`)
	x.ask("POST client-logins/ALPHA.a1", clientLogin("a1"), broker).is(200, "duplicate_id")
	x.ask("POST client-logins/ALPHA.b1", clientLogin("b1"), broker).is(200, "has no client")
	x.ask("GET client-logins", "", broker).is(200, `"total":3`).lacks("theirs", "trader")
	x.ask("GET client-logins?client=a1", "", broker).is(200, `"total":1`)

	for _, name := range []string{"theirs", "operator", "trader", "nobody"} {
		x.ask("POST client-logins/"+name, clientLogin("a1"), broker).is(400, `"field":"name"`)
		x.ask("POST client-logins/"+name, reset, broker).is(403, "has the role member")
		x.ask("POST client-logins/"+name, `{"client":"a1"}`, broker).is(403, "has the role member")
		x.ask("DELETE client-logins/"+name, "", broker).is(403, "has the role member")
		x.ask("DELETE client-logins/"+name+"/factor", "", broker).is(403, "has the role member")
	}
	x.ask("POST client-logins/member", reset, broker).is(403) // which would change its password without the present one

	for i := range 3 {
		x.ask(fmt.Sprint("POST client-logins/ALPHA.more", i), clientLogin("a1"), broker).is(200).lacks("rejected")
	}
	x.ask("POST client-logins/ALPHA.fifth", clientLogin("a1"), broker).is(200, "has 4 logins")
	x.enrol("ALPHA.a1")
	x.ask("DELETE client-logins/ALPHA.a1/factor", "", broker).is(200, "reset")
	x.ask("POST client-logins/ALPHA.a1", reset, broker).is(200, "given a new password")
	x.ask("GET account", "", basic("ALPHA.a1", "another long password")).is(200)
	x.ask("DELETE client-logins/ALPHA.a1", "", broker).is(200, "removed")
	x.ask("GET accounts?q=ALPHA.&sort=-name&limit=1", "", x.as("auditor")).is(200, `"total":3`, "ALPHA.more2")
}

func TestLoginOfARemovedTraderIsRefused(t *testing.T) {
	x := start(t)
	x.ask("POST traders/ALPHA2", `{"member":"ALPHA"}`, x.as("operator")).is(200)
	x.ask("POST logins/dealer", `{"role":"trader","trader":"ALPHA2","password":"`+secret+`"}`, x.as("operator")).is(200)
	x.ask("GET members", "", x.as("dealer")).is(200)
	x.do("remove-trader trader=ALPHA2")
	x.ask("GET members", "", x.as("dealer")).is(403, "no longer has access")
}
