package console_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
	"github.com/luma-fx/luma/internal/web/console"
)

const benchPage = `<!doctype html><html lang="en"><title>Parts</title><meta name="viewport" content="width=device-width">
<link rel="stylesheet" href="console.css"><main id="page"></main>`

// openParts opens an empty page that has all of kit's exports as globals, beside an API that the test plays.
func openParts(t *testing.T, language string, api http.HandlerFunc) *browsertest.Browser {
	b := browsertest.Speaking(t, language)
	mux := http.NewServeMux()
	mux.Handle("/", console.Handler(func(string) []string { return nil }))
	mux.HandleFunc("/parts", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(benchPage)) })
	if api != nil {
		mux.Handle("/api/v1/test/", api)
	}
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	b.Open(server.URL + "/parts")
	perform(b, `for (const name of "api dom fields figures form format notify picker table tabs".split(" ")) {
		Object.assign(window, await import("./kit/" + name + ".js"));
	}`)
	return b
}

func perform(b *browsertest.Browser, statements string) {
	browsertest.Eval[bool](b, "(async () => {"+statements+"\n; return true })()")
}

func TestFiguresAreReadAndWrittenByLanguage(t *testing.T) {
	const doubt, unread = "doubt", "refused"
	cases := []struct{ typed, rules, english, others string }{
		{"1234.5", "decimals: 2", "1234.5", "1234.5"},
		{"1234,5", "decimals: 2", unread, "1234.5"},
		{"30 000,00", "decimals: 2", unread, "30000.00"},
		{"30\u00a0000.00", "decimals: 2", "30000.00", "30000.00"},
		{"1,234,567.89", "decimals: 2", "1234567.89", unread},
		{"1.234.567,89", "decimals: 2", unread, unread},
		{"1,000", "decimals: 2", "1000", doubt},
		{"1.000", "decimals: 2", doubt, doubt},
		{"1.000", "decimals: 0", doubt, doubt},
		{"387.123", "decimals: 2", unread, unread},
		{"4.925", "decimals: 4", "4.925", doubt},
		{"4,925", "decimals: 4", doubt, "4.925"},
		{"1,000", "", doubt, doubt},
		{"1.000", "", doubt, doubt},
		{"0.125", "", "0.125", "0.125"},
		{"12,34,567", "", unread, unread},
		{"10 00", "", unread, unread},
		{"1e6", "", unread, unread},
		{"5.", "", unread, unread},
		{"0.001", "decimals: 2", unread, unread},
		{"7.5000", "decimals: 2", "7.50", "7.50"},
		{"-5", "", unread, unread},
		{"−5", "signed: true", "-5", "-5"},
		{"92233720368547758.07", "decimals: 2", "92233720368547758.07", "92233720368547758.07"},
	}
	for language, written := range map[string]string{
		"en": "−92,233,720,368,547,758.07|22 Dec 2026, 00:30:05|1 Feb 2026|December 2026",
		"hy": "−92 233 720 368 547 758,07|22.12.2026, 00:30:05|01.02.2026|2026 թ. դեկտեմբեր",
		"ru": "−92 233 720 368 547 758,07|22.12.2026, 00:30:05|01.02.2026|декабрь 2026 г.",
	} {
		t.Run(language, func(t *testing.T) {
			b := openParts(t, language, nil)
			for _, c := range cases {
				want := c.others
				if language == "en" {
					want = c.english
				}
				got := browsertest.Eval[string](b, fmt.Sprintf(`try { readFigure(%[1]q, {%s}) } catch (e) { e.message.startsWith(%[1]q) ? %[3]q : %q }`,
					c.typed, c.rules, doubt, unread))
				if got != want {
					t.Errorf("%q with {%s} is %s, want %s", c.typed, c.rules, got, want)
				}
			}
			assert.Equal(t, "what is written", browsertest.Eval[string](b, `useZone("Asia/Yerevan");
				[grouped("-92233720368547758.07"), dateTime("2026-12-21T20:30:05Z"), date("2026-02-01"), month("2026-12")].join("|").replaceAll("\u00a0", " ")`), written)
		})
	}
}

func TestATableSearchesSortsAndPages(t *testing.T) {
	b := openParts(t, "en", nil)
	// The amounts differ only in digits that a float would lose.
	perform(b, `window.rows = Array.from({length: 500}, (_, i) => ({id: "M" + (i + 1), amount: "90071992547409930." + String(999 - i)}));
		window.x = table({label: "Members", key: (r) => r.id, size: 3, columns: [{key: "id", title: "Member"}, {key: "amount", title: "Amount", figure: true},
			{key: "do", title: "", cell: (r) => action("Pay", () => (window.paid = r.id))}]});
		window.draw = () => { x.set(rows); show($("page"), card("Members", x.element)); };
		draw();`)
	b.Shows("1–3 of 500", "M1 90,071,992,547,409,930.999")
	b.TabTo("Amount")
	b.Press("Enter")
	b.Shows("M500 90,071,992,547,409,930.500 Pay M499")
	b.Press("Enter")
	b.Shows("M1 90,071,992,547,409,930.999 Pay M2")
	b.Click("Last page")
	b.Shows("499–500 of 500")
	b.Fill("q", "m49")
	b.Shows("1–3 of 11", "M49 ", "M491 ")
	b.Check("table")

	// A row that comes above it moves a button, and leaves it the same row's.
	b.TabTo("Pay")
	perform(b, `rows.push({id: "M49A", amount: "90071992547409931"}); draw()`)
	b.Shows("1–3 of 12", "M49A")
	b.Press("Enter")
	b.Until(`window.paid === "M49"`)
}

func TestATableAsksTheServer(t *testing.T) {
	b := openParts(t, "en", func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("q") == "bad" {
			http.Error(w, `{"error": "no such day"}`, http.StatusBadRequest)
			return
		}
		_, _ = fmt.Fprintf(w, `{"total": 1000000, "rows": [{"asked": %q}]}`, r.URL.Query().Encode())
	})
	perform(b, `const x = table({label: "Trades", key: (r) => r.asked, path: "test/rows", query: () => ({date: "open", side: ""}), exports: true,
		columns: [{key: "asked", title: "Asked"}]}); show($("page"), x.element); await x.refresh()`)
	b.Click("Last page")
	b.Shows("date=open&limit=25&offset=999975", "of 1,000,000")
	b.Click("Asked")
	b.Fill("q", "a&b")
	b.Shows("date=open&limit=25&offset=0&q=a%26b&sort=asked")
	if saved := b.Download("Export CSV"); !strings.Contains(saved, `"date=open&format=csv&q=a%26b&sort=asked"`) {
		t.Errorf("the export is %s", saved)
	}
	b.Fill("q", "bad")
	b.Shows("no such day")
	b.Hides("date=open")
}

func TestASearchReachesTheServerAsItKnowsTheRows(t *testing.T) {
	for language, cases := range map[string]map[string]string{
		"en": {" 1 feb 2026  ALPHA": "2026-02-01 ALPHA", "5 387.50 −1,000": "5 387.50 -1,000", "5 USD 2026": "5 USD 2026"},
		"hy": {"վաճառք 10\u00a0000": "sell 10000", "21.12.2026": "2026-12-21"},
		"ru": {"Покупка в книге": "buy resting", "USD −1 250 000,50": "USD -1250000,50", "1.02.2026 c01 100": "2026-02-01 c01 100", "выставлен": "выставлен"},
	} {
		t.Run(language, func(t *testing.T) {
			b := openParts(t, language, func(w http.ResponseWriter, r *http.Request) {
				_, _ = fmt.Fprintf(w, `{"total": 0, "q": %q}`, r.FormValue("q"))
			})
			perform(b, `window.x = table({label: "Orders", key: String, path: "test/rows", answered: (a) => (window.asked = a.q),
				columns: [{key: "side", title: "Side"}, {key: "status", title: "Status"}]})`)
			for typed, want := range cases {
				assert.Equal(t, typed, browsertest.Eval[string](b, fmt.Sprintf(`x.find(%q).then(() => asked)`, typed)), want)
			}
		})
	}
}

func TestAFormSendsOnceAndPutsAnErrorBesideItsField(t *testing.T) {
	var (
		mu      sync.Mutex
		keys    []string
		answers = []int{400, 504, 503, 200, 504, 401}
	)
	b := openParts(t, "en", func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		w.WriteHeader(answers[min(len(keys), len(answers)-1)])
		keys = append(keys, r.Header.Get("Idempotency-Key"))
		_, _ = w.Write([]byte(`{"error": "it is over the limit", "field": "amount"}`))
	})
	perform(b, `const options = Array.from({length: 500}, (_, i) => ["M" + i, "Bank number " + i]);
		const credit = form({fields: [picker({name: "member", label: "Member", required: true, options}), figure({name: "amount", label: "Amount", decimals: 2})],
			actions: [{label: "Credit", run: async (v) => await confirm({title: "Credit " + v.member + " with " + v.amount + "?"}) &&
				(await change("test/credit", v), toast("good", "Credited"))}]});
		show($("page"), tabs({label: "Money", tabs: [{key: "a", title: "Other", element: "Nothing"}, {key: "b", title: "Deposits", element: credit}]}).element)`)
	errorOf := func(name, text string) {
		t.Helper()
		b.Until(fmt.Sprintf(`((e) => e.ariaInvalid === "true" && document.activeElement === e &&
			$(e.getAttribute("aria-describedby")).textContent === %q)(document.forms[0].elements.%s)`, text, name))
	}
	b.Press("Tab", "ArrowRight", "Tab", "Enter")
	errorOf("member", "This is required.")
	b.Type("number 49\n")
	errorOf("member", "Choose one from the list.")
	b.Type("7")
	b.Shows("M497 Bank number 497")
	b.Check("picker")
	b.Press("ArrowDown", "Enter", "Tab")
	b.Type("1.000\n")
	errorOf("amount", "1.000 can be read in two ways. Write 1000 or 1.00.")

	b.Fill("amount", "1,000")
	b.Press("Enter")
	b.Shows("Credit M497 with 1000?")
	b.Check("confirm")
	b.Press("Enter") // The focus is on "Go back".
	b.Gone("Credit M497")
	b.Press("Enter", "Tab", "Enter")
	errorOf("amount", "it is over the limit")

	b.Press("Enter", "Tab", "Enter", "Enter") // The last comes while the request is being repeated.
	b.Shows("Credited")
	b.Until(`document.forms[0].elements.amount.value === "" && !document.querySelector("dialog")`)

	// A 401 after a lost answer does not show that nothing was done.
	b.Submit("Credit", "member", "m7", "amount", "5")
	b.Shows("Credit M7 with 5?")
	b.Click("Confirm")
	b.Shows("The outcome is unknown")

	mu.Lock()
	defer mu.Unlock()
	if len(keys) != len(answers) || len(slices.Compact(slices.Clone(keys))) != 3 || keys[1] != keys[3] {
		t.Errorf("three changes were sent under the keys %q", keys)
	}
}

func TestTheCheckFindsFaults(t *testing.T) {
	b := openParts(t, "en", nil)
	perform(b, `show($("page"), h("button"), h("pre", null, "wide ".repeat(30)))`)
	faults := strings.Join(b.Faults("faults"), "\n")
	if !strings.Contains(faults, "button-name") || !strings.Contains(faults, "on a phone: the page is") {
		t.Errorf("the faults are: %s", faults)
	}
}
