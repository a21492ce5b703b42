package venue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/session"
)

// announce tells traders of the events that concern them.
func (v *Venue) announce(events []session.Event) {
	for i, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			v.report(&execution.Report{Order: &e.Order, Kind: codes.ExecNew})
			if e.Order.To != "" && !slices.ContainsFunc(events, fills(&e.Order)) {
				v.tellAddressee(&e.Order, "Addressed order")
			}
		case *session.Trade:
			v.reportTrade(e)
		case *session.Busted:
			v.reportBust(e)
		case *session.Cancelled:
			v.reportCancel(e)
		case *session.Amended:
			v.report(&execution.Report{Order: &e.Order, Kind: codes.ExecReplaced, PreviousID: e.PreviousID})
		case *session.Repriced:
			text := "spread: the stop's limit of " + e.OldPrice.String() + " was brought within the spread guard"
			v.report(&execution.Report{Order: &e.Order, Kind: codes.ExecRestated, Because: codes.Repricing, Text: text})
		case *session.Activated:
			v.report(&execution.Report{Order: &e.Order, Kind: codes.ExecRestated, Because: codes.MarketOption, Text: "the stop was triggered"})
		case *session.PhaseChanged:
			v.broadcastPhase()
		case *session.InstrumentChanged, *session.MarketChanged:
			v.broadcast(e)
		case *session.MarginAlert:
			v.alert(&e.Alert)
		case *session.CloseOutUnfunded:
			v.warnOfShortfall(&e.Shortfall)
		case *session.DealingGroupSet, *session.AccountSet, *session.AccountEntry, *session.AccountOrder, *session.AccountLevels:
			v.keepAccountEvent(i, e)
		case *session.AccountAlert:
			v.keepAccountEvent(i, e)
			if e.Kind == dealing.Uncovered {
				v.warnOfNoCover(&e.Alert, events[:i])
			}
		}
	}
}

// fills returns a test of whether an event is a trade of the order.
func fills(o *session.OrderState) func(session.Event) bool {
	return func(event session.Event) bool {
		t, ok := event.(*session.Trade)
		return ok && (t.Buy.Number == o.Number || t.Sell.Number == o.Number)
	}
}

func (v *Venue) reportCancel(e *session.Cancelled) {
	text := string(e.Reason)
	if e.Text != "" {
		text = fmt.Sprintf("%s: %s", e.Reason, e.Text)
	}
	v.report(&execution.Report{Order: &e.Order, Kind: codes.OrdStatus(&e.Order), PreviousID: e.PreviousID, Text: text})
	if e.Order.To != "" {
		v.tellAddressee(&e.Order, "Addressed order cancelled")
	}
}

// report sends an execution report to an order's trader, and to its member's drop-copy traders.
// A close-out is no trader's own doing, so they all hear of it.
func (v *Venue) report(r *execution.Report) {
	echo, echoes := v.echoes[r.Order.Number]
	r.Echo = echo
	v.send(r)
	if echoes && !r.Order.Status.Open() {
		v.retireEcho(r.Order, &echo)
	}
}

func (v *Venue) send(r *execution.Report) {
	v.reports++
	r.ID = v.reports
	for _, t := range v.byMember[r.Order.Member] {
		if r.Copy = t.Trader != r.Order.Trader; t.DropCopy || !r.Copy || r.Order.CloseOut && !t.barred {
			for l := range t.hearing {
				v.addReport(l, r)
			}
		}
	}
}

func (v *Venue) moment() execution.Moment {
	return execution.Moment{Time: v.now, Date: v.exchange.Date(), Edition: v.exchange.Edition()}
}

// beginState starts an answer that gives the state of an order which the request has left as it was.
func (v *Venue) beginState(l *line, kind byte, execID uint64, o *session.OrderState) *fix.Builder {
	r := execution.Report{Kind: kind, ID: execID, Order: o, Echo: v.echoes[o.Number], Copy: l.Trader != o.Trader}
	r.Echo.Routing = cmp.Or(v.echo.Routing, r.Echo.Routing)
	b := v.begin(l, fix.ExecutionReport)
	v.parties = r.AddState(b, new(v.moment()))
	return b
}

// beginNoOrder starts an execution report about an order that does not exist.
func (v *Venue) beginNoOrder(l *line, kind byte, execID uint64, symbol session.Symbol, side byte) *fix.Builder {
	b := v.reply(l, fix.ExecutionReport)
	b.String(fix.OrderID, codes.NoOrder)
	b.String(fix.SecondaryClOrdID, v.echo.Reference)
	v.parties.Own = v.echo.Parties
	b.Uint(fix.ExecID, execID)
	b.Char(fix.ExecType, kind)
	b.Char(fix.OrdStatus, codes.StatusRejected)
	b.String(fix.Symbol, cmp.Or(string(symbol), codes.NotApplicable))
	b.Char(fix.Side, cmp.Or(side, codes.SideUndisclosed))
	b.Int(fix.LeavesQty, 0)
	b.Int(fix.CumQty, 0)
	b.Int(fix.AvgPx, 0)
	b.Time(fix.TransactTime, int64(v.now))
	return b
}
