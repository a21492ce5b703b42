package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// The standard gives a status report the ExecID zero, as nothing was executed.
const statusExecID = 0

// sees reports whether t may ask about the orders of another trader of its member.
func (t *trader) sees(other session.TraderID) bool { return t.DropCopy || other == t.Trader }

// orderSeenBy returns the order of today that a trader means by an id.
func (s *state) orderSeenBy(t *trader, id session.OrderID) (session.OrderState, bool) {
	for _, colleague := range s.byMember[t.member] {
		if o, ok := s.exchange.Order(colleague.Trader, id); ok && t.sees(o.Trader) {
			return o, true
		}
	}
	return session.OrderState{}, false
}

func (v *Venue) orderStatus(l *line, c *link.Command) {
	terms := &c.Terms
	if o, ok := v.orderSeenBy(l.trader, terms.Order); ok {
		v.beginState(l, codes.ExecStatus, statusExecID, &o).String(fix.OrdStatusReqID, terms.ID)
		v.end(l)
		return
	}
	if len(c.Fields) > 0 {
		b := v.reply(l, fix.ExecutionReport)
		b.String(fix.OrdStatusReqID, terms.ID)
		b.Raw(c.Fields)
		v.end(l)
		return
	}
	b := v.beginNoOrder(l, codes.ExecStatus, statusExecID, terms.Symbol, terms.Side)
	b.String(fix.ClOrdID, string(terms.Order))
	b.String(fix.OrdStatusReqID, terms.ID)
	explain(b, fix.OrdRejReason, codes.OrdRejReason, &session.Rejected{
		Reason: session.ReasonUnknownOrder, Text: fmt.Sprintf(`%s has no order "%s" today`, l.Trader, terms.Order),
	})
	v.end(l)
}

func (v *Venue) massStatus(l *line, terms *link.Terms) {
	var open []session.OrderState
	for o := range v.exchange.OpenOrders(l.member) {
		if l.sees(o.Trader) && (terms.Symbol == "" || terms.Symbol == o.Instrument) &&
			(terms.Side == 0 || terms.Side == codes.Side(o.Side)) {
			open = append(open, o)
		}
	}
	for i := range open {
		b := v.beginState(l, codes.ExecStatus, statusExecID, &open[i])
		b.String(fix.MassStatusReqID, terms.ID)
		addPlace(b, i+1, len(open))
		v.end(l)
	}
	if len(open) == 0 {
		b := v.beginNoOrder(l, codes.ExecStatus, statusExecID, terms.Symbol, terms.Side)
		b.String(fix.MassStatusReqID, terms.ID)
		addPlace(b, 0, 0)
		b.String(fix.Text, "no open orders")
		v.end(l)
	}
}

// addPlace says how many reports answer a request, and whether the nth is the last.
func addPlace(b *fix.Builder, n, of int) {
	b.Int(fix.TotNumReports, int64(of))
	b.Bool(fix.LastRptRequested, n == of)
}

func (v *Venue) balances(l *line, inquiryID string) {
	balances := v.exchange.Balances(l.member)
	for i, balance := range balances {
		v.reports++
		b := v.reply(l, fix.CollateralReport)
		b.Uint(fix.CollRptID, v.reports)
		b.String(fix.CollInquiryID, inquiryID)
		b.Char(fix.CollStatus, codes.CollateralAssigned)
		addPlace(b, i+1, len(balances))
		b.String(fix.Currency, string(balance.Currency))
		execution.Amount(b, fix.MarginExcess, balance.Free, balance.Currency)
		execution.Amount(b, fix.TotalNetValue, balance.Free+balance.Held, balance.Currency)
		v.end(l)
	}
}

func (v *Venue) securityList(l *line, terms *link.Terms) {
	refdata.SecurityList(v.reply(l, fix.SecurityList), v.exchange, terms.ID, terms.Symbol)
	v.end(l)
}

func (v *Venue) sessionStatus(l *line, requestID string) {
	refdata.SessionStatus(v.reply(l, fix.TradingSessionStatus), v.exchange, requestID)
	v.end(l)
}

func (v *Venue) instrumentStatus(l *line, terms *link.Terms) {
	refdata.InstrumentStatus(v.reply(l, fix.SecurityStatus), v.exchange, terms.ID, terms.Symbol)
	v.end(l)
}
