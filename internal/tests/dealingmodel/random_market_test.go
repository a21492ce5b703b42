package dealingmodel

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) between(least, most int) int { return least + d.IntN(most-least+1) }

func (d dice) side() side { return pick(d, buy, sell) }

func pick[T any](d dice, from ...T) T { return from[d.IntN(len(from))] }

// sometimes returns the text one time in n.
func (d dice) sometimes(n int, format string, values ...any) string {
	if !d.oneIn(n) {
		return ""
	}
	return fmt.Sprintf(format, values...)
}

// A listing is an instrument, with the step in which its prices and distances are drawn: a 4,000th of its price or so.
type listing struct{ symbol, tick, price, step string }

var listings = []listing{
	{"USD/AMD", "0.01", "400", "0.1"},
	{"EUR/AMD", "0.05", "440", "0.1"},
	{"RUB/AMD", "0.0001", "4.9", "0.0013"},
}

const members = `member = [{ id = "ALPHA" }, { id = "BETA" }, { id = "DELTA", kind = "dealer" }, { id = "OMEGA", kind = "dealer" }]`

// marketFile has a group for each execution.
func (d dice) marketFile() string {
	listed := listings[:d.between(1, len(listings))]
	file := []string{members}
	for _, l := range listed {
		file = append(file, d.instrumentTable(l)...)
	}
	for n, execution := range []string{"instant", "request", "market", "exchange", "market"} {
		file = append(file, d.groupTable(n, execution)...)
		for i, l := range listed {
			if i == 0 || !d.oneIn(5) {
				file = append(file, d.termsTable(l)...)
			}
		}
	}
	return strings.Join(file, "\n") + "\n"
}

func (d dice) instrumentTable(l listing) []string {
	return []string{
		fmt.Sprintf("[[instrument]]\nsymbol = %q\ntick = %q\nreference_price = %q", l.symbol, l.tick, l.price),
		d.sometimes(3, "band_percent = %d", d.between(2, 6)),
		d.sometimes(3, "spread_percent = %q", pick(d, "0.1", "0.3", "3")),
		d.sometimes(3, "guard_qty = %d", 1000*d.between(2, 6)),
		d.sometimes(2, "mark_qty = %d", 1000*d.between(3, 30)),
		d.sometimes(3, "max_qty = %d", pick(d, 4000, 8000, 12_000)),
	}
}

func (d dice) groupTable(n int, execution string) []string {
	return []string{
		fmt.Sprintf("[[dealing_group]]\ndealer = %q\nid = \"g%d\"\nexecution = %q", pick(d, "DELTA", "DELTA", "OMEGA"), n, execution),
		fmt.Sprintf("accounting = %q\nmax_leverage = %d", pick(d, "netting", "hedging"), pick(d, 30, 50, 100, 500)),
		fmt.Sprintf("margin_call_percent = %d\nstop_out_percent = %d", pick(d, 80, 100, 150), pick(d, 20, 50, 80)),
		d.sometimes(2, "carry = %q", pick(d, "gtc", "day", "day-keep-levels")),
		d.sometimes(3, "pending_margin = true"),
		d.sometimes(2, "negative_balance = %q", pick(d, "keep", "forgive")),
		d.sometimes(2, "quote_seconds = %d", d.between(1, 60)),
		d.sometimes(3, "max_orders = %d", d.between(2, 6)),
	}
}

func (d dice) termsTable(l listing) []string {
	steps := func(least, most int) string { return decimal(l.step).by(d.between(least, most)).String() }
	fixed := fmt.Sprintf("margin = \"fixed\"\ninitial_margin = %q", steps(30, 90))
	return []string{
		fmt.Sprintf("[[dealing_group.instrument]]\nsymbol = %q\nmarkup = %q", l.symbol, steps(0, 3)),
		pick(d, "", `margin = "forex"`, fixed, "margin = \"cfd\"\nbuy_margin_percent = 2\nsell_margin_percent = \"1.7\"",
			"buy_margin_percent = 130\nsell_margin_percent = 70"),
		d.sometimes(2, "hedged_percent = %d", pick(d, 33, 50, 100)),
		d.sometimes(3, "stops_level = %q", steps(1, 4)),
		d.sometimes(3, "freeze_level = %q", steps(1, 8)),
		d.sometimes(2, "commission_percent = %q", pick(d, "0.002", "0.0137")),
		pick(d, "", "swap_long = \"-0.0031\"\nswap_short = \"0.0012\"", "swap = \"points\"\nswap_short = \"-0.01\"",
			"swap = \"money\"\nswap_long = \"3.33\"\nswap_short = \"-41.07\"",
			"swap = \"percent\"\nswap_long = \"-7.25\"\nswap_short = \"1.5\""),
		d.sometimes(2, "triple_day = %q", pick(d, "monday", "thursday", "friday")),
		d.sometimes(3, "max_spread_percent = %q", pick(d, "0.25", "1", "5")),
		d.sometimes(30, "close_only = true"),
	}
}
