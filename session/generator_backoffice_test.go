package session_test

import (
	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// remember notes the deposits that are tried, so that some can be taken back.
func (g *generator) remember(c s.Command) s.Command {
	if d, ok := c.(*s.Deposit); ok {
		g.deposits = append(g.deposits, *d)
	}
	return c
}

func (g *generator) reverseDeposit() s.Command {
	d := g.deposit()
	if n := len(g.deposits); n > 0 && !g.oneIn(8) {
		d = oneOf(g, oneOf(g, g.deposits...), oneOf(g, g.deposits[max(n-15, 0):]...))
	}
	c := &s.ReverseDeposit{
		Member: d.Member, Currency: d.Currency, Amount: oneOf(g, d.Amount, d.Amount, g.figure()),
		Reason: rarely(g, "a slip", ""), Reference: oneOf(g, d.Reference, d.Reference, ""),
	}
	if g.oneIn(5) {
		c.Date = oneOf(g, g.x.Date(), 2026_12_21, 2026_11_30, 2099_01_01)
	}
	if c.Amount == d.Amount && g.x.Phase() != s.Idle { // Trading goes on only if most of the money comes back.
		g.planned = append(g.planned, &d)
	}
	return c
}

func (g *generator) backOffice() s.Command {
	payments := append(g.x.Payments(), settlement.Payment{Reference: "P0"})
	claim := oneOf(g, append(g.x.Claims(), s.Claim{ID: "C0"})...).ID
	voided := oneOf(g, append(g.x.VoidedPayments(), s.VoidedPayment{})...)
	late := s.MarkPayment{Reference: voided.Reference, State: oneOf(g, settlement.Confirmed, settlement.Confirmed, settlement.Failed)}
	if g.oneIn(3) {
		return g.reverseDeposit()
	}
	return oneOf[s.Command](g,
		&s.Void{Payment: oneOf(g, payments...).Reference, Reason: rarely(g, "never to be paid", ""), Stopped: g.oneIn(2)},
		oneOf[s.Command](g, &late, &s.Together{Payments: []s.MarkPayment{late, oneOf(g, late, g.markPayment())}}),
		&s.ReduceClaim{Claim: claim, Step: s.ClaimRepaid, Amount: oneOf(g, "", g.figure()), Reason: rarely(g, "", "paid")},
		oneOf[s.Command](g,
			&s.ReduceClaim{Claim: claim, Step: s.ClaimWrittenOff, Amount: oneOf(g, "", g.figure()), Reason: oneOf(g, "bankrupt", "")},
			&s.ExportPayments{}))
}
