package admin

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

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
	known := strings.Fields(route.Query)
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
