// Package console is the web console: static files, built into the binary, that show what the admin API answers.
// It holds no figure and no login of its own.
package console

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
)

// The scripts only ever make text nodes, and Trusted Types has the browser hold them to it.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'%s; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// unnameable is a host that a policy has no way to name: an IPv6 address, or a name with an underscore.
var unnameable = regexp.MustCompile(`//(\[.*\]|[^:]*_[^:]*)`)

// probes returns the one thing that a page may ask of each other node: whether it can serve.
func probes(origins []string, own string) (sources string) {
	for _, origin := range origins {
		if !strings.HasSuffix(origin, "://"+own) {
			sources += " " + unnameable.ReplaceAllString(origin, "//*") + "/api/v1/session/probe"
		}
	}
	return sources
}

// Handler serves the console at the root. Origins gives the nodes' addresses, for a browser that asked for a host.
func Handler(origins func(host string) []string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", fmt.Sprintf(policy, probes(origins(r.Host), r.Host)))
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("X-Frame-Options", "DENY")
		h.Set("Referrer-Policy", "no-referrer")
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("Cache-Control", "no-cache")
		serveFile(w, r)
	})
}
