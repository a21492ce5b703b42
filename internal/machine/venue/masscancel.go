package venue

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// keptMassCancels bounds the answers that are kept for one trader.
const keptMassCancels = 10_000

// massCancel answers after the orders' own reports, so that the answer marks their end.
func (v *Venue) massCancel(l *line, c *session.CancelAll, terms *link.Terms, refusal *session.Rejected) {
	var events []session.Event
	first, seen := l.massCancels[terms.ID]
	switch bySymbol := terms.Scope == codes.OneInstrument; {
	case seen && terms.PossResend:
		v.repeat(l, fix.OrderMassCancelReport, first)
		return
	case refusal != nil:
	case seen:
		refusal = &session.Rejected{
			Reason: session.ReasonDuplicateID, Text: "a mass cancel with this id has already been carried out today",
		}
	case bySymbol && c.Instrument == "" || !bySymbol && terms.Scope != codes.AllOrders:
		refusal = &session.Rejected{
			Reason: session.ReasonNotAllowed, Text: "a mass cancel is of type 1, with a symbol, or of type 7",
		}
	default:
		events = v.run(l.author(), c)
		refusal = refusalIn(events)
		v.announce(events)
	}
	v.reports++
	b := v.reply(l, fix.OrderMassCancelReport)
	body := len(b.Bytes())
	b.String(fix.ClOrdID, terms.ID)
	b.String(fix.SecondaryClOrdID, v.echo.Reference)
	b.Uint(fix.OrderID, v.reports)
	b.Char(fix.MassCancelRequestType, terms.Scope)
	b.String(fix.Symbol, string(c.Instrument))
	b.Time(fix.TransactTime, int64(v.now))
	if refusal != nil {
		b.Char(fix.MassCancelResponse, codes.MassCancelRefused)
		explain(b, fix.MassCancelRejectReason, codes.MassCancelRejectReason, refusal)
	} else {
		b.Char(fix.MassCancelResponse, terms.Scope)
		b.Int(fix.TotalAffectedOrders, requestedCancels(events))
		v.keepMassCancel(l.trader, terms.ID, b.View(body))
	}
	v.end(l)
}

func (v *Venue) keepMassCancel(t *trader, id, answer string) {
	if !v.has(edition.OrderStates) {
		return
	}
	if len(t.massCancels) == keptMassCancels {
		t.massCancels = nil
		for i := range t.lines {
			v.cutOff(&t.lines[i], 0) // A repeat of one that is forgotten is stale.
		}
	}
	t.massCancels.keep(id, answer)
}

// requestedCancels leaves out the margin alerts and close-outs that can follow any command.
func requestedCancels(events []session.Event) (n int64) {
	for _, event := range events {
		if e, ok := event.(*session.Cancelled); ok && e.Reason == session.ReasonRequested {
			n++
		}
	}
	return n
}
