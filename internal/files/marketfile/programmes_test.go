package marketfile_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const programmeMarket = `
instrument = [{ symbol = "USD/AMD", tick = "0.01" }]
member = [{ id = "A", trader = [{ id = "A1" }, { id = "A2" }] }, { id = "B" }, { id = "C" }]

[[programme]]
id = "usd"
instrument = "USD/AMD"
makers = ["A", "B"]
spread_percent = "0.5"
min_spread = 2
min_qty = 1000
min_presence_percent = 75
full_presence_percent = 90
allowed_misses = 1
`

func marketWith(keys string) (*marketfile.File, error) {
	return marketfile.Parse("market.toml", []byte(programmeMarket+keys))
}

func TestAWindowTakesTheTermsThatItLacksFromItsProgramme(t *testing.T) {
	want := []session.WindowTerms{
		{Spread: 300_000, MinSpread: 2_0000, MinQty: 200_000, FullPresence: 90e6, Weekdays: 1<<time.Monday | 1<<time.Friday},
		{Spread: 500_000, MinSpread: 2_0000, MinQty: 1000, MinPresence: 75e6, FullPresence: 90e6},
	}
	for _, keys := range []string{
		`windows = [{ window = "11:00-13:00", spread_percent = 0.3, min_qty = 200_000, min_presence_percent = "0", ` +
			`weekdays = ["mon", " Friday"] }, " 13:00-15:00 "]`,
		"[[programme.windows]]\nwindow = '11:00-13:00'\nspread_percent = '0.3%'\nmin_qty = 200000\nmin_presence_percent = 0\n" +
			"weekdays = ['FRI', 'mon']\n[[programme.windows]]\nwindow = '13:00-15:00'",
	} {
		f, err := marketWith(keys)
		assert.OK(t, err)
		if got := f.Market.Programmes[0].WindowTerms; !slices.Equal(got, want) {
			t.Errorf("%s gives %+v, want %+v", keys, got, want)
		}
	}
}

func TestOnlyTheNewKeysOfAProgrammeNeedEdition2(t *testing.T) {
	for keys, fits := range map[string]bool{
		`windows = [{ window = "11:00-13:00", min_qty = 1000 }]`: true,
		`windows = [{ window = "11:00-13:00", min_qty = 2000 }]`: false,
		"windows = ['11:00-13:00']\ngroup = 'fx'":                false,
		"windows = ['11:00-13:00']\ntraders = ['A1', 'B']":       false,
	} {
		f, err := marketWith(keys)
		assert.OK(t, err)
		_, err = session.NewAt(f.Market, session.Edition1)
		assert.Equal(t, keys+" fits edition 1", err == nil, fits)
	}
}

func TestAWrongWindowOrTraderIsNamed(t *testing.T) {
	const plain = "windows = ['11:00-13:00']\n"
	table := func(keys string) string { return `windows = [{ window = "11:00-13:00", ` + keys + ` }]` }
	for keys, want := range map[string]string{
		table(`spread = 1`):                 `spread"`,
		table(`allowed_misses = 1`):         `allowed_misses"`,
		table(`weekdays = ["mo"]`):          `windows: 11:00-13:00: weekdays: "mo" is not a day of the week`,
		table(`weekdays = []`):              "weekdays: it names no day",
		table(`min_qty = 0`):                "windows: 11:00-13:00: min_qty must be from 1",
		table(`min_qty = "lots"`):           "windows: 11:00-13:00: min_qty: ",
		table(`min_spread = 0`):             "windows: 11:00-13:00: USD/AMD has no reference_price",
		table(`full_presence_percent = 70`): "windows: 11:00-13:00: min_presence_percent must be from 0 to full_presence_percent, which is 70",
		`windows = [{ min_qty = 1000 }]`:    "windows: each needs its hours",
		`windows = ["12:00-14:00", { window = "11:00-13:00", weekdays = ["mon"] }]`: "11:00-13:00 overlaps another on the same weekday",
		plain + `group = "f x"`:               "group must be 1 to 32",
		plain + `traders = []`:                "traders: it names nobody",
		plain + `traders = ["A1", "B", "A1"]`: "traders names a trader twice",
		plain + `traders = ["A1", "B", "X"]`:  `traders: there is no trader "X"`,
		plain + `traders = ["A1", "B", "C"]`:  "traders: C trades for C, which is not among the makers",
		plain + `traders = ["A1"]`:            "traders names none of B",
	} {
		if _, err := marketWith(keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", keys, err, want)
		}
	}
}
