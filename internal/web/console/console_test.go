package console_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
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

// A browser is headless Chromium.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needtest.Program(t, "chromium")), chromedp.NoSandbox, chromedp.WindowSize(1440, 900),
		chromedp.IgnoreCertErrors, chromedp.WSURLReadTimeout(exchangetest.Patience),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(ctx)
	t.Cleanup(func() { stop(); stopAllocator() })
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// until waits for a script's value to be true.
func (b browser) until(script string) {
	b.t.Helper()
	exchangetest.Eventually(b.t, func() error {
		if ok, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script)); ok || err != nil {
			return err
		}
		return fmt.Errorf("%s is false of:\n%s", script, b.text())
	})
}

func (b browser) text() string {
	text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText.replace(/\s+/g, " ")`))
	return text
}

// shows waits until all of the phrases can be seen.
func (b browser) shows(phrases ...string) {
	b.t.Helper()
	exchangetest.Eventually(b.t, func() error {
		for _, phrase := range phrases {
			if text := b.text(); !strings.Contains(text, phrase) {
				return fmt.Errorf("%q is not in:\n%s", phrase, text)
			}
		}
		return nil
	})
}

func (b browser) hides(phrases ...string) {
	b.t.Helper()
	for _, phrase := range phrases {
		if text := b.text(); strings.Contains(text, phrase) {
			b.t.Errorf("%q is in:\n%s", phrase, text)
		}
	}
}

// click presses a visible button or link, after filling in fields of its form, given as names and values.
func (b browser) click(label string, fields ...string) {
	b.t.Helper()
	values, _ := json.Marshal(append([]string{}, fields...))
	b.until(fmt.Sprintf(`((label, values) => {
		const within = document.querySelector("dialog[open]") ?? document;
		const e = [...within.querySelectorAll("button, a")].find((e) => e.checkVisibility() && !e.disabled && e.textContent === label);
		for (let i = 0; e && i < values.length; i += 2) e.form.elements[values[i]].value = values[i + 1];
		e?.click();
		return e !== undefined;
	})(%q, %s)`, label, values))
}

func (b browser) confirm(answer string) {
	b.t.Helper()
	b.until(`document.getElementById("confirm").open`)
	b.click(answer)
}

func (b browser) logIn(profile string) {
	b.t.Helper()
	p, err := profilefile.Load(profile)
	if err != nil {
		b.t.Fatal(err)
	}
	b.click("Log in", "login", p.Login, "password", p.Password)
	b.until(fmt.Sprintf(`document.getElementById("who").checkVisibility() && document.getElementById("who").textContent.startsWith(%q)`, p.Login))
}

// visit opens a page, and waits for phrases.
func (b browser) visit(title string, phrases ...string) {
	b.t.Helper()
	b.click(title)
	b.until(fmt.Sprintf(`document.querySelector("nav [aria-current]").textContent === %q`, title))
	b.shows(phrases...)
}

const hostile = `<script>alert(1)</script><img src=x>`
