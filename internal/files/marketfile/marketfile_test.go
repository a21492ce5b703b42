package marketfile_test

import (
	"fmt"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

const least = "[[member]]\nid = 'A'\n[[instrument]]\nsymbol = 'USD/AMD'\ntick = '0.01'\n"

func parse(t *testing.T, text string) *marketfile.File {
	t.Helper()
	f, err := marketfile.Parse("m.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestDefaults(t *testing.T) {
	f := parse(t, least)
	want := session.Instrument{Symbol: "USD/AMD", Tick: 100, LotMultiple: 1000, MaxQty: 100_000_000, Spread: money.OnePercent}
	if m := f.Market; m.Instruments[0] != want || m.Schedule != nil || f.CompID != "LUMA" || f.Access[0].Trader != "A" {
		t.Errorf("got %+v", f)
	}
}

func TestSpellingsGiveTheSameMarket(t *testing.T) {
	want := parse(t, least+"max_qty = 2000000\nfee_percent = '0.005'")
	for _, text := range []string{
		least + "max_qty =\u00a02_000_000\nfee_percent = 0.005",
		least + "max_qty = '2,000,000'\nfee_percent = '0.005 %'",
		"\ufeff[[Member]]\r\nID = ' A '\r\n[[INSTRUMENT]]\r\nSymbol = 'usd/amd'\r\nTick = '0,01'\r\nMAX_QTY = '2 000 000'\r\nfee_percent = '0,005'",
	} {
		if got := parse(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v", text, got.Market.Instruments)
		}
	}
}

func TestTraders(t *testing.T) {
	f := parse(t, least+`[[member]]
id = "B"
[[member.trader]]
id = "B1"
cancel_on_disconnect = true
grace = "2s"
rate_limit = 50
daily_reset = "20:00"
[[member.trader]]
id = "B2"
drop_copy = true`)
	want := []link.Access{
		{Trader: "B1", CancelOnDisconnect: true, Grace: 2 * time.Second, RateLimit: 50, DailyReset: true, ResetAt: 20 * time.Hour},
		{Trader: "B2", DropCopy: true, Grace: link.DefaultGrace},
	}
	if !reflect.DeepEqual(f.Access[1:], want) {
		t.Errorf("got %+v", f.Access)
	}
}

func TestErrorsNameTheKey(t *testing.T) {
	for more, want := range map[string]string{
		"tik = 1":                              `m.toml:6: unknown key "instrument.tik"`,
		"[shedule]":                            `m.toml:6: unknown key "shedule"`,
		"max_qty = ":                           "m.toml:6:",
		"max_qty = 1.5":                        `instrument "USD/AMD": max_qty: "1.5": not a whole number`,
		"reference_price = '400.00001'":        "reference_price: \"400.00001\": too many decimals",
		"max_qty = '1,000'\nfee_percent='0,5'": `max_qty: "1,000" could mean`,
		"[[instrument]]\nsymbol = 'EUR/AMD'":   `instrument "EUR/AMD": tick: it is required`,
		"[[instrument]]\nsymbol = 'RUB/AMD'\ntick = 0.0001\nlot_multiple = 10": "a fraction of a luma",
		"[[member]]\nid = 'A'": `member "A": id is listed twice`,
		"[[member]]\nid = 'B'\naccounts = { usd = '1', USD = '2' }": `member "B": accounts: USD is listed twice`,
		"[[member]]\nid = 'B'\naccounts = { dollars = '1' }":        `member "B": accounts: "DOLLARS" is not a currency`,
		"max_qty = 100.000":                                                    "ambiguous",
		"[[member]]\nid = 'B'\ntown = 'Yerevan'":                               "both a town and a country",
		"[[member]]\nid = 'B'\nlatin_name = 'Бета'":                            "latin_name may have",
		"[[member]]\nid = 'B'\nbanks = { USD = 'Citi' }":                       `banks: "USD" needs one BIC`,
		"[exchange]\nbanks = { USD = 'NOSTUS33' }\nclearing = { USD = 'FDW' }": "USD is under both",
		"[schedule]\nopen = '25:00'":                                           `schedule: open: "25:00" is not a time`,
	} {
		if _, err := marketfile.Parse("m.toml", []byte(least+more)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", more, err, want)
		}
	}
}

func TestWhatIsTooMuchIsRefusedBeforeDecoding(t *testing.T) {
	for want, more := range map[string]string{
		`m.toml:6: "symbol": a text may have 4096 bytes`: "symbol = '" + strings.Repeat("x", 1<<20) + "'",
		"a table may have 500 keys":                      strings.Repeat("k = 1\n", 100_000),
		"a file may have 10000 tables":                   strings.Repeat("[[member]]\n", 100_000),
		"may be 8 deep":                                  "k = " + strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"may have 8 parts":                               strings.Repeat("k.", 100_000) + "k = 1",
		"may have 10000 parts":                           "k = [" + strings.Repeat("1,", 100_000) + "]",
	} {
		if _, err := marketfile.Parse("m.toml", []byte(least+more)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
}

func TestDetailsForBanks(t *testing.T) {
	m := parse(t, least+`[exchange]
clearing = { amd = "xyz" }
[[member]]
id = "B"
banks = { USD = "corrdeff" }
latin_name = "Beta"
town = "Երևան"
country = "am"`).Market
	b := m.Members[1].Bank
	if m.Bank.Clearing.Via("AMD") != "XYZ" || b.Banks.Via("USD") != "CORRDEFF" ||
		b.Postal != (session.Postal{LatinName: "Beta", Town: "Երևան", Country: "AM"}) {
		t.Errorf("got %+v and %+v", m.Bank, b)
	}
	if _, err := session.NewAt(m, session.Edition(1)); err == nil {
		t.Error("edition 1 takes them")
	}
}

func TestTheManualsExamplesMakeAMarket(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/reference/market-file.md")
	if err != nil {
		t.Fatal(err)
	}
	var text string
	for _, block := range regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(string(manual), -1) {
		text += block[1]
	}
	if m := parse(t, text).Market; m.Schedule == nil || m.Margin == nil || len(m.Programmes) != 1 {
		t.Errorf("got %+v", m)
	}
}
