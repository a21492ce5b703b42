package console_test

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestAnAuditorClosesAnAlert(t *testing.T) {
	b := newBrowser(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Luma("logins", "add", "central-bank", "--role", "auditor")
	x.Luma("logins", "add", "desk", "--role", "member", "--member", "ALPHA")
	x.Exec("open date=2026-12-21", "phase trading",
		"deposit member=ALPHA currency=AMD amount=50000000", "deposit member=BETA currency=USD amount=100000")
	for _, order := range [][2]string{{"BETA", "sell"}, {"ALPHA", "buy"}} {
		x.Luma("trader", "--profile", filepath.Join(x.Dir, "traders", order[0]+".toml"), "order", order[1], "100000", "USD/AMD", "388")
	}

	b.do(chromedp.Navigate("https://" + x.Nodes[0].HTTP))
	b.logIn(filepath.Join(x.Dir, "logins", "central-bank.toml"))
	b.visit("Alerts", "2026-12-21: 1 open, 0 closed.", "BETA sold 100,000 to ALPHA at 388.00 in the book, 3.00% below the reference price")
	b.click("Close it", "alert", "off_market-1-1", "remark", hostile)
	b.shows("0 open, 1 closed.", "by central-bank (auditor): "+hostile)

	x.Exec("phase post-trading", "phase closed", "settle", "open date=2026-12-22")
	b.shows("2026-12-22: 0 open, 0 closed.", "There are no alerts.")
	b.until(`(location.hash = "alerts/2026-12-21") !== ""`)
	b.shows("2026-12-21: 0 open, 1 closed.")
	b.until(`(location.hash = "alerts/2026-12-01") !== ""`)
	b.shows("2026-12-01 is no trading day")

	b.click("Log out")
	b.logIn(filepath.Join(x.Dir, "logins", "desk.toml"))
	b.visit("Market")
	b.hides("Alerts")
}
