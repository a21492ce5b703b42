package report

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// BETA owes 1,000 on each of two days. It is present for all of the first window and none of the second, so its
// rebate is 0.25 × 400 × (1 + 1) = 200, and its fixed pay (200,000 + 0) / 2.
func TestInvoice(t *testing.T) {
	market := reporttest.Exchange(t).Market()
	programme := market.Programmes[0]
	var days []invoice.Day
	for n, present := range []calendar.Time{programme.Windows[0].Length(), 0} {
		date := session.Date(2026_12_21 + n)
		days = append(days, invoice.Day{
			Date: date, Fees: []session.Fee{{Member: "BETA", Amount: money.TotalOf(session.Amount(1000_00))}},
			Presence: []marketmaking.Presence{{
				Date: date, Programme: programme.ID, Member: "BETA", Window: programme.Windows[0], Present: present,
				Fees: money.TotalOf(session.Amount(400_00)), Misses: n, Terms: programme.Terms,
			}},
		})
	}
	beta := &invoice.For(2026_12, market.Members, days)[1]

	var table, page strings.Builder
	assert.OK(t, Invoice(&table, "A & B", beta, CSV))
	if got, want := project(t, table.String(), "item date amount index miss window_rebate window_pay"), []string{
		"fees|2026-12-21|1000.00||||", "fees|2026-12-22|1000.00||||", "rebate||-200.00||||", "fixed pay||-100000.00||||",
		"window|2026-12-21||1.0000|no|200.000000|200000.000000", "window|2026-12-22||-1.0000|yes|0.000000|0.000000",
	}; !slices.Equal(got, want) {
		t.Errorf("the invoice has %q, want %q", got, want)
	}
	assert.OK(t, Invoice(&page, "A & B", beta, HTML))
	contains(t, page.String(), "F202612-BETA", "From: A &amp; B", "=Beta &lt;script&gt;",
		"The exchange pays the member 98,200.00 AMD.", "200,000.000000")
	if Invoice(io.Discard, "A & B", beta, "pdf") == nil {
		t.Error("an unknown format was taken")
	}
}

// BETA is fully present in the window of two programmes, which count the same 400 of fees and give back 150% of them
// each. The day before the upgrade earns 1,200, and the day after it is cut from 1,200 to 400. A third programme's miss
// voids the fourth.
func TestInvoiceExplainsTheCapAndAGroupsVoid(t *testing.T) {
	market := reporttest.Exchange(t).Market()
	window, fees := market.Programmes[0].Windows[0], money.TotalOf(session.Amount(400_00))
	result := func(id session.ProgrammeID, capped bool) marketmaking.Presence {
		return marketmaking.Presence{
			Programme: id, Member: "BETA", Window: window, Present: window.Length(), Fees: fees, Capped: capped,
			Terms: marketmaking.Terms{MinPresence: 1, FullPresence: money.Whole, RebateShare: 750_000},
		}
	}
	shared, missed, voided := result("b", true), result("c", true), result("d", true)
	shared.SharedFees, missed.SharedFees, voided.SharedFees = fees, fees, fees
	missed.Group, missed.Present, missed.Misses, voided.Group = "fx", 0, 1, "fx"
	days := []invoice.Day{
		{Date: 2026_12_21, Presence: []marketmaking.Presence{result("a", false), result("b", false)}},
		{Date: 2026_12_22, Presence: []marketmaking.Presence{result("a", true), shared, missed, voided}},
	}
	written := func(days []invoice.Day, format InvoiceFormat) string {
		var file strings.Builder
		assert.OK(t, Invoice(&file, "X", &invoice.For(2026_12, market.Members, days)[1], format))
		return file.String()
	}
	lines := slices.DeleteFunc(project(t, written(days, CSV), "item programme amount note"), func(line string) bool {
		return strings.HasPrefix(line, "window|") || strings.HasPrefix(line, "fixed pay|")
	})
	if want := []string{
		"rebate|a|-1200.00|", "rebate|b|-1200.00|", "rebate|c|0.00|", "rebate|d|0.00|",
		"void window|c|0.00|11:00-13:00 earns nothing in c this month: it was missed too often (missed 1, allowed 0).",
		"void window|d|0.00|11:00-13:00 earns nothing in d this month: it was missed too often in c, which is in the " +
			"same group, fx (missed 1, allowed 0).",
		"rebate cap||800.00|Rebates of 1200.00 are cut to 400.00, the fees on the trades that they are worked out from. " +
			"A trade that is in several programmes counts once. " +
			"The days before the upgrade to edition 2 are paid in full, and are in neither figure.",
	}; !slices.Equal(lines, want) {
		t.Errorf("the invoice has %q, want %q", lines, want)
	}
	contains(t, written(days, HTML), "The exchange pays the member 1,600.00 AMD.", "rebate cap", "which is in the same group")
	contains(t, written(days[:1], CSV), "window_rebate,window_pay\r\n")
}
