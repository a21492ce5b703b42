// Package period makes a supervisor's report of a month, a quarter or any run of days, from their signed journals alone.
//
// It reads one day at a time, and keeps only sums of it. All arithmetic is exact, and a figure is rounded once, when it
// is written.
package period

import (
	"context"

	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A Report is the figures of a period.
type Report struct {
	Span
	Sources []Source
	// Checks are doubts for whoever makes the report.
	Checks []string

	market      session.Market // as the last day left it, which never loses an instrument or a member
	rates       *bankrate.Table
	days        []tradingDay
	instruments map[session.Symbol]*instrumentSums
	members     map[session.MemberID]*memberSums
	clients     clients
	corrections []correction
	failures    failures
	alerts      alerts
	unread      []session.Date // outside the period, and damaged
}

// Make reads the days that bear on a span. They are all that can be had, in order. It adds the central bank's rates that
// they imported to those that are given.
func Make(ctx context.Context, span Span, days []Day, rates *bankrate.Table, progress audit.Progress) (*Report, error) {
	r := &Report{
		Span: span, rates: rates, instruments: map[session.Symbol]*instrumentSums{}, members: map[session.MemberID]*memberSums{},
		clients: newClients(),
	}
	w := walk{Report: r, ctx: ctx, progress: progress}
	if err := w.through(days); err != nil {
		return nil, err
	}
	r.Checks = append(r.Checks, r.doubtfulRates()...)
	return r, nil
}

// awaits reports whether a later day could still change the report.
func (r *Report) awaits() bool { return r.failures.awaits() || r.alerts.open() > 0 }

// tables are those that the page prints.
type tables struct {
	instruments, shares, purchases, concentration, spreads, corrections, failures, alerts, sources report.Table

	accounts, results, slippage report.Table // only where a dealer's client has a result
}

var columnWidths = map[string]int{
	"journal_sha256": 68, "previous_sha256": 68, "what": 70, "reason": 40, "remark": 50, "id": 26, "orders": 40, "figures": 70, "members": 24,
	"rate_source": 30, "outcome_time": 24, "closed_at": 24, "outcome_note": 34, "last_reference": 24, "used_for": 24,
	"volume": 20, "bought": 20, "sold": 20, "net_purchases": 20, "net_cost": 24, "difference_percent": 20,
	"addressed_volume": 20, "post_trading_volume": 22, "two_sided_percent": 20,
	"profit": 20, "result": 20, "markup": 20, "for_amount": 20, "against_amount": 20,
}

// Write writes the report into dir, which is new, empty, or holds the same report already.
func (r *Report) Write(dir string) ([]report.File, error) {
	return report.WriteDocument(dir, report.PeriodName, columnWidths, func(d *report.Document) {
		// This is the sequence of the workbook's sheets.
		var t tables
		t.instruments = r.instrumentsTable(d)
		r.turnoverTable(d)
		t.shares = r.sharesTable(d)
		t.purchases = r.purchasesTable(d)
		t.concentration = r.concentrationTables(d)
		t.spreads = r.spreadTables(d)
		if len(r.dealers()) > 0 {
			t.accounts, t.results = r.dealersTables(d)
			t.slippage = r.slippageTable(d)
		}
		t.corrections = r.correctionsTable(d)
		t.failures = r.failuresTable(d)
		t.alerts = r.alertsTable(d)
		t.sources = r.sourcesTable(d)
		r.writePage(d, &t)
	})
}
