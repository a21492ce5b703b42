package console_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// offMarketDay has one trade, with the alert off_market-1-1, and an ask that stays in the book.
func offMarketDay(t *testing.T) *exchangetest.Exchange {
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Exec("open date=2026-12-21", "phase trading",
		"deposit member=ALPHA currency=AMD amount=90000000", "deposit member=BETA currency=USD amount=200000")
	orderOverFIX(x, "BETA", "sell", "100000", "388")
	orderOverFIX(x, "BETA", "sell", "7000", "389")
	orderOverFIX(x, "ALPHA", "buy", "100000", "388")
	return x
}

func orderOverFIX(x *exchangetest.Exchange, member, side, qty, price string) {
	x.Luma("trader", "--profile", filepath.Join(x.Dir, "traders", member+".toml"), "order", side, qty, "USD/AMD", price)
}

func TestASupervisorsDay(t *testing.T) {
	const remark = `<script>alert(1)</script><img src=x>`
	b := browsertest.New(t)
	x := offMarketDay(t)
	x.Luma("logins", "add", "supervisor", "--role", "auditor")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "supervisor.toml"))

	b.Visit("records", "Buyer", "ALPHA", "BETA", "38,800,000.00")
	b.Check("records-supervisor")

	b.Visit("alerts", "Open: 1. Closed: 0.")
	b.Click("off_market-1-1")
	b.Shows("BETA sold 100,000 to ALPHA at 388.00", "Deviation, %", "in the alert", "389.00", "trade 1 with BETA")
	b.Check("alerts")
	b.Fill("when", "after")
	b.Gone("in the alert")
	b.Submit("Close the alert", "remark", remark)
	b.Shows("Open: 0. Closed: 1.", "by supervisor (auditor): "+remark)

	x.Exec("cancel-all member=BETA instrument=RUB/AMD")
	b.Visit("actions", "Credit 200,000 USD to BETA", "of BETA · Instrument: RUB/AMD", "deposit member=BETA", "close-alert")
	b.Fill("role", "auditor")
	b.Gone("deposit member=BETA")
	b.Fill("role", "")
	b.Shows("deposit member=BETA")
	b.Check("actions")
	b.Fill("q", "200,000")
	b.Gone("deposit member=ALPHA")
	b.Shows("deposit member=BETA")

	x.Exec("phase post-trading", "phase closed", "settle", "open date=2026-12-22")
	b.Visit("periods", "Make the report")
	b.Click("Make the report")
	b.Shows("View the report", "38,800,000.00")
	b.Check("periods")
	dir := t.TempDir()
	x.Luma("report", "--from", "2026-12-01", "--to", "2026-12-21", "--out", dir)
	for _, name := range []string{"period.html", "period.xlsx", "days.csv"} {
		want, err := os.ReadFile(filepath.Join(dir, name))
		assert.OK(t, err)
		assert.Equal(t, name+" is the command's", b.Download(name) == string(want), true)
	}

	b.Visit("alerts", "There are no alerts.")
	b.Visit("alerts/2026-12-21", "Open: 0. Closed: 1.")
	b.Visit("alerts/2026-12-01", "neither the open day nor a settled one")
	b.Visit("statements", "Choose a member", "actions.csv")
	b.Fill("member", "BETA")
	b.Shows("Save the statement", "statement-BETA")
	b.Gone("actions.csv")
}
