package session_test

import (
	"maps"

	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// holdings are the money in the exchange's bank accounts.
type holdings map[s.Currency]s.Total

func (h holdings) add(c s.Currency, a s.Amount) {
	sum := h[c]
	sum.Add(a)
	h[c] = sum
	if sum.IsZero() {
		delete(h, c)
	}
}

// holdingsOf returns what the books say: all that is owed to members, less what they owe.
func holdingsOf(x *s.Exchange) holdings {
	h := holdings{}
	for _, m := range x.Market().Members {
		for _, b := range x.Balances(m.ID) {
			h.add(b.Currency, b.Free+b.Held)
		}
	}
	for _, p := range x.Payments() {
		h.add(p.Currency, p.Amount)
	}
	for _, v := range x.VoidedPayments() {
		if v.Returning {
			h.add(v.Currency, v.Amount)
		}
	}
	for _, k := range x.Claims() {
		h.add(k.Currency, -k.Amount)
	}
	return h
}

// checkBank holds the books to the money that really came and went, so no correction may make or lose any.
func (x *checked) checkBank(events []s.Event) {
	for _, event := range events {
		switch e := event.(type) {
		case *s.Deposited:
			x.atBank.add(e.Currency, e.Amount)
		case *s.DepositReversed:
			x.atBank.add(e.Currency, -e.Amount)
		case *s.Transferred:
			x.atBank.add("AMD", e.Amount)
		case *s.Payment:
			if e.State == settlement.Confirmed {
				x.atBank.add(e.Currency, -e.Amount)
			}
		case *s.ClaimChanged:
			if e.Step == s.ClaimWrittenOff { // The exchange makes good the loss.
				x.atBank.add(e.Claim.Currency, e.Amount)
			}
		}
	}
	if books := holdingsOf(x.Exchange); !maps.Equal(books, x.atBank) {
		x.failf("the books account for %v, and the bank has %v", books, x.atBank)
	}
}
