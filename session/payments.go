package session

import (
	"errors"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// MarkPayment moves a payment to a state: Confirmed, Failed, or (a failed one, under a new reference) Issued.
type MarkPayment struct {
	Reference settlement.Reference
	State     settlement.State
	Note      string // such as the bank's reason for a failure
}

var markPaymentCommand = declareCommand[MarkPayment](catalog.Command{
	Entry:   catalog.Entry{Number: 18, Name: "mark-payment", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Name: "confirm", Preset: &MarkPayment{State: settlement.Confirmed},
		Does:         "Record that a payment has arrived",
		Irreversible: true,
		Consequence:  "The payment is no longer owed. This cannot be undone.",
		CLI:          catalog.Usage{"payments confirm": {"P20261221-000001"}},
	}, {
		Name: "fail", Preset: &MarkPayment{State: settlement.Failed},
		Does:        "Record that a payment did not arrive; it stays owed",
		Consequence: "The payment stays owed, and can then only be issued again.",
		CLI:         catalog.Usage{"payments fail": {`P20261221-000002 --note "account closed"`}},
	}, {
		Name: "reissue", Preset: &MarkPayment{State: settlement.Issued},
		Does:        "Issue a failed payment again, under a new reference",
		Consequence: "A new payment order is issued for the same money.",
		CLI:         catalog.Usage{"payments reissue": {"P20261221-000002"}},
	}},
})

func (*MarkPayment) declared() *catalog.Entry { return markPaymentCommand }

func (c *MarkPayment) variant() any { return c.State }

func (c *MarkPayment) code(w *wire.Coder) {
	wire.String(w, &c.Reference)
	wire.Enum(w, &c.State, settlement.Failed)
	wire.String(w, &c.Note)
}

var paymentKey = form.Code[settlement.Reference]("REFERENCE")

func (c *MarkPayment) keys(f *form.Form) {
	form.Need(f, "payment", &c.Reference, paymentKey)
	form.May(f, "note", &c.Note, textKey.Explained("a remark, such as the bank's reason"))
}

func (c *MarkPayment) apply(x *Exchange) *Rejected {
	if v := x.findVoided(c.Reference); v != nil && !v.Paid && c.State == settlement.Confirmed {
		x.paidAfterVoiding(v, c.Note)
		return nil
	}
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
		return x.notOutstanding(c.Reference)
	case err != nil:
		return x.refuse(ReasonPaymentState, "{} is {}, and {}", word(p.Reference), word(p.State.String()), word(rule))
	}
	x.announcePayment(&Payment{Payment: p, Note: strings.Clone(c.Note)})
	return nil
}

func (x *Exchange) notOutstanding(ref settlement.Reference) *Rejected {
	if x.findVoided(ref) != nil {
		return x.refuse(ReasonUnknownPayment, "{} has been voided", word(ref))
	}
	return x.refuse(ReasonUnknownPayment, `no payment "{}" is outstanding`, word(ref))
}

func (x *Exchange) announcePayment(e *Payment) {
	x.track(e)
	x.out.emit(e)
}

// Payment says that a payment has reached its State:
//   - payment says that a payment to a member was issued: for a withdrawal, for settlement, or in place of one that
//     failed.
//   - payment-confirmed says that a payment has arrived.
//   - payment-failed says that a payment did not arrive. It stays owed.
type Payment struct {
	settlement.Payment
	Note string
}

var paymentEvent = declareEvent[Payment](catalog.Event{
	Entry:  catalog.Entry{Number: 15, Name: "payment", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"payment": {"member", "currency", "amount"}},
})

func (*Payment) declared() *catalog.Entry { return paymentEvent }

func (e *Payment) owner() MemberID { return MemberID(e.Member) }

func (e *Payment) code(w *wire.Coder) {
	codePayment(w, &e.Payment)
	wire.String(w, &e.Note)
}

func (e *Payment) describe(*Market) form.Description {
	name := "payment"
	if e.State != settlement.Issued {
		name += "-" + e.State.String()
	}
	return describePayment(name, &e.Payment,
		form.Named("purpose", e.Purpose), form.Text("replaces", e.Replaces), form.Text("note", e.Note))
}

func describePayment(name string, p *settlement.Payment, more ...form.Field) form.Description {
	return form.Describe(name, append([]form.Field{
		form.Text("member", p.Member), form.Text("currency", p.Currency), form.Text("amount", p.Amount.Format(p.Currency)),
		form.Text("reference", p.Reference),
	}, more...)...)
}

func codePayment(c *wire.Coder, v *settlement.Payment) {
	f := c.Begin()
	wire.Uint(c, &v.Number)
	wire.Int(c, &v.Date)
	wire.String(c, &v.Reference)
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.Int(c, &v.Amount)
	wire.Enum(c, &v.Purpose, settlement.Settlement)
	wire.Enum(c, &v.State, settlement.Failed)
	wire.String(c, &v.Replaces)
	c.End(f)
}

func (x *Exchange) pay(m *participants.Member, c Currency, a Amount, purpose settlement.Purpose) {
	x.announcePayment(&Payment{Payment: x.payments.Issue(settlement.Payment{
		Date: x.date, Member: settlement.Payee(m.ID), Currency: c, Amount: a, Purpose: purpose,
	})})
}
