package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func dealingDay(t *testing.T, n int) written {
	return write(t, reporttest.Journals(t, reporttest.Dealing)[n-1])
}

func TestADealStandsBesideTheExchangesPrices(t *testing.T) {
	const columns = "account entry cause side qty price best_bid best_ask markup asked slippage cover covered rate profit commission"
	dealingDay(t, 1).is("dealing-deals.csv", columns,
		"nairi|2|client|buy|10000|400.16|399.80|400.00|0.10|400.10|-600.00|cover-1|10000||0.00|80.03",
		"hasmik|2|client|buy|20000|400.30|399.80|400.10|0.20|400.40|2000.00||||0.00|0.00",
		"hasmik|3|client|buy|1000|400.30|399.80|400.10|0.20|400.25|-50.00||||0.00|0.00",
		"hasmik|4|client|sell|5000|399.60|399.80|400.10|0.20|399.60|0.00||||0.00|0.00",
		"gevorg|2|client|sell|3000|399.50|399.80|400.10|0.30|399.50|0.00|||400.10|0.00|0.00")
	// The last profit is 3,000 × (399.50 − 391.00) drams, at 390.00 to the dollar.
	dealingDay(t, 2).is("dealing-deals.csv", columns,
		"hasmik|7|stop_loss|sell|20000|397.30|397.50|397.70|0.20|398.00|-14000.00||||-60000.00|0.00",
		"hasmik|8|take_profit|buy|5000|390.40|390.00|390.20|0.20|396.00|28000.00||||46500.00|0.00",
		"nairi|4|stop_out|sell|10000|389.90|390.00|390.20|0.10|389.90|0.00|cover-2|9000||-102600.00|77.98",
		"gevorg|5|dealer|buy|3000|391.00|390.00|390.20|0.30|390.50|-1500.00|||390.00|65.38|0.00")
	dealingDay(t, 2).has("dealing-deals.csv", "cause equity_before margin_before", "stop_out|-3580.03|80032.00")
}

func TestADealWithNoQuoteShowsNoBestPrices(t *testing.T) {
	halted := strings.Replace(reporttest.Dealing, "account-close", "halt instrument=USD/AMD\naccount-close", 1)
	write(t, reporttest.Journals(t, halted)[1]).has("dealing-deals.csv", "cause price best_bid best_ask", "dealer|391.00||")
}

func TestSwapsCorrectionsAndAlarms(t *testing.T) {
	const entries = "account entry kind corrects old_price price currency amount balance reason by"
	dealingDay(t, 1).is("dealing-entries.csv", entries,
		"nairi|1|deposit||||AMD|100000.00|100000.00|'@card|operator",
		"hasmik|1|deposit||||AMD|200000.00|200000.00||operator",
		"gevorg|1|deposit||||USD|1000.00|1000.00||operator",
		"hasmik|5|annulment|3|400.30||AMD|0.00|200000.00|Entered twice|operator",
		"hasmik|6|repricing|4|399.60|399.70|AMD|0.00|200000.00|The markup was mistyped|operator",
		"gevorg|3|adjustment||||USD|5.00|1005.00|Goodwill|operator")
	w := dealingDay(t, 2)
	w.is("dealing-entries.csv", entries, "nairi|5|compensation||||AMD|3658.01|0.00||")
	w.is("dealing-swaps.csv", "account side qty nights swap swap_rate currency rate amount",
		"nairi|buy|10000|3|points|-0.03|AMD||-900.00", "gevorg|sell|3000|3|points|0.02|USD|400.10|0.45")
	w.is("dealing-alerts.csv", "account kind equity margin level_percent cause obstacle",
		"nairi|margin-call|71419.97|80032.00|89.24||", "nairi|no-cover|-3580.03|80032.00|-4.47|stop_out|funds",
		"nairi|no-cover-over|0.00|0.00|||", "nairi|margin-call-over|0.00|0.00|||")
}

func TestADealNamesOnlyWhoAskedForIt(t *testing.T) {
	dealingDay(t, 2).is("dealing-deals.csv", "cause role by", "stop_loss|exchange|", "take_profit|exchange|", "stop_out|exchange|",
		"dealer|operator|operator")
	byDealer := reporttest.Edited(t, reporttest.Journals(t, reporttest.Dealing)[0], nil, func(r *journal.Record) {
		if _, ok := r.Command.(*session.PlaceDeal); ok {
			r.By = journal.Author{Role: journal.Member, Name: "desk"}
		}
	})
	write(t, byDealer).is("dealing-deals-GAMMA.csv", "cause role by", "client|member|desk")
}

func TestADealerHasItsOwnClientsAndNobodyElses(t *testing.T) {
	ofDelta, ofGamma := []string{"DELTA", "nairi", "hasmik", "cover-", "twice"}, []string{"GAMMA", "gevorg", "private", "Goodwill"}
	hidden := map[session.MemberID][]string{
		"ALPHA": slices.Concat(ofDelta, ofGamma), "BETA": slices.Concat(ofDelta, ofGamma),
		"GAMMA": append(ofDelta, "ALPHA", "BETA"), "DELTA": append(ofGamma, "ALPHA", "BETA"),
	}
	for n := range 2 {
		w, tables := dealingDay(t, n+1), map[session.MemberID]int{}
		for _, f := range w.Files {
			if strings.HasPrefix(f.Name, "dealing-") {
				tables[Owner(f.Name)]++
			}
			for _, secret := range hidden[Owner(f.Name)] {
				if strings.Contains(w.read(f.Name), secret) {
					t.Errorf("%s names %s", f.Name, secret)
				}
			}
		}
		assert.Equal(t, "owners of tables", len(tables), 3)
		assert.Equal(t, "tables of the overseers, DELTA and GAMMA", [...]int{tables[""], tables["DELTA"], tables["GAMMA"]}, [...]int{4, 4, 4})
		contains(t, w.read("statement-DELTA.html"), "nairi", "hasmik")
	}
	dealingDay(t, 2).is("dealing-deals-DELTA.csv", "account entry", "hasmik|7", "hasmik|8", "nairi|4")
	assert.Equal(t, "an owner with a hyphen", Owner("dealing-deals-swaps-A.csv"), "swaps-A")
}

func TestClientsRequestsAreNoActions(t *testing.T) {
	actions := dealingDay(t, 1).read("actions.csv")
	contains(t, actions, "deal-annul member=DELTA")
	assert.Equal(t, "a client's order is listed", strings.Contains(actions, "deal member="), false)
}

func TestAMarketWithNoDealerHasNoDealingFiles(t *testing.T) {
	for _, f := range scriptedDay(t, 2).Files {
		if strings.Contains(f.Name, "dealing") {
			t.Errorf("there is a %s", f.Name)
		}
	}
}

func TestAClientsTextStaysText(t *testing.T) {
	w := dealingDay(t, 1)
	w.has("dealing-deals-DELTA.csv", "id", "'=1+1", "<b>_x0041_")
	book := openBook(t, w.dir)
	for at, want := range map[string]string{"F2": "=1+1", "F3": "<b>_x0041_", "AC2": "operator", "AD1": "approved_by"} {
		wantCell(t, book, "dealing-deals", at, true, want)
	}
	// Only an alarm prints a position's name.
	stuck := strings.NewReplacer("execution=instant max-leverage=100", "execution=market max-leverage=100",
		" price=400.40", "", " price=400.25 deviation=0.10", "").Replace(reporttest.Dealing)
	w = write(t, reporttest.Journals(t, stuck)[1])
	for _, name := range []string{pageName, "statement-DELTA.html"} {
		contains(t, w.read(name), "&lt;b&gt;_x0041_")
		assert.Equal(t, name+" has the client's tag", strings.Contains(w.read(name), "<b>_x"), false)
	}
}
