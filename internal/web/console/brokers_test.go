package console_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const liquidList = `
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "10"
[[margin.asset]]
asset = "BOND"
fall_percent = "10"
rise_percent = "10"
`

// startBrokers returns an exchange with client margin, in whose trading session ALPHA and GAMMA have money.
func startBrokers(t *testing.T) *exchangetest.Exchange {
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market) + liquidList})
	openForBrokers(x, "2026-12-21")
	return x
}

func openForBrokers(x *exchangetest.Exchange, date string) {
	x.Exec("open date="+date,
		"deposit member=ALPHA currency=AMD amount=90000000", "deposit member=ALPHA currency=USD amount=90000",
		"deposit member=GAMMA currency=AMD amount=90000000", "deposit member=GAMMA currency=USD amount=90000", "phase trading")
}

// enterOrder sends an order over FIX, given in the words of 'luma trader order'.
func enterOrder(x *exchangetest.Exchange, trader, words string) {
	x.Luma(append([]string{"trader", "order", "--profile", filepath.Join(x.Dir, "traders", trader+".toml")}, strings.Fields(words)...)...)
}

func TestABrokersDay(t *testing.T) {
	b, x := browsertest.New(t), startBrokers(t)
	x.Luma("logins", "add", "gamma-risk", "--role", "member", "--member", "GAMMA")
	x.Exec("client member=ALPHA id=stranger", "collateral member=GAMMA asset=BOND price=1000 currency=AMD",
		"client member=GAMMA id=bonds", "client-deposit member=GAMMA client=bonds asset=BOND amount=1000",
		"client-fee member=GAMMA client=bonds asset=USD amount=1000")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "gamma-risk.toml"))
	b.Visit("clients", "bonds", "600,000.00")

	var sheet strings.Builder
	sheet.WriteString("client,owner,asset,amount\n")
	for n := 1; n < 9999; n++ {
		fmt.Fprintf(&sheet, "c%d,person%d,AMD,%d\n", n, n, 1_000_000+n)
	}
	file := filepath.Join(t.TempDir(), "many.csv")
	assert.OK(t, os.WriteFile(file, []byte(sheet.String()), 0o600))
	x.Luma("clients", "import", "GAMMA", file, "--yes")
	b.Click("Bookkeeping")
	b.Check("clients-books")
	b.Upload("sheet", "clients.csv", "portfolio;asset;amount\nc9999;AMD;2 000 000,00\n")
	b.Click("Preview")
	b.Shows("Import clients.csv into the books of GAMMA", "Portfolios to set up: 1")
	b.Click("Import")
	b.Shows("Done: import clients.csv")
	b.Click("Portfolios")
	b.Shows("1–25 of 10,000")
	b.Hides("stranger", "ALPHA")
	b.Check("clients")
	b.Click("Last page")
	b.Shows("9,976–10,000 of 10,000", "c9999")

	b.Fill("q", "person7654")
	b.Shows("1–1 of 1")
	b.Click("c7654")
	b.Shows("GAMMA · c7654", "1,007,654.00")
	enterOrder(x, "GAMMA", "buy 2000 USD/AMD 398 --client c7654 --id for-client")
	enterOrder(x, "GAMMA", "buy 1000 USD/AMD 397 --id own-1")
	enterOrder(x, "GAMMA", "buy 1000 USD/AMD 396 --id own-2")
	b.Submit("Fee", "asset", "AMD", "amount", "654")
	b.Click("Fee")
	b.Shows("1,007,000.00", "for-client")
	b.Hides("own-1")
	b.Check("clients-portfolio")
	b.Click("Give the client a login")
	b.Click("Add the login")
	b.Click("I have noted it")
	b.Shows("GAMMA.c7654", "Reset the password")
	b.Click("All portfolios")
	b.Shows("1–1 of 1")

	b.Click("Orders")
	b.ClickInRow("own-1", "Cancel the order")
	b.Shows("Cancel the order own-1 of Gamma Example Securities (GAMMA)", "Orders cancelled: 1.")
	b.Click("Cancel the order")
	b.Shows("1–2 of 2")
	b.Check("clients-orders")
	b.Click("Cancel all orders")
	b.Click("Cancel its orders")
	b.Shows("There is no open order.")

	// A price with a point for its comma says whom it would close out, and nothing is done meanwhile.
	b.Click("Prices")
	b.ClickInRow("BOND", "New price")
	b.Submit("Set price", "price", "1.000")
	b.Shows("The client bonds of", "is closed out")
	b.Check("clients-mistyped")
	b.Click("Go back")
	b.Press("Escape")
	if out := x.Luma("clients", "show", "GAMMA", "bonds"); !strings.Contains(out, "600,000.00") {
		t.Errorf("after going back:\n%s", out)
	}

	x.Exec("collateral member=GAMMA asset=BOND price=550 currency=AMD")
	b.Click("Notices")
	b.Shows("bonds", "150,000.00")
	b.Language("hy")
	b.Shows("Ծանուցված՝ 1")
	b.Check("clients-hy")
}

func TestAClientsDay(t *testing.T) {
	b, x := browsertest.New(t), startBrokers(t)
	x.Exec("client member=GAMMA id=c1", "client-deposit member=GAMMA client=c1 asset=AMD amount=1000000", "client member=GAMMA id=neighbour")
	x.Luma("logins", "add", "GAMMA.c1", "--role", "client", "--member", "GAMMA", "--client", "c1")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "GAMMA.c1.toml"))
	b.Shows("Your positions are covered", "You have 1,000,000.00 AMD to spare", "You have had no notice.")

	enterOrder(x, "ALPHA", "sell 10000 USD/AMD 400")
	enterOrder(x, "ALPHA", "buy 10000 USD/AMD 399")
	enterOrder(x, "GAMMA", "buy 10000 USD/AMD 400 --client c1")
	enterOrder(x, "GAMMA", "sell 2000 USD/AMD 403.50 --client c1")
	b.Shows("You have 240,000.00 AMD to spare", "−3,000,000.00", "403.50")
	b.Check("portfolio")

	x.Exec("client-fee member=GAMMA client=c1 asset=AMD amount=300000")
	b.Shows("You are asked for more cover", "Your cover is short by 60,000.00 AMD", "minimum margin, now 380,000.00 AMD")
	b.Gone("You have had no notice.")
	b.Language("hy")
	b.Shows("Ձեզնից լրացուցիչ գրավ է պահանջվում")
	b.Check("portfolio-hy")
	b.Language("en")

	x.Exec("halt instrument=USD/AMD", "client-fee member=GAMMA client=c1 asset=AMD amount=400000")
	b.Shows("Your positions are due to be closed", "Close-out became due")
	x.Exec("resume instrument=USD/AMD")
	b.Shows("Your positions are covered", "Close-out is finished", "399.00", "There is no open order.")
	b.Hides("neighbour", "ALPHA", "Market", "Clients")
	b.Check("portfolio-closed-out")
}

func TestAPublicReadersDay(t *testing.T) {
	b, x := browsertest.New(t), startBrokers(t)
	trade := func(price string) {
		enterOrder(x, "ALPHA", "sell 3000 USD/AMD "+price)
		enterOrder(x, "GAMMA", "buy 3000 USD/AMD "+price)
	}
	trade("400.50")
	x.Exec("phase post-trading", "phase closed", "settle")
	openForBrokers(x, "2026-12-22")
	trade("401")
	trade("401.75")
	enterOrder(x, "ALPHA", "sell 5000 USD/AMD 402.10")
	enterOrder(x, "GAMMA", "buy 7000 USD/AMD 401.20")

	b.Open("https://" + x.Nodes[0].HTTP)
	b.Click("Prices and bulletins")
	b.Shows("This exchange does not publish its prices")
	x.Luma("public", "on")
	if out := x.Luma("public"); !strings.Contains(out, "The public market is on") {
		t.Errorf("luma public said %q", out)
	}
	b.Open("https://" + x.Nodes[0].HTTP + "/public")
	b.Shows("Armenian FX market", "401.75", "+1.25", "401.20 / 402.10", "21 Dec 2026", "1,201,500.00")
	b.Until(`document.querySelector(".price-chart svg") !== null`)
	b.Hides("ALPHA", "GAMMA", "Gamma")
	b.Check("public")
	if file := b.Download("21 Dec 2026, CSV"); !strings.Contains(file, "2026-12-21,USD/AMD,trading,400.50,") {
		t.Errorf("the bulletin is\n%s", file)
	}
	b.ClickOn(`a[href="#EUR/AMD"]`)
	b.Shows("EUR/AMD · 22 Dec 2026", "No trade yet today.")
	b.ClickOn(`a[href="#USD/AMD"]`)

	x.Nodes[0].Signal(syscall.SIGSTOP)
	b.Shows("These prices are stale")
	x.Nodes[0].Signal(syscall.SIGCONT)
	b.Gone("These prices are stale")
	b.Language("hy")
	b.Shows("401,75", "Նախորդ օրերի տեղեկագրեր", "ստուգված չեն")
	b.Check("public-hy")
	b.Language("en")

	x.Exec("phase post-trading", "phase closed", "settle")
	b.Shows("22 Dec 2026, CSV")
	x.Luma("public", "off")
	b.Shows("This exchange does not publish its prices")
	b.Hides("401.75")
}
