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
