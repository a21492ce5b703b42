package settlement_test

import (
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/settlement"
)

// A failed payment stays owed, and is issued again under a new reference.
func Example() {
	payments := settlement.NewPayments(0, nil)
	first := payments.Issue(settlement.Payment{Date: 2026_12_21, Member: "ALPHA", Currency: "USD", Amount: 5000_00})
	if _, err := payments.Fail(first.Reference); err != nil {
		log.Fatal(err)
	}
	if _, err := payments.Reissue(first.Reference, 2026_12_22); err != nil {
		log.Fatal(err)
	}
	for _, p := range payments.Owed() {
		fmt.Println(p.Reference, p.State, p.Amount.Format(p.Currency), p.Currency, "in place of", p.Replaces)
	}
	// Output: P20261222-000002 issued 5000.00 USD in place of P20261221-000001
}

func TestEverySequenceOfTwoSteps(t *testing.T) {
	type step func(*settlement.Payments, settlement.Reference) (settlement.Payment, error)
	steps := map[string]step{
		"confirm": (*settlement.Payments).Confirm,
		"fail":    (*settlement.Payments).Fail,
		"reissue": func(ps *settlement.Payments, ref settlement.Reference) (settlement.Payment, error) {
			return ps.Reissue(ref, 2026_12_22)
		},
	}
	for _, c := range []struct {
		first, second string
		err           error
		owed          string
	}{
		{"confirm", "confirm", settlement.ErrUnknown, ""},
		{"confirm", "fail", settlement.ErrUnknown, ""},
		{"confirm", "reissue", settlement.ErrUnknown, ""},
		{"fail", "confirm", settlement.ErrState, "1 failed"},
		{"fail", "fail", settlement.ErrState, "1 failed"},
		{"fail", "reissue", nil, "2 issued"},
		{"reissue", "confirm", nil, ""},
		{"reissue", "fail", nil, "1 failed"},
		{"reissue", "reissue", settlement.ErrState, "1 issued"},
	} {
		ps := settlement.NewPayments(0, nil)
		ref := ps.Issue(settlement.Payment{Date: 2026_12_21, Amount: 1}).Reference
		_, _ = steps[c.first](ps, ref)
		_, err := steps[c.second](ps, ref)
		var owed string
		for _, p := range ps.Owed() {
			owed += fmt.Sprint(p.Number, " ", p.State)
		}
		if !errors.Is(err, c.err) || owed != c.owed {
			t.Errorf("%s, %s: got %v and %q, want %v and %q", c.first, c.second, err, owed, c.err, c.owed)
		}
	}
}

func TestACopyCarriesOnByItself(t *testing.T) {
	ps := settlement.NewPayments(999_998, nil)
	var issued []settlement.Payment
	for range 20 {
		issued = append(issued, ps.Issue(settlement.Payment{Date: 2026_12_21}))
	}
	for _, other := range []*settlement.Payments{ps.Clone(), settlement.NewPayments(ps.Issued(), ps.Owed())} {
		if _, err := other.Confirm("P20261221-999999"); err != nil {
			t.Error(err)
		}
		if got := other.Issue(settlement.Payment{Date: 2026_12_22}).Reference; got != "P20261222-1000019" {
			t.Errorf("the next reference is %s", got)
		}
	}
	if !slices.Equal(ps.Owed(), issued) {
		t.Errorf("the original now owes %v", ps.Owed())
	}
}

func TestTheExpectedBalance(t *testing.T) {
	o := clearing.Obligation{Receives: clearing.Total{Hi: 1, Lo: 5}, Pays: clearing.Total{Hi: 1, Lo: 35}}
	if got := settlement.Expected(clearing.Total{Lo: 100}, o).String(); got != "70" {
		t.Errorf("got %s, want 70", got)
	}
}
