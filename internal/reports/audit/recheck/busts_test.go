package recheck

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func TestFaultsInCorrectingADay(t *testing.T) {
	day := reporttest.Journals(t, reporttest.Corrected)[0]
	assert.OK(t, check(t, day, func(session.Event) bool { return true }))
	var first *session.Busted
	twice := in(func(e *session.Busted) {
		if first == nil {
			first = session.Clone(e)
		}
		*e = *first
	})
	for _, c := range []struct {
		want string
		fault
	}{
		{"no trade 3 stands with these terms", in(func(e *session.Busted) { e.Trade.Amount-- })},
		{"no trade 3 stands with these terms", in(func(e *session.Busted) { e.Trade.Sell.Member = "GAMMA" })},
		{"no trade 3 stands with these terms", twice},
		{"no trade 13 stands", in(func(e *session.Busted) { e.Trade.Number += 10 })},
		{"order 5: lot: 0", without[session.Busted]},
		{"trading begins with orders open", without[session.Redated]},
		{"GAMMA is not paid", func(e session.Event) bool {
			p, is := e.(*session.Payment)
			return !is || p.Member != "GAMMA"
		}},
		{"ALPHA traded AMD, and has no obligation in it", func(e session.Event) bool {
			o, is := e.(*session.Obligation)
			return !is || o.Pays != session.Total{Lo: 800_000_00}
		}},
	} {
		if err := check(t, day, c.fault); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the check says: %v\nwant: %s", err, c.want)
		}
	}
}
