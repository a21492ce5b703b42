package admin

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
)

func TestTheDescriptionIsValidAndHasEveryRouteAndNoOther(t *testing.T) {
	doc, err := loaded()
	assert.OK(t, err)
	assert.OK(t, doc.Validate(t.Context()))
	var described, served []string
	for path, item := range doc.Paths.Map() {
		for method, operation := range item.Operations() {
			described = append(described, method+" "+path)
			if operation.Summary == "" || len(operation.Responses.Status(http.StatusOK).Value.Content) == 0 {
				t.Errorf("%s %s does not say what it does, or what it answers", method, path)
			}
		}
	}
	for _, route := range Routes {
		served = append(served, route.Method+" /api/v1/"+strings.ReplaceAll(route.Path, "...", ""))
	}
	slices.Sort(described)
	slices.Sort(served)
	assert.Equal(t, "the operations", strings.Join(described, "\n"), strings.Join(served, "\n"))
}

func TestTheDescriptionNeedsNoLoginAndNoExchange(t *testing.T) {
	w := httptest.NewRecorder()
	new(Server).serve(routeNamed(t, "GET openapi.json"), w, httptest.NewRequest(http.MethodGet, Prefix+"openapi.json", nil))
	assert.Equal(t, "the status", w.Code, http.StatusOK)
	assert.Equal(t, "it is the description", strings.HasPrefix(w.Body.String(), `{"openapi":"3.0.3"`), true)
}

func routeNamed(t *testing.T, name string) Route {
	i := slices.IndexFunc(Routes, func(r Route) bool { return r.String() == name })
	if i < 0 {
		t.Fatalf("there is no route %s", name)
	}
	return Routes[i]
}

func TestEveryRouteOfTheFirstReleaseIsStillThere(t *testing.T) {
	for _, name := range firstRoutes {
		routeNamed(t, name)
	}
}

func TestAnAnswerThatDepartsFromTheDescriptionIsFound(t *testing.T) {
	const (
		day     = `[{"date":"2026-12-21","number":1,"journal_sha256":"ab","edition":2}]`
		invoice = `[{"member":"A","month":"2026-12","fees":"1.00","rebate":"0.00","fixed_pay":"0.00","due":"1.00"}]`
		outcome = `{"time":"2026-12-21T06:30:00Z","events":[{"event":"deposited","member":"A","currency":"AMD","amount":"5.00"}]}`
	)
	for _, c := range []struct {
		route, sent string
		status      int
		kind, body  string
		want        string // in the complaint; none for one that fits
	}{
		{"GET days", "", 200, "application/json", day, ""},
		{"GET days", "", 200, "application/json", strings.Replace(day, "{", `{"extra":1,`, 1), `"extra" is unsupported`},
		{"GET days", "", 200, "application/json", strings.Replace(day, `"number":1,`, "", 1), `"number" is missing`},
		{"GET days", "", 200, "text/csv", "date", "text/csv"},
		{"GET days", "", 418, "application/json", `{"error":"no"}`, "status is not supported"},
		{"GET days", "", 403, "application/json", `{"error":"no"}`, ""},
		{"GET days", "", 403, "application/json", `{"message":"no"}`, "status 403"},
		{"GET invoices/{month}", "", 200, "application/json", invoice, ""},
		{"GET invoices/{month}", "", 200, "application/json", strings.Replace(invoice, `"1.00"`, "1", 1), "must be a string"},
		{"GET invoices/{month}", "", 200, "application/json", strings.Replace(invoice, "1.00", "1,000.00", 1), "regular expression"},
		{"GET logins", "", 200, "application/json", `[{"name":"a","role":"king"}]`, "allowed values"},
		{"POST commands", `{"line":"settle"}`, 200, "application/json", outcome, ""},
		{"POST commands", `{"lines":"settle"}`, 200, "application/json", outcome, "it took"},
		{"POST commands", "", 200, "application/json", strings.Replace(outcome, "amount", "sum", 1), "/events/0"},
	} {
		o := &observer{succeeded: map[string]bool{}, faults: map[string]error{}}
		o.wrap(routeNamed(t, c.route), func(w http.ResponseWriter, r *http.Request) {
			_ = json.NewDecoder(r.Body).Decode(new(any)) // There may be none.
			w.Header().Set("Content-Type", c.kind)
			w.WriteHeader(c.status)
			_, _ = w.Write([]byte(c.body))
		}).ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/", strings.NewReader(c.sent)))
		if got := strings.Join(o.complaints(false), "\n"); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s answers %s: got %q, want %q", c.route, c.body, got, c.want)
		}
		untried := slices.Contains(o.complaints(true), c.route+": no test got a successful answer that fits")
		assert.Equal(t, c.route+" is left untried by "+c.body, untried, c.want != "" || c.status != 200)
	}
}

func TestEveryEventOfTheScenariosFitsTheDescription(t *testing.T) {
	doc, err := loaded()
	assert.OK(t, err)
	days, err := filepath.Glob("../../files/script/testdata/edition*/*/*.day")
	assert.OK(t, err)
	shapes := map[string]bool{}
	for _, path := range days {
		for _, event := range scripttest.Events(t, path, edition.Newest) {
			shape := event.Name
			for _, f := range event.Fields {
				shape += " " + f.Key
			}
			if shapes[shape] {
				continue
			}
			shapes[shape] = true
			text, err := json.Marshal(event)
			assert.OK(t, err)
			var value any
			assert.OK(t, json.Unmarshal(text, &value))
			if doc.Components.Schemas["Event"].Value.VisitJSON(value) != nil {
				t.Errorf("%s: %s is not described", path, text)
			}
			if doc.Components.Schemas["Event."+event.Name] == nil && event.Get("id") == "" && len(event.Fields) > 0 {
				t.Errorf("%s: %s has only the general form", path, text)
			}
		}
	}
	if len(shapes) < 40 {
		t.Errorf("the scenarios give only %d shapes of events", len(shapes))
	}
}
