package period

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A correction is one act of the operator's. A day's own table has a row for each sum that it moved.
type correction struct {
	kind, members, what string
	currency            session.Currency // none if it concerns no money
	amount              session.Amount
	reason              string

	date session.Date
	at   session.Time
	by   journal.Author
}

// correctionIn returns what an event puts right. Its kinds are those of a day's reports.
func correctionIn(event session.Event, m *session.Market) (c correction, ok bool) {
	switch e := event.(type) {
	case *session.Busted:
		t := &e.Trade
		c = correction{kind: "busted", members: string(t.Buy.Member + " " + t.Sell.Member), currency: money.AMD, amount: t.Amount, reason: e.Reason}
		c.what = fmt.Sprintf("trade %d: %s bought %s %s from %s at %s", t.Number, t.Buy.Member, money.Grouped(t.Qty.String()),
			t.Instrument().Currency(), t.Sell.Member, t.Price.Format(m.Decimals(t.Instrument())))
	case *session.DepositReversed:
		c = correction{kind: "deposit-reversed", members: string(e.Member), currency: e.Currency, amount: e.Amount, reason: e.Reason}
		c.what = letters.TrimSpace("deposit " + e.Reference)
		if e.Settled != 0 {
			c.what += " of " + e.Settled.String()
		}
	case *session.PaymentVoided:
		p := &e.Payment
		c = correction{kind: "payment-voided", members: string(p.Member), currency: p.Currency, amount: p.Amount, reason: e.Reason}
		c.what = "payment " + string(p.Reference)
	case *session.ClaimChanged:
		k := &e.Claim
		c = correction{kind: e.Step.String(), members: string(k.Member), currency: k.Currency, amount: e.Amount, reason: e.Reason}
		c.what = "claim " + string(k.ID)
		return c, e.Step == session.ClaimWrittenOff
	case *session.Redated:
		c = correction{kind: "redated", what: fmt.Sprintf("from %s to %s", e.From, e.To), reason: e.Reason}
	case *session.Reopened:
		c = correction{kind: "reopened", what: "trading", reason: e.Reason}
	case *session.Restored:
		c = correction{kind: "restored", reason: e.Reason}
		c.what = fmt.Sprintf("trades go on from number %d, and payments from %d", e.NextTrade, e.NextPayment)
	}
	return c, c.kind != ""
}

func (d *dayReader) noteCorrection(r *journal.Record, event session.Event) {
	c, ok := correctionIn(event, &d.market)
	if !ok {
		return
	}
	c.members, c.currency, c.reason = journal.Clone(c.members), journal.Clone(c.currency), journal.Clone(c.reason)
	c.date, c.at, c.by = d.day.date, r.At, journal.Author{Name: journal.Clone(r.By.Name), Approver: journal.Clone(r.By.Approver)}
	d.corrections = append(d.corrections, c)
}

func (r *Report) correctionsTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "corrections", Title: "Corrections", Columns: "date time kind members what currency amount reason by approved_by",
		Printed: "time kind members what currency amount reason by approved_by",
	})
	for _, c := range r.corrections {
		var amount report.Cell
		if c.currency != "" {
			amount = report.Number(c.amount.Format(c.currency))
		}
		t.Add(report.Date(c.date), r.moment(c.at), report.Text(c.kind), report.Text(c.members), report.Text(c.what),
			report.Text(c.currency), amount, report.Text(c.reason), report.Text(c.by.Name), report.Text(c.by.Approver))
	}
	return t
}

// moment is empty for zero.
func (r *Report) moment(t session.Time) report.Cell {
	if t == 0 {
		return report.Cell{}
	}
	return report.Moment(t, r.market.Zone)
}
