package venue

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// withdraw answers a CollateralAssignment. An id is paid once a day.
func (v *Venue) withdraw(l *line, c *session.Withdraw, terms *link.Terms, refusal *session.Rejected) {
	var events []session.Event
	switch first, paid := l.withdrawals[terms.ID]; {
	case paid && terms.PossResend && !l.DropCopy && (first != "" || !v.has(edition.OrderStates)): // A deal has no answer to repeat.
		if v.has(edition.OrderStates) {
			v.repeat(l, fix.CollateralResponse, first)
		}
		return
	case paid && !l.DropCopy: // Of a stale one too, this says more.
		refusal = paidToday
	case refusal == nil && terms.PossResend && l.mayHaveBeenPaid(terms.ID): // whatever its TransactTime says
		refusal = paidBefore
	case refusal == nil:
		events = v.run(l.author(), c)
		refusal = refusalIn(events)
	}
	v.reports++
	b := v.reply(l, fix.CollateralResponse)
	body := len(b.Bytes())
	b.Uint(fix.CollRespID, v.reports)
	b.String(fix.CollAsgnID, terms.ID)
	b.Char(fix.CollAsgnReason, codes.MarginExcess)
	b.Char(fix.CollAsgnTransType, codes.CollateralRelease)
	b.Time(fix.TransactTime, int64(v.now))
	b.String(fix.SecondaryClOrdID, v.echo.Reference)
	v.parties.Own = v.echo.Parties
	b.String(fix.Currency, string(c.Currency))
	if refusal != nil {
		b.Char(fix.CollAsgnRespType, codes.CollateralRejected)
		explain(b, fix.CollAsgnRejectReason, codes.CollAsgnRejectReason, refusal)
	} else if p, ok := events[0].(*session.Payment); ok {
		b.Char(fix.CollAsgnRespType, codes.CollateralAccepted)
		execution.Amount(b, fix.Quantity, p.Amount, p.Currency)
		b.String(fix.Text, "payment "+string(p.Reference))
		l.withdrawals.keep(terms.ID, b.View(body))
	}
	v.end(l)
	v.announce(events)
}

var paidToday = &session.Rejected{Reason: session.ReasonDuplicateID, Text: "a withdrawal with this id has already been paid today"}

var paidBefore = &session.Rejected{
	Reason: codes.Stale,
	Text:   "a withdrawal with this id may have been paid on an earlier day; look for it in the day's statement",
}

// anyID stands for the withdrawals of a day of edition 1, which kept no ids. No request has an empty one.
const anyID = ""

// mayHaveBeenPaid reports whether one of the last settled days may have paid a withdrawal with an id.
func (t *trader) mayHaveBeenPaid(id string) bool {
	return slices.ContainsFunc(t.paidBefore[:], func(day answers) bool {
		_, paid := day[id]
		_, unknown := day[anyID]
		return paid || unknown
	})
}

// doubtEarlierWithdrawals comes with the upgrade from edition 1.
func (v *Venue) doubtEarlierWithdrawals() {
	for _, t := range v.traders {
		for day := range min(v.journal.day-1, resendDays) {
			t.paidBefore[day].keep(anyID, "")
		}
	}
}
