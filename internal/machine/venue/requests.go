package venue

import (
	"cmp"

	"github.com/luma-fx/luma/internal/core/edition"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

var readOnly = &session.Rejected{Reason: session.ReasonNotAllowed, Text: "a drop-copy trader can change nothing"}

// trade applies a trader's request, always in that trader's own name, and answers it.
func (v *Venue) trade(l *line, c *link.Command) {
	var barrier *session.Rejected // keeps it from the exchange
	switch {
	case l.DropCopy:
		barrier = readOnly
	case v.overtaken(l, c):
		barrier = overtaken
	case !l.cutoff.admits(v.now, c.Timing):
		barrier = stale
	}
	switch r := c.Request.(type) {
	case *session.Order:
		r.Member, r.Trader, r.Unsupported = l.member, l.Trader, cmp.Or(r.Unsupported, v.untrue(&c.Claims))
		if refusal := v.request(l, c, r.ID, barrier); refusal != nil {
			v.refuseOrder(l, r, c.Terms.Side, refusal)
		}
	case *session.Cancel:
		r.Member, r.Trader = l.member, l.Trader
		if refusal := v.request(l, c, r.RequestID, cmp.Or(barrier, v.checkCancel(r, c))); refusal != nil {
			v.refuseChange(l, codes.ToCancel, r.ID, r.RequestID, refusal)
		}
	case *session.Amend:
		r.Member, r.Trader = l.member, l.Trader
		v.completeAmendment(r, c)
		if refusal := v.request(l, c, r.RequestID, barrier); refusal != nil {
			v.refuseChange(l, codes.ToReplace, r.ID, r.RequestID, refusal)
		}
	case *session.CancelAll:
		r.Member, r.Trader, r.Disconnected = l.member, l.Trader, false
		v.massCancel(l, r, &c.Terms, cmp.Or(barrier, notOffered(v.untrue(&c.Claims))))
	case *session.Withdraw:
		r.Member = l.member
		v.withdraw(l, r, &c.Terms, cmp.Or(barrier, notOffered(v.untrue(&c.Claims))))
	}
}

func (t *trader) author() journal.Author {
	return journal.Author{Role: journal.Trader, Name: string(t.Trader)}
}

// request runs a command about one order, and reports its events unless it is refused.
func (v *Venue) request(l *line, c *link.Command, id session.OrderID, barrier *session.Rejected) *session.Rejected {
	if c.Terms.PossResend && !l.DropCopy {
		if o, seen := v.exchange.Order(l.Trader, id); seen {
			if v.has(edition.OrderStates) {
				o.LatestID = id
				v.beginState(l, codes.ExecStatus, statusExecID, &o)
				v.end(l)
			}
			return nil
		}
	}
	if barrier != nil {
		return barrier
	}
	events := v.run(l.author(), c.Request)
	refusal := refusalIn(events)
	if refusal == nil {
		v.keepEcho(l.trader, id)
		v.announce(events)
	}
	return refusal
}

// explain adds a refusal: the standard's nearest code, and the rulebook's reason as text.
func explain(b *fix.Builder, tag fix.Tag, reasons codes.Reasons, refusal *session.Rejected) {
	b.Int(tag, reasons.Of(refusal.Reason))
	b.String(fix.Text, refusal.Error())
}

func (v *Venue) refuseOrder(l *line, o *session.Order, side byte, refusal *session.Rejected) {
	v.reports++
	// An engine files this report under the id, so it must not say that the order which has that id was rejected.
	if holder, used := v.exchange.Order(l.Trader, o.ID); used && v.has(edition.OrderStates) {
		holder.LatestID = o.ID
		explain(v.beginState(l, codes.ExecRejected, v.reports, &holder), fix.OrdRejReason, codes.OrdRejReason, refusal)
		v.end(l)
		return
	}
	b := v.beginNoOrder(l, codes.ExecRejected, v.reports, o.Instrument, side)
	b.String(fix.ClOrdID, string(o.ID))
	b.String(fix.Account, o.Account)
	if o.Qty > 0 && o.Qty != money.HugeQty {
		b.Int(fix.OrderQty, int64(o.Qty))
	}
	if o.Price > 0 {
		execution.Price(b, fix.Price, o.Price)
	}
	explain(b, fix.OrdRejReason, codes.OrdRejReason, refusal)
	v.end(l)
}

func (v *Venue) refuseChange(l *line, responseTo byte, id, requestID session.OrderID, refusal *session.Rejected) {
	b := v.reply(l, fix.OrderCancelReject)
	if o, ok := v.exchange.Order(l.Trader, id); ok {
		b.Uint(fix.OrderID, uint64(o.Number))
		b.Char(fix.OrdStatus, codes.OrdStatus(&o))
	} else {
		b.String(fix.OrderID, codes.NoOrder)
		b.Char(fix.OrdStatus, codes.StatusRejected)
	}
	b.String(fix.ClOrdID, string(requestID))
	b.String(fix.SecondaryClOrdID, v.echo.Reference)
	b.String(fix.OrigClOrdID, string(id))
	b.Time(fix.TransactTime, int64(v.now))
	b.Char(fix.CxlRejResponseTo, responseTo)
	explain(b, fix.CxlRejReason, codes.CxlRejReason, refusal)
	v.end(l)
}
