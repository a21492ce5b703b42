package session

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Redate changes the date of the open day, while no trade stands and no payment does.
type Redate struct {
	Date   Date
	Reason string
}

var redateCommand = declareCommand[Redate](catalog.Command{
	Entry:   catalog.Entry{Number: 47, Name: "redate", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:         "Change the open day's date, while it has no trade and no payment",
		Consequence:  "Deposits and orders stay, and the schedule takes at once the steps that are due on the new date.",
		Irreversible: true, // The steps that it makes due are.
		CLI:          catalog.Usage{"day redate": {`2026-12-22 "The year was mistyped"`}},
		Console:      catalog.Button{Page: catalog.Controls, Card: "Change the day's date", Label: "Change it"},
	}},
})

func (*Redate) declared() *catalog.Entry { return redateCommand }

func (c *Redate) code(w *wire.Coder) {
	wire.Int(w, &c.Date)
	wire.String(w, &c.Reason)
}

func (c *Redate) keys(f *form.Form) {
	form.Need(f, "date", &c.Date, form.Date)
	form.Need(f, "reason", &c.Reason, reasonKey)
}

func (c *Redate) apply(x *Exchange) *Rejected {
	was := x.date
	switch {
	case !x.validReason(c.Reason) || !x.correctable() || !x.laterDate(c.Date, x.today.lastSettled):
		return &x.out.rejected
	case c.Date == was:
		return x.refuse(ReasonDate, "the day's date is {} already", word(was.String()))
	case x.payments.Issued()-x.today.paymentsBefore != x.voidedSince(x.today.paymentsBefore):
		return x.refuse(ReasonTooLate, "a payment has been issued under the date {}: the date can change only if all are voided", word(was.String()))
	case slices.ContainsFunc(x.instruments, func(i *instrument) bool { return i.trading.Trades+i.postTrading.Trades > 0 }):
		return x.refuse(ReasonTooLate, "{} has trades: its date can change only if all are cancelled", word(was.String()))
	}
	x.date = c.Date
	for n := range x.office.claims {
		if k := &x.office.claims[n]; k.Date == was {
			k.Date = c.Date
		}
	}
	x.timetable.byHand = x.afterHours(c.Date, x.timetable.extended)
	x.out.emit(&Redated{From: was, To: c.Date, Reason: strings.Clone(c.Reason)})
	x.setPhase(x.phase)
	x.services.redated(was)
	return nil
}

// Redated says that the open day has a new date. The [PhaseChanged] that follows it begins no new phase.
type Redated struct {
	From, To Date
	Reason   string
}

var redatedEvent = declareEvent[Redated](catalog.Event{
	Entry:  catalog.Entry{Number: 36, Name: "redated", Since: edition.Second},
	SeenBy: catalog.Everyone,
})

func (*Redated) declared() *catalog.Entry { return redatedEvent }

func (e *Redated) code(w *wire.Coder) {
	wire.Int(w, &e.From)
	wire.Int(w, &e.To)
	wire.String(w, &e.Reason)
}

func (e *Redated) describe(*Market) form.Description {
	return form.Describe("redated", form.Named("from", e.From), form.Named("to", e.To), form.Text("reason", e.Reason))
}
