package console_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/internal/web/console"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this `folder`")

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
	b.do(chromedp.EmulateViewport(800, 900))
	b.until(`innerWidth === 800 && [document.documentElement, document.getElementById("nav")].every((e) => e.scrollWidth <= e.clientWidth)`)
	b.do(chromedp.EmulateViewport(1440, 900))
	if *screenshots != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		if err != nil || os.WriteFile(filepath.Join(*screenshots, title+".png"), picture, 0o644) != nil {
			b.t.Fatalf("no screenshot of %s: %v", title, err)
		}
	}
}

const hostile = `<script>alert(1)</script><img src=x>`

const services = `
[[member]]
id = "ODD"
name = "` + hostile + `"

[[programme]]
id = "usd"
instrument = "USD/AMD"
makers = ["BETA"]
windows = ["00:00-24:00"]
spread_percent = "0.5"
min_qty = 5000
min_presence_percent = "75"
full_presence_percent = "90"
allowed_misses = 7

[margin]
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "12"
`

func TestADayInTheBrowser(t *testing.T) {
	b := newBrowser(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market) + services})
	trade := func(trader string, args ...string) {
		x.Luma(append([]string{"trader", "--profile", filepath.Join(x.Dir, "traders", trader+".toml"), "order"}, args...)...)
	}
	x.Luma("logins", "add", "gamma-risk", "--role", "member", "--member", "GAMMA")
	x.Luma("logins", "add", "central-bank", "--role", "auditor")

	b.do(chromedp.Navigate("https://" + x.Nodes[0].HTTP))
	b.click("Log in", "login", "operator", "password", "wrong")
	b.shows("The login or the password is wrong.")
	b.logIn(x.Profile)
	b.until(`document.cookie === ""`)

	b.visit("Controls")
	b.click("Open the day", "date", "2026-12-21")
	b.confirm("Confirm")
	b.shows("Start trading")
	b.click("Credit", "member", "BETA", "currency", "USD", "amount", "30 000,00")
	b.confirm("Confirm")
	b.shows("deposited · member BETA · currency USD · amount 30000.00")
	b.click("Pay out", "member", "BETA", "currency", "USD", "amount", "40000")
	b.confirm("Confirm")
	b.shows("Refused. funds: the withdrawal needs 40,000.00 USD and 30,000.00 is free")
	b.click("Start trading")
	b.confirm("Confirm")
	b.click("End trading")
	b.confirm("Go back")

	x.Exec("deposit member=ALPHA currency=AMD amount=50000000", "deposit member=BETA currency=AMD amount=50000000")
	trade("BETA", "sell", "10000", "USD/AMD", "400.50")
	trade("BETA", "buy", "7000", "USD/AMD", "399.50")
	trade("ALPHA", "buy", "2000", "USD/AMD", "401")
	b.visit("Market", "400.50 8,000 Spread 1.00 7,000 399.50", "VWAP 400.50", "400.50 2,000")
	b.until(`document.querySelector("polyline.vwap") !== null`)
	b.visit("Members", hostile, "«Ալֆա օրինակ բանկ» ՓԲԸ", "49,199,000.00", "held 8,000.00")
	b.until(`document.querySelector("main script, main img") === null`)
	b.visit("Makers", "BETA · USD · USD/AMD", "PRESENT", "00:00-24:00")
	b.visit("Cluster", "Leader node 1", "Edition 2", "● live", "All is well.")

	// A request that the cookie alone sends changes nothing.
	b.until(`void fetch("api/v1/commands", {method: "POST", headers: {"Idempotency-Key": "k"}, body: '{"line": "settle"}'})
		.then((r) => (window.forged = r.status)) ?? window.forged === 403`)

	x.Nodes[0].Signal(syscall.SIGSTOP)
	b.shows("These figures are stale")
	x.Nodes[0].Signal(syscall.SIGCONT)
	b.until(`document.getElementById("stale").hidden`)

	b.click("Log out")
	b.logIn(filepath.Join(x.Dir, "logins", "gamma-risk.toml"))
	b.visit("Members", "Gamma Example Securities")
	b.hides("ALPHA", "Controls", "Cluster", "Refused")
	b.visit("Clients", "No portfolio has been opened.")
	b.click("Save", "id", "c1")
	b.shows("GAMMA c1 standard")
	b.click("Deposit", "client", "c1", "asset", "USD", "amount", "1000")
	b.shows("c1 standard 400,500.00 76,095.00 38,047.50 324,405.00 362,452.50")
	b.click("Fee", "client", "c1", "asset", "AMD", "amount", "330000")
	b.visit("Clients", "−5,595.00", "GAMMA 1 ")
	b.importClients("portfolio;asset;amount;reference\nc1;AMD;10 000,00;R-1\n")
	b.shows("4,405.00")

	b.click("Log out")
	b.logIn(x.Profile)
	b.visit("Controls", "USD/AMD has no mark_qty")
	b.click("End trading")
	b.confirm("Confirm")
	b.shows("Close the day")
	trade("BETA", "sell", "3000", "USD/AMD")
	b.visit("Market", "POST-TRADING QUEUES", "Selling 1 3,000")
	b.visit("Clearing", "ALPHA AMD 0.00 801,000.00 −801,000.00")
	x.Exec("phase closed", "settle")
	b.click("Fail")
	b.confirm("Confirm")
	b.shows("Alarm: failed payments that are still owed: 1")
	b.click("2026-12-21")
	b.shows("The day actions.csv", "trades.csv Payment orders payment-", "Statements statement-")
	b.visit("Clearing", "Reissue")

	b.click("Log out")
	b.logIn(filepath.Join(x.Dir, "logins", "central-bank.toml"))
	b.visit("Clearing", "P20261221-000001")
	b.hides("Reissue", "Controls")
}

func TestARequestThatWaitsIsNotShownAsDone(t *testing.T) {
	b := newBrowser(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Luma("logins", "add", "second", "--role", "operator")
	x.Exec("open date=2026-12-21", "approvals on")
	b.do(chromedp.Navigate("https://" + x.Nodes[0].HTTP))
	b.logIn(x.Profile)
	b.visit("Controls")
	b.click("Credit", "member", "BETA", "currency", "USD", "amount", "30000")
	b.confirm("Confirm")
	b.shows("Not done yet. It waits as R1-")
	b.until(`document.querySelector("#toasts > *").className === "warn"`)
}

func (b browser) importClients(sheet string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`(() => {
		const chosen = new DataTransfer();
		chosen.items.add(new File([%q], "clients.csv"));
		return (document.querySelector("input[type=file]").files = chosen.files).length === 1;
	})()`, sheet))
	b.click("Preview")
	b.confirm("Confirm")
}
