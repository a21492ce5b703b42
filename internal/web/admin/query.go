package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// firstRoutes are those of the first release, which passed over whatever it did not know of a query. Programs that were
// written against it must go on working, so the list never changes.
var firstRoutes = []string{
	"POST session", "DELETE session", "POST password",
	"GET status", "GET market", "GET trades", "GET members", "GET orders", "GET clearing", "GET days",
	"GET days/{date}/reports", "GET days/{date}/reports/{file}", "GET invoices/{month}", "GET invoices/{month}/{file}",
	"GET makers", "GET clients", "GET notices", "GET notices.xlsx", "GET logins", "GET backup",
	"POST commands", "POST clients/import", "POST references", "POST traders/{id}", "POST traders/{id}/reset",
	"POST logins/{name}", "DELETE logins/{name}", "POST nodes/{id}", "POST nodes/{id}/promote", "POST nodes/{id}/lead",
	"DELETE nodes/{id}",
}

// lenient reports whether a route warns of a fault in its query, where others refuse it.
func (r Route) lenient() bool { return slices.Contains(firstRoutes, r.String()) }

// throughDryRun marks the context of a request that came by DryRunPrefix, which the first release lacked.
type throughDryRun struct{}

const mostWarnings = 10

// checkQuery lets nothing be passed over in silence, since the answer would be taken for one to the question as it was put.
func (c *call) checkQuery(route Route) error {
	if strings.HasPrefix(route.Path, DryRunPrefix) { // The route behind it checks.
		c.r = c.r.WithContext(context.WithValue(c.r.Context(), throughDryRun{}, true))
		return nil
	}
	if route.Method != http.MethodGet && missesDryRun(c.r.URL.RawQuery) {
		return badRequest("a dry run is asked for with dry_run=true")
	}
	faults := route.faultsIn(c.r.URL.RawQuery)
	if len(faults) > 0 && (!route.lenient() || c.r.Context().Value(throughDryRun{}) != nil) {
		return badRequest("%s", faults[0])
	}
	if query := c.r.URL.Query(); route.Path == "notices" && query.Has("latest") && query.Get("from")+query.Get("limit") != "" {
		faults = append(faults, "from and limit do not go with latest")
	}
	c.warnings = faults[:min(len(faults), mostWarnings)]
	for _, text := range c.warnings {
		c.w.Header().Add("Warning", warningPrefix+strconv.Quote(text))
	}
	return nil
}

// warningPrefix is the code of a warning that is for a person, and no agent's name (RFC 7234, 5.5).
const warningPrefix = "299 - "

// faultsIn says, in ASCII, what the route would pass over in a query. A name that starts with an underscore asks nothing:
// such names defeat caches.
func (r Route) faultsIn(raw string) (faults []string) {
	query, err := url.ParseQuery(raw)
	if err != nil {
		faults = append(faults, "part of the query cannot be read: write each parameter as name=value, escaped, with & between")
	}
	known := strings.Fields(r.Query)
	if r.Method != http.MethodGet && !strings.HasPrefix(r.Path, "session") { // Logging in or out cannot be tried.
		known = append(known, "dry_run")
	}
	for _, key := range slices.Sorted(maps.Keys(query)) {
		switch {
		case strings.HasPrefix(key, "_"):
		case !slices.Contains(known, key):
			faults = append(faults, fmt.Sprintf("%s has no parameter %+.80q: it takes %s", r, key, cmp.Or(strings.Join(known, ", "), "none")))
		case len(slices.Compact(query[key])) > 1:
			faults = append(faults, key+" is given twice")
		}
	}
	return faults
}

var (
	notLetters = regexp.MustCompile(`[^a-z]`)
	// nearDryRun matches "dry" anywhere, and "dryrun" with a slip in its first half.
	nearDryRun = regexp.MustCompile(`dry|^.?(d.?.?.?|.?ry|rdy)run$`)
)

// missesDryRun reports whether a query seems to ask for a dry run, and fails to. That must not let the change through.
func missesDryRun(raw string) bool {
	var asked []string
	for part := range strings.FieldsFuncSeq(raw, func(r rune) bool { return r == '&' || r == ';' || r == '?' }) {
		name, _, _ := strings.Cut(part, "=")
		if plain, err := url.QueryUnescape(name); err == nil {
			name = plain
		}
		if nearDryRun.MatchString(notLetters.ReplaceAllString(strings.ToLower(name), "")) {
			asked = append(asked, name)
		}
	}
	query, _ := url.ParseQuery(raw) // What it cannot read is among the asked, and not here.
	_, err := strconv.ParseBool(query.Get("dry_run"))
	return len(asked) > 1 || len(asked) == 1 && err != nil
}

// warned returns an answer with the call's warnings among its own. A list or a map has no place for them.
func (c *call) warned(answer any) any {
	if len(c.warnings) == 0 || reflect.Indirect(reflect.ValueOf(answer)).Kind() != reflect.Struct {
		return answer
	}
	var fields map[string]json.RawMessage
	if text, err := json.Marshal(answer); err != nil || json.Unmarshal(text, &fields) != nil {
		return answer
	}
	var own []string
	_ = json.Unmarshal(fields["warnings"], &own)                     // Most have none.
	fields["warnings"], _ = json.Marshal(append(own, c.warnings...)) // Strings always encode.
	return fields
}

// warningsIn returns the texts of an answer's warnings.
func warningsIn(h http.Header) (texts []string) {
	for _, value := range h.Values("Warning") {
		if text, err := strconv.Unquote(strings.TrimPrefix(value, warningPrefix)); err == nil {
			texts = append(texts, text)
		}
	}
	return texts
}
