//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/demo"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

// A liveDemo is a live market with its invitation.
type liveDemo struct {
	*demoRun
	demo.Invitation
}

func startLiveDemo(t *testing.T, args ...string) *liveDemo {
	d := &liveDemo{demoRun: newDemoRun(t, append(args, "--live", "--json")...)}
	assert.OK(t, json.Unmarshal([]byte(d.readUntil("console")), &d.Invitation))
	t.Cleanup(func() {
		if err := errors.Join(d.Process.Signal(os.Interrupt), d.Wait()); err != nil {
			t.Errorf("%v: %s", err, &d.stderr)
		}
	})
	return d
}

// ask sends a request, such as "GET status", as a kind of user or else as nobody. It returns the answer, which must be 200.
func (d *liveDemo) ask(kind, request, body string) string {
	d.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequest(method, strings.TrimSuffix(d.Console, "/")+admin.Prefix+path, strings.NewReader(body))
	assert.OK(d.t, err)
	if i := slices.IndexFunc(d.Users, func(u demo.User) bool { return u.Kind == kind }); i >= 0 {
		r.SetBasicAuth(d.Users[i].Name, d.Users[i].Password)
	}
	r.Header.Set(admin.KeyHeader, string(admin.NewKey()))
	response, err := http.DefaultClient.Do(r)
	assert.OK(d.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK || strings.Contains(string(answer), `"event":"rejected"`) {
		d.t.Fatalf("%s: %s %s: %s, %v: %s", kind, request, body, response.Status, err, answer)
	}
	return string(answer)
}

func (d *liveDemo) status(kind string) (s admin.Status) {
	d.t.Helper()
	assert.OK(d.t, json.Unmarshal([]byte(d.ask(kind, "GET status", "")), &s))
	return s
}

func (d *liveDemo) await(kind, request, want string) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
		if answer := d.ask(kind, request, ""); strings.Contains(answer, want) {
			return
		} else if time.Now().After(deadline) {
			d.t.Fatalf("%s: %s: no %s in %.1000s", kind, request, want, answer)
		}
	}
}

func TestLiveDemoHasSomethingForEachKindOfUser(t *testing.T) {
	t.Parallel()
	d := startLiveDemo(t)
	for _, u := range d.Users {
		d.await(u.Kind, "GET status", `"login":{"name":"`+u.Name+`","role":"`+string(u.Role)+`"`)
	}
	status := d.status("operator")
	if next := status.Next; next == nil || next.Step != "post-trading" || (next.At.Sub(status.Time)-30*time.Minute).Abs() > 3*time.Minute {
		t.Errorf("at %v the next step is %+v", status.Time, next)
	}
	var days []admin.Day
	assert.OK(t, json.Unmarshal([]byte(d.ask("clerk", "GET days", "")), &days))
	assert.Equal(t, "settled days", len(days), 1)
	d.await("operator", "GET clearing", `"state":"issued"`)
	d.await("supervisor", "GET alerts", `"kind":"off_market"`)
	d.await("clerk", "GET days/"+days[0].Date+"/reports", ".camt053.xml")
	d.await("broker", "GET clients", `"total":12`)
	d.await("broker", "GET notices", `"client":"c01"`)
	d.await("desk", "GET dealing", `"accounts":3`)
	d.await("retail", "GET dealing/account", `"open_positions":2,"pending_orders":1`)
	d.await("retail", "GET dealing/history", `"cause":"stop_out"`)
	d.await("retail", "GET dealing/history", `"kind":"swap"`)
	d.ask("retail", "POST dealing/orders", `{"id":"mine","instrument":"USD/AMD","side":"buy","qty":"10000"}`)
	d.await("retail", "GET dealing/account", `"qty":30000`)
	d.await("nobody", "GET public/market", `"USD/AMD"`)
}

func TestLiveDemoOutlastsWhatAnOperatorDoes(t *testing.T) {
	t.Parallel()
	d := startLiveDemo(t)
	d.ask("operator", "POST traders/BETA", `{"password":"another long password"}`)
	d.ask("operator", "POST traders/DELTA/reset", "")
	d.ask("approver", "POST logins/operator", `{"password":"another long password"}`)
	for _, line := range []string{"suspend member=SIGMA", "halt instrument=EUR/AMD", "phase post-trading", "phase closed", "settle"} {
		d.ask("approver", "POST commands", `{"line":"`+line+`"}`)
	}
	d.await("approver", "GET status", `"phase":"trading"`)
	d.await("approver", "GET trades?limit=6&instrument=USD/AMD&date="+d.status("approver").Date, `"more":true`)
}
