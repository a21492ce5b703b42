package surveil_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const (
	strayDeal = "ALPHA sells 100000 to BETA at 388.00 by address\n"
	settling  = "\nphase post-trading\nphase closed\nsettle\n"
)

func summary(alerts []surveil.Alert) string {
	var all []string
	for _, a := range alerts {
		all = append(all, a.ID+" "+a.Date)
	}
	return strings.Join(all, ", ")
}

func asJSON(t *testing.T, v any) string {
	text, err := json.Marshal(v)
	assert.OK(t, err)
	return string(text)
}

func TestEachDayStartsFromTheOneBefore(t *testing.T) {
	days := dayOf("2026-12-21", strayDeal+settling) + dayOf("2026-12-22", strayDeal+settling) +
		dayOf("2026-12-23", "ALPHA sells 100000 to BETA at 400.00 by address")
	for _, e := range []session.Edition{edition.First, edition.Second} {
		found := findingsOf(t, plainMarket, days, e, surveil.Options{})
		assert.Equal(t, "the alerts", summary(found.Alerts), "off_market-1-1 2026-12-21, off_market-3-3 2026-12-23")
	}
}

func TestAScriptForAnotherMarketIsNotPassedAsClean(t *testing.T) {
	notes := func(text string) string {
		return fmt.Sprint(findingsOf(t, plainMarket, dayOf("2026-12-21", text), session.NewestEdition(), surveil.Options{}).Notes)
	}
	assert.Equal(t, "with strangers", notes("OMEGA sells 1000 to SIGMA at 400"),
		`[2 orders of the script never reached the market, the first because there is no member "SIGMA"]`)
	assert.Equal(t, "with an ordinary refusal", notes("ALPHA bids 1500 at 400 as odd"), "[]")
}

func TestAnAlertSaysAllOfIt(t *testing.T) {
	day := dayOf("2026-12-21", "time 11:30:00\n"+strayDeal+settling) +
		"open date=2026-12-22\ntime 09:00:00\nclose-alert alert=off_market-1-1 remark=Agreed\nclose-alert alert=spoofing-1-9 remark=Other"
	found := findingsOf(t, plainMarket, day, session.NewestEdition(), surveil.Options{})
	others := surveil.Close(found.Alerts, found.Closings)
	assert.Equal(t, "the alert", asJSON(t, found.Alerts), `[{"id":"off_market-1-1","kind":"off_market","date":"2026-12-21",`+
		`"time":"2026-12-21T11:30:00+04:00","instrument":"USD/AMD","members":["ALPHA","BETA"],`+
		`"orders":[{"order":1,"member":"BETA","id":"r1"},{"order":2,"member":"ALPHA","id":"t1"}],"trades":[1],`+
		`"figures":{"off_percent":"3.00","price":"388.00","qty":"100000","reference_price":"400.00"},"gain":"1200000.00",`+
		`"text":"ALPHA sold 100,000 to BETA at 388.00 in an addressed deal, 3.00% below the reference price, 400.00. `+
		`BETA gained 1,200,000.00 AMD by that.",`+
		`"closings":[{"alert":"off_market-1-1","time":"2026-12-22T09:00:00+04:00","by":"","role":"operator","remark":"Agreed"}]}]`)
	assert.Equal(t, "closings of no alert", len(others), 1)
}

func TestAnIDOutlivesAChangeOfDate(t *testing.T) {
	const locked = "ALPHA bids 1000 at 410.00 as lock\nBETA bids 50000 at 400.00 as b1\n"
	assert.Equal(t, "before", summary(alertsOf(t, plainMarket, locked)), "guard_lock-1-1 2026-12-21")
	assert.Equal(t, "after", summary(alertsOf(t, plainMarket, locked+"redate date=2026-12-22 reason=slip")), "guard_lock-1-1 2026-12-22")
}

func TestALapSpansTheGapOfARestore(t *testing.T) {
	lines, market := parsed(t, plainMarket, dayOf("2026-12-21", "ALPHA sells 100000 to BETA at 400.00\nBETA sells 100000 to ALPHA at 400.00"))
	lines = slices.Insert(lines, len(lines)-2, script.Line{Command: &session.NoteRestore{At: 1_797_840_000_000_000, Reason: "a fire"}})
	found, err := surveil.Script(slices.Values(lines), market, session.NewestEdition(), surveil.Options{})
	assert.OK(t, err)
	assert.Equal(t, "the alerts", summary(found.Alerts), "round_trip-1-1 2026-12-21")
	assert.Equal(t, "its trades", fmt.Sprint(found.Alerts[0].Trades), "[1 30614400000001]")
}

func TestAReadersRatesAndThresholds(t *testing.T) {
	day := dayOf("2026-12-21", "DELTA bids 5000 at 399.90 as bid\nALPHA sells 100000 to BETA at 400.00")
	options := surveil.Options{Rates: new(bankrate.Table)}
	_, err := options.Rates.Read("rates.csv", []byte("date,currency,rate\n2026-12-18,USD,390.00\n"))
	assert.OK(t, err)
	alerts := findingsOf(t, plainMarket, day, session.NewestEdition(), options).Alerts
	assert.Equal(t, "the alerts", summary(alerts), "off_market-1-1 2026-12-21")
	assert.Equal(t, "its text", alerts[0].Text,
		"ALPHA sold 100,000 to BETA at 400.00 in the book, 2.56% above the central bank's rate, 390.00. ALPHA gained 1,000,000.00 AMD by that.")

	options.Thresholds.OffRate = 3_000_000
	assert.Equal(t, "with a wider threshold", summary(findingsOf(t, plainMarket, day, session.NewestEdition(), options).Alerts), "")
}

// No event gives the next reference price, so the detector works it out. The exchange is the judge of that.
func TestTheNextReferenceIsTheExchanges(t *testing.T) {
	checked := map[bool]int{}
	for seed := range uint64(100) {
		w := newWorld(t, seed, false)
		markClose(w)
		for _, a := range w.run() {
			if a.Kind == surveil.MarkingClose {
				checked[w.markQty != 0]++
				assert.Equal(t, "the next reference price", string(a.Figures["next_reference"]), w.runner.Exchange().Instruments()[0].Reference.String())
			}
		}
	}
	if checked[true] < 10 || checked[false] < 10 {
		t.Errorf("too few days with and without a mark_qty: %v", checked)
	}
}

// wildLine returns a line that no honest day has many of.
func wildLine(r *rand.Rand, n int) string {
	members := []string{"ALPHA", "BETA", "GAMMA", "DELTA"}
	member, other, earlier := members[n%4], members[r.IntN(4)], max(n-r.IntN(12), 0)
	qty, price := []int{1000, 1000, 5000, 100_000, 400_000}[r.IntN(5)], 392+r.IntN(17)
	order := fmt.Sprintf("order member=%s id=%d instrument=USD/AMD side=%s qty=%d price=%d", member, n, session.Side(r.IntN(2)), qty, price)
	whose := fmt.Sprintf("member=%s id=%d", members[earlier%4], earlier)
	lines := []string{
		order, order, order, order + " tif=ioc", order + " visible=1000", fmt.Sprint(order, " stop=", price),
		fmt.Sprintf("%s sells %d to %s at %d", member, qty, other, price), fmt.Sprintf("%s buys %d from %s at %d by address", member, qty, other, price),
		"cancel " + whose, "cancel " + whose, fmt.Sprint("amend ", whose, " qty=", qty), fmt.Sprint("amend ", whose, " price=", price),
		"cancel-all member=" + member, fmt.Sprint("bust reason=slip trade=", r.IntN(n/4+1)), fmt.Sprint("time ", session.Clock(opens+10*n)),
		fmt.Sprint("band instrument=USD/AMD reference=", price), "phase post-trading\nreopen reason=early",
	}
	if i := r.IntN(len(lines)); i < len(lines)-2 || r.IntN(5) == 0 {
		return lines[i]
	}
	return order
}

// A journal's reader uses its strings again, and a live node asks for the alerts as the day goes on.
func TestAStoredJournalGivesWhatItsScriptDoes(t *testing.T) {
	kinds := map[surveil.Kind]bool{}
	for seed := range uint64(150) {
		r, text := rand.New(rand.NewPCG(seed, 18)), leveraged
		for n := range 200 {
			text += wildLine(r, n) + "\n"
		}
		lines, market := parsed(t, margined, dayOf("2026-12-21", text+settling))
		runner, err := script.NewRunner(market, session.NewestEdition())
		assert.OK(t, err)
		stored := journal.AppendHeader(nil, journal.Header{Day: 1, Opening: runner.Exchange().Snapshot().State})
		live := surveil.New(1, runner.Exchange(), surveil.Options{})
		runner.Journal = func(record *journal.Record) {
			stored = new(journal.Encoder).Append(stored, record)
			live.Feed(record)
			if r.IntN(20) == 0 {
				live.Alerts()
			}
		}
		for _, line := range lines {
			runner.Run(line)
		}
		day, err := surveil.ReadJournal(bytes.NewReader(stored), surveil.Options{})
		assert.OK(t, err)
		assert.Equal(t, "the alerts", asJSON(t, day.Alerts()), asJSON(t, live.Alerts()))
		ids := map[string]bool{}
		for _, a := range day.Alerts() {
			if ids[a.ID] || len(a.Members) == 0 || len(a.Orders) == 0 || strings.Contains(a.Text, "%!") {
				t.Errorf("seed %d gives a repeated or incomplete alert: %+v", seed, a)
			}
			ids[a.ID], kinds[a.Kind] = true, true
		}
		_, err = surveil.ReadJournal(bytes.NewReader(stored[:len(stored)-1]), surveil.Options{})
		assert.Fails(t, err, "unexpected EOF")
	}
	assert.Equal(t, "kinds that came up", len(kinds), len(surveil.Kinds))
}
