package console_test

import (
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const allDayProgramme = `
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
`

func TestTheMarketByKeyboardInThreeLanguages(t *testing.T) {
	b := browsertest.Speaking(t, "de,ru-RU,en")
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market) + allDayProgramme})
	order := func(trader string, args ...string) {
		x.Luma(append([]string{"trader", "--profile", filepath.Join(x.Dir, "traders", trader+".toml"), "order"}, args...)...)
	}
	x.Exec("open date=2026-12-21", "phase trading", "deposit member=BETA currency=USD amount=30000",
		"deposit member=ALPHA currency=AMD amount=50000000", "deposit member=BETA currency=AMD amount=50000000")
	order("BETA", "sell", "10000", "USD/AMD", "400.50")
	order("BETA", "buy", "7000", "USD/AMD", "399.50")
	order("ALPHA", "buy", "2000", "USD/AMD", "401")

	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(x.Profile)
	b.Shows("21.12.2026", "400,50 8 000 Спред 1,00 7 000 399,50", "Оборот, AMD 801 000,00", "не проверены")
	b.Until(`document.documentElement.lang === "ru"`)

	b.Language("hy")
	b.Shows("400,50 8 000 Սպրեդ 1,00 7 000 399,50", "ՄԿԳ 400,50")
	b.Check("market-hy")

	b.Language("en")
	b.Shows("400.50 8,000 Spread 1.00 7,000 399.50", "VWAP 400.50", "400.50 2,000 buy")
	b.Hides("unreviewed")
	b.Press("Tab")
	b.Until(`document.activeElement.id === "skip"`)
	b.Press("Enter", "Tab", "Tab", "Enter")
	b.Shows("EUR/AMD today", "The book is empty.")
	b.Press("Shift+Tab", "Enter")
	b.Shows("USD/AMD today")

	// A trade that comes meanwhile takes neither the focus nor the search.
	b.TabTo("Search: Latest trades")
	b.Type("1,0")
	b.Shows("Nothing matches the search.")
	order("ALPHA", "buy", "1000", "USD/AMD", "401")
	b.Shows("400.50 1,000 buy", "1–1 of 1")
	b.Press("Backspace", "Backspace", "Backspace")
	b.Shows("1–2 of 2")
	b.Screenshot("market")

	b.TabTo("Makers")
	b.Press("Enter")
	b.Shows("BETA usd USD/AMD present 399.50 400.50 5,000", "00:00-24:00", "75% / 90%")
	b.Check("makers")

	x.Exec("phase post-trading")
	order("BETA", "sell", "3000", "USD/AMD")
	b.Phone()
	b.Hides("Cluster")
	b.Click("Menu")
	b.Screenshot("menu-phone")
	b.Click("Market")
	b.Shows("Post-trading queues", "Selling 3,000 Orders 1")
	b.Hides("Cluster")
}
