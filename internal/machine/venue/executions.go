package venue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/records/link"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

func price(b *fix.Builder, tag fix.Tag, p session.Price) {
	b.Decimal(tag, int64(p), money.PriceScale, 2)
}

func amount(b *fix.Builder, tag fix.Tag, a session.Amount, c session.Currency) {
	b.Decimal(tag, int64(a), c.Decimals(), c.Decimals())
}

// An execution is what an execution report says, besides the state of its order.
type execution struct {
	kind       byte
	previousID session.OrderID
	trade      *session.Trade
	cancels    uint64 // the ExecID of the fill that a bust cancels
	because    byte   // why it is restated
	text       string
}

// announce tells traders of the events that concern them.
func (v *Venue) announce(events []session.Event) {
	for i, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			v.report(&e.Order, execution{kind: codes.ExecNew})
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
			v.report(&e.Order, execution{kind: codes.ExecReplaced, previousID: e.PreviousID})
		case *session.Repriced:
			text := "spread: the stop's limit of " + e.OldPrice.String() + " was brought within the spread guard"
			v.report(&e.Order, execution{kind: codes.ExecRestated, because: codes.Repricing, text: text})
		case *session.Activated:
			v.report(&e.Order, execution{kind: codes.ExecRestated, because: codes.MarketOption, text: "the stop was triggered"})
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
	v.report(&e.Order, execution{kind: codes.OrdStatus(&e.Order), previousID: e.PreviousID, text: text})
	if e.Order.To != "" {
		v.tellAddressee(&e.Order, "Addressed order cancelled")
	}
}

// report sends an execution report to an order's trader, and to its member's drop-copy traders.
// A close-out is no trader's own doing, so they all hear of it.
func (v *Venue) report(o *session.OrderState, e execution) {
	echo := v.echoes[o.Number]
	v.send(o, e, &echo)
	if !o.Status.Open() {
		v.retireEcho(o)
	}
}

func (v *Venue) send(o *session.OrderState, e execution, echo *link.Echo) {
	v.reports++
	for _, t := range v.byMember[o.Member] {
		if t.DropCopy || t.Trader == o.Trader || o.CloseOut && !t.barred {
			for l := range t.hearing {
				e.add(v.beginReport(l, e.kind, v.reports, o, echo), o)
				v.end(l)
			}
		}
	}
}

func (e *execution) add(b *fix.Builder, o *session.OrderState) {
	if e.previousID != o.LatestID {
		b.String(fix.OrigClOrdID, string(e.previousID))
	}
	switch e.kind {
	case codes.ExecRestated:
		b.Char(fix.ExecRestatementReason, e.because)
	case codes.ExecTradeCancel:
		b.Uint(fix.ExecRefID, e.cancels)
	}
	if t := e.trade; t != nil {
		b.Int(fix.LastQty, int64(t.Qty))
		price(b, fix.LastPx, t.Price)
		b.Uint(fix.SecondaryExecID, uint64(t.Number))
		amount(b, fix.GrossTradeAmt, t.Amount, money.AMD)
		amount(b, fix.Commission, t.Fee, money.AMD)
		b.Char(fix.CommType, codes.AbsoluteCommission)
		b.String(fix.CommCurrency, string(money.AMD))
		liquidity := byte(codes.AddedLiquidity)
		if t.Incoming == o.Side {
			liquidity = codes.RemovedLiquidity
		}
		b.Char(fix.LastLiquidityInd, liquidity)
	}
	b.String(fix.Text, e.text)
}

// beginState starts an answer that gives the state of an order which the request has left as it was.
func (v *Venue) beginState(l *line, kind byte, execID uint64, o *session.OrderState) *fix.Builder {
	echo := v.echoes[o.Number]
	echo.Routing = cmp.Or(v.echo.Routing, echo.Routing)
	return v.beginReport(l, kind, execID, o, &echo)
}

// beginReport starts an execution report with the state of an order.
func (v *Venue) beginReport(l *line, kind byte, execID uint64, o *session.OrderState, echo *link.Echo) *fix.Builder {
	b := v.begin(l, fix.ExecutionReport)
	b.Text(echo.Routing)
	b.Uint(fix.OrderID, uint64(o.Number))
	b.String(fix.ClOrdID, string(o.LatestID))
	b.String(fix.SecondaryClOrdID, echo.Reference)
	group := parties.Group{Contra: o.To, Own: echo.Parties}
	if l.Trader != o.Trader {
		group.Trader = o.Trader
	}
	if group.Own == "" {
		group.Add(b)
	} else {
		v.parties = group
	}
	if group.Trader != "" {
		b.Bool(fix.CopyMsgIndicator, true)
	}
	b.Uint(fix.ExecID, execID)
	b.Char(fix.ExecType, kind)
	b.Char(fix.OrdStatus, codes.OrdStatus(o))
	b.String(fix.Account, o.Account)
	b.String(fix.Symbol, string(o.Instrument))
	b.Char(fix.Side, codes.Side(o.Side))
	b.Int(fix.OrderQty, int64(o.Qty))
	price(b, fix.Price, o.Price)
	// The exchange forgets these of a finished order, so a later status or bust leaves them out.
	if kind != codes.ExecStatus && kind != codes.ExecRejected && kind != codes.ExecTradeCancel || o.Status.Open() {
		b.Char(fix.OrdType, codes.OrdType(o.Stop))
		b.Char(fix.TimeInForce, codes.TimeInForce(o.TimeInForce))
	}
	if o.Stop != 0 {
		price(b, fix.StopPx, o.Stop)
	}
	if o.Visible != 0 {
		b.Int(fix.MaxFloor, int64(o.Visible))
	}
	if v.has(edition.BookingTags) {
		b.String(fix.Currency, string(o.Instrument.Currency()))
		b.Int(fix.TradeDate, int64(v.exchange.Date()))
		b.Int(fix.SettlDate, int64(v.exchange.Date()))
	}
	if o.Stop != 0 && o.Status.Open() && v.has(edition.OrderStates) {
		b.Bool(fix.WorkingIndicator, o.Status != session.StatusWaiting)
	}
	b.Int(fix.LeavesQty, int64(o.Left()))
	b.Int(fix.CumQty, int64(o.Filled))
	price(b, fix.AvgPx, o.AvgPrice)
	b.Time(fix.TransactTime, int64(v.now))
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
