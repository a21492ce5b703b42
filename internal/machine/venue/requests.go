package venue

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

var readOnly = &session.Rejected{Reason: session.ReasonNotAllowed, Text: "a drop-copy trader can change nothing"}

// trade applies a trader's request, always in that trader's own name, and answers it.
func (v *Venue) trade(t *trader, request session.Command, terms *link.Terms) {
	switch r := request.(type) {
	case *session.Order:
		r.Member, r.Trader = t.member, t.Trader
		if refusal := v.request(t, r, r.ID, terms); refusal != nil {
			v.refuseOrder(t, r, terms.Side, refusal)
		}
	case *session.Cancel:
		r.Member, r.Trader = t.member, t.Trader
		if refusal := v.request(t, r, r.RequestID, terms); refusal != nil {
			v.refuseChange(t, codes.ToCancel, r.ID, r.RequestID, refusal)
		}
	case *session.Amend:
		r.Member, r.Trader = t.member, t.Trader
		if o, ok := v.exchange.Order(t.Trader, r.ID); ok && r.Unsupported == "" {
			r.Unsupported = unamendable(&o, terms)
		}
		if refusal := v.request(t, r, r.RequestID, terms); refusal != nil {
			v.refuseChange(t, codes.ToReplace, r.ID, r.RequestID, refusal)
		}
	case *session.CancelAll:
		r.Member, r.Trader, r.Disconnected = t.member, t.Trader, false
		v.massCancel(t, r, terms)
	case *session.Withdraw:
		r.Member = t.member
		v.withdraw(t, r, terms)
	}
}

func (t *trader) author() journal.Author {
	return journal.Author{Role: journal.Trader, Name: string(t.Trader)}
}

// request runs a command about one order, and reports its events unless it is refused.
func (v *Venue) request(t *trader, c session.Command, id session.OrderID, terms *link.Terms) *session.Rejected {
	if t.DropCopy {
		return readOnly
	}
	if terms.PossResend {
		if _, seen := v.exchange.Order(t.Trader, id); seen {
			return nil
		}
	}
	events := v.run(t.author(), c)
	refusal := refusalIn(events)
	if refusal == nil {
		v.announce(events)
	}
	return refusal
}

// unamendable names a term that an amendment restates wrongly. To ignore it would leave the trader believing
// that it had changed.
func unamendable(o *session.OrderState, terms *link.Terms) string {
	triggered := o.Stop != 0 && o.Status != session.StatusWaiting && terms.OrdType == codes.Limit
	switch {
	case terms.Symbol != "" && terms.Symbol != o.Instrument:
		return "changing the instrument"
	case terms.Side != 0 && terms.Side != codes.Side(o.Side):
		return "changing the side"
	case terms.OrdType != 0 && terms.OrdType != codes.OrdType(o.Stop) && !triggered:
		return "changing the order type"
	case terms.TimeInForce != 0 && terms.TimeInForce != codes.TimeInForce(o.TimeInForce):
		return "changing the time in force"
	case terms.Stop != 0 && terms.Stop != o.Stop:
		return "changing the stop price"
	case terms.Visible != 0 && terms.Visible != o.Visible:
		return "changing the visible quantity"
	}
	return ""
}

// explain adds a refusal: the standard's nearest code, and the rulebook's reason as text.
func explain(b *fix.Builder, tag fix.Tag, reasons codes.Reasons, refusal *session.Rejected) {
	b.Int(tag, reasons.Of(refusal.Reason))
	b.String(fix.Text, refusal.Error())
}

func (v *Venue) refuseOrder(t *trader, o *session.Order, side byte, refusal *session.Rejected) {
	v.reports++
	b := v.beginNoOrder(t, codes.ExecRejected, v.reports, o.Instrument, side)
	b.String(fix.ClOrdID, string(o.ID))
	b.String(fix.Account, o.Account)
	if o.Qty > 0 && o.Qty != money.HugeQty {
		b.Int(fix.OrderQty, int64(o.Qty))
	}
	if o.Price > 0 {
		price(b, fix.Price, o.Price)
	}
	explain(b, fix.OrdRejReason, codes.OrdRejReason, refusal)
	v.end(t)
}

func (v *Venue) refuseChange(t *trader, responseTo byte, id, requestID session.OrderID, refusal *session.Rejected) {
	b := v.begin(t, fix.OrderCancelReject)
	if o, ok := v.exchange.Order(t.Trader, id); ok {
		b.Uint(fix.OrderID, uint64(o.Number))
		b.Char(fix.OrdStatus, codes.OrdStatus(&o))
	} else {
		b.String(fix.OrderID, noOrder)
		b.Char(fix.OrdStatus, codes.StatusRejected)
	}
	b.String(fix.ClOrdID, string(requestID))
	b.String(fix.OrigClOrdID, string(id))
	b.Time(fix.TransactTime, int64(v.now))
	b.Char(fix.CxlRejResponseTo, responseTo)
	explain(b, fix.CxlRejReason, codes.CxlRejReason, refusal)
	v.end(t)
}

// massCancel answers after the orders' own reports, so that the answer marks their end.
func (v *Venue) massCancel(t *trader, c *session.CancelAll, terms *link.Terms) {
	var events []session.Event
	var refusal *session.Rejected
	switch bySymbol := terms.Scope == codes.OneInstrument; {
	case t.DropCopy:
		refusal = readOnly
	case bySymbol && c.Instrument == "" || !bySymbol && terms.Scope != codes.AllOrders:
		refusal = &session.Rejected{
			Reason: session.ReasonNotAllowed, Text: "a mass cancel is of type 1, with a symbol, or of type 7",
		}
	default:
		events = v.run(t.author(), c)
		refusal = refusalIn(events)
		v.announce(events)
	}
	v.reports++
	b := v.begin(t, fix.OrderMassCancelReport)
	b.String(fix.ClOrdID, terms.ID)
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
	}
	v.end(t)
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

func (v *Venue) withdraw(t *trader, c *session.Withdraw, terms *link.Terms) {
	var events []session.Event
	var refusal *session.Rejected
	switch {
	case t.DropCopy:
		refusal = readOnly
	case t.withdrawals[terms.ID] && terms.PossResend:
		return
	case t.withdrawals[terms.ID]:
		refusal = &session.Rejected{
			Reason: session.ReasonDuplicateID, Text: "a withdrawal with this id has already been paid today",
		}
	default:
		events = v.run(t.author(), c)
		refusal = refusalIn(events)
	}
	v.reports++
	b := v.begin(t, fix.CollateralResponse)
	b.Uint(fix.CollRespID, v.reports)
	b.String(fix.CollAsgnID, terms.ID)
	b.Char(fix.CollAsgnReason, codes.MarginExcess)
	b.Char(fix.CollAsgnTransType, codes.CollateralRelease)
	b.Time(fix.TransactTime, int64(v.now))
	b.String(fix.Currency, string(c.Currency))
	if refusal != nil {
		b.Char(fix.CollAsgnRespType, codes.CollateralRejected)
		explain(b, fix.CollAsgnRejectReason, codes.CollAsgnRejectReason, refusal)
	} else if p, ok := events[0].(*session.Payment); ok {
		b.Char(fix.CollAsgnRespType, codes.CollateralAccepted)
		amount(b, fix.Quantity, p.Amount, p.Currency)
		b.String(fix.Text, "payment "+string(p.Reference))
		addTo(&t.withdrawals, strings.Clone(terms.ID))
	}
	v.end(t)
	v.announce(events)
}
