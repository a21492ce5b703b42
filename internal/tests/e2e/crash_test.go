package e2e

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestTradingThroughKillsAndRestarts(t *testing.T) {
	x := startTrading(t, 1)
	tradeThrough(t, x, func() {
		x.Nodes[0].Kill()
		x.Nodes[0].Start()
	})
}

func TestTradingThroughFailovers(t *testing.T) {
	if testing.Short() {
		t.Skip("runs three nodes")
	}
	x := startTrading(t, 3)
	var down *exchangetest.Node
	leader := x.Leader()
	tradeThrough(t, x, func() {
		if down != nil {
			down.Start()
		}
		leader.Kill()
		down, leader = leader, x.Leader()
	})
}

// tradeThrough has two members trade one lot multiple at a time, with a fault in the midst of each burst of orders.
func tradeThrough(t *testing.T, x *exchangetest.Exchange, fault func()) {
	t.Helper()
	const bursts, burst = 3, 60
	addresses := x.AddressesFrom(x.Leader())
	alpha := x.Connect(exchangetest.Session{Trader: "ALPHA", Addresses: addresses})
	beta := x.Connect(exchangetest.Session{Trader: "BETA", Addresses: addresses})
	x.AwaitLogons()
	sent := 0
	send := func(n int) {
		for range n {
			sent++
			alpha.Send(buy(fmt.Sprint("o", sent), 1000, "400"))
			beta.Send(sell(fmt.Sprint("o", sent), 1000, "400"))
		}
	}
	for range bursts {
		send(burst / 3)
		alpha.Await(sent-burst/3+1, "150=F")
		send(burst / 3) // in flight
		fault()
		send(burst / 3) // with no connection, perhaps
		alpha.Await(sent, "150=F")
		beta.Await(sent, "150=F")
	}

	execIDs := map[string]bool{}
	for _, trader := range []*exchangetest.Trader{alpha, beta} {
		if trader.Logons() < 2 {
			t.Errorf("a trader logged on %d times, so no fault reached it", trader.Logons())
		}
		accepted, fills, all := trader.Received("150=0"), trader.Received("150=F"), trader.Received("35=*")
		if len(accepted) != sent || len(fills) != sent || len(all) != 2*sent {
			t.Fatalf("%d orders got %d acceptances and %d fills, in %d messages", sent, len(accepted), len(fills), len(all))
		}
		for i := range sent {
			if want := message(fmt.Sprintf("11=o%d|527=%[1]d|39=2", i+1)); !fills[i].Has(want) || accepted[i].Get(11) != want.Get(11) {
				t.Fatalf("want %s, got %s and %s", want, accepted[i], fills[i])
			}
			execIDs[accepted[i].Get(17)], execIDs[fills[i].Get(17)] = true, true
		}
	}
	if len(execIDs) != 4*sent {
		t.Errorf("%d reports have %d ExecIDs", 4*sent, len(execIDs))
	}
	x.Exec("phase post-trading")
	members := map[string]member{"ALPHA": alpha, "BETA": beta}
	closeAndCompare(t, x, members)
	x.Exec("settle")
	compareWithReport(t, x, members)
}

func TestOrdersGoWhenTheGraceRunsOut(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for a grace period")
	}
	x := startTrading(t, 3)
	leader := x.Leader()
	addresses := x.AddressesFrom(leader)
	stranded := x.Connect(exchangetest.Session{Trader: "BETA-ROBOT", Addresses: addresses[:1]})
	patient := x.Connect(exchangetest.Session{Trader: "BETA", Addresses: addresses[:1]})
	moved := x.Connect(exchangetest.Session{Trader: "GAMMA-ROBOT", Addresses: addresses})
	watcher := x.Connect(exchangetest.Session{Trader: "ALPHA", MarketData: true, Addresses: addresses[1:]})
	x.AwaitLogons()
	place(stranded, sell("goes", 1000, "400"))
	place(patient, sell("did-not-opt-in", 2000, "400"))
	place(moved, sell("fails-over", 4000, "400"))
	watcher.Send(subscribe("book", "1"))
	watcher.SkipTo("271=7000")

	leader.Kill()
	watcher.Expect("35=X|279=1|270=400.00|271=6000")
	moved.AwaitLogon(2)
	ask(moved, status("fails-over"), "150=I|39=0")
	leader.Start()
	stranded.Expect("150=4|11=goes|43=Y|58=disconnected*")
}

func TestSessionMessagesValidate(t *testing.T) {
	x := startTrading(t, 1)
	alpha := x.Trader("ALPHA")
	x.AwaitLogons()
	x.Nodes[0].Kill()
	alpha.Send(buy("unsent", 1000, "400"))
	x.Nodes[0].Start()
	alpha.Expect("150=0|11=unsent")
	alpha.Send("35=1|112=there")
	alpha.Send("35=2|7=1|16=0")
	quiet(alpha)
	alpha.LogOut()
	for _, want := range []message{"35=A", "35=2", "35=0|112=there", "35=4|123=Y", "35=8|43=Y|122=*", "35=5"} {
		if !slices.ContainsFunc(alpha.Frames(), func(m message) bool { return m.Has(want) }) {
			t.Errorf("the dictionary was shown no %s", want)
		}
	}
}

// An engine that keeps its own time is never silent, so this one announces a shorter interval than it keeps.
func TestOurTestRequestValidates(t *testing.T) {
	x := startTrading(t, 1)
	silent := x.Connect(exchangetest.Session{Trader: "ALPHA", Announces: 1})
	exchangetest.Eventually(t, func() error {
		if !slices.ContainsFunc(silent.Frames(), func(m message) bool { return m.Has("35=1|112=*") }) {
			return errors.New("no TestRequest has come")
		}
		return nil
	})
}
