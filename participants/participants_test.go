package participants_test

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/participants"
)

// A buyer holds its limit price, pays the trade's, and gets the difference back.
func Example() {
	var register participants.Register
	dram := register.AddCurrency("AMD")
	buyer, seller := register.Admit("ALPHA").Account(dram), register.Admit("BETA").Account(dram)

	buyer.Deposit(400_000_00)
	buyer.Hold(388_000_00)
	buyer.Pay(seller, 387_500_00)
	buyer.Release(500_00)
	fmt.Println(buyer.Free.Format("AMD"), buyer.Held.Format("AMD"), seller.Free.Format("AMD"))
	// Output: 12500.00 0.00 387500.00
}

func TestThePoolCountsWhatComesAndGoes(t *testing.T) {
	var r participants.Register
	pool := r.AddCurrency("JPY")
	a, b := r.Admit("A").Account(pool), r.Admit("B").Account(pool)
	for _, c := range []struct {
		name           string
		do             func()
		total, funding participants.Amount
	}{
		{"deposit", func() { a.Deposit(1000) }, 1000, 1000},
		{"withdrawal", func() { a.Withdraw(100) }, 900, 900},
		{"transfer out", func() { a.Transfer(-50) }, 850, 850},
		{"transfer in", func() { b.Transfer(7) }, 857, 850},
		{"hold", func() { a.Hold(500) }, 857, 850},
		{"trade", func() { a.Pay(b, 300) }, 857, 850},
		{"settlement", func() { a.Set(participants.Position{}) }, 307, 0},
		{"restoring", func() { a.Set(participants.Position{Free: 1, Held: 2}) }, 310, 0},
	} {
		c.do()
		if total := 1e14 - pool.Room(); total != c.total || a.Funding().String() != fmt.Sprint(c.funding) {
			t.Errorf("after the %s the total is %d and the funding %s, want %d and %d", c.name, total, a.Funding(), c.total, c.funding)
		}
	}
}

func TestEveryMemberHasItsOwnAccountInEveryCurrency(t *testing.T) {
	var r participants.Register
	if r.Member("A") != nil || r.Trader("A") != nil || r.Pool("AMD") != nil {
		t.Error("an empty register knows somebody")
	}
	r.AddCurrency("AMD")
	r.Admit("A")
	r.AddCurrency("USD")
	r.Admit("B")
	accounts := map[*participants.Account]bool{}
	for _, m := range r.Members() {
		for _, p := range r.Pools() {
			accounts[r.Member(m.ID).Account(r.Pool(p.Currency))] = true
		}
	}
	if len(accounts) != 4 {
		t.Errorf("two members in two currencies have %d accounts", len(accounts))
	}
}

func TestTheFirstTraderIsOneThatRemains(t *testing.T) {
	var r participants.Register
	m := r.Admit("A")
	first, second := r.AddTrader(m, "A1"), r.AddTrader(m, "A2")
	if m.First() != first || r.Trader("A2") != second || r.Traders()[second.Index] != second || second.Member != m {
		t.Errorf("the traders are %+v and %+v", first, second)
	}
	first.Removed = true
	if m.First() != second {
		t.Errorf("the first trader is %s", m.First().ID)
	}
}
