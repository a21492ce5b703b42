package admin_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

var _ = alsoVisit(
	visit{route: "GET session", allowed: everyone},
	visit{route: "GET account", allowed: everyone},
	visit{route: "POST factor/new", allowed: everyone},
	visit{route: "POST factor", request: "POST factor?dry_run=true", body: `{"secret":"` + totp.New().Text() + `"}`, allowed: everyone},
	visit{route: "DELETE factor", allowed: everyone, refusal: "has no second factor"},
	visit{route: "POST credentials/{credential}", request: "POST credentials/script", allowed: everyone},
	visit{route: "DELETE credentials/{credential}", request: "DELETE credentials/script", allowed: everyone},
)

func decoded[T any](a answer) (v T) {
	a.t.Helper()
	assert.OK(a.t, json.Unmarshal([]byte(a.body), &v))
	return v
}

// enrol gives a login a second factor. It spends the present code, so that nextCode is the one that is left.
func (x *exchange) enrol(login string, headers ...header) totp.Secret {
	x.t.Helper()
	offer := decoded[admin.FactorOffer](x.ask("POST factor/new", "", x.as(login)).is(200, "otpauth://totp/"))
	factor, err := totp.Parse(offer.Secret)
	assert.OK(x.t, err)
	body := fmt.Sprintf(`{"secret":%q,"code":%q}`, offer.Secret, factor.Code(time.Now()))
	x.ask("POST factor", body, append(headers, x.as(login))...).is(200, "given a second factor").lacks(offer.Secret)
	return factor
}

func nextCode(factor totp.Secret) header {
	return with(admin.CodeHeader, factor.Code(time.Now().Add(totp.Period)))
}

func (x *exchange) credential(login, name string) header {
	x.t.Helper()
	return basic(login, decoded[admin.Issued](x.ask("POST credentials/"+name, "", x.as(login)).is(200)).Secret)
}

func TestSecondFactorBindsEveryUseOfThePassword(t *testing.T) {
	x := start(t)
	script := x.credential("auditor", "nightly")
	cookie, _ := x.logIn("auditor")
	x.ask("POST factor", `{"secret":"`+totp.New().Text()+`","code":"12345"}`, x.as("auditor")).is(400, `"field":"code"`)
	factor := x.enrol("auditor")

	x.ask("GET status", "", cookie).is(401)
	for _, request := range []string{"GET status", "POST session", "POST password", "DELETE factor", "POST credentials/more", "POST dry-run/commands"} {
		x.ask(request, "", x.as("auditor")).is(401, `"field":"code"`)
	}
	code := nextCode(factor)
	x.ask("GET status", "", basic("auditor", "not the password"), code).is(401).lacks("code")
	x.ask("DELETE dry-run/factor", "", x.as("auditor"), code).is(200, "removed", `"dry_run":true`)
	x.ask("GET status", "", x.as("auditor"), code).is(401, "has been used")
	x.ask("GET account", "", script).is(200, `"factor":true`, `"in_use":true`)
}

func TestBrowserThatChangesItsLoginStaysInAndOthersDoNot(t *testing.T) {
	x := start(t)
	here, _ := x.logIn("member")
	elsewhere, _ := x.logIn("member")
	a := x.ask("POST password", `{"password":"another long password"}`, x.as("member"), here).is(200)
	x.ask("GET status", "", func(r *http.Request) { r.AddCookie(a.cookies[0]) }).is(200)
	x.ask("GET status", "", here).is(401)
	x.ask("GET status", "", elsewhere).is(401)
}

func TestWrongCodesArePausedHoweverManyComeAtOnce(t *testing.T) {
	x := start(t)
	factor := x.enrol("auditor")
	var guessers sync.WaitGroup
	answers := make([]string, 12)
	for i := range answers {
		guessers.Go(func() {
			answers[i] = x.ask("GET status", "", x.as("auditor"), with(admin.CodeHeader, "wrong")).is(401).body
		})
	}
	guessers.Wait()
	assert.Equal(t, "codes that were looked at", strings.Count(strings.Join(answers, ""), "the code is wrong"), 5)
	assert.Equal(t, "wrong passwords", x.node.WrongPasswords(), 12)

	x.ask("DELETE logins/auditor/factor", "", x.as("operator")).is(200, "second factor of login auditor reset").lacks(factor.Text())
	x.ask("GET status", "", x.as("auditor")).is(200)
}

func TestCredentialCannotTakeItsLoginOver(t *testing.T) {
	x := start(t)
	script := x.credential("operator", "nightly")
	x.ask("POST commands", line("open date=2026-12-21"), script).is(200, "pre-trading")
	for request, body := range map[string]string{
		"POST session": "", "POST credentials/more": "", "POST factor": "{}", "DELETE factor": "",
		"POST password": `{"password":"` + secret + `"}`, "POST logins/operator": `{"password":"` + secret + `"}`,
	} {
		x.ask(request, body, script).is(403, "credential cannot")
	}
	x.enrol("operator")
	x.ask("DELETE logins/operator/factor", "", script).is(200, "cannot reset its own")
	x.ask("DELETE credentials/nightly", "", script).is(200, "revoked")
	x.ask("GET status", "", script).is(401)
}

func TestCredentialOutlastsItsOwnersNewPasswordButNotAReset(t *testing.T) {
	x := start(t)
	script := x.credential("member", "nightly")
	x.ask("POST password", `{"password":"`+secret+`"}`, x.as("member")).is(200)
	x.ask("GET status", "", script).is(200)
	x.ask("POST logins/member", `{"password":"`+secret+`"}`, x.as("operator")).is(200, "credentials revoked")
	x.ask("GET status", "", script).is(401)
}

func TestCredentialIsShownOnceAndOnlyWhenItWorks(t *testing.T) {
	x := start(t)
	key := with(admin.KeyHeader, "k")
	x.ask("POST dry-run/credentials/a", "", x.as("member")).is(200).lacks("secret")
	made := decoded[admin.Issued](x.ask("POST credentials/a", "", x.as("member"), key).is(200))
	x.ask("POST credentials/a", "", x.as("member"), key).is(409, "earlier attempt")
	x.ask("POST credentials/a", "", x.as("member")).is(200, "duplicate_id").lacks("secret")
	x.ask("POST credentials/a%20b", "", x.as("member")).is(200, "rejected").lacks("secret")
	x.ask("GET accounts", "", x.as("auditor")).is(200, `"name":"a"`).lacks(made.Secret)

	r, err := http.NewRequest(http.MethodGet, "https://"+x.profile.Addresses[0]+admin.Prefix+"stream", nil)
	assert.OK(t, err)
	r.SetBasicAuth("member", made.Secret)
	stream, err := x.http.Do(r)
	assert.OK(t, err)
	defer stream.Body.Close()
	x.ask("DELETE logins/member/credentials/a", "", x.as("operator")).is(200, "revoked")
	rest, err := io.ReadAll(stream.Body)
	assert.OK(t, err)
	assert.Equal(t, "the stream says why it ended", stream.StatusCode == http.StatusOK && strings.Contains(string(rest), "has ended"), true)
}

func TestGeneratedPasswordCanStayInItsProfile(t *testing.T) {
	x := start(t)
	factor := totp.New()
	body := fmt.Sprintf(`{"secret":%q,"code":%q,"credential":"profile","password":"a password of my own"}`, factor.Text(), factor.Code(time.Now()))
	x.ask("POST factor", body, x.as("auditor")).is(400, "generated")
	x.ask("POST factor", body, x.as("operator")).is(200, "the credential profile, and a new password")
	x.ask("GET account", "", x.as("operator")).is(200, `"in_use":true`)
	x.ask("POST session", "", x.as("operator")).is(403)
	x.ask("POST session", "", basic("operator", "a password of my own")).is(401, `"field":"code"`)
	x.ask("POST session", "", basic("operator", "a password of my own"), with(admin.CodeHeader, factor.Code(time.Now().Add(-time.Hour)))).is(401)
	x.ask("POST password", `{"password":"`+x.profile.Password+`"}`, basic("operator", "a password of my own"), nextCode(factor)).is(400, "credentials")
}

func TestRequiredFactorLeavesAPasswordOnlyTheWayToEnrol(t *testing.T) {
	x := start(t)
	const all = `{"required":true,"roles":["operator","auditor","member","trader","client"]}`
	operator, script := x.credential("operator", "cli"), x.credential("member", "nightly")
	cookie, _ := x.logIn("member")
	x.ask("POST factor/required", all, operator).is(200, "rejected", "luma logins factor add")
	x.enrol("operator")
	x.ask("POST factor/required", all, operator).is(200, "can now only add one: 2")

	open := "POST session,GET session,DELETE session,GET account,POST factor/new,POST factor"
	for _, route := range admin.Routes {
		if name := route.Method + " " + route.Path; route.Roles != nil && !strings.Contains(","+open+",", ","+name+",") {
			x.ask(strings.NewReplacer("{", "", "}", "").Replace(name), "", x.as("member")).is(403, "must add a second factor")
		}
	}
	x.ask("GET status", "", cookie).is(403, `"field":"factor"`)
	x.ask("GET session", "", cookie).is(200, `"must_enrol":true`)
	x.ask("GET status", "", script).is(200)

	x.ask("DELETE factor", "", x.as("member"), nextCode(x.enrol("member"))).is(200, "rejected", "must have a second factor")
	x.ask("POST factor/required", `{"required":false,"roles":["auditor"]}`, operator).is(200, "no longer")
	x.ask("GET status", "", x.as("auditor")).is(200)
	x.ask("POST factor/required", `{"required":true,"login":"auditor"}`, operator).is(200)
	x.ask("GET status", "", x.as("auditor")).is(403)
	for _, bad := range []string{`{"roles":["member"]}`, `{"required":true}`, `{"required":true,"login":"a","roles":["member"]}`} {
		x.ask("POST factor/required", bad, operator).is(400)
	}
	x.ask("POST factor/required", `{"required":true,"roles":["king"]}`, operator).is(200, "rejected")
}

func TestTicketMovesASessionOnce(t *testing.T) {
	x := start(t)
	cookie, token := x.logIn("member")
	before := decoded[admin.SessionState](x.ask("GET session", "", cookie).is(200))
	handover := func(ticket string) answer { return x.ask("POST session/handover", `{"ticket":"`+ticket+`"}`) }
	for _, bad := range []string{"", "!", before.Ticket[:50], before.Ticket[:43] + strings.Repeat("A", 35), before.ID} {
		handover(bad).is(401)
	}
	x.ask("POST session/handover", `{"ticket":"`+before.Ticket+`"}`, with("Sec-Fetch-Site", "cross-site")).is(403)
	a := handover(before.Ticket).is(200, before.ID, before.CSRFToken)
	handover(before.Ticket).is(401)
	assert.Equal(t, "HttpOnly", a.cookies[0].HttpOnly, true)
	a.lacks(a.cookies[0].Value)

	moved := func(r *http.Request) { r.AddCookie(a.cookies[0]) }
	x.ask("GET status", "", moved).is(200)
	x.ask("DELETE session", "", cookie, token).is(200)
	x.ask("GET status", "", moved).is(401)
	handover(decoded[admin.SessionState](a).Ticket).is(401)
}

func TestEditionOneKeepsItsSessionsOnTheNode(t *testing.T) {
	x := startAt(t, edition.First)
	left, token := x.logIn("member")
	kept, _ := x.logIn("member")
	x.ask("GET session", "", kept).is(200, "csrf_token").lacks("ticket", "origins")
	x.ask("DELETE session", "", left, token).is(200)
	x.ask("GET status", "", left).is(401)
	x.ask("POST credentials/k", "", x.as("member")).is(200, `"reason":"edition"`).lacks("secret")
	x.ask("POST client-logins/ALPHA.c", clientLogin("c"), x.as("member")).is(409, "luma upgrade")

	x.ask("POST commands", line("upgrade edition=2"), x.as("operator")).is(200).lacks("rejected")
	x.ask("GET status", "", kept).is(200, `"edition":2`)
	x.enrol("member")
	x.ask("DELETE logins/member/factor", "", x.as("operator")).is(200).lacks("rejected")
	x.ask("GET status", "", kept).is(401)
}

func TestNodesAddressesAreNotToldBehindOneAddress(t *testing.T) {
	x := start(t)
	cookie, _ := x.logIn("member")
	balanced := func(r *http.Request) { r.Host = "fx.example" }
	for _, request := range []string{"GET session", "GET session/probe"} {
		x.ask(request, "", cookie).is(200, `"origins":["https://`+x.profile.Addresses[0]+`"]`)
		x.ask(request, "", cookie, balanced).is(200).lacks("127.0.0.1")
	}
}
