package admin_test

import (
	"encoding/json"
	"net/http"
	"sync"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestWrongLoginsLookAlike(t *testing.T) {
	x := start(t)
	x.ask("GET status", "", x.as("auditor")).is(200) // so that the right password is remembered
	want := x.ask("GET status", "").is(401).body
	for _, login := range []header{basic("auditor", ""), basic("auditor", secret+" "), basic("nobody", secret), basic("", "")} {
		x.ask("GET status", "", login).is(401, want)
	}
	x.ask("GET status", "", x.as("auditor")).is(200)
}

func TestGuessingRaisesAnAlarmAndLocksNobodyOut(t *testing.T) {
	x := start(t)
	var guessers sync.WaitGroup
	for range 6 {
		guessers.Go(func() { x.ask("GET status", "", basic("auditor", "a wrong guess")).is(401) })
	}
	guessers.Wait()
	x.ask("GET status", "", x.as("auditor")).is(200, `"kind":"wrong_passwords","count":6`)
	if got := x.node.WrongPasswords(); got != 6 {
		t.Errorf("the metric is %d", got)
	}
}

func TestChangesOfALoginHoldAtOnce(t *testing.T) {
	x := start(t)
	const next = "another long password"
	cookie, _ := x.logIn("auditor")
	x.ask("POST logins/auditor", `{"role":"member","member":"BETA"}`, x.as("operator")).is(200)
	x.ask("GET logins", "", x.as("auditor")).is(403)
	x.ask("GET logins", "", cookie).is(403)

	x.ask("POST password", `{"password":"`+next+`"}`, x.as("auditor")).is(200).lacks(next)
	x.ask("GET status", "", x.as("auditor")).is(401)
	x.ask("GET status", "", cookie).is(401)
	x.ask("GET status", "", basic("auditor", next)).is(200, `"login":{"name":"auditor","role":"member","member":"BETA"}`)

	x.ask("DELETE logins/auditor", "", x.as("operator")).is(200)
	x.ask("GET status", "", basic("auditor", next)).is(401)
}

func (x *exchange) logIn(login string) (cookie, token header) {
	x.t.Helper()
	a := x.ask("POST session", "", x.as(login)).is(200)
	var s admin.Session
	assert.OK(x.t, json.Unmarshal([]byte(a.body), &s))
	c := a.cookies[0]
	if c.Name != "luma_session_1" || !c.HttpOnly || !c.Secure || c.SameSite != http.SameSiteStrictMode {
		x.t.Errorf("cookie %s is not node 1's, HttpOnly, Secure and SameSite=Strict", c)
	}
	return func(r *http.Request) { r.AddCookie(c) }, with(admin.CSRFHeader, s.CSRFToken)
}

func TestSessionNeedsItsOwnTokenToChangeAnything(t *testing.T) {
	x := start(t)
	cookie, token := x.logIn("operator")
	_, otherToken := x.logIn("operator")
	open := line("open date=2026-12-21")
	x.ask("POST commands", open, cookie).is(403, admin.CSRFHeader)
	x.ask("POST commands", open, cookie, otherToken).is(403, admin.CSRFHeader)
	x.ask("POST commands", open, token).is(401)
	x.ask("POST commands", open, cookie, token, with("Sec-Fetch-Site", "cross-site")).is(403)
	x.ask("GET status", "", cookie).is(200, `"phase":"idle"`)
	x.ask("POST commands", open, cookie, token).is(200, "pre-trading")

	// A session can neither renew itself nor take the login over.
	x.ask("POST session", "", cookie, token).is(400)
	x.ask("POST password", `{"password":"`+secret+`"}`, cookie, token).is(400)

	x.ask("DELETE session", "", cookie, token).is(200)
	x.ask("GET status", "", cookie).is(401)
}

func TestOldestSessionMakesWay(t *testing.T) {
	x := start(t)
	others, _ := x.logIn("member")
	first, _ := x.logIn("auditor")
	second, _ := x.logIn("auditor")
	for range 15 {
		x.logIn("auditor")
	}
	x.ask("GET status", "", first).is(401)
	x.ask("GET status", "", second).is(200)
	x.ask("GET status", "", others).is(200)
}
