package surveil_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
)

const (
	dealers = plainMarket + `
		[[dealing_group]]
		dealer = "DELTA"
		id = "standard"
		accounting = "hedging"
		execution = "market"
		max_leverage = 100
		margin_call_percent = 100
		stop_out_percent = 50
		instrument = [{ symbol = "USD/AMD", markup = "0.10" }]
		`
	accounts = `
		time 11:00:00
		account member=DELTA id=rich group=standard
		account member=DELTA id=poor group=standard
		account-deposit member=DELTA account=rich amount=90000000
		account-deposit member=DELTA account=poor amount=230000
		`
	quoted = accounts + "BETA offers 500000 at 400.10 as b1\nALPHA bids 500000 at 399.90 as a1\n"
	// The first is stopped out at a best bid of 397.70 or less.
	nearStopOut  = "deal member=DELTA account=poor id=1 instrument=USD/AMD side=buy qty=50000\ntime 12:00:00\n"
	longWithStop = "deal member=DELTA account=rich id=1 instrument=USD/AMD side=buy qty=50000 sl=398.00\ntime 12:00:00\n"
	bidDrops     = "amend member=ALPHA id=a1 price=397.00\n"
	huntedByBid  = `close_out_hunt-1-2: ALPHA moved the best bid from 399.90 to 397.00, which the ask did not follow, and then bought
		50,000 at 397.00 in close-outs of DELTA's clients. It gained 145,000.00 AMD against the price before.`
)

func clientDeals(id, side string, qty int) string {
	return fmt.Sprintf("deal member=DELTA account=rich id=%s instrument=USD/AMD side=%s qty=%d\n", id, side, qty)
}

func TestHuntingDealersClients(t *testing.T) {
	const maker = accounts + "ALPHA offers 500000 at 400.10 as a2\nALPHA bids 500000 at 399.90 as a1\n"
	const bothDrop = bidDrops + "time 12:00:01\namend member=ALPHA id=a2 price=397.20\n"
	for _, s := range []story{
		{"a bid is moved down to a stop-loss", dealers, quoted + longWithStop + bidDrops, huntedByBid},
		{"and to a stop-out", dealers, quoted + nearStopOut + bidDrops, huntedByBid},
		{"a bid is cancelled above a lower one", dealers,
			quoted + longWithStop + "ALPHA bids 50000 at 397.00 as low\ncancel member=ALPHA id=a1", huntedByBid},
		{"the only bid is cancelled, and a low one entered", dealers,
			quoted + longWithStop + "cancel member=ALPHA id=a1\nALPHA bids 50000 at 397.00 as low", huntedByBid},
		{"the dealer's own bid hides nothing", dealers, quoted + longWithStop + "DELTA bids 9000 at 399.80 as d1\n" + bidDrops, huntedByBid},
		{"nor does a bid below the guard's quantity", strings.Replace(dealers, "reference_price", "guard_qty = 5000\nreference_price", 1),
			quoted + longWithStop + "GAMMA bids 1000 at 399.80 as g1\n" + bidDrops, `
			close_out_hunt-1-3: ALPHA moved the best bid from 399.90 to 397.00, which the ask did not follow, and then bought
			49,000 at 397.00 in close-outs of DELTA's clients. It gained 142,100.00 AMD against the price before.
			off_market-1-3: DELTA's client sold 49,000 to ALPHA at 397.00 in the book, 0.70% below the best bid, 399.80.
			ALPHA gained 137,200.00 AMD by that.`},
		{"both sides go down, and come back", dealers, maker + longWithStop + bothDrop +
			"time 12:00:30\namend member=ALPHA id=a2 price=400.10\namend member=ALPHA id=a1 price=399.90", huntedByBid},
		{"several accounts are one alert", dealers, quoted + strings.TrimSuffix(nearStopOut, "time 12:00:00\n") + longWithStop + bidDrops, `
			close_out_hunt-1-3: ALPHA moved the best bid from 399.90 to 397.00, which the ask did not follow, and then bought
			100,000 at 397.00 in close-outs of DELTA's clients. It gained 290,000.00 AMD against the price before.`},
		{"another's bid is traded away", dealers, accounts + `
			BETA offers 500000 at 400.10 as b1
			GAMMA bids 2000 at 399.90 as g1
			ALPHA bids 500000 at 397.00 as a1
			` + longWithStop + "ALPHA offers 2000 at 399.90 as a2", `
			close_out_hunt-1-3: ALPHA moved the best bid from 399.90 to 397.00, which the ask did not follow, and then bought
			50,000 at 397.00 in close-outs of DELTA's clients. It gained 145,000.00 AMD against the price before.`},
		{"an ask is moved up", dealers, quoted + `
			deal member=DELTA account=rich id=1 instrument=USD/AMD side=sell qty=50000 sl=402.00
			amend member=BETA id=b1 price=403.00`, `
			close_out_hunt-1-2: BETA moved the best ask from 400.10 to 403.00, which the bid did not follow, and then sold
			50,000 at 403.00 in close-outs of DELTA's clients. It gained 145,000.00 AMD against the price before.`},
		{"the last trade triggers it", strings.Replace(dealers, `"market"`, `"exchange"`, 1), accounts + `
			GAMMA sells 1000 to BETA at 400.00
			BETA offers 500000 at 400.10 as b1
			ALPHA bids 500000 at 397.50 as a1
			` + longWithStop + "ALPHA sells 1000 to BETA at 398.00", `
			close_out_hunt-1-4: ALPHA traded 1,000 while the price went from 400.10 to 398.00, and then bought 50,000 at 397.50 in
			close-outs of DELTA's clients. It gained 127,900.00 AMD against the price before.`},

		{"another's ask follows", dealers, quoted + longWithStop + bidDrops + "time 12:01:00\namend member=BETA id=b1 price=397.20", ``},
		{"a maker moves both sides, and stays", dealers, maker + longWithStop + bothDrop + "time 12:10:00\namend member=ALPHA id=a2 price=400.10", ``},
		{"a bystander takes the cover", dealers, quoted + longWithStop + "GAMMA bids 50000 at 397.50 as g1\n" + bidDrops, ``},
		{"another's sale clears the way", dealers, quoted + longWithStop + "ALPHA bids 50000 at 397.00 as low\nGAMMA offers 500000 at 399.90 as g1", ``},
		{"the step is small", dealers, quoted + strings.Replace(longWithStop, "398.00", "399.50", 1) + "amend member=ALPHA id=a1 price=399.40", ``},
		{"the client chose to sell", dealers, quoted + bidDrops + clientDeals("1", "sell", 50000), ``},
		{"an order is only named like a cover", dealers, quoted + bidDrops + "DELTA offers 50000 at 397.00 as cover-1", ``},
	} {
		s.check(t)
	}
}

// Each story is told twice: the dealer is blamed for an order of its own, and not for a client's cover.
func TestACoverIsNotTheDealersOwn(t *testing.T) {
	type dealFunc func(id, side string, qty int, price string) string
	const ladder = "GAMMA buys 20000 from BETA at 400.00\nALPHA bids 5000 at 396.00 as low\nBETA offers 5000 at 403.00 as high\n"
	for _, c := range []struct {
		kind surveil.Kind
		day  func(deals dealFunc) string
	}{
		{surveil.RoundTrip, func(deals dealFunc) string {
			return "GAMMA bids 1000 at 399.00 as g1\nGAMMA offers 1000 at 401.00 as g2\n" +
				"ALPHA bids 100000 at 400.00 as a1\n" + deals("1", "sell", 100000, "400.00") +
				"ALPHA offers 100000 at 400.00 as a2\n" + deals("2", "buy", 100000, "400.00")
		}},
		{surveil.Spoofing, func(deals dealFunc) string {
			return "ALPHA bids 5000 at 399.90 as a1\nBETA offers 5000 at 400.10 as b1\nDELTA bids 500000 at 399.80 as big\n" +
				deals("1", "sell", 5000, "399.90") + "cancel member=DELTA id=big"
		}},
		{surveil.MarkingClose, func(deals dealFunc) string {
			return ladder + "time 14:59:00\n" + deals("1", "sell", 1000, "396.00") + closing
		}},
		{surveil.OffMarket, func(deals dealFunc) string {
			return "GAMMA buys 20000 from BETA at 400.00\nALPHA bids 5000 at 393.00 as low\nBETA offers 5000 at 400.00 as high\n" +
				deals("1", "sell", 5000, "393.00")
		}},
		{surveil.CloseOutHunt, func(deals dealFunc) string {
			return `GAMMA buys 20000 from BETA at 400.00
				BETA offers 5000 at 400.10 as b1
				BETA bids 1000 at 398.00 as b2
				DELTA bids 100000 at 397.50 as d1
				GAMMA offers 100000 at 397.00 as g1 stop=398.00
				` + deals("1", "sell", 1000, "398.00")
		}},
	} {
		blamed := func(deals dealFunc) (kinds string) {
			for _, a := range alertsOf(t, dealers, accounts+c.day(deals)) {
				if strings.Contains(fmt.Sprint(a.Members), "DELTA") {
					kinds += string(a.Kind) + " "
				}
			}
			return kinds
		}
		own := blamed(func(id, side string, qty int, price string) string {
			return fmt.Sprintf("order member=DELTA id=cover-%s instrument=USD/AMD side=%s qty=%d price=%s\n", id, side, qty, price)
		})
		assert.Equal(t, "its own orders give "+string(c.kind), strings.Contains(own, string(c.kind)), true)
		assert.Equal(t, "in place of "+string(c.kind)+", its covers give",
			blamed(func(id, side string, qty int, _ string) string { return clientDeals(id, side, qty) }), "")
	}
}

func TestAnAlertSaysThatACoverWasAClients(t *testing.T) {
	alerts := alertsOf(t, dealers, accounts+`GAMMA buys 20000 from BETA at 400.00
		ALPHA bids 5000 at 393.00 as low
		BETA offers 5000 at 400.00 as high
		`+clientDeals("1", "sell", 5000))
	assert.Equal(t, "alerts", len(alerts), 2)
	for n, start := range []string{"ALPHA and DELTA's client closed the session at 393.00", "DELTA's client sold 5,000 to ALPHA at 393.00"} {
		assert.Equal(t, "who did it, and at whose cost", fmt.Sprint(alerts[n].Members, alerts[n].Affected), "[ALPHA] [DELTA]")
		assert.Equal(t, "the text's start", alerts[n].Text[:len(start)], start)
	}
}
