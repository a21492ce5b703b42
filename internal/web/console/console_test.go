package console_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/console"
)

func TestMain(m *testing.M) { exchangetest.Main(m) }

func TestThePagesComeWithTheirPolicy(t *testing.T) {
	for path, kind := range map[string]string{"/": "text/html", "/main.js": "text/javascript", "/console.css": "text/css"} {
		w := httptest.NewRecorder()
		console.Handler(func(string) []string { return nil }).ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
		policy := w.Header().Get("Content-Security-Policy")
		if w.Code != http.StatusOK || !strings.HasPrefix(w.Header().Get("Content-Type"), kind) ||
			!strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: %d, %v", path, w.Code, w.Header())
		}
	}
}

func TestANameIsOnlyEverText(t *testing.T) {
	const hostile = `<script>alert(1)</script><img src=x>`
	b, _ := asOperator(t, "[[member]]\nid = \"ODD\"\nname = \""+hostile+"\"\n")
	for _, page := range []string{"members", "members/ODD"} {
		b.Visit(page, hostile)
		b.Until(`document.querySelector("#page script, #page img") === null`)
	}
}
