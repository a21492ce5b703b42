package admin_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestANewRouteRefusesWhatItWouldPassOver(t *testing.T) {
	x := start(t)
	for request, want := range map[string]string{
		"GET programmes?date=2026-12-21":          `GET programmes has no parameter \"date\": it takes member`,
		"GET programmes?all":                      `\"all\"`,
		"GET openapi.json?pretty=1":               "it takes none",
		"GET programmes?member=ALPHA&member=BETA": "given twice",
		"GET programmes?member=ALPHA;limit=1":     "cannot be read",
		"POST dry-run/commands?member=ALPHA":      "has no parameter",
		"POST recovery?login=operator":            "has no parameter",
	} {
		x.ask(request, "", x.as("operator")).is(400, want)
	}
	x.ask("GET programmes?member=&_=1234", "", x.as("operator")).is(200)
}

func TestAnOldRouteAnswersAsItDidAndWarns(t *testing.T) {
	x := start(t)
	x.do("open date=2026-12-21" + tradedDay)
	fieldsOf := func(a answer) (fields map[string]any, warnings []any) {
		assert.OK(t, json.Unmarshal([]byte(a.body), &fields))
		warnings, _ = fields["warnings"].([]any)
		delete(fields, "warnings")
		return fields, warnings
	}
	for _, path := range []string{"orders", "clearing", "market"} { // The market has warnings of its own.
		plain, own := fieldsOf(x.ask("GET "+path, "", x.as("operator")).is(200))
		a := x.ask("GET "+path+"?colour=red", "", x.as("operator")).is(200)
		warned, warnings := fieldsOf(a)
		assert.Equal(t, path, asJSON(t, warned), asJSON(t, plain))
		if len(warnings) != len(own)+1 || !slices.Equal(warnings[:len(own)], own) || path == "market" && len(own) == 0 {
			t.Errorf("%s warns of %q, and by itself of %q", path, warnings, own)
		}
		want := `299 - "GET ` + path + ` has no parameter \"colour\": it takes `
		if got := a.header.Get("Warning"); !strings.HasPrefix(got, want) {
			t.Errorf("the header is %s, want %s…", got, want)
		}
	}
	// A list, a map and a file are left as they are.
	for request, body := range map[string]string{
		"GET days?%D5%A3=1":                    "",
		"GET members?member=ALPHA&member=BETA": "",
		"GET members?member=ALPHA&a;b":         "",
		"GET notices?latest=1&from=2":          "",
		"GET notices.xlsx?colour=red":          "",
		"POST references?colour=red":           `{"references":["R1"]}`,
	} {
		a := x.ask(request, body, x.as("operator")).is(200)
		a.lacks("warnings", "BETA")
		assert.Equal(t, request+": warnings", len(a.header.Values("Warning")), 1)
	}
	x.ask("POST commands?note=1", line("halt instrument=USD/AMD"), x.as("operator")).is(200, `"halted":true`, `"warnings":["POST commands has no`)
	x.ask("GET orders?member=NOBODY&colour=red", "", x.as("operator")).is(404, "colour")
	assert.Equal(t, "a sound query's warning", x.ask("GET orders?member=&_=1", "", x.as("operator")).header.Get("Warning"), "")
}

func asJSON(t *testing.T, v any) string {
	text, err := json.Marshal(v)
	assert.OK(t, err)
	return string(text)
}

func TestANearMissOfADryRunChangesNothing(t *testing.T) {
	x := start(t)
	for query := range strings.FieldsSeq(`dry dry_run= DRY_RUN=true _dry_run=true is_dry_run=1 dry_rn=true dyr_run=true dr_run=true
		dru-run=true try_run=true dry%5Frun=maybe dry_run=true;a=1 a=1;dry_run=true a=1?dry_run=true dry_run=%zz dry_run=false&dryrun=true`) {
		x.ask("POST commands?"+query, line("open date=2026-12-21"), x.as("operator")).is(400, "dry_run=true")
		x.ask("DELETE logins/member?"+query, "", x.as("operator")).is(400, "dry_run=true")
	}
	x.ask("GET status", "", x.as("member")).is(200, `"phase":"idle"`)
}

func TestTheClientPassesWarningsOn(t *testing.T) {
	x := start(t)
	client := clientOf(t, x.profile)
	var heard []string
	client.Warn = func(text string) { heard = append(heard, text) }
	_, err := admin.Get[[]admin.Day](t.Context(), client, "days?colour=red")
	assert.OK(t, err)
	assert.Equal(t, "the warnings", strings.Join(heard, "\n"), `GET days has no parameter "colour": it takes none`)
}
