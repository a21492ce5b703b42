package session

import (
	"errors"
	"strings"

	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

func (x *Exchange) pay(m *participants.Member, c Currency, a Amount, purpose settlement.Purpose) {
	x.out.emit(&Payment{Payment: x.payments.Issue(settlement.Payment{
		Date: x.date, Member: settlement.Payee(m.ID), Currency: c, Amount: a, Purpose: purpose,
	})})
}

func (c *MarkPayment) apply(x *Exchange) *Rejected {
	var p settlement.Payment
	var err error
	rule := "only an issued payment can be confirmed or fail"
	switch c.State {
	case settlement.Confirmed:
		p, err = x.payments.Confirm(c.Reference)
	case settlement.Failed:
		p, err = x.payments.Fail(c.Reference)
	case settlement.Issued:
		p, err = x.payments.Reissue(c.Reference, x.date)
		rule = "only a failed payment can be issued again"
	default:
		return x.refuse(ReasonPaymentState, "a payment is issued, confirmed or failed")
	}
	switch {
	case errors.Is(err, settlement.ErrUnknown):
		return x.refuse(ReasonUnknownPayment, `no payment "{}" is outstanding`, word(c.Reference))
	case err != nil:
		return x.refuse(ReasonPaymentState, "{} is {}, and {}", word(p.Reference), word(p.State.String()), word(rule))
	}
	x.out.emit(&Payment{Payment: p, Note: strings.Clone(c.Note)})
	return nil
}
