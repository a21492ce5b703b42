package daybook

import (
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// An Action is a row of a day's actions.csv.
type Action struct {
	Number     int            `json:"number" doc:"its place among the day's actions, from 1"`
	Time       time.Time      `json:"time"`
	Role       string         `json:"role"`
	By         string         `json:"by"`
	Command    string         `json:"command" doc:"as a script's line"`
	Outcome    string         `json:"outcome" doc:"done, rejected, or a step of an approval"`
	Reason     session.Reason `json:"reason,omitempty"`
	Text       string         `json:"text,omitempty"`
	ApprovedBy string         `json:"approved_by,omitempty"`
}

func (d *Day) addActions(r *journal.Record) {
	report.Actions(r, func(line, outcome string, refusal session.Rejected) {
		d.actions = append(d.actions, Action{
			len(d.actions) + 1, timeOf(r.At), r.By.Role.String(), journal.Clone(r.By.Name), journal.Clone(line), outcome,
			journal.Clone(refusal.Reason), journal.Clone(refusal.Text), journal.Clone(r.By.Approver),
		})
	})
}

// Actions returns the day's, oldest first. The caller must not change them.
func (d *Day) Actions() []Action {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return slices.Clip(d.actions)
}

func timeOf(t session.Time) time.Time { return time.UnixMicro(int64(t)).UTC() }
