// Package execution renders execution reports, and has the brief form in which they wait for that.
//
// Every replica must be able to send a report again, but only the trader's own node sends it, and hardly any is resent.
// So the replicas note each in a quarter of the bytes, and whoever sends it renders it. What a brief renders as must
// never change, since a later release may resend it: a new field depends on the edition in its [Moment].
package execution

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A Moment is what the reports of one batch usually share.
type Moment struct {
	Time    session.Time
	Date    session.Date
	Edition edition.Edition
}

// A Report is what an execution report says about an order that exists.
type Report struct {
	Kind  byte // ExecType
	ID    uint64
	Order *session.OrderState
	Echo  link.Echo
	Copy  bool // The order is another trader's.

	PreviousID session.OrderID
	Trade      *session.Trade
	Cancels    uint64 // the ExecID of the fill that a bust cancels
	Because    byte   // why it is restated
	Text       string
}

// Price adds a price as reports spell it.
func Price(b *fix.Builder, tag fix.Tag, p session.Price) {
	b.Decimal(tag, int64(p), money.PriceScale, 2)
}

// Amount adds an amount with its currency's decimals.
func Amount(b *fix.Builder, tag fix.Tag, a session.Amount, c session.Currency) {
	decimals := c.Decimals()
	b.Decimal(tag, int64(a), decimals, decimals)
}

// Add adds all of the report to a message that has its header.
func (r *Report) Add(b *fix.Builder, at *Moment) {
	last := r.AddState(b, at)
	r.addEvent(b)
	last.Add(b)
}

// AddState adds the state of the order. It returns the parties, if they must end the message.
func (r *Report) AddState(b *fix.Builder, at *Moment) (last parties.Group) {
	o := r.Order
	b.Text(r.Echo.Routing)
	b.Uint(fix.OrderID, uint64(o.Number))
	b.String(fix.ClOrdID, string(o.LatestID))
	b.String(fix.SecondaryClOrdID, r.Echo.Reference)
	group := parties.Group{Contra: o.To, Own: r.Echo.Parties}
	if r.Copy {
		group.Trader = o.Trader
	}
	if group.Own == "" {
		group.Add(b)
	} else {
		last = group
	}
	if r.Copy {
		b.Bool(fix.CopyMsgIndicator, true)
	}
	b.Uint(fix.ExecID, r.ID)
	b.Char(fix.ExecType, r.Kind)
	b.Char(fix.OrdStatus, codes.OrdStatus(o))
	b.String(fix.Account, o.Account)
	r.addTerms(b)
	if edition.BookingTags.In(at.Edition) {
		b.String(fix.Currency, string(o.Instrument.Currency()))
		b.Int(fix.TradeDate, int64(at.Date))
		b.Int(fix.SettlDate, int64(at.Date))
	}
	if o.Stop != 0 && o.Status.Open() && edition.OrderStates.In(at.Edition) {
		b.Bool(fix.WorkingIndicator, o.Status != session.StatusWaiting)
	}
	b.Int(fix.LeavesQty, int64(o.Left()))
	b.Int(fix.CumQty, int64(o.Filled))
	Price(b, fix.AvgPx, o.AvgPrice)
	b.Time(fix.TransactTime, int64(at.Time))
	return last
}

func (r *Report) addTerms(b *fix.Builder) {
	o := r.Order
	b.String(fix.Symbol, string(o.Instrument))
	b.Char(fix.Side, codes.Side(o.Side))
	b.Int(fix.OrderQty, int64(o.Qty))
	Price(b, fix.Price, o.Price)
	// The exchange forgets these of a finished order, so a later status or bust leaves them out.
	if r.Kind != codes.ExecStatus && r.Kind != codes.ExecRejected && r.Kind != codes.ExecTradeCancel || o.Status.Open() {
		b.Char(fix.OrdType, codes.OrdType(o.Stop))
		b.Char(fix.TimeInForce, codes.TimeInForce(o.TimeInForce))
	}
	if o.Stop != 0 {
		Price(b, fix.StopPx, o.Stop)
	}
	if o.Visible != 0 {
		b.Int(fix.MaxFloor, int64(o.Visible))
	}
}

func (r *Report) addEvent(b *fix.Builder) {
	if r.PreviousID != r.Order.LatestID {
		b.String(fix.OrigClOrdID, string(r.PreviousID))
	}
	switch r.Kind {
	case codes.ExecRestated:
		b.Char(fix.ExecRestatementReason, r.Because)
	case codes.ExecTradeCancel:
		b.Uint(fix.ExecRefID, r.Cancels)
	}
	if t := r.Trade; t != nil {
		b.Int(fix.LastQty, int64(t.Qty))
		Price(b, fix.LastPx, t.Price)
		b.Uint(fix.SecondaryExecID, uint64(t.Number))
		Amount(b, fix.GrossTradeAmt, t.Amount, money.AMD)
		Amount(b, fix.Commission, t.Fee, money.AMD)
		b.Char(fix.CommType, codes.AbsoluteCommission)
		b.String(fix.CommCurrency, string(money.AMD))
		liquidity := byte(codes.AddedLiquidity)
		if t.Incoming == r.Order.Side {
			liquidity = codes.RemovedLiquidity
		}
		b.Char(fix.LastLiquidityInd, liquidity)
	}
	b.String(fix.Text, r.Text)
}
