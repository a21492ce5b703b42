package report

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func TestABustedTradeIsShownAndNotCounted(t *testing.T) {
	w := write(t, reporttest.Journals(t, reporttest.Corrected)[0])
	assert.Equal(t, "date", w.Date, 2026_12_21)
	assert.Equal(t, "trades", w.Trades, 1)
	w.is("trades.csv", "trade price qty amount fee seller correction",
		"1|390.00|1000|390000.00|19.50|GAMMA|", "2|400.00|2000|800000.00|40.00|BETA|", "3|410.00|1000|410000.00|20.50|BETA|",
		"3|410.00|-1000|-410000.00|-20.50|BETA|busted", "1|390.00|-1000|-390000.00|-19.50|GAMMA|busted")
	w.is("statement-GAMMA.csv", "trade side qty correction", "1|sell|1000|", "1|sell|-1000|busted")
	w.has("bulletin.csv", "instrument session vwap open close high low trades volume turnover",
		"USD/AMD|trading|400.00|400.00|400.00|400.00|400.00|1|2000|800000.00")
	w.is("obligations.csv", "member currency net",
		"ALPHA|AMD|-800000.00", "ALPHA|USD|2000.00", "BETA|AMD|800000.00", "BETA|USD|-2000.00")
	w.is("fees.csv", "member trades turnover amount busted_trades busted_fees",
		"ALPHA|1|800000.00|40.00|2|40.00", "BETA|1|800000.00|40.00|1|20.50", "GAMMA|0|0.00|0.00|1|19.50")
	w.is("presence.csv", "date member", "2026-12-21|BETA")
	w.has("corrections.csv", "kind member what currency amount reason by",
		"redated||from 2026-12-20 to 2026-12-21|||wrong day|operator", "reopened||trading|||early|operator",
		"busted|GAMMA|trade 1|USD|1000.00|too low|operator", "busted|GAMMA|trade 1|AMD|-390000.00|too low|operator",
		"busted|GAMMA|fee on trade 1|AMD|19.50|too low|operator", "busted|ALPHA|trade 1|USD|-1000.00|too low|operator")

	statement := w.read("statement-GAMMA.html")
	if !strings.Contains(statement, "too low") || strings.Contains(statement, "ALPHA") || strings.Contains(statement, "too high") {
		t.Errorf("GAMMA's statement lacks its own correction, or has another's:\n%s", statement)
	}
	line := regexp.MustCompile(`class="price" d="[^"]*"`).FindString(w.read(pageName))
	assert.Equal(t, "steps in the chart", strings.Count(line, "H"), 1)
}

func TestAnInvoiceShowsBustedFees(t *testing.T) {
	fee := func(luma uint64) []session.Fee {
		return []session.Fee{{Member: "ALPHA", Amount: session.Total{Lo: luma}}}
	}
	inv := invoice.For(2026_12, []session.Member{{ID: "ALPHA"}}, []invoice.Day{
		{Date: 2026_12_21, Fees: fee(4000), Busted: fee(1950)}, {Date: 2026_12_22, Busted: fee(100)},
	})[0]
	var out bytes.Buffer
	assert.OK(t, Invoice(&out, "", &inv, CSV))
	assert.Equal(t, "lines", strings.Join(project(t, out.String(), "item amount"), " "),
		"fees|59.50 busted trades|-19.50 fees|1.00 busted trades|-1.00")
	assert.Equal(t, "due", inv.Due().Format(dram), "40.00")
}
