package admin

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// parameters lists the query that each route reads. A route that is not here reads none.
var parameters = map[string]string{
	"GET market":              "instrument depth",
	"GET trades":              "member date instrument before limit",
	"GET members":             "member",
	"GET orders":              "member instrument limit",
	"GET clearing":            "member",
	"GET days/{date}/reports": "member",
	"GET invoices/{month}":    "member",
	"GET makers":              "member",
	"GET programmes":          "member",
	"GET clients":             "member client limit",
	"GET notices":             "member from limit latest",
	"GET notices.xlsx":        "member from limit",
	"GET alerts":              "date",
	"GET approvals/{id}":      "brief",
	"GET movements":           "from",
	"GET backup":              "salvage",
	"POST credits":            "date",
	"POST clients/import":     "member name",
}

// checkQuery refuses what a route would pass over, since its answer would be taken for one to the question as it was put.
// An empty value asks nothing, and neither does a name that starts with an underscore, such as those that defeat caches.
func checkQuery(route Route, raw string) error {
	if strings.HasPrefix(route.Path, DryRunPrefix) {
		return nil // The route behind it checks.
	}
	query, err := url.ParseQuery(raw)
	if err != nil {
		return badRequest("the query: %v", err)
	}
	name := route.Method + " " + route.Path
	known := strings.Fields(parameters[name])
	if route.Method != http.MethodGet {
		known = append(known, "dry_run")
	}
	for _, key := range slices.Sorted(maps.Keys(query)) {
		switch values := query[key]; {
		case strings.HasPrefix(key, "_") || strings.Join(values, "") == "":
		case !slices.Contains(known, key):
			return badRequest("%s has no parameter %.80q: it takes %s", name, key, cmp.Or(strings.Join(known, ", "), "none"))
		case len(slices.Compact(values)) > 1:
			return badRequest("%s is given twice", key)
		}
	}
	if query.Has("latest") && query.Get("from")+query.Get("limit") != "" {
		return badRequest("give latest, or else from and limit")
	}
	return nil
}
