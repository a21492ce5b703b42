package session

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/settlement"
)

// Void ends an issued or failed payment that will never be made. Its money returns to the member's free balance: at
// once during a day, and otherwise at the next opening.
type Void struct {
	Payment settlement.Reference
	Reason  string
	// Stopped is the operator's word that the bank will not pay it, which is needed once its order has been exported.
	Stopped bool
}

var voidCommand = declareCommand[Void](catalog.Command{
	Entry:   catalog.Entry{Number: 62, Name: "void", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:         "End a payment that will never be made, and give its money back to the member",
		Consequence:  "The money returns to the member's balance. If the bank pays all the same, the member has it twice.",
		Irreversible: true,
		CLI: catalog.Usage{
			"void":          {`P20261221-000002 "withdrawn by mistake"`},
			"payments void": {`P20261221-000002 "recalled from the bank" --stopped yes`},
		},
		Section: catalog.Money,
	}},
})

func (*Void) declared() *catalog.Entry { return voidCommand }

func (c *Void) code(w *wire.Coder) {
	wire.String(w, &c.Payment)
	wire.String(w, &c.Reason)
	wire.Bool(w, &c.Stopped)
}

func (c *Void) keys(f *form.Form) {
	form.Need(f, "payment", &c.Payment, paymentKey)
	form.Need(f, "reason", &c.Reason, reasonKey)
	form.May(f, "stopped", &c.Stopped,
		form.Toggle("yes", "no").Explained("whether the bank has said that it will not pay an order that was exported"))
}

func (c *Void) apply(x *Exchange) *Rejected {
	p, owed := x.payments.Find(c.Payment)
	if !owed {
		return x.notOutstanding(c.Payment)
	}
	m := x.movementOf(MemberID(p.Member), p.Currency, p.Amount)
	if !x.validReason(c.Reason) || !x.roomInPool(&m, x.returning(p.Currency)) {
		return &x.out.rejected
	}
	if x.PaymentOrder(p.Reference).Exports > 0 && !c.Stopped {
		return x.refuse(ReasonPaymentState,
			"the order of {} has been exported: make sure that the bank will not pay it, and say so with stopped=yes", word(p.Reference))
	}
	x.payments.Drop(p.Reference)
	delete(x.office.orders, p.Reference)
	x.office.voided = append(x.office.voided, VoidedPayment{Payment: p, Returning: true})
	x.out.emit(&PaymentVoided{p, strings.Clone(c.Reason)})
	if x.phase != Idle {
		x.returnVoided()
	}
	return nil
}

// A VoidedPayment is a payment in the state that it had when it was voided.
type VoidedPayment struct {
	settlement.Payment
	Returning bool // its money waits for the next opening
	Paid      bool // the bank confirmed it all the same
}

func (v *VoidedPayment) code(w *wire.Coder) {
	codePayment(w, &v.Payment)
	wire.Bool(w, &v.Returning)
	wire.Bool(w, &v.Paid)
}

// VoidedPayments returns every payment that has been voided, oldest voiding first.
func (x *Exchange) VoidedPayments() []VoidedPayment { return slices.Clone(x.office.voided) }

func (x *Exchange) findVoided(ref settlement.Reference) *VoidedPayment {
	if i := slices.IndexFunc(x.office.voided, func(v VoidedPayment) bool { return v.Reference == ref }); i >= 0 {
		return &x.office.voided[i]
	}
	return nil
}

// voidedSince counts the payments after a number that were voided, and never made.
func (x *Exchange) voidedSince(number uint64) (count uint64) {
	for _, v := range x.office.voided {
		if v.Number > number && !v.Paid {
			count++
		}
	}
	return count
}

func (x *Exchange) returning(c Currency) (sum Amount) {
	for _, v := range x.office.voided {
		if v.Returning && v.Currency == c {
			sum += v.Amount
		}
	}
	return sum
}

// returnVoided gives members the money of their voided payments.
func (x *Exchange) returnVoided() {
	for i := range x.office.voided {
		if v := &x.office.voided[i]; v.Returning {
			m := x.movementOf(MemberID(v.Member), v.Currency, v.Amount)
			m.account().Withdraw(-m.amount)
			v.Returning = false
			x.out.emit(&PaymentReturned{v.Payment})
		}
	}
}

// paidAfterVoiding takes the bank's confirmation of a voided payment. The member has had the money twice.
func (x *Exchange) paidAfterVoiding(v *VoidedPayment, note string) {
	v.Paid = true
	p := v.Payment
	p.State = settlement.Confirmed
	x.out.emit(&Payment{p, strings.Clone(note)})
	m := x.movementOf(MemberID(p.Member), p.Currency, p.Amount)
	x.claim(&m, string(p.Reference), "the bank made the payment, though it was voided")
}

// PaymentVoided says that a payment is no longer owed, and must not be made.
type PaymentVoided struct {
	Payment settlement.Payment
	Reason  string
}

var paymentVoidedEvent = declareEvent[PaymentVoided](catalog.Event{
	Entry:  catalog.Entry{Number: 51, Name: "payment-voided", Since: edition.Second},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"payment-voided": nil},
})

func (*PaymentVoided) declared() *catalog.Entry { return paymentVoidedEvent }

func (e *PaymentVoided) owner() MemberID { return MemberID(e.Payment.Member) }

func (e *PaymentVoided) code(w *wire.Coder) {
	codePayment(w, &e.Payment)
	wire.String(w, &e.Reason)
}

func (e *PaymentVoided) describe(*Market) form.Description {
	return describePayment("payment-voided", &e.Payment, form.Text("reason", e.Reason))
}

// PaymentReturned says that the money of a voided payment is back in the member's balance.
type PaymentReturned struct{ Payment settlement.Payment }

var paymentReturnedEvent = declareEvent[PaymentReturned](catalog.Event{
	Entry:  catalog.Entry{Number: 52, Name: "payment-returned", Since: edition.Second},
	SeenBy: catalog.Overseers | catalog.Owner,
})

func (*PaymentReturned) declared() *catalog.Entry { return paymentReturnedEvent }

func (e *PaymentReturned) owner() MemberID { return MemberID(e.Payment.Member) }

func (e *PaymentReturned) code(w *wire.Coder) { codePayment(w, &e.Payment) }

func (e *PaymentReturned) describe(*Market) form.Description {
	return describePayment("payment-returned", &e.Payment)
}
