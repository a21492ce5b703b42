package simulation

import (
	"cmp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// correctMoney returns what the operator tries after a deposit: to take that or an earlier one back, or to void a payment
// that the bank may make all the same. Then it may try to collect a claim.
func (o *operator) correctMoney(d session.Deposit, date session.Date) []session.Command {
	o.made = append(o.made, session.ReverseDeposit{
		Member: d.Member, Currency: d.Currency, Amount: d.Amount, Reason: "a slip", Reference: d.Reference, Date: date,
	})
	reverse, void := pick(o.world, o.made...), &session.Void{Reason: "recalled", Stopped: true}
	if reverse.Reference != "" { // The venue would refuse a second try, without a word in the journal.
		o.made = slices.DeleteFunc(o.made, func(other session.ReverseDeposit) bool { return other == reverse })
		return []session.Command{&reverse}
	}
	repay := &session.ReduceClaim{Step: session.ClaimRepaid}
	return pick(o.world,
		[]session.Command{&reverse, repay},
		[]session.Command{&session.ExportPayments{}, void},
		[]session.Command{void, &session.MarkPayment{State: settlement.Confirmed}, repay})
}

// aim gives a correction something to correct, once, from what a node has.
func (o *operator) aim(command session.Command, n *node) {
	var payment, voided settlement.Reference = "none", "none"
	var claim session.ClaimID = "none"
	_ = n.venue.Read(func(x *session.Exchange) { // One that is still starting has nothing.
		for _, p := range x.Payments() {
			payment = p.Reference
		}
		for _, v := range x.VoidedPayments() {
			voided = v.Reference
		}
		for _, k := range x.Claims() {
			claim = k.ID
		}
	})
	switch c := command.(type) {
	case *session.Bust:
		if c.Trade == 0 {
			c.Trade = o.recentTrade()
		}
	case *session.Void:
		c.Payment = cmp.Or(c.Payment, payment)
	case *session.MarkPayment:
		c.Reference = cmp.Or(c.Reference, voided)
	case *session.ReduceClaim:
		c.Claim = cmp.Or(c.Claim, claim)
	}
}

// recentTrade returns one of the last that a trader has been told of, or else the first there can be.
func (o *operator) recentTrade() session.TradeNumber {
	last := uint64(1)
	for _, r := range pick(o.world, o.traders...).reports {
		last = max(last, r.Trade)
	}
	return session.TradeNumber(last - o.random.Uint64N(min(last, 3)))
}

// followMoney counts what leaves the members' balances. In the end that must be all that the operator paid in.
func (h *history) followMoney(w *world, event session.Event) {
	leaves := func(c session.Currency, a session.Amount) { h.paidOut[session.Currency(strings.Clone(string(c)))] += a }
	switch e := event.(type) {
	case *session.Payment:
		if e.State == settlement.Issued {
			leaves(e.Currency, e.Amount)
		}
	case *session.PaymentReturned:
		w.happened[paymentVoided] = true
		leaves(e.Payment.Currency, -e.Payment.Amount)
	case *session.DepositReversed:
		w.happened[depositReversed] = true
		if e.Settled == 0 {
			leaves(e.Currency, e.Amount)
		}
	case *session.ClaimChanged:
		if e.Step == session.ClaimRepaid {
			w.happened[claimRepaid] = true
			leaves(e.Claim.Currency, e.Amount)
		}
	}
}
