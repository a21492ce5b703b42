package session

import (
	"slices"
	"testing"
)

// No command can put a balance out of step with clearing, so this test reaches inside.
func TestNothingIsPaidWhenClearingDisagrees(t *testing.T) {
	usd := DefaultInstrument()
	usd.Symbol, usd.Tick = "USD/AMD", 100
	x, err := New(Market{MaxOpenOrders: 1, Instruments: []Instrument{usd}, Members: []Member{{ID: "A", Traders: []TraderID{"A"}}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []Command{
		&Open{Date: 2026_12_21}, &Deposit{Member: "A", Currency: "AMD", Amount: "1000"},
		&Advance{To: Trading}, &Advance{To: PostTrading},
	} {
		x.Apply(0, c)
	}
	x.register.Member("A").Account(x.dram).Free++

	want := Discrepancy{Member: "A", Currency: "AMD", Expected: Total{Lo: 100_000}, Balance: 100_001}
	if !slices.ContainsFunc(x.Apply(0, &Advance{To: Closed}), func(e Event) bool {
		d, ok := e.(*Discrepancy)
		return ok && *d == want
	}) {
		t.Errorf("closing did not announce %+v", want)
	}
	if x, err = Restore(x.Snapshot()); err != nil {
		t.Fatal(err)
	}
	const sentence = "unreconciled: clearing gives A 1,000.00 AMD and its balance is 1,000.01, so nothing is paid"
	if r, _ := x.Apply(0, &Settle{})[0].(*Rejected); r == nil || r.Error() != sentence || len(x.Payments()) > 0 {
		t.Errorf("settling gave %v, and the payments %v", r, x.Payments())
	}
}
