package report

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/session"
)

var claimsLayout = layout{
	name: "claims", title: "Claims on members", columns: "date claim member currency origin reason raised repaid written_off owed",
}

// A claim is one that was open at some time in the day, with the day's changes.
type claim struct {
	session.Claim
	steps [session.ClaimWrittenOff + 1]session.Amount
}

func (d *day) reverseDeposit(e *session.DepositReversed) {
	what := letters.TrimSpace("deposit " + e.Reference)
	if e.Settled == 0 {
		d.move(e.Member, e.Currency, reversal, -e.Amount, e.Reference)
	} else {
		what += " of " + e.Settled.String()
	}
	d.correct(correction{string(reversal), e.Member, what, e.Currency, -e.Amount, e.Reason})
}

func (d *day) changeClaim(e *session.ClaimChanged) {
	k := &e.Claim
	i := slices.IndexFunc(d.claimed, func(known claim) bool { return known.ID == k.ID })
	if i < 0 {
		i, d.claimed = len(d.claimed), append(d.claimed, claim{Claim: session.Clone(e).Claim})
	}
	d.claimed[i].Amount = k.Amount
	d.claimed[i].steps[e.Step] += e.Amount
	switch e.Step {
	case session.ClaimRepaid:
		d.move(k.Member, k.Currency, repayment, -e.Amount, string(k.ID))
	case session.ClaimWrittenOff:
		d.correct(correction{e.Step.String(), k.Member, "claim " + string(k.ID), k.Currency, e.Amount, e.Reason})
	case session.ClaimRaised: // The correction that it comes from has a row.
	}
}

func (d *day) sumUpClaims() {
	for _, k := range d.claimed {
		c := k.Currency
		d.claims.add(date(cmp.Or(k.Date, d.Date)), text(k.ID), text(k.Member), text(c), text(k.Origin), text(k.Reason),
			amount(k.steps[session.ClaimRaised], c), amount(k.steps[session.ClaimRepaid], c),
			amount(k.steps[session.ClaimWrittenOff], c), amount(k.Amount, c))
	}
}
