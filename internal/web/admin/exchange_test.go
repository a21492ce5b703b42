package admin_test

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
	"github.com/luma-fx/luma/internal/web/admin"
)

const market = `
timezone = "Asia/Yerevan"
[[instrument]]
symbol = "USD/AMD"
tick = "0.01"
reference_price = "400"
fee_percent = "0.005"
[[member]]
id = "ALPHA"
[[member]]
id = "BETA"
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "10"
[[programme]]
id = "usd"
instrument = "USD/AMD"
makers = ["ALPHA", "BETA"]
windows = ["11:00-15:00"]
spread_percent = "1"
min_qty = 1000
min_presence_percent = "50"
full_presence_percent = "80"
allowed_misses = 1
`

// secret is the password of every login here, but the first operator.
const secret = "correct horse battery"

// An exchange is one real node, over TLS, with the logins "operator", "auditor" and ALPHA's "member".
type exchange struct {
	t          *testing.T
	deployment *deploy.Deployment
	node       *node.Node
	profile    *profilefile.Profile
	http       *http.Client
}

func start(t *testing.T) *exchange {
	t.Helper()
	return startAt(t, edition.Newest)
}

func startAt(t *testing.T, e edition.Edition) *exchange {
	t.Helper()
	x := deployed(t, e, 1)
	x.addLogins()
	return x
}

// deployed starts the first of some nodes.
func deployed(t *testing.T, e edition.Edition, nodes int) *exchange {
	t.Helper()
	t.Parallel()
	file, err := marketfile.Parse("market.toml", []byte(market))
	assert.OK(t, err)
	port, err := ports.Base()
	assert.OK(t, err)
	d, _, err := deploy.Init(t.TempDir(), deploy.Options{Market: file, Edition: e, Layout: deploy.Layout{Nodes: nodes, BasePort: port}})
	assert.OK(t, err)
	x := &exchange{t: t, deployment: d}
	x.node, err = node.Start(d.NodeDir(1), node.Options{})
	assert.OK(t, err)
	t.Cleanup(func() { assert.OK(t, x.node.Close()) })
	x.profile, err = profilefile.Load(d.ProfileFile())
	assert.OK(t, err)
	security, err := x.profile.TLS()
	assert.OK(t, err)
	x.http = &http.Client{Transport: &http.Transport{TLSClientConfig: security}}
	t.Cleanup(x.http.CloseIdleConnections)
	return x
}

func (x *exchange) addLogins() {
	t := x.t
	t.Helper()
	client := clientOf(t, x.profile)
	for name, request := range map[string]admin.LoginRequest{
		"auditor": {Role: venue.Auditor, Password: secret},
		"member":  {Role: venue.Member, Member: "ALPHA", Password: secret},
	} {
		outcome, err := client.Act(t.Context(), "POST", "logins/"+name, "", request)
		assert.OK(t, err)
		assert.OK(t, outcome.Refusal())
	}
}

// addDealerAndClient adds the logins "trader", for ALPHA's trader, "client", for ALPHA's new portfolio "own", and
// "account", for ALPHA's new dealing account of that name.
func (x *exchange) addDealerAndClient() {
	x.t.Helper()
	x.do("client member=ALPHA id=own")
	x.do("dealing-group member=ALPHA id=g instrument=USD/AMD\naccount member=ALPHA id=own group=g")
	for name, terms := range map[string]string{
		"trader": `"trader":"ALPHA"`, "client": `"member":"ALPHA","client":"own"`, "account": `"member":"ALPHA","account":"own"`,
	} {
		x.ask("POST logins/"+name, `{"role":"`+name+`",`+terms+`,"password":"`+secret+`"}`, x.as("operator")).is(200).lacks("rejected")
	}
}

func clientOf(t *testing.T, p *profilefile.Profile) *admin.Client {
	client, err := admin.NewClient(p)
	assert.OK(t, err)
	client.Patience = time.Minute
	t.Cleanup(client.Close)
	return client
}

// do runs a script, of which no line may be refused.
func (x *exchange) do(text string) {
	x.t.Helper()
	assert.OK(x.t, errors.Join(scripttest.Play(x.t, x.deployment, x.node.Venue, text)...))
}

// A header changes a request before it is sent.
type header func(*http.Request)

func with(name, value string) header { return func(r *http.Request) { r.Header.Set(name, value) } }

func basic(login, password string) header {
	return func(r *http.Request) { r.SetBasicAuth(login, password) }
}

func (x *exchange) password(login string) string {
	if login == "operator" {
		return x.profile.Password
	}
	return secret
}

func (x *exchange) as(login string) header { return basic(login, x.password(login)) }

type answer struct {
	t       *testing.T
	request string
	status  int
	cookies []*http.Cookie
	body    string
	header  http.Header
}

// ask sends a request such as "GET status", under a new key. It repeats it while the node is too slow to serve.
func (x *exchange) ask(request, body string, headers ...header) answer {
	x.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	key := string(admin.NewKey())
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		r, err := http.NewRequest(method, "https://"+x.profile.Addresses[0]+admin.Prefix+path, strings.NewReader(body))
		assert.OK(x.t, err)
		r.Header.Set(admin.KeyHeader, key)
		for _, change := range headers {
			change(r)
		}
		response, err := x.http.Do(r)
		assert.OK(x.t, err)
		data, err := io.ReadAll(response.Body)
		response.Body.Close()
		assert.OK(x.t, err)
		if response.StatusCode < http.StatusServiceUnavailable || time.Now().After(deadline) {
			return answer{x.t, request + " " + body[:min(len(body), 100)], response.StatusCode, response.Cookies(), string(data), response.Header}
		}
	}
}

func line(text string) string {
	body, _ := json.Marshal(admin.CommandRequest{Line: text}) // it cannot fail
	return string(body)
}

// is checks the status, and that the body holds each part.
func (a answer) is(status int, parts ...string) answer {
	a.t.Helper()
	if a.status != status {
		a.t.Errorf("%s: status %d, want %d: %.300q", a.request, a.status, status, a.body)
	}
	for _, part := range parts {
		if !strings.Contains(a.body, part) {
			a.t.Errorf("%s: no %s in %.1000s", a.request, part, a.body)
		}
	}
	return a
}

func (a answer) lacks(parts ...string) {
	a.t.Helper()
	for _, part := range parts {
		if strings.Contains(a.body, part) {
			a.t.Errorf("%s: %s is in %.1000s", a.request, part, a.body)
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never true: " + what)
		}
	}
}
