package console_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// startDealer returns an exchange on which DELTA's account a1, of a group with some conditions, is quoted 399.70 / 400.10.
func startDealer(t *testing.T, conditions string) *exchangetest.Exchange {
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market)})
	x.Exec("dealing-group member=DELTA id=standard instrument=USD/AMD markup=0.10 commission-percent=0.002 "+conditions,
		"dealing-group member=DELTA id=standard instrument=EUR/AMD markup=0.20",
		"account member=DELTA id=a1 group=standard", "account-deposit member=DELTA account=a1 amount=100000",
		"account member=DELTA id=stranger group=standard", "account-deposit member=DELTA account=stranger amount=777777",
		"open date=2026-12-21", "band instrument=USD/AMD reference=400",
		"deposit member=ALPHA currency=AMD amount=900000000", "deposit member=BETA currency=USD amount=900000",
		"deposit member=DELTA currency=AMD amount=90000000", "phase trading")
	enterOrder(x, "ALPHA", "buy 53000 USD/AMD 399.80 --id bid")
	enterOrder(x, "BETA", "sell 67000 USD/AMD 400.00 --id ask")
	return x
}

func asHolder(t *testing.T, x *exchangetest.Exchange) *browsertest.Browser {
	b := browsertest.New(t)
	x.Luma("dealing", "login", "DELTA", "a1")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "DELTA.a1.toml"))
	b.Shows("399.70 / 400.10", "100,000.00")
	return b
}

func moveQuote(x *exchangetest.Exchange, bid, ask string) {
	for _, o := range [][3]string{{"ALPHA", "bid", bid}, {"BETA", "ask", ask}} {
		x.Luma("trader", "amend", o[1], "--price", o[2], "--profile", filepath.Join(x.Dir, "traders", o[0]+".toml"))
	}
}

func TestADealersClientsDay(t *testing.T) {
	x := startDealer(t, "")
	b := asHolder(t, x)

	b.Fill("qty", "20000")
	b.Shows("160,040.00 AMD", "not enough margin")
	b.Fill("qty", "10000", "sl", "400.50")
	b.Shows("the stop-loss must be below 399.70")
	b.Fill("sl", "380")
	b.Shows("80,020.00 AMD", "80.02 AMD", "15,899.98 AMD")
	b.Check("deal-ticket")
	b.Click("Buy 10,000 USD/AMD")
	b.Shows("99,919.98", "−4,000.00", "119.87%", "Deal · Buy 10,000 USD/AMD · at 400.10")

	b.ClickInRow("380.00", "Levels")
	b.Fill("sl", "", "tp", "410")
	b.Click("Save")
	b.Shows("410.00")
	b.Fill("type", "limit", "qty", "1000", "price", "390")
	b.Click("Buy 1,000 USD/AMD")
	b.Click("Orders1")
	b.ClickInRow("390.00", "Cancel")
	b.Shows("There is no pending order.")
	b.Click("Positions1")

	moveQuote(x, "397.50", "397.70")
	b.Shows("Margin call. At a level of 50%", "−27,000.00", "91.13%")
	b.Check("deal")
	x.Exec("dealing-group member=DELTA id=standard instrument=USD/AMD markup=0.50")
	b.Shows("The conditions change at the next opening", "397.40 / 397.80")
	b.Click("Conditions")
	b.Shows("USD/AMD · Markup: 0.10 → 0.50, from the next opening")
	b.Check("deal-conditions")

	moveQuote(x, "394.00", "394.20")
	b.Click("History")
	b.Shows("Stop-out", "Equity 37,919.98, margin 80,020.00", "394.00 / 397.70", "37,841.20")
	b.Hides("stranger", "777,777", "ALPHA", "BETA", "cover-", "53,000", "57,000")
	b.Check("deal-history")

	b.Click("Statement")
	statement, key := filepath.Join(t.TempDir(), "statement.json"), filepath.Join(t.TempDir(), "audit.pub")
	assert.OK(t, os.WriteFile(statement, []byte(b.Download("Save the signed file")), 0o600))
	assert.OK(t, os.WriteFile(key, []byte(b.Download("the exchange's public key")), 0o600))
	if out := x.Luma("dealing", "verify", statement, "--key", key); !strings.Contains(out, "went from 0.00 to 37,841.20 AMD") {
		t.Errorf("the statement's check says: %s", out)
	}
	for language, title := range map[string]string{"en": "Statement of account a1", "hy": "a1 հաշվի քաղվածք"} {
		b.Open("https://" + x.Nodes[0].HTTP + "/api/v1/dealing/statement.html?lang=" + language)
		b.Shows(title, "USD/AMD")
		b.Screenshot("deal-statement-" + language)
	}
}

func TestAClientDealsOnRequestInArmenianOnAPhone(t *testing.T) {
	x := startDealer(t, "execution=request accounting=hedging quote-seconds=60")
	b := asHolder(t, x)
	b.Language("hy")
	b.Phone()
	b.Shows("399,70 / 400,10")
	b.Fill("qty", "5000")
	b.Click("Գնել 5 000 USD/AMD")
	b.Shows("Դիլերի գնանշումն է 399,70 / 400,10")
	moveQuote(x, "399.00", "399.20")
	b.Click("Կնքել այս գնով")
	b.Shows("−6 000,00") // It has dealt at the quote that it was given.
	b.Check("deal-armenian")
	b.Phone()
	b.ClickInRow("−6 000,00", "Փակել")
	b.Click("Փակել դիրքը")
	b.Click("Կնքել այս գնով")
	b.Shows("Բաց դիրք չկա։", "93 920,10")
}

func TestAClientDealsAtNoQuoteThatHasExpired(t *testing.T) {
	x := startDealer(t, "execution=request quote-seconds=1")
	b := asHolder(t, x)
	b.Fill("qty", "5000")
	b.Click("Buy 5,000 USD/AMD")
	b.Shows("The quote has expired.")
	b.Hides("Deal at this price", "That holds for")
	b.Click("Go back")

	x.Exec("dealing-group member=DELTA id=standard quote-seconds=60", "account-deposit member=DELTA account=a1 amount=1")
	b.Shows("100,001.00") // The page has the new conditions by now.
	b.Click("Buy 5,000 USD/AMD")
	b.Click("Deal at this price")
	b.Shows("Deal · Buy 5,000 USD/AMD · at 400.10")
}

func TestADealersClientsLargeFiguresStayWholeOnAPhone(t *testing.T) {
	x := startDealer(t, "")
	b := asHolder(t, x)
	x.Exec("account-deposit member=DELTA account=a1 amount=98765000000")
	b.Phone()
	b.Shows("98,765,100,000.00")
	b.Until(`[...document.querySelectorAll(".standing dd")].every((dd) => {
		const box = dd.getBoundingClientRect();
		return box.height < 2 * parseFloat(getComputedStyle(dd).fontSize) && dd.scrollWidth <= dd.clientWidth && box.right <= innerWidth;
	})`)
}

func TestAClientDealsAtThePriceOnItsScreen(t *testing.T) {
	x := startDealer(t, "execution=instant")
	b := asHolder(t, x)
	b.Click("Sell 399.70")
	b.Fill("qty", "2000", "deviation", "0.05")
	b.Click("Sell 2,000 USD/AMD")
	b.Shows("Deal · Sell 2,000 USD/AMD · at 399.70")
	x.Exec("halt instrument=USD/AMD")
	b.Shows("no quote")
}

func TestADealersDesk(t *testing.T) {
	b, x := browsertest.New(t), startDealer(t, "")
	x.Exec("deal member=DELTA account=a1 id=1 instrument=USD/AMD side=buy qty=10000", "withdraw member=DELTA currency=USD amount=10000")
	x.Luma("logins", "add", "delta-desk", "--role", "member", "--member", "DELTA")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "delta-desk.toml"))
	b.Visit("dealing", "119.87%", "777,777.00", "the stop-outs of DELTA would need 10,000.00 USD, and 0.00 is free")
	b.Check("dealing")

	b.Click("Bookkeeping")
	b.Check("dealing-books")
	b.Upload("sheet", "accounts.csv", "account;group;opening balance\na2;standard;2 000 000,00\n")
	b.Click("Preview")
	b.Shows("Import accounts.csv into the books of DELTA", "Opening balances: 2,000,000 AMD")
	b.Click("Import")
	b.Shows("Done: import accounts.csv")

	b.Click("Groups")
	b.Click("Change")
	b.Fill("markup", "30")
	b.Click("Save")
	b.Shows("In the group standard, the markup on USD/AMD is 30.00: 7.5% of the price, which is 400.00.")
	b.Click("Go back")
	b.Fill("markup", "0.30")
	b.Click("Save")
	b.Shows("Make or change the group standard", "Some of it holds only from the next day.")
	b.Click("Save")
	b.Shows("USD/AMD · Markup: 0.10 → 0.30, from the next opening")
	b.Check("dealing-groups")

	b.Click("Accounts")
	b.Shows("2,000,000.00")
	b.Click("a1")
	b.ClickInRow("400.10", "Correct the price")
	b.Submit("Correct the price", "price", "400.05", "reason", "The markup was mistyped")
	b.Shows("Give deal 2 in the account a1 of Delta Example Dealer (DELTA) the price 400.05")
	b.Click("Correct the price")
	b.Shows("Price corrected", "The price was 400.10", "−3,500.00")
	b.Click("Give the client a login")
	b.Click("Add the login")
	b.Click("I have noted it")
	b.Shows("DELTA.a1", "Reset the password")
	b.Check("dealing-account")
}
