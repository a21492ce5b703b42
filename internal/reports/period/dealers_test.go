package period

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

const (
	dealerColumns = "member currency accounts gained lost stopped_out deals stop_outs annulled repriced " +
		"profit commission swaps result compensations adjustments markup"
	slippageColumns = "member cause deals as_asked for_deals for_amount against_deals against_amount"
)

func TestClientsResultsAndSlippage(t *testing.T) {
	w := write(t, december, "", signedScript(t, reporttest.Dealing))
	// DELTA's profit is −102,600 − 60,000 + 46,500. Its markup is 0.10 on 20,000 and 0.20 on 50,000.
	w.want("dealers", dealerColumns,
		"GAMMA,USD,1,1,0,0,2,0,0,0,65.38,0.00,0.45,65.83,0.00,5.00,1800.00",
		"DELTA,AMD,2,0,2,1,6,1,1,1,-116100.00,158.01,-900.00,-117158.01,3658.01,0.00,12000.00")
	// The annulled deal's 50 against the client is gone, and the repriced one is now 500 better than it asked.
	w.want("slippage", slippageColumns,
		"GAMMA,all,2,1,0,0.00,1,1500.00", "GAMMA,client,1,1,0,0.00,0,0.00", "GAMMA,dealer,1,0,0,0.00,1,1500.00",
		"DELTA,all,6,1,3,30500.00,2,14600.00", "DELTA,client,3,0,2,2500.00,1,600.00", "DELTA,stop_loss,1,0,0,0.00,1,14000.00",
		"DELTA,take_profit,1,0,1,28000.00,0,0.00", "DELTA,stop_out,1,1,0,0.00,0,0.00")

	for _, want := range []string{"Stop-outs: 1.", "-117,158.01", "30,500.00"} {
		assert.Equal(t, "the page has "+want, strings.Contains(w.read("period.html"), want), true)
	}
	book, err := excelize.OpenFile(filepath.Join(w.dir, "period.xlsx"))
	assert.OK(t, err)
	defer book.Close()
	for sheet, want := range map[string]int{"dealers": 3, "slippage": 9} {
		rows, err := book.GetRows(sheet)
		assert.OK(t, err)
		assert.Equal(t, "rows of "+sheet, len(rows), want)
	}
}

func TestADealersCurrenciesAreKeptApart(t *testing.T) {
	script := strings.Replace(reporttest.Dealing, "id=hasmik group=hedged", "id=hasmik group=hedged currency=USD", 1)
	// −60,000 drams at 400.10, and 46,500 at the same mark, since nothing has traded since.
	write(t, december, "", signedScript(t, script)).want("dealers", "member currency accounts profit markup",
		"GAMMA,USD,1,65.38,1800.00", "DELTA,AMD,1,-102600.00,2000.00", "DELTA,USD,1,-33.74,10000.00")
}

func TestADealIsCorrectedAfterItsDayIsSettled(t *testing.T) {
	const late = `
		deal-reprice member=DELTA account=nairi deal=4 price=395.00 reason="Too low"
		deal-reprice member=DELTA account=nairi deal=4 price=389.00 reason="Too high"
		deal-annul member=GAMMA account=gevorg deal=5 reason="It goes on"
		`
	dir := signedScript(t, reporttest.Dealing, late, day(25))
	const columns = "member accounts deals stop_outs annulled repriced profit compensations"
	// nairi loses 9,000 more, pays 0.18 less in commission, and is forgiven that too.
	w := write(t, december, "", dir)
	w.want("dealers", columns, "GAMMA,1,1,0,1,0,0.00,0.00", "DELTA,2,6,1,1,3,-125100.00,12657.83")
	w.want("slippage", "member cause against_deals against_amount", "GAMMA,all,0,0.00", "GAMMA,client,0,0.00",
		"DELTA,all,3,23600.00", "DELTA,client,1,600.00", "DELTA,stop_loss,1,14000.00", "DELTA,take_profit,0,0.00", "DELTA,stop_out,1,9000.00")
	// A period without the deals has only the difference that their corrections made.
	write(t, oneDay(t, "2026-12-25"), "", dir).want("dealers", columns, "GAMMA,0,0,0,1,0,-65.38,0.00", "DELTA,0,0,0,0,2,-9000.00,8999.82")
}

func TestAPeriodWithNoDealingHasNoTablesOfIt(t *testing.T) {
	w := write(t, december, "", signedScript(t, day(1, trade("1", 1000, "400"))))
	files, err := filepath.Glob(filepath.Join(w.dir, "dealers*"))
	assert.OK(t, err)
	assert.Equal(t, "files", len(files), 0)
	assert.Equal(t, "the page tells of dealers", strings.Contains(w.read("period.html"), "ealers"), false)
}
