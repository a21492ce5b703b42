package margin_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/margin"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

// story tells what the events say of margin.
func story(events []session.Event) string {
	var parts []string
	for _, event := range events {
		switch e := event.(type) {
		case *session.MarginAlert:
			detail := map[margin.Kind]any{margin.Notice: e.Number, margin.Due: e.Deadline, margin.Blocked: e.Obstacle}[e.Kind]
			parts = append(parts, strings.TrimSuffix(fmt.Sprint(e.Portfolio, " ", e.Kind, " ", detail), " <nil>"))
		case *session.Accepted:
			if o := e.Order; o.CloseOut {
				parts = append(parts, fmt.Sprintf("%s %ss %s at %s", o.Account, o.Side, o.Qty, o.Price))
			}
		case *session.Cancelled:
			if e.Reason == session.ReasonCloseOut {
				parts = append(parts, e.Order.Account+" loses an order")
			}
		}
	}
	return strings.Join(parts, ", ")
}

func (b broker) want(events []session.Event, want string) {
	b.t.Helper()
	if got := story(events); got != want {
		b.t.Errorf("\n got: %s\nwant: %s", got, want)
	}
}

// geared gives c1 26,000 dollars on 2,000,000 drams. At a price p its S is 26,000p − 8,400,000, so its PRR1 is negative
// below 398.86, and its PRR2 below 356.99. At 350, S is 700,000, which carries 10,526 dollars at 19%.
func geared(t *testing.T) broker {
	b := newBroker(t, market())
	b.client("c1", margin.Standard, "2000000")
	b.trade("c1", session.Buy, 26_000, "400")
	return b
}

func (b broker) bid(qty session.Qty, price string) []session.Event {
	b.t.Helper()
	return b.Do(b.Order("ALPHA", session.Buy, qty, price))
}

func TestABreachBeforeTheCutoff(t *testing.T) {
	b := geared(t)
	b.want(b.Print("398.87"), "")
	b.want(b.Print("398.86"), "c1 notice 1")
	b.want(b.Print("400"), "")
	b.want(b.Print("357"), "c1 notice 2")
	b.Do(b.order("c1", session.Sell, 1000, "380"))
	b.bid(100_000, "350")
	b.want(b.Do(b.Order("BETA", session.Sell, 1000, "350")),
		"c1 due today, c1 loses an order, c1 sells 16000 at 350.00, c1 recovered, c1 closed")
	b.wantRisk("c1", "700000.00 665000.00 332500.00 35000.00 367500.00")
}

func TestAnIncreasedClientIsClosedOnlyToPRR2(t *testing.T) {
	b := newBroker(t, market())
	b.client("c1", margin.Increased, "2000000")
	b.trade("c1", session.Sell, 40_000, "400")
	// At 430 S is 800,000, and Mx is 25.80 a dollar: 31,000 can stay.
	b.Do(b.Order("BETA", session.Sell, 50_000, "430"))
	b.want(b.bid(1000, "430"), "c1 notice 1, c1 due today, c1 buys 9000 at 430.00, c1 recovered, c1 closed")
}

func TestCloseOutIsSizedAgainstTheBook(t *testing.T) {
	b := geared(t)
	iceberg := b.Order("ALPHA", session.Buy, 9000, "349")
	iceberg.Visible = 1000
	b.Do(iceberg, b.Order("ALPHA", session.Buy, 5000, "350"))
	b.Do(b.Order("DELTA", session.Buy, 2000, "347"), b.Order("DELTA", session.Buy, 50_000, "346.50"))
	// After 4,000 at 350, 9,000 at 349 and 2,000 at 347, S at 346.50 is 646,500, which carries 9,820 of the 11,000 left.
	b.want(b.Do(b.Order("BETA", session.Sell, 1000, "350")),
		"c1 notice 1, c1 due today, c1 sells 17000 at 346.50, c1 recovered, c1 closed")
}

func TestAnEmptyBookBlocksUntilItChanges(t *testing.T) {
	b := geared(t)
	b.want(b.Print("350"), "c1 notice 1, c1 due today, c1 blocked no_liquidity")
	// Once started it goes on to PRR1, though PRR2 is back.
	b.want(b.bid(10_000, "350"), "c1 sells 10000 at 350.00, c1 recovered, c1 blocked no_liquidity")
	if blocked, _ := b.CloseOutAlarms(); blocked != 1 {
		t.Errorf("%d alarms", blocked)
	}
	b.want(b.bid(10_000, "350"), "c1 sells 6000 at 350.00, c1 closed")
}

func TestTheExchangesRulesBindACloseOut(t *testing.T) {
	b := geared(t)
	b.Do(b.Order("ALPHA", session.Buy, 100_000, "349"), &session.Withdraw{Member: "GAMMA", Currency: "USD", Amount: "100000026000"})
	b.want(b.Print("350"), "c1 notice 1, c1 due today, c1 blocked funds")
	b.want(b.Do(&session.SetBand{Instrument: st.USD, SetPercent: true, Percent: st.Percent("5")}), "c1 blocked band")
	b.want(b.Do(&session.SetBand{Instrument: st.USD, SetPercent: true}), "c1 blocked funds")
	b.want(b.Do(&session.Deposit{Member: "GAMMA", Currency: "USD", Amount: "26000"}), "c1 sells 16000 at 349.00, c1 recovered, c1 closed")
}

func TestARecoveryBeforeCloseOut(t *testing.T) {
	b := geared(t)
	b.Print("350")
	b.want(b.Do(entry("c1", margin.Balance, "AMD", "164500")), "c1 recovered, c1 lifted") // PRR2 is exactly zero.
	b.want(b.bid(100_000, "350"), "")
}

func TestAMissedDeadline(t *testing.T) {
	b := geared(t)
	b.Print("350")
	b.want(b.At("15:59:59"), "")
	b.want(b.At("16:00"), "c1 cutoff")
	b.want(b.Settle(), "c1 overdue, c1 day-end")
}

func TestABreachAfterTheCutoff(t *testing.T) {
	b := geared(t)
	b.At("16:00")
	b.want(b.Print("350"), "c1 notice 1, c1 due next-cutoff, c1 blocked no_liquidity")
	b.want(b.Settle(), "c1 day-end")
	b.want(b.Open(2026_12_22), "")
	b.want(b.At("16:00"), "c1 cutoff, c1 overdue")
	b.want(b.bid(100_000, "350"), "c1 sells 16000 at 350.00, c1 recovered, c1 closed")
}

func TestABreachDuringAHalt(t *testing.T) {
	b := geared(t)
	b.bid(100_000, "400")
	b.Do(b.order("c1", session.Sell, 1000, "401"), &session.Halt{Instrument: st.USD})
	// S falls to 900,000, which carries 11,842 dollars.
	b.want(b.Do(entry("c1", margin.Fees, "AMD", "1100000")), "c1 notice 1, c1 due today, c1 blocked halted")
	b.want(b.At("16:00"), "c1 cutoff, c1 postponed")
	b.want(b.Do(&session.Halt{Instrument: st.USD, Lift: true}), "c1 loses an order, c1 sells 15000 at 400.00, c1 recovered, c1 closed")
}

func TestCloseOutOnTheBrokersWord(t *testing.T) {
	b, word := geared(t), &session.StartCloseOut{Member: "GAMMA", Portfolio: "c1"}
	b.Refuse(session.ReasonNotAllowed, word)
	b.Do(setup(margin.Setup{Portfolio: "c1", Manual: new(true)}), b.Order("ALPHA", session.Buy, 100_000, "350"))
	b.want(b.Do(b.Order("BETA", session.Sell, 1000, "350")), "c1 notice 1, c1 due today")
	b.want(b.Do(word), "c1 sells 16000 at 350.00, c1 recovered, c1 closed")
}

func TestACascadeGoesOnInTicksLowestFirst(t *testing.T) {
	b := newBroker(t, market())
	for n := range 40 {
		id := session.PortfolioID(fmt.Sprint(n))
		b.client(id, margin.Standard, session.Figure(fmt.Sprint(2_040_000-1000*n)))
		b.trade(id, session.Buy, 26_000, "400")
	}
	stop := b.Order("DELTA", session.Sell, 1000, "350")
	stop.Stop = st.Price("350")
	b.Do(stop, b.Order("ALPHA", session.Buy, 10_000_000, "350"))
	first := b.Do(b.Order("BETA", session.Sell, 1000, "350"))
	if trades := st.Of[session.Trade](first); len(trades) != 2+16 || trades[1].Sell.ID != stop.ID {
		t.Fatalf("the command made %d trades, want its own, the stop's and 16 close-outs", len(trades))
	}
	orders := st.Of[session.Accepted](slices.Concat(first, b.At("11:00")))[1:]
	for i, o := range orders {
		if o.Order.Account != fmt.Sprint(39-i) || len(orders) != 40 {
			t.Fatalf("close-out %d of %d is for %s", i+1, len(orders), o.Order.Account)
		}
	}
}

// Each client sells 100,000 dollars at 435.26 on 1 December, so S is its deposit + 43,526,000 − 100,000p.
// Standard Mx is 12,720p, so with 12,000,000 PRR2 is negative above 492.60: on the 17th, at 527.20. S is then 2,806,000,
// which carries 20,921 dollars. Increased Mx is 6,000p, so with 6,000,000 it is negative above 467.22: on the 15th, at
// 471.78, when S of 2,348,000 carries 82,948. On the 16th S is 826,080 and carries 28,078; on the 17th it is negative.
func TestShortOfDollarsInDecember2014(t *testing.T) {
	b, got := broker{st.New(t, market()), t}, ""
	for _, rate := range st.DollarRates(t, 2014_12_01, 2014_12_31) {
		b.Open(rate.Date)
		if rate.Date == 2014_12_01 {
			b.Print(rate.Price)
			b.client("std", margin.Standard, "12000000")
			b.client("inc", margin.Increased, "6000000")
			b.client("safe", margin.Standard, "30000000")
			for _, id := range []session.PortfolioID{"std", "inc", "safe"} {
				b.trade(id, session.Sell, 100_000, rate.Price)
			}
		}
		b.Do(b.Order("BETA", session.Sell, 1_000_000, rate.Price))
		for _, o := range st.Of[session.Accepted](b.bid(1000, rate.Price))[1:] {
			got += fmt.Sprintf("%d: %s %s; ", rate.Date%100, o.Order.Account, o.Order.Qty)
		}
		b.Settle()
	}
	if want := "15: inc 18000; 16: inc 54000; 17: std 80000; 17: inc 28000; "; got != want {
		t.Errorf("\n got: %s\nwant: %s", got, want)
	}
}
