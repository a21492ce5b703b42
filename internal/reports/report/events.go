package report

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// Handlers say what each event adds to the reports. Every other event's declaration says that the reports ignore it.
var Handlers = catalog.HandlersOf(catalog.Reports,
	catalog.Note((*day).refusal),
	catalog.Note(func(d *day, e *session.Accepted) {
		d.Orders++
		d.offer(&e.Order, e.Order.Qty)
		d.order("accepted", &e.Order, "", "")
	}),
	catalog.Note(func(d *day, e *session.Amended) {
		d.offer(&e.Order, e.Order.Qty-e.OldQty)
		d.order("amended", &e.Order, "", "")
	}),
	catalog.Note(func(d *day, e *session.Activated) { d.order("activated", &e.Order, "", "") }),
	catalog.Note(func(d *day, e *session.Repriced) {
		d.order("repriced", &e.Order, session.ReasonSpread, "the limit was "+e.OldPrice.String())
	}),
	catalog.Note(func(d *day, e *session.Cancelled) { d.order("cancelled", &e.Order, e.Reason, e.Text) }),
	catalog.Note((*day).trade),
	catalog.On((*day).bust),
	catalog.Note((*day).redate),
	catalog.Note(func(d *day, e *session.Reopened) {
		d.correct(correction{kind: "reopened", what: "trading", reason: e.Reason})
	}),
	catalog.Note(func(d *day, e *session.Restored) {
		what := fmt.Sprintf("trades go on from number %d, and payments from %d", e.NextTrade, e.NextPayment)
		d.correct(correction{kind: "restored", what: what, reason: e.Reason})
	}),

	catalog.Note((*day).upgrade),
	catalog.On((*day).enter),
	catalog.Note(func(d *day, e *session.MarketChanged) {
		d.adopt(e.Market)
		d.startDealing()
	}),
	catalog.Note((*day).addTrader),

	catalog.Note(func(d *day, e *session.Deposited) { d.move(e.Member, e.Currency, deposit, e.Amount, e.Reference) }),
	catalog.Note(func(d *day, e *session.Transferred) { d.move(e.Member, dram, transfer, e.Amount, e.Market) }),
	catalog.Note((*day).noteObligation),
	catalog.Note(func(d *day, e *session.Fee) { d.ledgers[e.Member].fees = e.Amount }),
	catalog.Note((*day).payment),
	catalog.Note(func(d *day, e *session.PaymentExported) { d.paid.byReference[e.Payment.Reference].exported = true }),
	catalog.Note((*day).voidPayment),
	catalog.Note((*day).returnPayment),
	catalog.Note((*day).reverseDeposit),
	catalog.Note((*day).changeClaim),

	catalog.Note((*day).notePresence),
	catalog.Note(func(d *day, e *session.MarginAlert) { d.margin.add(marginRow(d.when, &e.Alert)...) }),
	catalog.Note((*day).accountEntry),
	catalog.Note((*day).accountAlert),
)

func (d *day) record(r *journal.Record) error {
	if _, settles := r.Settled(); settles {
		d.listResults()
	}
	d.at, d.when, d.by, d.command = r.At, moment(r.At, d.market.Zone), r.By, r.Command
	d.action(r)
	for _, event := range r.Events {
		if err := Handlers.Handle(d, event); err != nil {
			return err
		}
	}
	return nil
}

func (d *day) enter(e *session.PhaseChanged) error {
	if d.inForce != d.edition {
		return fmt.Errorf("by its journal %s was traded under edition %d, and not %d", e.Date, d.inForce, d.edition)
	}
	d.Date, d.phase = e.Date, e.Phase
	return nil
}

func (d *day) redate(e *session.Redated) {
	d.correct(correction{kind: "redated", what: fmt.Sprintf("from %s to %s", e.From, e.To), reason: e.Reason})
	d.results.presence = nil // A closed day announces the new weekday's windows, which may be fewer.
	for i := range d.claimed {
		if k := &d.claimed[i]; k.Date == e.From {
			k.Date = e.To
		}
	}
}

func (d *day) addTrader(e *session.TraderAdded) {
	m := &d.market.Members[slices.IndexFunc(d.market.Members, func(m session.Member) bool { return m.ID == e.Member })]
	m.Traders = append(m.Traders, e.Trader)
	d.adopt(d.market)
}

func (d *day) upgrade(e *session.Upgraded) {
	if !edition.TrackedPayments.In(d.inForce) { // Their orders were in the reports, and count as exported.
		for _, p := range d.paid.byReference {
			p.exported = true
		}
	}
	d.inForce = e.Edition
}
