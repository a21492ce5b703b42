// Package browsertest drives the console in headless Chromium, with real clicks and keys. A script's error, a breach of
// the content policy, or a request to another host fails the test.
package browsertest

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"net"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

const width, height = 1440, 900

//go:embed probe.js
var probe string

// A Browser is one window, with its own cookies.
type Browser struct {
	t   testing.TB
	ctx context.Context
}

// New starts a browser whose language is English.
func New(t testing.TB) *Browser {
	t.Helper()
	return Speaking(t, "en-US")
}

// Speaking starts a browser that prefers some languages, such as "hy-AM,ru".
func Speaking(t testing.TB, languages string) *Browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needtest.Program(t, "chromium")), chromedp.WindowSize(width, height),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium has no sandbox for root.
		chromedp.IgnoreCertErrors, chromedp.WSURLReadTimeout(exchangetest.Patience), chromedp.Flag("accept-lang", languages),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.*"))
	ctx, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(ctx)
	var watchers sync.WaitGroup
	t.Cleanup(func() { stop(); stopAllocator(); watchers.Wait() })
	b := &Browser{t, ctx}
	b.Do(chromedp.EmulateViewport(width, height))
	if _, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: probe}); err != nil {
		t.Fatal(err)
	}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	watchers.Go(func() {
		for m, err := range messages {
			if err == nil && isFault(m) {
				t.Errorf("the browser reports %v (%s:%d)", m, m.URL, m.Line+1)
			}
		}
	})
	watchers.Go(func() {
		for r, err := range requests {
			if err == nil && isElsewhere(r.Request.URL) {
				t.Errorf("the page asked for %s", r.Request.URL)
			}
		}
	})
	return b
}

// isFault leaves out failed requests, which tests bring about, unless one is for a file that the console lacks.
func isFault(m chromedp.ConsoleMessage) bool {
	if m.Source == "network" {
		return strings.Contains(m.Text, "404") && (strings.HasSuffix(m.URL, ".js") || strings.HasSuffix(m.URL, ".css"))
	}
	return m.IsException() || m.Type == chromedp.ConsoleError
}

func isElsewhere(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && !net.ParseIP(u.Hostname()).IsLoopback()
}

// Context is for calling chromedp directly.
func (b *Browser) Context() context.Context { return b.ctx }

// Do runs chromedp's actions.
func (b *Browser) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// Eval returns a script's value, or what its promise comes to.
func Eval[T any](b *Browser, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%.300s: %v", script, err)
	}
	return value
}

// await tries a script until it does not throw.
func await[T any](b *Browser, script string) (value T) {
	b.t.Helper()
	exchangetest.Eventually(b.t, func() (err error) {
		if value, err = chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise)); err != nil {
			return fmt.Errorf("%s: %w\nThe page shows: %s", script, err, b.Text())
		}
		return nil
	})
	return value
}

// call writes a call of a function of probe.js.
func call(function string, args ...any) string {
	list, _ := json.Marshal(args) // they are strings
	return fmt.Sprintf("probe.%s(...(%s ?? []))", function, list)
}

// Until waits for a script's value to be true.
func (b *Browser) Until(script string) {
	b.t.Helper()
	await[bool](b, "probe.must(("+script+"\n))")
}

// Text returns what can be seen, with one space wherever there is any.
func (b *Browser) Text() string {
	text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText.replace(/\s+/g, " ")`))
	return text
}

// Shows waits until all of the phrases can be seen.
func (b *Browser) Shows(phrases ...string) {
	b.t.Helper()
	b.awaitText(phrases, true, "%q is not in:\n%s")
}

// Gone waits until none of the phrases can be seen.
func (b *Browser) Gone(phrases ...string) {
	b.t.Helper()
	b.awaitText(phrases, false, "%q is still in:\n%s")
}

func (b *Browser) awaitText(phrases []string, wanted bool, complaint string) {
	b.t.Helper()
	exchangetest.Eventually(b.t, func() error {
		text := b.Text()
		for _, phrase := range phrases {
			if text == "" || strings.Contains(text, phrase) != wanted {
				return fmt.Errorf(complaint, phrase, text)
			}
		}
		return nil
	})
}

// Hides checks that none of the phrases can be seen now.
func (b *Browser) Hides(phrases ...string) {
	b.t.Helper()
	text := b.Text()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			b.t.Errorf("%q is in:\n%s", phrase, text)
		}
	}
}

// Open goes to an address.
func (b *Browser) Open(address string) {
	b.t.Helper()
	b.Do(chromedp.Navigate(address))
}

// Reload loads the page again.
func (b *Browser) Reload() {
	b.t.Helper()
	b.Do(chromedp.Reload())
}

// LogIn logs in with a profile's login and password.
func (b *Browser) LogIn(profile string) {
	b.t.Helper()
	p, err := profilefile.Load(profile)
	if err != nil {
		b.t.Fatal(err)
	}
	b.LogInAs(p.Login, p.Password)
}

// LogInAs logs in, in any language.
func (b *Browser) LogInAs(login, password string) {
	b.t.Helper()
	b.Fill("login", login, "password", password)
	b.Press("Enter")
	b.Until(fmt.Sprintf(`!document.getElementById("shell").hidden && document.getElementById("who").textContent.startsWith(%q)`, login))
}

// LogOut logs out, in any language.
func (b *Browser) LogOut() {
	b.t.Helper()
	b.ClickOn("#session button")
	b.Until(`!document.getElementById("login").hidden`)
}

// Visit opens a page, such as "members/ALPHA", and waits for phrases.
func (b *Browser) Visit(address string, phrases ...string) {
	b.t.Helper()
	name, _, _ := strings.Cut(address, "/")
	Eval[string](b, fmt.Sprintf(`location.hash = %q`, address))
	b.Until(fmt.Sprintf(`document.querySelector("#nav [aria-current]").hash === %q && document.querySelector("#page > *") !== null`, "#"+name))
	b.Shows(phrases...)
}

// Language chooses "en", "hy" or "ru" in the switcher, and waits for the page to come back in it.
func (b *Browser) Language(code string) {
	b.t.Helper()
	b.Fill("language", code)
	b.Until(fmt.Sprintf(`document.documentElement.lang === %q && probe.ready()`, code))
}
