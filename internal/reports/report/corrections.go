package report

import (
	"github.com/luma-fx/luma/session"
)

var correctionsLayout = layout{
	name: "corrections", title: "Corrections", columns: "time kind member what currency amount reason by approved_by",
}

// A correction is a row of that table. The row is in its member's statement too, so it must name no other member.
type correction struct {
	kind     string           // the event's name
	member   session.MemberID // none if it concerns the whole day
	what     string           // such as "trade 17"
	currency session.Currency // none if no money moves
	amount   session.Amount   // positive if the member gains it
	reason   string
}

func (d *day) correct(c correction) {
	var sum cell
	if c.currency != "" {
		sum = amount(c.amount, c.currency)
	}
	d.corrections.add(d.when, word(c.kind), text(c.member), text(c.what), text(c.currency), sum, text(c.reason),
		text(d.by.Name), text(d.by.Approver))
}
