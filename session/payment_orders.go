package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/settlement"
)

// A PaymentOrder is what the exchange keeps with a payment that is owed, besides the payment itself.
type PaymentOrder struct {
	IssuedAt Time   // zero for a payment of edition 1, of which the journal alone has the details
	Payee    Member // as it was then, without its traders
	Exports  int    // how often the order went out
	Note     string // of its failure
}

func (o *PaymentOrder) code(w *wire.Coder) {
	wire.Int(w, &o.IssuedAt)
	framed(w, &o.Payee)
	wire.Int(w, &o.Exports)
	wire.String(w, &o.Note)
}

// PaymentOrder returns the order of a payment that is owed. It is empty under edition 1.
func (x *Exchange) PaymentOrder(ref settlement.Reference) (o PaymentOrder) {
	if kept := x.office.orders[ref]; kept != nil {
		o = *kept
		o.Payee.Bank.Accounts = slices.Clone(o.Payee.Bank.Accounts)
	}
	return o
}

func (x *Exchange) order(ref settlement.Reference) *PaymentOrder {
	b := &x.office
	if b.orders == nil {
		b.orders = map[settlement.Reference]*PaymentOrder{}
	}
	if b.orders[ref] == nil {
		b.orders[ref] = new(PaymentOrder)
	}
	return b.orders[ref]
}

// track keeps a payment's order in step with its state.
func (x *Exchange) track(e *Payment) {
	if !edition.TrackedPayments.In(x.edition) {
		return
	}
	switch e.State {
	case settlement.Issued:
		delete(x.office.orders, e.Replaces)
		payee := x.market.Members[x.register.Member(MemberID(e.Member)).Index]
		payee.Traders, payee.Removed, payee.Bank.Accounts = nil, nil, slices.Clone(payee.Bank.Accounts)
		*x.order(e.Reference) = PaymentOrder{IssuedAt: x.now, Payee: payee}
	case settlement.Failed:
		x.order(e.Reference).Note = e.Note
	case settlement.Confirmed:
		delete(x.office.orders, e.Reference)
	}
}

// trackEarlierPayments comes with the upgrade from edition 1. Each order was in its day's reports, and may have been
// sent from there.
func (x *Exchange) trackEarlierPayments() {
	for _, p := range x.payments.Owed() {
		x.order(p.Reference).Exports = 1
	}
}

// ExportPayments records that the order of every payment that is issued has gone out.
type ExportPayments struct{}

var exportPaymentsCommand = declareCommand[ExportPayments](catalog.Command{
	Entry:   catalog.Entry{Number: 61, Name: "export-payments", Since: edition.Second},
	GivenBy: catalog.Operator,
	Verbs:   []*catalog.Verb{{Does: "Record that the orders of the payments that are issued have gone out"}},
})

func (*ExportPayments) declared() *catalog.Entry { return exportPaymentsCommand }

func (*ExportPayments) code(*wire.Coder) {}

func (*ExportPayments) apply(x *Exchange) *Rejected {
	for _, p := range x.payments.Owed() {
		if p.State == settlement.Issued {
			o := x.order(p.Reference)
			o.Exports++
			x.out.emit(&PaymentExported{p, o.Exports > 1})
		}
	}
	return nil
}

// PaymentExported says that a payment's order was exported for the bank.
type PaymentExported struct {
	Payment   settlement.Payment
	Duplicate bool // it had gone out before
}

var paymentExportedEvent = declareEvent[PaymentExported](catalog.Event{
	Entry:     catalog.Entry{Number: 50, Name: "payment-exported", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.SecondCheck,
})

func (*PaymentExported) declared() *catalog.Entry { return paymentExportedEvent }

func (e *PaymentExported) owner() MemberID { return MemberID(e.Payment.Member) }

func (e *PaymentExported) code(w *wire.Coder) {
	codePayment(w, &e.Payment)
	wire.Bool(w, &e.Duplicate)
}

func (e *PaymentExported) describe(*Market) form.Description {
	return describePayment("payment-exported", &e.Payment, form.Flag("duplicate", e.Duplicate))
}
