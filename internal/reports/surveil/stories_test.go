package surveil_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const (
	morning = `
		time 11:10:00
		ALPHA buys 20000 from DELTA at 400.00
		time 12:00:00
		GAMMA buys 30000 from DELTA at 400.10
		time 13:00:00
		BETA buys 10000 from DELTA at 399.90
		`
	closing = "\ntime 15:00:00\nphase post-trading\n"

	programme = plainMarket + `
		[[programme]]
		id = "usd"
		instrument = "USD/AMD"
		makers = ["ALPHA"]
		windows = ["11:00-15:00"]
		spread_percent = "1"
		min_qty = 1000
		min_presence_percent = "75"
		full_presence_percent = "90"
		allowed_misses = 7
		rebate_share = "0.25"
		base_pay = "0"
		full_pay = "0"
		`
	farmed = `
		time 11:00:00
		ALPHA bids 1000 at 399.00 as bid
		ALPHA offers 1000 at 401.00 as ask
		ALPHA buys 100000 from BETA at 400.00
		ALPHA sells 100000 to BETA at 400.00` + closing

	margined = plainMarket + "[margin]\nasset = [{ asset = 'USD', fall_percent = 10, rise_percent = 10 }]\n"
	// This client is closed out below 397.79.
	leveraged = `
		client member=GAMMA id=c1
		client-deposit member=GAMMA client=c1 asset=USD amount=100000
		client-loan member=GAMMA client=c1 asset=AMD amount=36000000
		BETA buys 20000 from DELTA at 400.00
		`
)

func TestRoundTrips(t *testing.T) {
	for _, s := range []story{
		{"three members, and nothing else", bareMarket, `
			ALPHA sells 100000 to BETA at 400.00
			BETA sells 100000 to GAMMA at 400.00
			GAMMA sells 100000 to ALPHA at 400.00`, `
			round_trip-1-1: ALPHA, BETA and GAMMA passed 100,000 round in 3 trades, 100.00% of the day's volume, and ended flat.
			It alone made the VWAP, 400.00. It earned no rebate, and cost 12,000.00 AMD in fees.`},
		{"the VWAP moves, and post-trading pays", plainMarket, morning + `
			ALPHA sells 200000 to BETA at 402.00
			time 13:05:00
			BETA sells 190000 to ALPHA at 402.00` + closing + `
			order member=ALPHA id=p1 instrument=USD/AMD side=sell qty=50000
			order member=GAMMA id=p2 instrument=USD/AMD side=buy qty=50000`, `
			round_trip-1-4: ALPHA and BETA passed 195,000 round in 2 trades, 78.00% of the day's volume, and ended within 10,000
			of flat. It moved the VWAP from 400.03 to 401.74, by which they gained 85,500.00 AMD in post-trading. It earned no
			rebate, and cost 15,678.00 AMD in fees.`},
		{"the way back is split", plainMarket, `
			ALPHA sells 100000 to BETA at 400.00
			BETA sells 50000 to ALPHA at 400.00
			BETA sells 50000 to ALPHA at 400.01`, `
			round_trip-1-1: ALPHA and BETA passed 100,000 round in 3 trades, 100.00% of the day's volume, and ended flat. It alone
			made the VWAP, 400.00. It earned no rebate, and cost 8,000.06 AMD in fees.`},
		{"slow, at one price", plainMarket, `
			time 11:00:00
			ALPHA sells 100000 to BETA at 400.00 by address
			time 14:00:00
			BETA sells 100000 to ALPHA at 400.00 by address`, `
			round_trip-1-1: ALPHA and BETA passed 100,000 round in 2 trades, 100.00% of the day's volume, and ended flat. It alone
			made the VWAP, 400.00. It earned no rebate, and cost 8,000.00 AMD in fees.`},
		{"by address, beside a lap that may be chance", plainMarket, morning + `
			ALPHA sells 20000 to BETA at 400.00
			BETA sells 20000 to ALPHA at 400.10
			GAMMA buys 90000 from ALPHA at 400.00
			ALPHA sells 11000 to BETA at 400.00 by address
			BETA sells 11000 to ALPHA at 400.00 by address`, `
			round_trip-1-7: ALPHA and BETA passed 11,000 round in 2 trades, 10.38% of the day's volume, and ended flat. It left the
			VWAP at 400.02. It earned no rebate, and cost 880.00 AMD in fees.`},
		{"a rebate before the close", programme, farmed, `
			round_trip-1-1: ALPHA and BETA passed 100,000 round in 2 trades, 100.00% of the day's volume, and ended flat. It alone
			made the VWAP, 400.00. It earns up to 2,000.00 AMD in makers' rebates, for 8,000.00 AMD in fees.`},
		{"a rebate", programme, farmed + "phase closed", `
			round_trip-1-1: ALPHA and BETA passed 100,000 round in 2 trades, 100.00% of the day's volume, and ended flat. It alone
			made the VWAP, 400.00. It earned 2,000.00 AMD in makers' rebates, for 8,000.00 AMD in fees.`},
		{"no rebate for a missed window", programme, "time 11:00:00\nALPHA buys 100000 from BETA at 400.00\nALPHA sells 100000 to BETA at 400.00" +
			closing + "phase closed", `
			round_trip-1-1: ALPHA and BETA passed 100,000 round in 2 trades, 100.00% of the day's volume, and ended flat. It alone
			made the VWAP, 400.00. It earned no rebate, and cost 8,000.00 AMD in fees.`},
		{"a leg is cancelled", plainMarket, `
			ALPHA sells 100000 to BETA at 400.00
			BETA sells 100000 to ALPHA at 400.00
			bust trade=2 reason=mistake`, ``},
		{"a bank buys in the morning and sells in the afternoon", plainMarket, `
			time 11:10:00
			ALPHA buys 100000 from BETA at 400.10
			time 14:20:00
			ALPHA sells 100000 to BETA at 400.40`, ``},
		{"a maker's quotes are taken both ways", plainMarket, `
			BETA bids 100000 at 399.80 as bid
			BETA offers 100000 at 400.20 as ask
			ALPHA bids 100000 at 400.20 as a1
			ALPHA offers 100000 at 399.80 as a2`, ``},
	} {
		s.check(t)
	}
}

func TestMarkingTheClose(t *testing.T) {
	const marked = morning + "time 14:58:00\nALPHA buys 1000 from BETA at 404.00"
	for _, s := range []story{
		{"the last trade", plainMarket, marked + closing, `
			marking_close-1-4: ALPHA and BETA closed the session at 404.00 with 1 trade for 1,000, 0.97% above the latest prices,
			400.10. That made the next reference price 404.00, where it would have been 399.90. At that price, ALPHA's net
			purchases of the day, 21,000, are worth 86,100.00 AMD more.`},
		{"no reference price, and the script ends in trading", bareMarket, marked, `
			marking_close-1-4: ALPHA and BETA closed the session at 404.00 with 1 trade for 1,000, 0.97% above the latest prices,
			400.10. That made the next reference price 404.00, where it would have been 399.90. At that price, ALPHA's net
			purchases of the day, 21,000, are worth 86,100.00 AMD more.`},
		{"a mark takes a hundredth of the way", plainMarket + "mark_qty = 100000", marked + closing, `
			marking_close-1-4: ALPHA and BETA closed the session at 404.00 with 1 trade for 1,000, 0.97% above the latest prices,
			400.10. That made the next reference price 400.06, where it would have been 400.02. At that price, ALPHA's net
			purchases of the day, 21,000, are worth 840.00 AMD more.`},
		{"the operator puts it right", plainMarket, marked + closing + "band instrument=USD/AMD reference=400", `
			marking_close-1-4: ALPHA and BETA closed the session at 404.00 with 1 trade for 1,000, 0.97% above the latest prices,
			400.10. That made the next reference price 404.00, where it would have been 399.90. The operator has since set it to
			400.00. At that price, ALPHA's net purchases of the day, 21,000, are worth 86,100.00 AMD more.`},
		{"in steps", plainMarket, morning + `
			time 14:58:00
			DELTA sells 1000 to BETA at 398.80
			DELTA sells 1000 to GAMMA at 397.70
			DELTA sells 2000 to BETA at 396.60` + closing, `
			marking_close-1-6: BETA, DELTA and GAMMA closed the session at 396.60 with 3 trades for 4,000, 0.83% below the latest
			prices, 399.90. That made the next reference price 396.60, where it would have been 399.90. At that price, DELTA's net
			purchases of the day, -64,000, are worth 211,200.00 AMD more.`},
		{"an addressed deal moves no mark", plainMarket + "mark_qty = 100000", marked + " by address" + closing, ``},
		{"trading reopens, and goes on", plainMarket, marked + closing + "reopen reason=early\nGAMMA buys 20000 from DELTA at 400.00", ``},
		{"it is cancelled after the close", plainMarket, marked + closing + "bust trade=4 reason=marked", ``},
		{"it is large", plainMarket, morning + "time 14:58:00\nALPHA buys 50000 from BETA at 404.00" + closing, ``},
		{"it is early", plainMarket, morning + "ALPHA buys 1000 from BETA at 404.00" + closing, ``},
		{"others bid there too", plainMarket, morning + "GAMMA bids 50000 at 403.80 as g1\ntime 14:58:00\nALPHA buys 1000 from BETA at 404.00" + closing, ``},
		{"the day has moved", plainMarket, morning + `
			ALPHA buys 20000 from GAMMA at 403.00
			BETA buys 20000 from GAMMA at 406.00
			time 14:58:00
			ALPHA buys 1000 from DELTA at 406.50` + closing, ``},
	} {
		s.check(t)
	}
}

func TestSpoofing(t *testing.T) {
	const spoofed = `
		time 11:00:00
		DELTA bids 20000 at 399.50 as d1
		ALPHA bids 300000 at 399.90 as s1
		ALPHA bids 200000 at 399.80 as s2
		time 11:00:20
		BETA buys 20000 from ALPHA at 400.10
		`
	const cancels = "cancel member=ALPHA id=s1\ncancel member=ALPHA id=s2\n"
	var requotes string
	for n := range 20 {
		requotes += fmt.Sprintf("GAMMA offers 5000 at 401.00 as q%d\ncancel member=GAMMA id=q%[1]d\n", n)
	}
	for _, s := range []story{
		{"two layers", plainMarket, spoofed + "time 11:00:25\n" + cancels, `
			spoofing-1-2: ALPHA showed 500,000 to buy in 2 orders, sold 20,000 at 400.10, and took the orders away 5s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"all at once", bareMarket, spoofed + "cancel-all member=ALPHA", `
			spoofing-1-2: ALPHA showed 500,000 to buy in 2 orders, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"cut by an amendment", plainMarket, spoofed + "amend member=ALPHA id=s1 qty=1000", `
			spoofing-1-2: ALPHA showed 299,000 to buy in 1 order, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"moved away", plainMarket, spoofed + "amend member=ALPHA id=s1 price=397.00", `
			spoofing-1-2: ALPHA showed 300,000 to buy in 1 order, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"an order far from the market makes no maker", plainMarket, `
			DELTA offers 20000 at 400.50 as d0
			ALPHA offers 600000 at 404.00 as parked` + spoofed + cancels, `
			spoofing-1-4: ALPHA showed 500,000 to buy in 2 orders, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"the first layers are no larger than the other side", plainMarket, `
			GAMMA buys 10000 from DELTA at 400.00
			ALPHA offers 20000 at 400.10 as a1
			ALPHA bids 40000 at 399.90 as s1
			ALPHA bids 40000 at 399.80 as s2
			BETA bids 20000 at 400.10 as b1
			` + cancels, `
			spoofing-1-4: ALPHA showed 80,000 to buy in 2 orders, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 2,000.00 AMD against 400.00, the price before they came.`},
		{"a maker quotes in depth", plainMarket, `
			DELTA bids 20000 at 399.50 as d1
			DELTA offers 20000 at 400.50 as d2
			ALPHA bids 10000 at 399.80 as s1
			ALPHA offers 10000 at 400.20 as a1
			ALPHA bids 500000 at 397.00 as s2
			ALPHA offers 500000 at 403.00 as a2
			BETA bids 5000 at 400.20 as b1
			cancel-all member=ALPHA`, ``},
		{"with no times, a thin day's trading has gone on", plainMarket, `
			ALPHA bids 500000 at 399.90 as s1
			BETA buys 20000 from ALPHA at 400.10
			GAMMA buys 10000 from DELTA at 400.10
			BETA buys 30000 from DELTA at 400.20
			GAMMA buys 20000 from BETA at 400.10
			cancel member=ALPHA id=s1`, ``},
		{"with no times, a maker has requoted many times", plainMarket, `
			ALPHA bids 300000 at 399.90 as s1
			BETA buys 20000 from ALPHA at 400.10
			` + requotes + cancels, ``},
		{"cancelled much later", plainMarket, spoofed + "time 11:03:00\n" + cancels, ``},
		{"later than the market file allows", plainMarket + "[surveillance]\nspoof_seconds = 4", spoofed + "time 11:00:25\n" + cancels, ``},
		{"later than the operator allows", plainMarket, "thresholds spoof-seconds=4" + spoofed + "time 11:00:25\n" + cancels, ``},
		{"a change of thresholds hides nothing earlier", plainMarket, spoofed + cancels + "thresholds spoof-times=1000", `
			spoofing-1-2: ALPHA showed 500,000 to buy in 2 orders, sold 20,000 at 400.10, and took the orders away 0s later. It
			gained 12,000.00 AMD against 399.50, the price before they came.`},
		{"the trade is cancelled", plainMarket, spoofed + cancels + "bust trade=1 reason=spoofed", ``},
		{"they expire", plainMarket, spoofed + "phase post-trading", ``},
		{"an iceberg or a stop shows too little", plainMarket, `
			ALPHA bids 500000 at 399.90 as s1 visible=10000
			ALPHA bids 500000 at 401.00 as s2 stop=401.00
			BETA buys 20000 from ALPHA at 400.10
			` + cancels, ``},
		{"a maker with uneven sides requotes", plainMarket, `
			ALPHA bids 500000 at 399.80 as s1
			ALPHA offers 50000 at 400.20 as s2
			BETA bids 5000 at 400.20 as b1
			` + cancels + "ALPHA bids 500000 at 399.85 as s3", ``},
		{"a maker requotes", plainMarket, `
			ALPHA bids 500000 at 399.80 as s1
			ALPHA offers 500000 at 400.20 as s2
			BETA bids 490000 at 400.20 as b1
			BETA bids 5000 at 400.20 as b2
			GAMMA bids 5000 at 400.20 as b3
			` + cancels, ``},
	} {
		s.check(t)
	}
}

func TestLockingTheGuard(t *testing.T) {
	const locked = `
		ALPHA bids 1000 at 410.00 as lock
		BETA bids 50000 at 400.00 as b1
		GAMMA offers 30000 at 400.20 as g1
		`
	for _, s := range []story{
		{"a bid", plainMarket, locked + "DELTA buys 10000 from ALPHA at 410.50", `
			guard_lock-1-1: The bid of ALPHA for 1,000 at 410.00, 2.50% from the market at 400.00, made the spread guard refuse 2
			orders of BETA and GAMMA, for 80,000. ALPHA gained 105,000.00 AMD by trading meanwhile.`},
		{"no reference price", bareMarket, locked, `
			guard_lock-1-1: The bid of ALPHA for 1,000 at 410.00, 2.50% from the market at 400.00, made the spread guard refuse 2
			orders of BETA and GAMMA, for 80,000. ALPHA gained 0.00 AMD by trading meanwhile.`},
		{"an ask, and an amendment", plainMarket, `
			BETA offers 50000 at 400.50 as b1
			ALPHA offers 1000 at 390.00 as lock
			amend member=BETA id=b1 price=400.40`, `
			guard_lock-1-2: The ask of ALPHA for 1,000 at 390.00, 2.50% from the market at 400.00, made the spread guard refuse 1
			order of BETA, for 50,000. ALPHA gained 0.00 AMD by trading meanwhile.`},
		{"the guard has a size", plainMarket + "guard_qty = 20000", "ALPHA bids 1000 at 410.00 as lock\nBETA bids 50000 at 400.00 as b1", ``},
		{"the order is large", plainMarket, "ALPHA bids 100000 at 410.00 as a1\nBETA bids 50000 at 400.00 as b1", ``},
		{"the refused price is the stray one", plainMarket, "ALPHA bids 1000 at 399.90 as a1\nBETA bids 50000 at 390.00 as b1", ``},
		{"later trades show which was the stray one", bareMarket,
			"ALPHA bids 1000 at 399.90 as a1\nBETA bids 50000 at 390.00 as b1\nGAMMA buys 5000 from DELTA at 400.00", ``},
		{"it refuses only its own member", plainMarket, "ALPHA bids 1000 at 410.00 as a1\nALPHA bids 50000 at 400.00 as a2", ``},
	} {
		s.check(t)
	}
}

func TestHuntingCloseOuts(t *testing.T) {
	const stopped = "BETA buys 20000 from DELTA at 400.00\nGAMMA offers 100000 at 397.00 as g1 stop=398.00\n"
	for _, s := range []story{
		{"the bid waits", margined, leveraged + "ALPHA bids 100000 at 396.50 as a1\nALPHA sells 1000 to BETA at 397.00", `
			close_out_hunt-1-3: ALPHA traded 1,000 while the price went from 400.00 to 397.00, and then bought 52,000 at 396.50 in
			close-outs of GAMMA's clients. It gained 179,000.00 AMD against the price before.`},
		{"the close-out waits", margined, leveraged + `
			time 11:00:00
			ALPHA sells 1000 to BETA at 397.00
			time 13:00:00
			ALPHA bids 100000 at 396.50 as a1`, `
			close_out_hunt-1-3: ALPHA traded 1,000 while the price went from 400.00 to 397.00, and then bought 52,000 at 396.50 in
			close-outs of GAMMA's clients. It gained 179,000.00 AMD against the price before.`},
		{"a friend hits the bait", margined, leveraged + "ALPHA bids 101000 at 392.00 as a1\nBETA offers 1000 at 392.00 as b1", `
			close_out_hunt-1-3: ALPHA traded 1,000 while the price went from 400.00 to 392.00, and then bought 58,000 at 392.00 in
			close-outs of GAMMA's clients. It gained 472,000.00 AMD against the price before. off_market-1-2: BETA sold 1,000 to
			ALPHA at 392.00 in the book, 2.00% below the latest prices, 400.00. ALPHA gained 8,000.00 AMD by that. off_market-1-3:
			GAMMA sold 58,000 to ALPHA at 392.00 in the book, 2.00% below the latest prices, 400.00. ALPHA gained 464,000.00 AMD
			by that.`},
		{"a stop is run", plainMarket, stopped + "ALPHA bids 100000 at 397.50 as a1\nALPHA sells 1000 to BETA at 398.00", `
			close_out_hunt-1-3: ALPHA traded 1,000 while the price went from 400.00 to 398.00, and then bought 100,000 at 397.50
			from the triggered stops of GAMMA. It gained 248,000.00 AMD against the price before.`},
		{"a bystander takes the stop", plainMarket, stopped + "DELTA bids 100000 at 397.50 as d1\nALPHA sells 1000 to BETA at 398.00", ``},
		{"a bystander takes it", margined, leveraged + "DELTA bids 100000 at 396.50 as d1\nALPHA sells 1000 to BETA at 397.00", ``},
		{"the bid that was hit takes it", margined, leveraged + "BETA bids 100000 at 397.00 as b1\nALPHA offers 30000 at 397.00 as a1", ``},
	} {
		s.check(t)
	}
}

func TestTradesOffTheMarket(t *testing.T) {
	const quoted = "DELTA bids 50000 at 399.90 as bid\nDELTA offers 50000 at 400.10 as ask\n"
	for _, s := range []story{
		{"outside the book", bareMarket, quoted + "ALPHA sells 100000 to BETA at 396.50 by address", `
			off_market-1-1: ALPHA sold 100,000 to BETA at 396.50 in an addressed deal, 0.85% below the best bid, 399.90. BETA
			gained 340,000.00 AMD by that.`},
		{"far from the reference price, twice", plainMarket, `
			ALPHA sells 100000 to BETA at 388.00 by address
			ALPHA sells 50000 to BETA at 386.00 by address`, `
			off_market-1-1: ALPHA sold 50,000 to BETA at 386.00 in an addressed deal, 3.50% below the reference price, 400.00. It
			is the furthest of 2 trades for 150,000, in which the better side gained 1,900,000.00 AMD.`},
		{"far from the first prices", bareMarket, "time 11:00:00\nALPHA sells 100000 to BETA at 380.00\n" + morning, `
			off_market-1-1: ALPHA sold 100,000 to BETA at 380.00 in the book, 5.00% below the day's first prices, 400.00. BETA
			gained 2,000,000.00 AMD by that.`},
		{"far from the latest prices", plainMarket, morning + "ALPHA buys 100000 from BETA at 410.00", `
			off_market-1-4: BETA sold 100,000 to ALPHA at 410.00 in the book, 2.47% above the latest prices, 400.10. BETA gained
			990,000.00 AMD by that.`},
		{"a lesser leap by address", plainMarket, morning + "ALPHA buys 100000 from BETA at 405.00 by address", `
			off_market-1-4: BETA sold 100,000 to ALPHA at 405.00 in an addressed deal, 1.22% above the latest prices, 400.10. BETA
			gained 490,000.00 AMD by that.`},
		{"a lesser leap, and the price comes back", plainMarket,
			morning + "ALPHA buys 100000 from BETA at 405.00\nGAMMA buys 20000 from DELTA at 400.20", `
			off_market-1-4: BETA sold 100,000 to ALPHA at 405.00 in the book, 1.22% above the latest prices, 400.10. BETA gained
			490,000.00 AMD by that.`},
		{"a lesser leap, and the price stays", plainMarket,
			morning + "ALPHA buys 100000 from BETA at 405.00\nGAMMA buys 20000 from DELTA at 404.80", ``},
		{"near the book", plainMarket, quoted + "ALPHA sells 100000 to BETA at 399.00 by address", ``},
		{"the market opens elsewhere", plainMarket, `
			DELTA bids 50000 at 387.40 as bid
			DELTA offers 50000 at 387.60 as ask
			ALPHA offers 20000 at 387.40 as a1`, ``},
		{"the operator has moved the reference price", plainMarket, morning + "band instrument=USD/AMD reference=420\nALPHA buys 50000 from BETA at 420.00", ``},
	} {
		s.check(t)
	}
}

// If every alert named all of its member's trades near it, a member could make the alerts grow as the square of its orders.
func TestRepeatedAbuseNamesEachTradeOnce(t *testing.T) {
	const rounds = 50
	for kind, round := range map[surveil.Kind]string{
		surveil.GuardLock: `
			ALPHA bids 1000 at 410.00 as lock#
			BETA bids 50000 at 400.00 as refused#
			cancel member=ALPHA id=lock#
			DELTA buys 1000 from ALPHA at 400.50
			BETA buys 1000 from GAMMA at 400.00
			BETA buys 1000 from GAMMA at 400.00`,
		surveil.Spoofing: `
			ALPHA bids 100000 at 399.00 as new#
			DELTA buys 1000 from ALPHA at 400.50
			cancel member=ALPHA id=new#
			cancel member=ALPHA id=old#`,
	} {
		day := "time 11:00:00\nBETA buys 1000 from GAMMA at 400.00\n"
		for n := range rounds {
			day += fmt.Sprintf("ALPHA bids 10000 at 399.00 as old%d\n", n)
		}
		for n := range rounds {
			day += fmt.Sprint("\ntime ", session.Clock(opens+5*n+5), strings.ReplaceAll(round, "#", fmt.Sprint(n)))
		}
		alerts, trades := 0, 0
		for _, a := range alertsOf(t, plainMarket, day) {
			if a.Kind == kind {
				alerts, trades = alerts+1, trades+len(a.Trades)
			}
		}
		assert.Equal(t, string(kind)+" alerts and their trades", [2]int{alerts, trades}, [2]int{rounds, rounds})
	}
}
