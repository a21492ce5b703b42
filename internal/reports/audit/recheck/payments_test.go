package recheck

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

const correctedMoney = `
open date=2026-12-21
deposit member=ALPHA currency=AMD amount=1000
reverse-deposit member=ALPHA currency=AMD amount=100 reason=slip
withdraw member=ALPHA currency=AMD amount=300
void payment=P20261221-000001 reason=slip
confirm payment=P20261221-000001
repay claim=C000001 amount=200
phase trading
phase post-trading
phase closed
settle
`

func TestFaultsOfACorrectionOfMoney(t *testing.T) {
	day := reporttest.Journals(t, correctedMoney)[0]
	assert.OK(t, check(t, day, func(session.Event) bool { return true }))
	for want, f := range map[string]fault{
		"more AMD is taken back than ALPHA deposited today":   in(func(e *session.DepositReversed) { e.Amount *= 11 }),
		"no such payment as P20261221-000001 was owed":        in(func(e *session.PaymentVoided) { e.Payment.Amount++ }),
		"the money of P20261221-000001 was not due to return": in(func(e *session.PaymentReturned) { e.Payment.Member = "BETA" }),
		"the money of a voided payment has not returned":      without[session.PaymentReturned],
		"ALPHA was paid too much, and no claim is recorded":   without[session.ClaimChanged],
		"C000001 is not what ALPHA was paid too much":         in(func(e *session.ClaimChanged) { e.Claim.Amount-- }),
		"what is left of C000001 does not follow": in(func(e *session.ClaimChanged) {
			if e.Step == session.ClaimRepaid {
				e.Amount--
			}
		}),
	} {
		assert.Fails(t, check(t, day, f), want)
	}
}
