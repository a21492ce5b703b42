package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// The standard gives a status report the ExecID zero, as nothing was executed.
const statusExecID = 0

// sees reports whether t may ask about the orders of another trader of its member.
func (t *trader) sees(other session.TraderID) bool { return t.DropCopy || other == t.Trader }

func (v *Venue) orderStatus(t *trader, terms *link.Terms) {
	for _, colleague := range v.byMember[t.member] {
		if o, ok := v.exchange.Order(colleague.Trader, terms.Order); ok && t.sees(o.Trader) {
			v.beginReport(t, codes.ExecStatus, statusExecID, &o).String(fix.OrdStatusReqID, terms.ID)
			v.end(t)
			return
		}
	}
	b := v.beginNoOrder(t, codes.ExecStatus, statusExecID, terms.Symbol, terms.Side)
	b.String(fix.ClOrdID, string(terms.Order))
	b.String(fix.OrdStatusReqID, terms.ID)
	explain(b, fix.OrdRejReason, codes.OrdRejReason, &session.Rejected{
		Reason: session.ReasonUnknownOrder, Text: fmt.Sprintf(`%s has no order "%s" today`, t.Trader, terms.Order),
	})
	v.end(t)
}

func (v *Venue) massStatus(t *trader, terms *link.Terms) {
	var open []session.OrderState
	for o := range v.exchange.OpenOrders(t.member) {
		if t.sees(o.Trader) && (terms.Symbol == "" || terms.Symbol == o.Instrument) &&
			(terms.Side == 0 || terms.Side == codes.Side(o.Side)) {
			open = append(open, o)
		}
	}
	for i := range open {
		b := v.beginReport(t, codes.ExecStatus, statusExecID, &open[i])
		b.String(fix.MassStatusReqID, terms.ID)
		addPlace(b, i+1, len(open))
		v.end(t)
	}
	if len(open) == 0 {
		b := v.beginNoOrder(t, codes.ExecStatus, statusExecID, terms.Symbol, terms.Side)
		b.String(fix.MassStatusReqID, terms.ID)
		addPlace(b, 0, 0)
		b.String(fix.Text, "no open orders")
		v.end(t)
	}
}

// addPlace says how many reports answer a request, and whether the nth is the last.
func addPlace(b *fix.Builder, n, of int) {
	b.Int(fix.TotNumReports, int64(of))
	b.Bool(fix.LastRptRequested, n == of)
}

func (v *Venue) balances(t *trader, inquiryID string) {
	balances := v.exchange.Balances(t.member)
	for i, balance := range balances {
		v.reports++
		b := v.begin(t, fix.CollateralReport)
		b.Uint(fix.CollRptID, v.reports)
		b.String(fix.CollInquiryID, inquiryID)
		b.Char(fix.CollStatus, codes.CollateralAssigned)
		addPlace(b, i+1, len(balances))
		b.String(fix.Currency, string(balance.Currency))
		amount(b, fix.MarginExcess, balance.Free, balance.Currency)
		amount(b, fix.TotalNetValue, balance.Free+balance.Held, balance.Currency)
		v.end(t)
	}
}

func (v *Venue) securityList(t *trader, terms *link.Terms) {
	refdata.SecurityList(v.begin(t, fix.SecurityList), v.exchange, terms.ID, terms.Symbol)
	v.end(t)
}

func (v *Venue) sessionStatus(t *trader, requestID string) {
	refdata.SessionStatus(v.begin(t, fix.TradingSessionStatus), v.exchange, requestID)
	v.end(t)
}
