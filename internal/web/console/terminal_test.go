package console_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
)

// makeMarket gives USD/AMD some trades, and then a book around 399.98 and 400.02.
func (r *dealingRoom) makeMarket(trades int) {
	r.t.Helper()
	random, cents := rand.New(rand.NewPCG(3, 4)), 39980
	for i := range trades {
		cents += random.IntN(9) - 4 + (40000-cents)/8
		terms := fmt.Sprintf("qty=%d000 price=%d.%02d", 1+random.IntN(60), cents/100, cents%100)
		sides := []string{"buy", "sell", "buy"}[i%2:]
		r.trade("ALPHA side="+sides[0]+" "+terms, "BETA side="+sides[1]+" "+terms)
	}
	for i, away := range []int{2, 3, 5, 6, 9, 12, 20, 45} {
		r.trade(fmt.Sprintf("ALPHA side=buy qty=%d000 price=399.%02d", 20+i*37%90, 100-away),
			fmt.Sprintf("BETA side=sell qty=%d000 price=400.%02d", 30+i*53%110, away))
	}
	r.trade("ALPHA instrument=EUR/AMD side=buy qty=5000 price=439.80", "BETA instrument=EUR/AMD side=sell qty=9000 price=440.15",
		"ALPHA instrument=EUR/AMD side=buy qty=1000 price=440.15")
}

func TestADealersDay(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.makeMarket(60)
	r.sitDown("https://" + r.x.Nodes[0].HTTP)

	r.ClickOn("[name=qty]")
	r.in(".preview", "Free funds cover – Fee if filled – The guard allows 395.99")

	// A click on the ladder fills the ticket in, which says what the order would hold and where its price may lie.
	r.ClickOn(rung("399.97", ".bid"))
	r.Type("50000")
	r.in(".preview", "To be held 19,998,500.00 AMD")
	r.in(".preview", "The guard allows 395.99 – 404.02 The band allows 380.00 – 420.00")
	r.Click("Buy 50,000 USD at 399.97")
	r.holds("buy 50000 399.97")
	r.in(rung("399.97", ".mine.buy"), "50,000")
	r.in(".balances-panel", "AMD 1,980,001,500.00 19,998,500.00")

	r.ClickInRow("399.97", "Amend: Buy 50,000 USD at 399.97")
	r.Submit("Send the amendment", "price", "399.99", "qty", "40000")
	r.holds("buy 40000 399.99")
	r.trade("BETA side=sell qty=15000 price=399.99")
	r.in(".fills-panel", "15,000 399.99 5,999,850.00 299.99")
	r.in(".latest", "Bought 15,000 USD at 399.99")
	r.in(rung("399.99", ".mine.buy"), "25,000")

	// What is wrong stands beside its field, and is not sent.
	r.Fill("qty", "1500", "price", "399.90")
	r.in(".field:has([name=qty])", "1,500 is not a positive multiple of 1,000")
	r.Fill("qty", "1000", "price", "380.00")
	r.Press("Enter")
	r.in(".field:has([name=price])", "380.00 is below 396.00")

	r.Click("Sell")
	r.Fill("kind", "iceberg", "qty", "90000", "price", "400.08", "visible", "10000")
	r.Click("Sell 90,000 USD at 400.08")
	r.in(rung("400.08", ".ask"), "10,000")
	r.in("button.send", "Send the order")
	r.Fill("kind", "stop", "qty", "20000", "price", "399.20", "stop", "399.50")
	r.Click("Sell 20,000 USD at 399.20")
	r.in(".orders-panel", "stop 399.50")
	r.in("button.send", "Send the order")
	r.Fill("kind", "limit", "tif", "fok", "qty", "70000", "price", "400.01")
	r.Click("Sell 70,000 USD at 400.01")
	r.in(".latest", "Cancelled (")
	r.Click("Buy")
	r.Fill("tif", "ioc", "qty", "45000", "price", "400.03")
	r.Click("Buy 45,000 USD at 400.03")
	r.in(".fills-panel", "30,000 400.02")
	r.holds("buy 40000 399.99", "sell 90000 400.08", "sell 20000 399.20")
	r.Hides("ALPHA", "BETA")

	r.trade("BETA side=sell qty=100000 price=400.00 to=DELTA")
	r.in("#toasts", "BETA would sell you 100,000 USD at 400.00")
	r.Click("Dismiss") // of the fill-or-kill
	r.Click("Dismiss")
	r.Fill("tif", "day", "qty", "25000", "price", "399.95")
	r.in(".preview", "9,998,750.00 AMD")
	r.Until(`[document.documentElement, document.getElementById("page")].every((e) => e.scrollHeight <= e.clientHeight)`)
	r.Check("terminal")
	r.ClickOn(".orders-panel .count.urgent")
	r.Click("Answer: BETA would sell you 100,000 USD at 400.00")
	r.Click("Buy 100,000 USD at 400.00")
	r.in(".fills-panel", "addressed to BETA")
	r.in(".orders-panel", "Nobody has addressed a deal")
	r.Until(`document.querySelector("[name=kind]").value === "limit" && document.querySelector("[name=to]").value === ""`)
	r.Click("Day's totals")
	r.in(".fills-panel", "USD/AMD 160,000 400.0056 0 – 160,000 4")
	r.ClickOn(".fills-panel [role=tab]")
	r.ClickOn(".orders-panel [role=tab]")
	r.x.Exec("bust trade=62 reason=Mistyped")
	r.in("#toasts", "The exchange has cancelled trade 62: Buy 15,000 USD at 399.99")
	r.in(".fills-panel .busted", "15,000 399.99")

	r.ClickOn(rung("399.99", ".mine.buy"))
	r.ClickInRow("399.20", "Cancel: Sell 20,000 USD at 399.20, stop 399.50")
	r.holds("sell 90000 400.08")

	r.Click("Withdraw…")
	r.Submit("Continue", "currency", "EUR", "amount", "800000.01")
	r.in("dialog[open]", "Only 800,000.00 is free.")
	r.Submit("Continue", "amount", "12500.5")
	r.Shows("The exchange will pay 12,500.50 EUR to the bank account of DELTA, which leaves 787,499.50 EUR free.")
	r.Click("Confirm")
	r.in(".balances-panel", "EUR 787,499.50 0.00")

	r.Language("hy")
	r.in(".balances-panel", "EUR 787 499,50")
	r.Fill("qty", "3 000", "price", "399,91")
	r.in(".preview", "1 199 730,00 AMD")
	r.Check("terminal-hy")
	r.Press("Enter")
	r.holds("sell 90000 400.08", "buy 3000 399.91")
	r.Do(chromedp.EmulateViewport(1366, 650))
	r.Until(`[...document.querySelectorAll(".ticket-panel, .balances-panel")].every((e) => e.scrollHeight <= e.clientHeight && e.scrollWidth <= e.clientWidth)`)
	r.Screenshot("terminal-laptop")
	r.Phone()
	r.Until(`document.querySelector(".orders-panel td:nth-child(5)").getBoundingClientRect().right <=
		document.querySelector(".orders-panel td:has(button)").getBoundingClientRect().left`) // The buttons leave the price in sight.
	r.Desktop()
	r.Language("en")

	vwap := ""
	for _, e := range r.x.Exec("phase post-trading") {
		if e["event"] == "vwap" && e["instrument"] == "USD/AMD" {
			vwap = e["price"]
		}
	}
	r.Shows("every order is at the VWAP, " + vwap)
	r.Fill("qty", "7000")
	r.Press("Enter")
	r.holds("buy 7000 " + vwap)
	r.trade("BETA side=sell qty=7000")
	r.in(".latest", "Bought 7,000 USD at "+vwap)
	r.Screenshot("terminal-post-trading")
}

// pressAs presses the key at a place on the keyboard, which has this letter in the layout.
func (r *dealingRoom) pressAs(code, letter string) {
	r.t.Helper()
	for _, kind := range []input.DispatchKeyEventType{"keyDown", "keyUp"} {
		_, err := chromedp.Call(r.Context(), input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: kind, Code: code, Key: letter, Text: letter})
		assert.OK(r.t, err)
	}
}

func TestADealerWithOnlyAKeyboard(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.makeMarket(1)
	r.x.Exec("client member=DELTA id=c1", "client-deposit member=DELTA client=c1 asset=AMD amount=9000000")
	r.sitDown("https://" + r.x.Nodes[0].HTTP)

	r.pressAs("KeyS", "ы")
	r.Press("Shift+ArrowUp", "Tab", "ArrowUp", "ArrowUp", "Enter")
	r.holds("sell 10000 400.03")
	r.in("button.send", "Send the order")
	r.pressAs("KeyL", "լ")
	r.Press("ArrowDown", "ArrowDown", "Enter")
	r.in("button.send", "Buy 10,000 USD at 399.96")
	r.holds("sell 10000 400.03")
	r.TabTo("client")
	r.Type("sb1") // In a text, letters are no shortcuts.
	r.in(".field:has([name=client])", `DELTA has no portfolio "sb1"`)
	r.Press("Backspace", "Backspace", "Backspace", "c", "1", "Enter")
	r.holds("sell 10000 400.03", "buy 10000 399.96")
	r.in(".orders-panel", "portfolio c1")

	r.Press("Escape", "Shift+Tab", "Shift+Tab", "Shift+Tab")
	r.pressAs("KeyO", "o")
	r.Press("Enter")
	r.Shows("Amend order")
	r.Press("ArrowUp", "Enter")
	r.Until(`document.querySelector("dialog[open]") === null`)
	r.holds("sell 10000 400.04", "buy 10000 399.96")

	// A slip is asked about, and a second Enter does not send it.
	r.pressAs("KeyB", "b")
	r.Type("1000000\t399.50\r")
	r.Shows("Is this what you mean?", "It is worth 399,500,000.00 AMD")
	r.Press("Enter")
	r.Gone("Is this what you mean?")
	r.holds("sell 10000 400.04", "buy 10000 399.96")
	r.Press("Enter")
	r.Shows("Is this what you mean?")
	r.Press("Tab", "Enter")
	r.holds("sell 10000 400.04", "buy 10000 399.96", "buy 1000000 399.50")
	r.in("button.send", "Send the order")

	r.TabTo("Settings")
	r.Press("Enter")
	r.Shows("beyond either limit")
	r.Type("1000000\r")
	r.Gone("beyond either limit")
	r.Press("Escape")
	r.pressAs("KeyB", "и")
	r.Type("3000\t399.50\r")
	r.Shows("your limit is 1,000,000")
	r.Press("F8")
	r.holds()
	r.Gone("Is this what you mean?")

	r.Press("Escape")
	r.pressAs("KeyB", "b")
	r.Type("1000 usd")
	r.Until(`document.querySelector(".ticket-panel [data-side=buy] [name=qty]")?.value === "1000 usd"`)
	r.Press("Escape")

	r.pressAs("KeyI", "i")
	r.in(".chart-panel", "EUR/AMD")
	r.Until(`document.querySelector("[name=qty]").value === ""`)
	r.pressAs("KeyH", "h")
	r.Shows("Cancel all your orders, at once")
	r.Check("terminal-keys")
}

func TestTheLadderKeepsStillAndThePageAsksNothing(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.makeMarket(1)
	r.sitDown("https://" + r.x.Nodes[0].HTTP)
	const rungs = `[...document.querySelectorAll(".price-ladder [data-price]")].map((row) => row.dataset.price).join()`
	at := r.middleOf(rung("399.97", ".bid"))
	r.Do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	before := browsertest.Eval[string](r.Browser, rungs)

	time.Sleep(1500 * time.Millisecond) // for what the login has started
	browsertest.Eval[bool](r.Browser, `{ const real = fetch; window.asked = []; window.fetch = (...all) => asked.push(all[0]) && real(...all); true }`)
	_, err := r.engine("BETA").CancelAll(t.Context(), "USD/AMD")
	assert.OK(t, err)
	r.trade("BETA side=sell qty=7000 price=402.50", "ALPHA side=buy qty=8000 price=402.40")
	r.Shows("402.40 / 402.50", "Back to the market")
	if after := browsertest.Eval[string](r.Browser, rungs); after != before {
		t.Errorf("under the pointer, the prices %s became %s", before, after)
	}
	r.Do(chromedp.MouseEvent("mouseMoved", 900, 20))
	r.in(rung("402.50", ".ask"), "7,000")
	time.Sleep(3 * time.Second)
	const butTheSession = `asked.filter((url) => !url.endsWith("/session"))` // which is renewed once a minute
	if asked := browsertest.Eval[[]string](r.Browser, butTheSession); len(asked) > 0 {
		t.Errorf("a page that was left alone asked for %q", asked)
	}
}

func TestTheLadderKeepsTheFocusForAnotherInstrument(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.makeMarket(1)
	r.sitDown("https://" + r.x.Nodes[0].HTTP)
	r.Press("Escape", "l", "i")
	r.Until(`location.hash === "#terminal/EUR/AMD" && document.activeElement.closest(".price-ladder [data-price]") !== null`)
}

func (r *dealingRoom) middleOf(selector string) [2]float64 {
	r.t.Helper()
	r.Until(fmt.Sprintf("probe.painted() && document.querySelector(%q) !== null", selector))
	return browsertest.Eval[[2]float64](r.Browser, fmt.Sprintf(
		`probe.painted().then(() => document.querySelector(%q).getBoundingClientRect()).then((b) => [b.x + b.width / 2, b.y + b.height / 2])`, selector))
}
