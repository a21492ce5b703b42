package marketfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/tests/assert"
)

const marginMarket = `
instrument = [{ symbol = "USD/AMD", tick = "0.01", mark_qty = 1000, band_percent = 5 }, { symbol = "EUR/AMD", tick = "0.01" }]
member = [{ id = "A" }]

[[margin.asset]]
asset = "USD"
fall_percent = 3
rise_percent = 3
`

func TestMistakesInMargin(t *testing.T) {
	const set = "[[margin.set]]\nindicator = \"USD\"\nmembers = "
	for keys, want := range map[string]string{
		"rank = 0":                                       "rank: it counts from 1",
		"collar_percent = 0":                             "collar_percent: it must be above 0",
		"collar_percent = 101":                           "collar_percent must be above 0 and at most 100",
		"[[margin.set]]\nindicator = \"EUR\"":            "indicator must be on the liquid list",
		set + "[]":                                       "it has no members",
		set + `[{ asset = "EUR" }]`:                      `member "EUR": it must be on the liquid list`,
		set + `[{ asset = "USD", basis = 1 }]`:           "unknown key",
		set + `[{ asset = "USD" }, { asset = "usd" }]`:   "it is listed twice",
		set + `[{ asset = "USD", against = "perhaps" }]`: "against",
		strings.Repeat(set+`[{ asset = "USD", share_percent = 60 }]`+"\n", 2): "its shares in all sets at most 100",
		strings.Repeat(set+`[{ asset = "USD", share_percent = 10 }]`+"\n", 7): "6 of them",
	} {
		if _, err := marketfile.Parse("market.toml", []byte(marginMarket+keys)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", keys, err)
		}
	}
}

func TestMarginOnAPriceThatCanBeBentIsWarnedOf(t *testing.T) {
	f, err := marketfile.Parse("market.toml", []byte(marginMarket))
	assert.OK(t, err)
	assert.Equal(t, "the warnings", strings.Join(marketfile.Warnings(&f.Market), "\n"),
		"EUR/AMD has no band (band_percent) and no mark_qty, so a small trade can bend the price at which client margin values EUR")
	f.Market.Margin = nil
	assert.Equal(t, "the warnings without margin", len(marketfile.Warnings(&f.Market)), 0)
}
