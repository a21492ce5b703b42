package report

import (
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

func TestActionsListTheStepsOfAnImport(t *testing.T) {
	day := reporttest.Edited(t, reporttest.Journals(t, reporttest.Script)[0], nil, func(r *journal.Record) {
		if _, ok := r.Command.(*session.Open); ok {
			r.Command = &session.Together{
				Payments: []session.MarkPayment{{Reference: "P20261218-000001", State: settlement.Confirmed}},
				Bands:    []session.SetBand{{Instrument: "USD/AMD", Reference: 387_5000}},
			}
		}
	})
	write(t, day).has("actions.csv", "by command", "operator|import payments=1 prices=1",
		"operator|confirm payment=P20261218-000001", "operator|band instrument=USD/AMD reference=387.50")
}
