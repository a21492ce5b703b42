package recheck

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// inEntry is a fault in one entry of an account.
func inEntry(account session.AccountID, n dealing.EntryNumber, edit func(*session.AccountEntry)) fault {
	return in(func(e *session.AccountEntry) {
		if e.Account == account && e.Number == n {
			edit(e)
		}
	})
}

func TestFaultsInDealing(t *testing.T) {
	type entry = session.AccountEntry
	days := reporttest.Journals(t, reporttest.Dealing)
	for n, faults := range []map[string]fault{{
		"account nairi of DELTA, entry 2: number: the account's next entry is 1": func(e session.Event) bool {
			entry, is := e.(*entry)
			return !is || entry.Kind != dealing.Deposit
		},
		"entry 2: number: the account's next entry is 3": inEntry("hasmik", 3, func(e *entry) { e.Number-- }),
		"make 1005.00 USD, not 1005.01 USD":              inEntry("gevorg", 3, func(e *entry) { e.Balance++ }),
		"profit less commission is -80.04 AMD, not":      inEntry("nairi", 2, func(e *entry) { e.Commission++ }),
		"entry 6: change: profit less commission is":     inEntry("hasmik", 6, func(e *entry) { e.Profit++ }),
		"and the markup it is 4001600.00 AMD, not":       inEntry("nairi", 2, func(e *entry) { e.Amount++ }),
		"and the markup it is 4001700.00 AMD, not":       inEntry("nairi", 2, func(e *entry) { e.Quote.Markup += 100 }),
		"at 400.10 it is 4001000.00 AMD, not 4001600.00": inEntry("nairi", 2, func(e *entry) { e.Cover, e.Covered = "", 0 }),
		"at 399.60 it is 1998000.00 AMD, not 1997999.99": inEntry("hasmik", 4, func(e *entry) { e.Amount-- }),
		"cover-1 traded 10000, not 9000":                 inEntry("nairi", 2, func(e *entry) { e.Covered -= 1000 }),
		"cover-1 leaves 1000 of the deal":                inEntry("nairi", 2, func(e *entry) { e.Qty += 1000 }),
		"cover-1 leaves -1 of the deal":                  inEntry("nairi", 2, func(e *entry) { e.Qty-- }),
		`has just sent no buy of USD/AMD as "cover-7"`:   inEntry("nairi", 2, func(e *entry) { e.Cover = "cover-7" }),
		`has just sent no sell of USD/AMD as "cover-1"`:  inEntry("nairi", 2, func(e *entry) { e.Side = session.Sell }),
		`has just sent no buy of USD/AMD as "cover-1"`:   inEntry("hasmik", 2, func(e *entry) { e.Cover, e.Covered = "cover-1", 10_000 }),
	}, {
		"entry 1: number: the account's next entry is 3": inEntry("nairi", 3, func(e *entry) { e.Number = 1 }),
		"make 99019.97 AMD, not -900.00 AMD":             inEntry("nairi", 3, func(e *entry) { e.Balance = e.Change }),
		"and the markup it is 3899010.00 AMD, not":       inEntry("nairi", 4, func(e *entry) { e.Quote.Bid += 100 }), // for the odd lots
		"at 391.00 it is 1173000.00 AMD, not":            inEntry("gevorg", 5, func(e *entry) { e.Amount++ }),
		"at 390.50 it is 1171500.00 AMD, not":            inEntry("gevorg", 5, func(e *entry) { e.Cause = dealing.ByStopOut }),
		"at 397.30 it is 7946000.00 AMD, not":            inEntry("hasmik", 7, func(e *entry) { e.Cause, e.Amount = dealing.ByDealer, 1 }),
	}} {
		assert.OK(t, check(t, days[n], func(session.Event) bool { return true }))
		for want, f := range faults {
			if err := check(t, days[n], f); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("the check says: %v\nwant: %s", err, want)
			}
		}
	}
}

func TestOddLotsMayComeToAFractionOfALuma(t *testing.T) {
	finer := strings.NewReplacer("lot-multiple=3000", "lot-multiple=3000 tick=0.0001", "qty=10000", "qty=10001", "price=390.00", "price=390.0001",
		"open date=2026-12-23", "change-instrument instrument=USD/AMD lot-multiple=1\nopen date=2026-12-23").Replace(reporttest.Dealing)
	var amount session.Amount
	assert.OK(t, check(t, reporttest.Journals(t, finer)[1], inEntry("nairi", 4, func(e *session.AccountEntry) { amount = e.Amount })))
	assert.Equal(t, "10,001 at 389.9001", amount, 3_899_390_90)
}
