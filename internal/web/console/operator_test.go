package console_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// asOperator starts an exchange on the example market and more, and logs its operator in.
func asOperator(t *testing.T, more string) (*browsertest.Browser, *exchangetest.Exchange) {
	b := browsertest.New(t)
	x := exchangetest.Start(t, exchangetest.Options{Market: string(examples.Market) + more})
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(x.Profile)
	return b, x
}

// agreeTo waits for a question with these phrases, and presses its button.
func agreeTo(b *browsertest.Browser, button string, phrases ...string) {
	b.Shows(append(phrases, "Go back")...)
	b.Click(button)
	b.Gone("Go back")
}

func orderAs(x *exchangetest.Exchange, trader string, args ...string) {
	x.Luma(append([]string{"trader", "--profile", filepath.Join(x.Dir, "traders", trader+".toml"), "order"}, args...)...)
}

func TestTheOperatorsDay(t *testing.T) {
	b, x := asOperator(t, "")
	b.Visit("controls", "No day is open.")
	b.Submit("Open the day", "date", "2026-12-21")
	agreeTo(b, "Open the day", "Open the trading day of 21 Dec 2026.")

	b.Visit("imports")
	b.Upload("file", "bank.csv", "member,currency,amount,reference\nALPHA,AMD,50000000,B1\nBETA,USD,30000,B2\nBETA,USD,5,B2x\nGAMMA,AMD,-7,B3\n")
	b.Click("Preview")
	b.Shows("to credit: 3", "row 2 to credit B1 ALPHA 50,000,000.00 AMD", "row 5 left out")
	b.Check("operator-imports")
	b.Click("Import")
	agreeTo(b, "Import", "Import the file bank.csv.", "Credited: 2, for 30,005.00 USD in all.")
	b.Shows("Imported.", "credited before: 3")

	b.Visit("controls")
	b.Submit("Pay out", "member", "BETA", "currency", "USD", "amount", "40,000")
	b.Until(`document.querySelector("[name=amount][aria-invalid=true]")?.parentNode.innerText.includes("30,005.00 is free") === true`)
	b.Check("operator-controls")
	b.Click("Start trading")
	agreeTo(b, "Start trading")
	orderAs(x, "BETA", "sell", "10000", "USD/AMD", "400.50")
	orderAs(x, "ALPHA", "buy", "2000", "USD/AMD", "401")
	orderAs(x, "ALPHA", "buy", "7000", "USD/AMD", "399.50")

	b.Visit("members/ALPHA", "399.50")
	b.Check("operator-member")
	b.ClickInRow("399.50", "Cancel the order")
	agreeTo(b, "Cancel the order", "of «Ալֆա օրինակ բանկ» ՓԲԸ (ALPHA).", "Orders cancelled: 1.")
	b.Shows("There are no open orders.")

	b.Visit("controls")
	b.Click("End trading")
	agreeTo(b, "End trading", "End trading, and start post-trading.", "Orders cancelled: 1.", "The VWAP of USD/AMD is fixed at 400.50.")
	b.Click("Close the day")
	agreeTo(b, "Close the day", "Members with obligations: 2.", "This cannot be undone.")
	b.Visit("imports/reconciliation")
	b.Submit("Reconcile", "AMD", "50,000,000", "USD", "30,000")
	b.Shows("The books and the bank differ.", "−5.00", "the bank has less", "agrees")
	b.Check("operator-reconciliation")
	b.Visit("controls")
	b.Click("Settle")
	agreeTo(b, "Settle", "Payments issued: 2, for 50,000,000.00 AMD in all.")

	b.Visit("clearing", "1–4 of 4")
	b.ClickInRow("801,000.00", "Fail")
	b.Submit("Fail", "note", "account closed")
	agreeTo(b, "Fail", "did not arrive.", "Payments failed: 801,000.00 AMD, BETA.")
	b.Click("Reissue")
	agreeTo(b, "Reissue", "under a new reference.")
	b.Click("Export payment orders")
	assert.Equal(t, "orders in the zip, each named twice", strings.Count(b.Download("Download"), ".pacs009.xml"), 8)
	b.Shows("These orders lack bank details", "the exchange has no BIC")
	b.Press("Escape")
	b.Click("Choose all that match")
	b.Shows("Confirm 4")
	b.Check("operator-clearing")
	b.Click("Confirm 4")
	agreeTo(b, "Confirm", "Payments confirmed: 2, for 30,005.00 USD in all.")
	b.Shows("Nothing is owed.")
}

func TestTheOperatorCorrects(t *testing.T) {
	b, x := asOperator(t, "")
	x.Exec("open date=2026-12-21", "deposit member=ALPHA currency=AMD amount=5000000", "deposit member=BETA currency=USD amount=9000 reference=B1", "phase trading")
	orderAs(x, "BETA", "sell", "2000", "USD/AMD", "400.50")
	orderAs(x, "ALPHA", "buy", "2000", "USD/AMD", "401")
	b.Visit("corrections", "400.50")
	b.Check("operator-corrections")
	b.ClickInRow("400.50", "Cancel the trade")
	b.Shows("Cancel the trade · 1")
	b.Submit("Cancel the trade", "reason", "a wrong price")
	agreeTo(b, "Cancel the trade", "ALPHA bought 2,000 USD/AMD from BETA at 400.50.", "a wrong price")

	x.Exec("phase post-trading", "phase closed", "settle", "open date=2026-12-22")
	b.Click("Deposits")
	b.Submit("Take it back", "member", "BETA", "currency", "USD", "amount", "9000", "reason", "recalled", "reference", "B1")
	agreeTo(b, "Take it back", "Owed to the exchange: 9,000.00 USD, BETA.")
	b.Click("Claims")
	b.Click("Write off")
	b.Submit("Write off", "reason", "in liquidation")
	agreeTo(b, "Write off", "Written off: 9,000.00 USD, BETA.")
	b.Shows("No member owes anything.")
}

func TestTheOperatorIsAskedAboutWhatIsOutOfTheUsual(t *testing.T) {
	b, x := asOperator(t, "[margin]\n[[margin.asset]]\nasset = \"BOND\"\nfall_percent = \"10\"\nrise_percent = \"10\"\n")
	x.Exec("open date=2026-12-21", "deposit member=BETA currency=AMD amount=5000000", "client member=GAMMA id=c1",
		"collateral member=GAMMA asset=BOND price=1000 currency=AMD", "client-deposit member=GAMMA client=c1 asset=BOND amount=100",
		"client-deposit member=GAMMA client=c1 asset=AMD amount=-50000")

	b.Visit("controls")
	b.Submit("Credit", "member", "BETA", "currency", "AMD", "amount", "50000000000000")
	b.Shows("Credit 50,000,000,000,000 AMD to Beta Example Bank (BETA).", "fifty trillion", "usual size of BETA, which is 5,000,000.00 AMD")
	b.Check("operator-question")
	b.Press("Enter") // The focus starts on the way back.
	b.Gone("fifty trillion")
	b.Submit("Transfer", "member", "BETA", "market", "nowhere", "amount", "-100")
	agreeTo(b, "Go back", "Send 100 AMD of Beta Example Bank (BETA) out to the market “nowhere”.", "No drams have ever been moved")
	assert.Equal(t, "nothing was done", strings.Contains(x.Luma("members", "--member", "BETA", "--json"), `"free":"5000000.00"`), true)

	b.Fill("verb", "collateral")
	b.Submit("Set price", "member", "GAMMA", "asset", "BOND", "price", "1.000", "currency", "AMD")
	b.Until(`document.querySelector("dialog .cautions > li")?.innerText.startsWith("The client c1 of GAMMA is closed out") === true`)
	agreeTo(b, "Set price", "The price of BOND goes from 1,000.00 to 1.00.")
	b.Until(`document.querySelector("#toasts > .warn")?.innerText.includes("is closed out") === true`)

	for language, phrases := range map[string][]string{
		"hy": {"Մուտքագրել", "քսաներկու միլիարդ հարյուր մեկ միլիոն երկու հազար"},
		"ru": {"Зачислить", "двадцать два миллиарда сто один миллион две тысячи"},
	} {
		b.Language(language)
		b.Submit(phrases[0], "member", "BETA", "currency", "AMD", "amount", "22 101 002 000,50")
		b.Shows(phrases[0]+" 22 101 002 000,50 AMD", phrases[1])
		b.Screenshot("operator-question-" + language)
		b.Press("Escape")
	}
}

func TestTwoOperators(t *testing.T) {
	b, x := asOperator(t, "")
	x.Luma("logins", "add", "second", "--role", "operator")
	x.Exec("open date=2026-12-21")
	b.Visit("approvals")
	b.Click("Switch on")
	agreeTo(b, "Switch on", "Require a second operator")
	b.Visit("members/BETA")
	b.Click("Credit")
	b.Submit("Credit", "currency", "USD", "amount", "30000")
	agreeTo(b, "Ask for approval", "Nothing changes until a second operator approves it.")
	b.Until(`document.querySelector("#toasts > .warn")?.innerText.includes("It waits as R1-") === true`)
	b.Visit("members")
	b.Click("Admit a member")
	b.Submit("Admit a member", "member", "NEW", "name", "<img src=x>")
	agreeTo(b, "Ask for approval", "Admit <img src=x> (NEW).")

	b.LogOut()
	b.LogIn(filepath.Join(x.Dir, "logins", "second.toml"))
	b.Visit("approvals", "Credit 30,000 USD to Beta Example Bank (BETA)")
	b.Check("operator-approvals")
	b.ClickOn(`td a[href^="#approvals/R1-"]`)
	b.Shows("Credited: 30,000.00 USD, BETA.")
	b.Check("operator-review")
	b.Submit("Decline", "reason", "no such money")
	agreeTo(b, "Decline", "Decline the request R1-")
	b.ClickOn(`td a[href^="#approvals/R2-"]`)
	b.Click("Approve")
	agreeTo(b, "Approve")
	b.Shows("Password of NEW", "Nothing waits.")
	password := browsertest.Eval[string](b, `document.querySelector(".secret").innerText`)
	b.Click("I have noted it")
	b.Gone(password)
	b.Visit("members", "NEW <img src=x>")
	b.Hides("30,000")
}

func TestFiveHundredMembersFitTheScreen(t *testing.T) {
	lines := []string{"open date=2026-12-21"}
	for n := range 500 { // A market file's members would each cost a password's slow hash.
		lines = append(lines, fmt.Sprintf("admit member=M%03d", n), fmt.Sprintf("deposit member=M%03d currency=AMD amount=%d", n, 1000+n))
	}
	b, x := asOperator(t, "")
	x.Exec(append(lines, "phase trading", "phase post-trading", "phase closed", "settle")...)
	for page, rows := range map[string]string{"members": "1–15 of 504", "clearing": "1–15 of 500", "controls": "No day is open."} {
		b.Visit(page, rows)
		b.Until(`document.documentElement.scrollHeight < 2 * innerHeight`)
	}
	b.Visit("clearing")
	b.Fill("q", "1,321.00")
	b.Shows("1–1 of 1", "M321")
	b.Fill("q", "M49")
	b.Shows("1–10 of 10")
	b.Click("Choose all that match")
	b.Click("Confirm 10")
	agreeTo(b, "Confirm", "Payments confirmed: 10, for 14,945.00 AMD in all.")

	b.Visit("members")
	b.Check("operator-members")
	b.Fill("q", "M321")
	b.Click("M321")
	b.Click("Add a trader")
	b.Submit("Add", "trader", "DESK2")
	agreeTo(b, "Confirm", "Give M321 the trader DESK2")
	b.Click("I have noted it")
	b.ClickInRow("DESK2", "Access")
	b.Submit("Save", "rate_limit", "77", "drop_copy", "true")
	agreeTo(b, "Confirm", "Change the access of DESK2.")
	b.Shows("77 Drop copy")
}

func TestEveryVerbIsOfferedAndWorded(t *testing.T) {
	b, _ := asOperator(t, "")
	b.Visit("controls", "Any command")
	b.Until(`void (window.asked ??= Promise.all([import("./words/verbs.js"), import("./words/keys.js"), fetch("api/v1/commands").then((r) => r.json())])
		.then(([{verbs}, {keys, cardTitles}, declared]) => {
			const offered = [...document.querySelector("select[name=verb]").options].map((o) => o.value);
			const holes = (text) => [...new Set(text.match(/\{.+?\}/g))].sort().join();
			const whole = (three) => three?.length === 3 && three.every((text) => text && holes(text) === holes(three[0]));
			window.lacking = [declared.length < 50 && "too few verbs", ...declared.flatMap(({verb, keys: own, console: button}) => [
				!offered.includes(verb) && verb + " is not offered",
				!(whole(verbs[verb]?.label) && whole(verbs[verb].says)) && verb + " has no sentence",
				verbs[verb]?.says[0].match(/\{.+?\}/g)?.some((hole) => !own.some((k) => k.required && hole === "{" + k.name + "}")) && verb + " names a key that it may lack",
				button && !cardTitles[button.card] && verb + " has no card title",
				...own.map(({name}) => !whole(keys[verb + " " + name] ?? keys[name]) && verb + " " + name + " has no label"),
			])].filter(Boolean).join("; ");
		})) ?? window.lacking !== undefined`)
	assert.Equal(t, "lacking in words/verbs.js and words/keys.js", browsertest.Eval[string](b, "window.lacking"), "")
}

func TestControlsSayWhetherTheMarketIsPublic(t *testing.T) {
	b, x := asOperator(t, "")
	b.Visit("controls", "Prices need a login.")
	b.ClickOn(`[data-key='public switch="on"']`)
	b.Shows("Show prices, charts and past bulletins to anyone.")
	b.ClickOn("dialog .primary")
	b.Shows("Anyone sees prices.")
	x.Luma("public", "off")
	b.Shows("Prices need a login.")
}

func TestADurationIsReadAsItIsShown(t *testing.T) {
	for language, shown := range map[string]string{"en": "1 h 30 min", "hy": "1 ժ 30 ր", "ru": "1 ч 30 Мин"} {
		t.Run(language, func(t *testing.T) {
			b := openParts(t, language, nil)
			perform(b, `Object.assign(window, await import("./kit/command-fields.js"))`)
			for typed, want := range map[string]string{shown: "1h30m", "15m": "15m", "15 min": "15m", "15": "refused", "1 5m": "refused", "2 days": "refused"} {
				assert.Equal(t, typed, browsertest.Eval[string](b, fmt.Sprintf(`try { readDuration(%q) } catch { "refused" }`, typed)), want)
			}
		})
	}
}

func TestAnAccountWipedFromItsFieldIsNotTakenForRemoved(t *testing.T) {
	b, x := asOperator(t, "")
	x.Exec("change-member member=BETA accounts=AMD:9001,USD:9002")
	b.Visit("members/BETA", "USD:9002")
	b.Click("Change details")
	b.Shows("Such as AMD:9001")
	accounts := browsertest.Eval[string](b, `document.querySelector("dialog [name=accounts]").value`)
	b.Fill("accounts", strings.Replace(accounts, "USD:9002", "AMD:9001", 1))
	b.Press("Enter")
	b.Shows("USD:9002 can be changed, but not removed.")
	b.Fill("accounts", strings.Replace(accounts, "USD:9002", "usd:9003", 1))
	b.Press("Enter")
	b.Shows("Change the details of", "Go back")
	b.ClickOn("dialog .row.end .primary")
	b.Shows("Done: change the details", "USD:9003")
}
