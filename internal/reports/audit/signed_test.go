package audit

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func TestReadDaysGivesAuthenticJournalsInOrder(t *testing.T) {
	days := signedRun(t, reporttest.Journals(t, reporttest.Script)...)
	var seen []string
	read := func(dirs ...string) error {
		return ReadDays(t.Context(), dirs, publicKey, nil, func(d *SignedDay, x *session.Exchange) func(*journal.Record) error {
			return func(r *journal.Record) error {
				if _, settled := r.Settled(); settled {
					seen = append(seen, fmt.Sprintf("%d: %d after %d", d.Day, d.Date, x.Date()))
				}
				return nil
			}
		})
	}
	assert.OK(t, read(days[2], days[0], days[1]))
	assert.Equal(t, "the days", strings.Join(seen, ", "), "1: 20261221 after 0, 2: 20261222 after 20261221, 3: 20261223 after 20261222")

	wantDifference(t, read(days[0], days[2]), "a day is missing between 2026-12-21")
	for _, name := range []string{report.JournalName, "trades.csv", report.ManifestName} {
		c := copyOf(t, days[0])
		c.write(name, append(c.read(name), ' '))
		wantDifference(t, read(c.dir), "was altered")
	}
	assert.Equal(t, "days that were read", len(seen), 3)
}
