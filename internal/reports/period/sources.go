package period

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A Source is a signed day from which a report was made.
type Source struct {
	Date     string          `json:"date"`
	Number   uint32          `json:"day"`
	Edition  edition.Edition `json:"edition"`
	UsedFor  string          `json:"used_for"` // "period", or what a day outside it told
	Journal  string          `json:"journal_sha256"`
	Previous string          `json:"previous_sha256"`

	date session.Date
}

func sourceOf(d *audit.SignedDay, usedFor string) Source {
	return Source{d.Date.String(), d.Day, d.Rules, usedFor, d.Journal, d.Previous, d.Date}
}

// told is what a day outside the period added to its report.
type told struct{ rates, payments, alerts bool }

func (t told) String() string {
	var uses []string
	for i, used := range [...]bool{t.rates, t.payments, t.alerts} {
		if used {
			uses = append(uses, [...]string{"rates", "payments", "alerts"}[i])
		}
	}
	return strings.Join(uses, " ")
}

func (r *Report) sourcesTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "days", Title: "The signed days that this was made from",
		Columns: "date day edition used_for journal_sha256 previous_sha256", Printed: "date day edition used_for journal_sha256",
		Captions: map[string]string{"journal_sha256": "SHA-256 of the journal"},
	})
	for _, s := range r.Sources {
		t.Add(report.Date(s.date), report.Serial(uint64(s.Number)), report.Serial(uint64(s.Edition)), report.Text(s.UsedFor),
			report.Text(s.Journal), report.Text(s.Previous))
	}
	return t
}
