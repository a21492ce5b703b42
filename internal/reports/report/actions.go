package report

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

var actionsLayout = layout{
	name: "actions", title: "Actions", columns: "time role by command outcome reason text approved_by",
	printed: "time role by approved_by command outcome reason",
	added:   map[string]edition.Edition{"approved_by": edition.Second},
}

func (d *day) action(r *journal.Record) {
	Actions(r, func(line, outcome string, refusal session.Rejected) {
		d.actions.add(d.when, word(r.By.Role.String()), text(r.By.Name), text(line), word(outcome),
			text(refusal.Reason), text(refusal.Text), text(r.By.Approver))
	})
}

// Actions lists a record's command, unless it changes nothing or is a trader's request about an order.
func Actions(r *journal.Record, add func(line, outcome string, refusal session.Rejected)) {
	switch r.Command.(type) {
	case *session.Order, *session.Amend, *session.Cancel:
		if r.By.Role == journal.Trader {
			return
		}
	}
	if catalog.Commands.Of(r.Command).Unlisted {
		return
	}
	outcome, refusal := "done", session.Rejected{}
	for _, event := range r.Events {
		if e, ok := event.(*session.Rejected); ok {
			outcome, refusal = "rejected", *e
		}
	}
	if note, ok := r.Command.(*session.NoteApproval); ok {
		outcome, refusal.Text = note.Step.State.String(), note.Step.Why
	}
	list := func(c session.Command) { add(script.Format(c), outcome, refusal) }
	list(r.Command)
	// No other table says which prices an import set, or who marked a payment.
	if all, ok := r.Command.(*session.Together); ok && outcome == "done" {
		for i := range all.Payments {
			list(&all.Payments[i])
		}
		for i := range all.Bands {
			list(&all.Bands[i])
		}
	}
}
