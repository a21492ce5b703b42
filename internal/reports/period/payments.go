package period

import (
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// An outcome is what became of a failed payment, through however many replacements.
type outcome string

const (
	owed          outcome = "owed"
	reissued      outcome = "reissued"
	paid          outcome = "paid"
	voided        outcome = "voided"
	voidedAndPaid outcome = "voided-and-paid"
)

// A failure is a payment that did not arrive.
type failure struct {
	settlement.Payment
	at   session.Time // zero if it failed before the period
	note string

	outcome     outcome
	outcomeAt   session.Time
	outcomeNote string
	last        settlement.Reference // itself, or its latest replacement
}

type failures struct {
	all    []*failure
	byLast map[settlement.Reference][]*failure
}

// open takes the payments that failed earlier, and are still owed when the period begins.
func (fs *failures) open(x *session.Exchange) {
	fs.byLast = map[settlement.Reference][]*failure{}
	for _, p := range x.Payments() {
		if p.State == settlement.Failed {
			fs.add(p, 0, x.PaymentOrder(p.Reference).Note)
		}
	}
}

func (fs *failures) add(p settlement.Payment, at session.Time, note string) {
	f := &failure{Payment: p, at: at, note: note, outcome: owed, last: p.Reference}
	fs.all, fs.byLast[f.last] = append(fs.all, f), append(fs.byLast[f.last], f)
}

// record takes a record of one of the period's days.
func (fs *failures) record(r *journal.Record) {
	fs.follow(r)
	for _, event := range r.Events {
		if e, ok := event.(*session.Payment); ok && e.State == settlement.Failed {
			e = session.Clone(e)
			fs.add(e.Payment, r.At, e.Note)
		}
	}
}

// follow takes what a record says of the known failures, and reports whether it said anything.
func (fs *failures) follow(r *journal.Record) (changed bool) {
	step := func(of, next settlement.Reference, o outcome, note string) {
		chain := fs.byLast[of]
		if chain == nil {
			return
		}
		delete(fs.byLast, of)
		if o == paid && chain[0].outcome == voided {
			o = voidedAndPaid
		}
		for _, f := range chain {
			f.outcome, f.outcomeAt, f.outcomeNote, f.last = o, r.At, journal.Clone(note), journal.Clone(next)
		}
		fs.byLast[journal.Clone(next)], changed = chain, true
	}
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.PaymentVoided:
			step(e.Payment.Reference, e.Payment.Reference, voided, e.Reason)
		case *session.Payment:
			switch e.State {
			case settlement.Issued:
				step(e.Replaces, e.Reference, reissued, e.Note)
			case settlement.Confirmed:
				step(e.Reference, e.Reference, paid, e.Note)
			case settlement.Failed:
				step(e.Reference, e.Reference, owed, e.Note)
			}
		}
	}
	return changed
}

// awaits counts a voided payment too, which the bank may yet make.
func (fs *failures) awaits() bool {
	return slices.ContainsFunc(fs.all, func(f *failure) bool { return f.outcome != paid && f.outcome != voidedAndPaid })
}

func (r *Report) failuresTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "failed-payments", Title: "Failed payments",
		Columns:  "time reference issued member currency amount purpose note outcome outcome_time last_reference outcome_note",
		Printed:  "time reference member currency amount note outcome outcome_time last_reference outcome_note",
		Captions: map[string]string{"time": "Failed at", "outcome_time": "Since", "last_reference": "Replaced by", "outcome_note": "Remark"},
	})
	for _, f := range r.failures.all {
		var replacement settlement.Reference
		if f.last != f.Reference {
			replacement = f.last
		}
		t.Add(r.moment(f.at), report.Text(f.Reference), report.Date(f.Date), report.Text(f.Member), report.Text(f.Currency),
			report.Number(f.Amount.Format(f.Currency)), report.Text(f.Purpose.String()), report.Text(f.note), report.Text(f.outcome),
			r.moment(f.outcomeAt), report.Text(replacement), report.Text(f.outcomeNote))
	}
	return t
}
