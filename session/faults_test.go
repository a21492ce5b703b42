package session_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// trading returns an exchange in its trading session, where each of three members has so much of each currency.
func trading(t testing.TB, each s.Figure) *checked {
	usd := s.DefaultInstrument()
	usd.Symbol, usd.Tick, usd.MaxQty, usd.Fee = "USD/AMD", 1, 1e14, 1e8
	market := s.Market{MaxOpenOrders: 100_000, Instruments: []s.Instrument{usd}}
	for _, id := range []s.MemberID{"ALPHA", "BETA", "GAMMA"} {
		market.Members = append(market.Members, s.Member{ID: id, Traders: []s.TraderID{s.TraderID(id)}})
	}
	x := newChecked(t, market)
	x.must(&s.Open{Date: 2026_12_21}, &s.Advance{To: s.Trading})
	for _, m := range market.Members {
		x.must(&s.Deposit{Member: m.ID, Currency: "AMD", Amount: each}, &s.Deposit{Member: m.ID, Currency: "USD", Amount: each})
	}
	return x
}

func limit(member s.MemberID, id s.OrderID, side s.Side, qty s.Qty, price string) *s.Order {
	return &s.Order{Member: member, ID: id, Instrument: "USD/AMD", Side: side, Qty: qty, Price: sessiontest.Price(price)}
}

func stop(o *s.Order, price string) *s.Order {
	o.Stop = sessiontest.Price(price)
	return o
}

func restored(t *testing.T, x *checked) *checked {
	t.Helper()
	again, err := s.Restore(x.Snapshot())
	if err != nil {
		t.Fatal(err)
	}
	return check(t, again)
}

func wantSellers(t *testing.T, events []s.Event, want ...string) {
	t.Helper()
	var got []string
	for _, trade := range sessiontest.Of[s.Trade](events) {
		got = append(got, fmt.Sprint(trade.Sell.ID, ":", trade.Qty))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the sells that traded are %v, want %v", got, want)
	}
}

func wantRefusal(t *testing.T, events []s.Event, want string) {
	t.Helper()
	if got := fmt.Sprint(events[0]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTurnoverPasses64Bits(t *testing.T) {
	x := trading(t, "30000000000000")
	const trades = 7000 // of 3×10^15 luma each, where 64 bits hold 1.8×10^19
	for n := range trades {
		id, side := s.OrderID(fmt.Sprint(n)), s.Side(n%2)
		x.Apply(0, limit("ALPHA", id, side, 30_000_000_000_000, "1"))
		x.Apply(0, limit("BETA", id, side.Opposite(), 30_000_000_000_000, "1"))
	}
	x = restored(t, x)
	if got := x.Instruments()[0].Trading.Turnover.Format("AMD"); got != "210000000000000000.00" {
		t.Errorf("the turnover is %s", got)
	}
	if got := sessiontest.Of[s.VWAP](x.must(&s.Advance{To: s.PostTrading}))[0].Price.String(); got != "1.00" {
		t.Errorf("the VWAP is %s", got)
	}
	closed := x.must(&s.Advance{To: s.Closed})
	for _, o := range sessiontest.Of[s.Obligation](closed) {
		if got := o.Pays.Format(o.Currency); got != "105000000000000000.00" || !o.Net().IsZero() {
			t.Errorf("%s pays %s %s, and its net is %s", o.Member, got, o.Currency, o.Net())
		}
	}
	if got := sessiontest.Of[s.Fee](closed)[0].Amount.Format("AMD"); got != "210000000000000000.00" {
		t.Errorf("a fee of 100%% comes to %s", got)
	}
	x.must(&s.Settle{})
}

// The most that can rest at one price is what all the drams there may be will buy at the lowest price.
func TestTheTotalAtOnePriceFits(t *testing.T) {
	x := trading(t, "1000")
	x.must(&s.Deposit{Member: "ALPHA", Currency: "AMD", Amount: "99999999997000"})
	wantRefusal(t, x.apply(&s.Deposit{Member: "BETA", Currency: "AMD", Amount: "0.01"}),
		"amount: 0.01 AMD would take all members' total past 100,000,000,000,000.00")
	for n := range 10_001 {
		x.Apply(0, limit("ALPHA", s.OrderID(fmt.Sprint(n)), s.Buy, 1e14, "0.0001"))
	}
	x = restored(t, x)
	if got := slices.Collect(x.Depth("USD/AMD", s.Buy)); len(got) != 1 || got[0].Shown != 9999e14 {
		t.Errorf("the bids are %v", got)
	}
	wantRefusal(t, x.apply(limit("BETA", "dearest", s.Buy, 1e14, "100000")),
		"funds: the order needs more than 92,233,720,368,547,758.07 AMD and 1,000.00 is free")
}

func TestARestoredQueueKeepsItsSequence(t *testing.T) {
	x := trading(t, "100000000")
	iceberg := limit("ALPHA", "iceberg", s.Sell, 6000, "400")
	iceberg.Visible = 2000
	x.must(iceberg, limit("ALPHA", "amended", s.Sell, 1000, "400"), limit("BETA", "plain", s.Sell, 1000, "400"),
		&s.Amend{Member: "ALPHA", ID: "amended", Qty: 3000}, limit("GAMMA", "g1", s.Buy, 1000, "400"))
	wantSellers(t, restored(t, x).must(limit("GAMMA", "g2", s.Buy, 9000, "400")),
		"iceberg:1000", "plain:1000", "amended:3000", "iceberg:2000", "iceberg:2000")
}

func TestRestoredStopsKeepTheirSequence(t *testing.T) {
	x := trading(t, "100000000")
	x.must(stop(limit("ALPHA", "amended", s.Sell, 1000, "400"), "401"), stop(limit("ALPHA", "far", s.Sell, 1000, "400"), "400"),
		stop(limit("ALPHA", "near", s.Sell, 1000, "400"), "402"), &s.Amend{Member: "ALPHA", ID: "amended", Qty: 2000},
		limit("GAMMA", "bid", s.Buy, 9000, "400"))
	wantSellers(t, restored(t, x).must(limit("BETA", "first", s.Sell, 1000, "400")),
		"first:1000", "far:1000", "near:1000", "amended:2000")
}

func TestARestoredExchangeKnowsTheLastTrade(t *testing.T) {
	x := trading(t, "100000000")
	offer, mirror := limit("ALPHA", "a2", s.Sell, 1000, "399"), limit("BETA", "b2", s.Buy, 1000, "399")
	offer.To, mirror.To = "BETA", "ALPHA"
	x.must(limit("ALPHA", "a1", s.Sell, 1000, "401"), limit("BETA", "b1", s.Buy, 1000, "401"),
		&s.AllowAddressed{On: true}, offer, mirror)
	x = restored(t, x)
	wantRefusal(t, x.apply(stop(limit("GAMMA", "g1", s.Buy, 1000, "402"), "400")),
		"stop_passed: the last trade, at 401.0000, would already trigger a buy stop at 400.0000")
	x.must(stop(limit("GAMMA", "g1", s.Sell, 1000, "398"), "400"), &s.Advance{To: s.PostTrading})
	if in := x.Instruments()[0]; in.Reference != sessiontest.Price("399") || in.VWAP != sessiontest.Price("400") {
		t.Errorf("the reference price is %s and the VWAP %s, want 399 and 400", in.Reference, in.VWAP)
	}
}

func TestSnapshotsTellAReversedQueueApart(t *testing.T) {
	// An amendment there and back changes nothing about an order but its place.
	sentBack := func(ids ...s.OrderID) s.Snapshot {
		x := trading(t, "100000000")
		x.must(limit("ALPHA", "a1", s.Sell, 1000, "400"), limit("ALPHA", "a2", s.Sell, 1000, "400"))
		for _, id := range ids {
			x.must(&s.Amend{Member: "ALPHA", ID: id, Qty: 2000}, &s.Amend{Member: "ALPHA", ID: id, Qty: 1000})
		}
		return x.Snapshot()
	}
	if equalSnapshots(sentBack(), sentBack("a1")) {
		t.Error("a queue and its reverse have the same snapshot")
	}
	if !equalSnapshots(sentBack(), sentBack("a1", "a2")) {
		t.Error("the same queue, reached in two ways, has two snapshots")
	}
}

func TestASnapshotOfManyPagesIsNotChangedByLaterCommands(t *testing.T) {
	x := trading(t, "100000000")
	enter := func(from, to int) {
		for n := from; n < to; n++ {
			id := s.OrderID(fmt.Sprint("order-", n))
			x.Apply(0, limit("ALPHA", id, s.Sell, 1000, "400"))
			x.Apply(0, &s.Cancel{Member: "ALPHA", ID: id})
		}
	}
	enter(0, 5000)
	snapshot := x.Snapshot()
	enter(5000, 10_000)
	earlier, err := s.Restore(snapshot)
	if err != nil || len(snapshot.Pages) < 3 {
		t.Fatalf("%d pages: %v", len(snapshot.Pages), err)
	}
	for n := range 10_000 {
		o, known := earlier.Order("ALPHA", s.OrderID(fmt.Sprint("order-", n)))
		if known != (n < 5000) || known && (o.Number != s.OrderNumber(n+1) || o.Status != s.StatusCancelled) {
			t.Fatalf("order %d is %+v", n, o)
		}
	}
	later := x.Snapshot()
	x.Exchange = earlier
	enter(5000, 10_000)
	if !equalSnapshots(x.Snapshot(), later) {
		t.Error("the restored exchange came to another state")
	}
}
