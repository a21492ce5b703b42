package recheck

import (
	"errors"
	"fmt"

	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A debt is a payment or a claim.
type debt struct {
	member   session.MemberID
	currency session.Currency
	amount   session.Amount
}

func debtOf(p *settlement.Payment) debt {
	return debt{session.MemberID(p.Member), p.Currency, p.Amount}
}

// debts outlive a day.
type debts struct {
	owed      map[settlement.Reference]debt
	voided    map[settlement.Reference]debt // and not confirmed
	returning map[settlement.Reference]debt
	claims    map[session.ClaimID]debt
	overpaid  debt // that the next event must make a claim of
}

func newDebts() debts {
	type payments = map[settlement.Reference]debt
	return debts{owed: payments{}, voided: payments{}, returning: payments{}, claims: map[session.ClaimID]debt{}}
}

// Carry takes over what earlier days left.
func (d *Day) Carry(owed []settlement.Payment, voided []session.VoidedPayment, claims []session.Claim) {
	for _, p := range owed {
		d.owed[p.Reference] = debtOf(&p)
	}
	for _, v := range voided {
		if !v.Paid {
			d.voided[v.Reference] = debtOf(&v.Payment)
		}
		if v.Returning {
			d.returning[v.Reference] = debtOf(&v.Payment)
		}
	}
	for _, k := range claims {
		d.claims[k.ID] = debt{k.Member, k.Currency, k.Amount}
	}
}

func (d *Day) payOut(e *session.Payment) error {
	p := &session.Clone(e).Payment
	switch p.State {
	case settlement.Issued:
		d.owed[p.Reference] = debtOf(p)
		if p.Replaces == "" {
			return d.move(session.MemberID(p.Member), p.Currency, -p.Amount)
		}
		delete(d.owed, p.Replaces) // The money left the account when that was issued.
	case settlement.Confirmed:
		d.overpaid = d.voided[p.Reference]
		delete(d.voided, p.Reference)
		delete(d.owed, p.Reference)
	case settlement.Failed:
	}
	return nil
}

func (d *Day) void(e *session.PaymentVoided) error {
	p := &session.Clone(e).Payment
	if d.owed[p.Reference] != debtOf(p) {
		return fmt.Errorf("void: no such payment as %s was owed", p.Reference)
	}
	delete(d.owed, p.Reference)
	d.voided[p.Reference], d.returning[p.Reference] = debtOf(p), debtOf(p)
	return nil
}

func (d *Day) giveBack(e *session.PaymentReturned) error {
	p := &e.Payment
	if d.returning[p.Reference] != debtOf(p) {
		return fmt.Errorf("void: the money of %s was not due to return", p.Reference)
	}
	delete(d.returning, p.Reference)
	return d.move(session.MemberID(p.Member), p.Currency, p.Amount)
}

func (d *Day) deposit(id session.MemberID, c session.Currency, by session.Amount) error {
	a := d.account(d.member(id), c)
	if a.deposited.Add(&a.deposited, d.a.SetInt64(int64(by))).Sign() < 0 {
		return fmt.Errorf("reversal: more %s is taken back than %s deposited today", c, id)
	}
	return d.move(id, c, by)
}

func (d *Day) reverse(e *session.DepositReversed) error {
	if e.Settled == 0 {
		return d.deposit(e.Member, e.Currency, -e.Amount)
	}
	d.overpaid = debt{e.Member, e.Currency, e.Amount}
	return nil
}

func (d *Day) claim(e *session.ClaimChanged) error {
	k := session.Clone(e).Claim
	before, after := d.claims[k.ID], debt{k.Member, k.Currency, k.Amount}
	if e.Step == session.ClaimRaised {
		if after != d.overpaid || k.Amount != e.Amount {
			return fmt.Errorf("claim: %s is not what %s was paid too much", k.ID, k.Member)
		}
		d.claims[k.ID], d.overpaid = after, debt{}
		return nil
	}
	before.amount -= e.Amount
	if before != after || e.Amount <= 0 || k.Amount < 0 {
		return fmt.Errorf("claim: what is left of %s does not follow from what was owed", k.ID)
	}
	d.claims[k.ID] = after
	if e.Step == session.ClaimRepaid {
		return d.move(k.Member, k.Currency, -e.Amount)
	}
	return nil
}

// debtsBooked checks, after a command, that no money is left between a payment, a balance and a claim.
func (d *Day) debtsBooked() error {
	switch {
	case d.overpaid != debt{}:
		return fmt.Errorf("claim: %s was paid too much, and no claim is recorded", d.overpaid.member)
	case d.phase != session.Idle && len(d.returning) > 0:
		return errors.New("void: a day is open, and the money of a voided payment has not returned")
	}
	return nil
}
