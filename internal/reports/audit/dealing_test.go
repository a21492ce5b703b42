package audit

import (
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func TestDealingDaysVerify(t *testing.T) {
	days := signedRun(t, reporttest.Journals(t, reporttest.Dealing)...)
	assert.OK(t, verify(t, days...))
	assert.OK(t, verify(t, days[1])) // Its accounts come from its opening state.

	c := copyOf(t, days[1])
	c.replace("dealing-deals-DELTA.csv", "-14000.00", "-1400.00")
	c.sign()
	wantDifference(t, verify(t, c.dir), "dealing-deals-DELTA.csv, row 2, column slippage")
}

func TestASwapThatTheRulesDoNotGiveIsFound(t *testing.T) {
	day := reporttest.Edited(t, reporttest.Journals(t, reporttest.Dealing)[1], nil, func(r *journal.Record) {
		for _, event := range r.Events {
			if e, ok := event.(*session.AccountEntry); ok && e.Nights > 0 {
				e.Change, e.Balance = e.Change-1, e.Balance-1
			}
		}
	})
	wantDifference(t, verify(t, signedRun(t, day)...), "the journal has:  swap member=DELTA account=nairi amount=-900.01")
}
