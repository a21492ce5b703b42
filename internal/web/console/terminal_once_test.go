package console_test

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/luma-fx/luma/internal/tests/browsertest"
)

func (r *dealingRoom) doubleClick(selector string) {
	r.t.Helper()
	at := r.middleOf(selector)
	r.Do(chromedp.MouseClickXY(at[0], at[1]), chromedp.MouseClickXY(at[0], at[1], chromedp.ClickCount(2)))
}

// buy sends an order from the ticket.
func (r *dealingRoom) buy(qty, price string) {
	r.t.Helper()
	r.Until(`document.querySelector(".ticket-panel form:not(.busy)") !== null`)
	r.Fill("qty", qty, "price", price)
	r.Press("Enter")
}

func TestAnOrderTakesEffectOnce(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.makeMarket(1)
	b := r.balancer()
	r.sitDown(b.URL)

	r.Fill("qty", "1000", "price", "399.90")
	r.in(".preview", "399,900.00 AMD")
	r.doubleClick("button.send")
	r.holds("buy 1000 399.90")
	r.buy("2000", "399.90")
	r.Press("Enter", "Enter")
	r.holds("buy 1000 399.90", "buy 2000 399.90")
	r.ClickOn("[name=one-click]")
	r.doubleClick(rung("399.97", ".bid"))
	r.holds("buy 1000 399.90", "buy 2000 399.90", "buy 2000 399.97")
	r.Press("F8")
	r.holds()

	// The order arrives, its answer does not, and the dealer reloads.
	b.losesAnswers.Store(true)
	r.buy("3000", "399.90")
	r.swallows(b)
	r.Reload()
	r.Shows("Waiting for the exchange: Buy 3,000 USD at 399.90")
	b.losesAnswers.Store(false)
	r.Shows("Accepted: Buy 3,000 USD at 399.90")
	r.holds("buy 3000 399.90")

	// The order is lost, and the page comes back a minute later: it is the dealer who decides.
	b.losesOrders.Store(true)
	b.orders.Store(0)
	r.buy("4000", "399.90")
	r.swallows(b)
	browsertest.Eval[bool](r.Browser, `{ const name = "luma.pending.dealer.DELTA";
		sessionStorage.setItem(name, JSON.stringify(JSON.parse(sessionStorage.getItem(name)).map((r) => ({ ...r, first: r.first - 60000 })))); true }`)
	r.Reload()
	b.losesOrders.Store(false)
	r.Shows("The exchange has not received this: Buy 4,000 USD at 399.90")
	r.holds("buy 3000 399.90")
	r.Screenshot("terminal-lapsed")
	r.Click("Send it again")
	r.holds("buy 3000 399.90", "buy 4000 399.90")

	// Cancelling everything stops an order that is still being tried.
	b.losesOrders.Store(true)
	b.orders.Store(0)
	b.held.Store(nil)
	r.buy("5000", "399.90")
	r.swallows(b)
	r.Press("F8")
	r.holds()
	b.losesOrders.Store(false)
	r.Shows("The exchange has not received this: Buy 5,000 USD at 399.90")
	r.in("button.send", "Send the order") // or Enter would send it beside the first
	r.Click("Discard")
	r.Gone("5,000 USD")
	if answer := (*b.held.Load())(); !strings.Contains(answer, "its sender has recalled this") {
		t.Errorf("an order that came after it had been discarded got %s", answer)
	}
	r.holds()
}

func TestADealerCarriesOnBehindOneAddress(t *testing.T) {
	r := openDealingRoom(t, 3)
	b := r.balancer()
	r.sitDown(b.URL)
	b.losesAnswers.Store(true)
	r.buy("1000", "399.90")
	r.swallows(b)
	r.holds("buy 1000 399.90")

	r.noteRedBar()
	r.x.Nodes[int(b.current.Load())%3].Kill()
	b.losesAnswers.Store(false)
	r.Shows("Accepted: Buy 1,000 USD at 399.90")
	r.carriesOn()
}

func TestADealerMovesToAnotherNode(t *testing.T) {
	r := openDealingRoom(t, 3)
	first := r.x.Nodes[0]
	r.sitDown("https://" + first.HTTP)
	r.buy("1000", "399.90")
	r.holds("buy 1000 399.90")

	r.noteRedBar()
	first.Kill()
	r.Until(fmt.Sprintf(`location.host !== %q && document.querySelector(".terminal") !== null`, first.HTTP))
	r.carriesOn()
}

func TestADealerIsToldOfAFrozenNodeAndOfALoginsEnd(t *testing.T) {
	r := openDealingRoom(t, 1)
	r.sitDown("https://" + r.x.Nodes[0].HTTP)
	r.buy("1000", "399.90")
	r.holds("buy 1000 399.90")
	r.x.Nodes[0].Signal(syscall.SIGSTOP)
	r.Shows("These figures are stale: this node does not answer.")
	r.buy("2000", "399.90")
	r.Shows("Nothing was sent")
	r.Screenshot("terminal-stale")
	r.x.Nodes[0].Signal(syscall.SIGCONT)
	r.Gone("These figures are stale")
	r.holds("buy 1000 399.90")

	r.x.Luma("logins", "remove", "dealer", "--yes")
	r.Until(`!document.getElementById("login").hidden`)
	r.Hides("399.90")
}

// noteRedBar records that the page has said that its node is gone, which it may say for only a moment.
func (r *dealingRoom) noteRedBar() {
	r.t.Helper()
	r.Gone("These figures are stale")
	browsertest.Eval[bool](r.Browser, `new MutationObserver(() => document.getElementById("stale").hidden || sessionStorage.setItem("luma.told", "yes"))
		.observe(document.getElementById("stale"), { attributes: true }) ?? true`)
}

// carriesOn checks that a dealer who had one order before a node died has it once, and can trade.
func (r *dealingRoom) carriesOn() {
	r.t.Helper()
	r.Until(`sessionStorage.getItem("luma.told") === "yes"`)
	r.x.Leader()
	r.Gone("These figures are stale")
	r.holds("buy 1000 399.90")
	r.buy("2000", "399.80")
	r.holds("buy 1000 399.90", "buy 2000 399.80")
	r.trade("BETA side=sell qty=1000 price=399.90")
	r.in(".latest", "Bought 1,000 USD at 399.90")
	r.Until(`document.querySelectorAll(".fills-panel [role=tabpanel]:not([hidden]) tbody tr").length === 1`)
}
