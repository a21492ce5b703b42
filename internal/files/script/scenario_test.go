package script_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
	"github.com/luma-fx/luma/session"
)

// A scenario is a day script for the market file beside it, or else the example market. Under each line, comments
// that start with "#>" list every essential event that it must give, in these words.
var wording = map[string]string{
	"rejected":   "$reason",
	"trade":      "$qty at $price: $buy_id buys from $sell_id",
	"cancelled":  "$id: $qty left, $reason",
	"vwap":       "$instrument $price",
	"balance":    "$member $currency free $free held $held",
	"obligation": "$member $currency $net",
	"fee":        "$member $amount",
	"payment":    "$member $currency $amount",

	"busted":            "$trade: $qty at $price",
	"deposit-reversed":  "$member $currency $amount $reference $settled",
	"payment-voided":    "$reference $member $currency $amount",
	"claim":             "$claim $member $currency $amount",
	"claim-repaid":      "$claim $amount, $owed left",
	"claim-written-off": "$claim $amount, $owed left",

	"repriced":    "$id from $old_price to $price",
	"upgraded":    "$edition",
	"public":      "$on",
	"presence":    "$member $programme $window $percent% index $index",
	"invoice":     "$member fees $fees rebate $rebate pay $fixed_pay due $due",
	"risk":        "$client S $value M0 $initial_margin Mx $minimum_margin PRR1 $prr1 PRR2 $prr2",
	"notice":      "$number to $client: S $value M0 $initial_margin Mx $minimum_margin",
	"prr2-record": "$client $occasion $prr2",
	"close-out":   "$client $state $deadline $obstacle",

	"negative-value":     "$client $value",
	"close-out-unfunded": "$member $currency $needed, $free free",

	"deal":               "$account $side $qty for $amount, profit $profit, commission $commission, $cause",
	"deal-cancelled":     "$account $id: $qty left, $reason",
	"quote":              "$account $id $bid / $ask",
	"margin-call":        "$account equity $equity margin $margin",
	"swap":               "$account $amount",
	"compensation":       "$account $amount",
	"account":            "$account balance $balance equity $equity margin $margin free $free_margin",
	"account-adjustment": "$account $amount, balance $balance",
	"deal-annulment":     "$account $deal: profit $profit, commission $commission, balance $balance",
	"deal-repricing":     "$account $deal at $price: profit $profit, commission $commission, balance $balance",
}

func start(t testing.TB, market []byte) *script.Runner {
	t.Helper()
	return startAt(t, market, edition.Newest)
}

func startAt(t testing.TB, market []byte, e edition.Edition) *script.Runner {
	t.Helper()
	file, err := marketfile.Parse("market.toml", market)
	if err != nil {
		t.Fatal(err)
	}
	runner, err := script.NewRunner(file.Market, e)
	if err != nil {
		t.Fatal(err)
	}
	return runner
}

func parse(t testing.TB, source string) []script.Line {
	t.Helper()
	lines, err := script.Parse("test.day", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

// files returns the text of each file that matches a pattern, by its path.
func files(t testing.TB, pattern string) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	return texts
}

func play(t *testing.T, market []byte, source string) {
	t.Helper()
	playOn(t, start(t, market), source)
}

func playOn(t *testing.T, runner *script.Runner, source string) {
	t.Helper()
	texts := strings.Split(source, "\n")
	unmet := strings.Count(source, "\n#>")
	for _, line := range parse(t, source) {
		var got, want []string
		var before session.Snapshot
		if line.Number < len(texts) && strings.HasPrefix(texts[line.Number], "#> rejected") {
			before = runner.Exchange().Snapshot()
		}
		for _, e := range runner.Run(line) {
			if _, essential := e.Brief(); essential {
				got = append(got, "#> "+e.Name+" "+strings.TrimSpace(os.Expand(wording[e.Name], e.Get)))
			}
			if e.Refusal() != nil && (e.Get("text") == "" || !reflect.DeepEqual(before, runner.Exchange().Snapshot())) {
				t.Errorf("line %d: %s has no sentence, or changed something", line.Number, e)
			}
		}
		for i := line.Number; i < len(texts) && strings.HasPrefix(texts[i], "#>"); i++ {
			want = append(want, texts[i])
		}
		unmet -= len(want)
		if !slices.Equal(got, want) {
			t.Fatalf("line %d: %s\ngot:\n%s\nwant:\n%s",
				line.Number, texts[line.Number-1], strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
	if unmet != 0 {
		t.Errorf("%d expected events are under no command", unmet)
	}
}

// A scenario holds from the edition of its folder on, until a later folder has one of the same name.
func TestScenarios(t *testing.T) {
	inForce := map[string]string{} // paths, by their names within an edition's folder
	for e := edition.First; e <= edition.Newest; e++ {
		folder := fmt.Sprint("testdata/edition", e, "/")
		for path := range files(t, folder+"*/*.day") {
			inForce[strings.TrimPrefix(path, folder)] = path
		}
		for name, path := range inForce {
			market := scripttest.MarketOf(path)
			t.Run(fmt.Sprint(e, "/", name), func(t *testing.T) { playOn(t, startAt(t, market, e), files(t, path)[path]) })
		}
	}
}

func TestAScriptUpgradesBetweenDays(t *testing.T) {
	runner := startAt(t, examples.Market, edition.First)
	playOn(t, runner, `open date=2026-12-21
upgrade edition=1
upgrade
#> rejected phase
phase trading
phase post-trading
phase closed
settle
upgrade edition=2
#> upgraded 2`)
	assert.Equal(t, "edition", runner.Exchange().Edition(), edition.Second)
}

const hugeMarket = `
instrument = [{ symbol = "USD/AMD", tick = "0.0001", max_qty = 100_000_000_000_000, fee_percent = 100 }]
member = [{ id = "A" }, { id = "B" }]`

// The same 10^14 drams change hands 2,000 times, which is 2 × 10^19 luma: more than 64 bits hold.
func TestTurnoverPast64Bits(t *testing.T) {
	var day strings.Builder
	day.WriteString(`open date=2026-12-21
deposit member=A currency=AMD amount=100000000000000
deposit member=B currency=USD amount=1000000000
phase trading
`)
	for i := range 2000 {
		fmt.Fprintf(&day, `order member=%[1]c id=b%[3]d instrument=USD/AMD side=buy qty=1000000000 price=100000
order member=%[2]c id=s%[3]d instrument=USD/AMD side=sell qty=1000000000 price=100000
#> trade 1000000000 at 100000.0000: b%[3]d buys from s%[3]d
`, "AB"[i%2], "BA"[i%2], i)
	}
	day.WriteString(`phase post-trading
#> vwap USD/AMD 100000.0000
phase closed
#> fee A 200000000000000000.00
#> fee B 200000000000000000.00
settle
#> payment A AMD 100000000000000.00
#> payment B USD 1000000000.00
`)
	play(t, []byte(hugeMarket), day.String())
}

// The most lots that can wait at one price are 10^18: all the drams there are, at the least price.
func TestTheLargestTotalAtOnePrice(t *testing.T) {
	var day strings.Builder
	day.WriteString(`open date=2026-12-21
deposit member=A currency=AMD amount=100000000000000
deposit member=B currency=USD amount=100000000000000
phase trading
`)
	for i := range 10_001 {
		fmt.Fprintf(&day, "order member=A id=b%d instrument=USD/AMD side=buy qty=100000000000000 price=0.0001\n", i)
	}
	day.WriteString(`#> rejected funds
order member=B id=s instrument=USD/AMD side=sell qty=100000000000000 price=0.0001 tif=fok
#> trade 100000000000000 at 0.0001: b0 buys from s
order member=B id=t instrument=USD/AMD side=buy qty=100000000000000 price=100000
#> rejected funds
`)
	play(t, []byte(hugeMarket), day.String())
}

func TestExamplesGiveTheirEvents(t *testing.T) {
	object := func(t *testing.T, data []byte) (o map[string]any) {
		if err := json.Unmarshal(data, &o); err != nil {
			t.Fatal(err)
		}
		return o
	}
	days := files(t, "../../../examples/*.day")
	for path, events := range files(t, "../../../examples/*.jsonl") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var got, want []map[string]any
			for line := range strings.Lines(events) {
				want = append(want, object(t, []byte(line)))
			}
			runner := start(t, examples.Market)
			for _, line := range parse(t, days[strings.TrimSuffix(path, "jsonl")+"day"]) {
				for _, e := range runner.Run(line) {
					if brief, essential := e.Brief(); essential {
						data, _ := json.Marshal(brief.On(line.Number))
						got = append(got, object(t, data))
					}
				}
			}
			if !reflect.DeepEqual(got, want) {
				t.Errorf("got\n%v\nwant\n%v", got, want)
			}
		})
	}
}
