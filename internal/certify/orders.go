package certify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// An order is one of the engine's, as its latest report has it.
type order struct {
	id         string
	instrument session.Symbol
	side       session.Side
	price      session.Price
	left       session.Qty // zero unless it rests in the book
	reported   uint64      // the report's MsgSeqNum
}

// orders are by OrderID.
type orders map[string]order

// best returns an order that the house can trade with at its own price: none on its side has a better one.
func (all orders) best() (order, bool) {
	resting := slices.DeleteFunc(slices.Collect(maps.Values(all)), func(o order) bool { return o.left == 0 })
	if len(resting) == 0 {
		return order{}, false
	}
	return slices.MinFunc(resting, func(a, b order) int {
		price := cmp.Compare(a.price, b.price)
		if a.side == session.Buy {
			price = -price
		}
		return cmp.Or(cmp.Compare(a.instrument, b.instrument), cmp.Compare(a.side, b.side), price, cmp.Compare(a.reported, b.reported))
	}), true
}

func isFill(e *event) bool {
	return !e.fromEngine && e.Type() == fix.ExecutionReport && e.Char(fix.ExecType) == codes.ExecTrade && !e.resent()
}

func (t *trial) followReport(e *event) {
	number, kind := e.Get(fix.OrderID), e.Char(fix.ExecType)
	o := order{id: e.Get(fix.ClOrdID), instrument: session.Symbol(e.Get(fix.Symbol)), reported: e.seq()}
	switch {
	case kind == codes.ExecRejected:
		t.remark(fmt.Sprintf("The exchange refused the order %s: %s.", o.id, e.Get(fix.Text)))
		return
	case kind == codes.ExecStatus || kind == codes.ExecTradeCancel || o.reported <= t.orders[number].reported:
		return
	case e.Char(fix.OrdType) != codes.Limit || e.Char(fix.TimeInForce) != codes.Day:
		t.remark(fmt.Sprintf("The order %s does not rest in the book: send OrdType 40=2, with TimeInForce 59=0 or none.", o.id))
		return
	case kind == codes.ExecTrade:
		t.cancelled, t.lastTrade = "", session.TradeNumber(e.number(fix.SecondaryExecID))
	case kind == codes.ExecCancelled:
		t.cancelled = cmp.Or(e.Get(fix.OrigClOrdID), o.id)
	}
	// The exchange wrote these, so they can be read.
	price, _ := e.Decimal(fix.Price, money.PriceScale)
	left, _ := e.Decimal(fix.LeavesQty, 0)
	o.side, _ = codes.ReadSide(e.Char(fix.Side))
	o.price, o.left = session.Price(price), session.Qty(left)
	t.orders[number] = o
}

// resting returns an order of the engine's. If none is left, it asks for another.
func (t *trial) resting(ctx context.Context) (o order, err error) {
	found := func() (ok bool) {
		o, ok = t.orders.best()
		return ok
	}
	if !found() {
		t.prompt("No order rests in the book any more: send another limit order, and leave it open.")
	}
	err = t.until(ctx, "No order rests in the book: leave one open until the step that cancels it.", found)
	return o, err
}

// fill has the house trade a lot with the engine, and returns the report, which may have been lost to a trap.
func (t *trial) fill(ctx context.Context) (report *event, err error) {
	o, err := t.resting(ctx)
	if err != nil {
		return nil, err
	}
	if err := t.exchange.hit(ctx, o); err != nil {
		return nil, err
	}
	overdue := "The engine was not there for a fill: it must stay logged on, and leave its order as it is."
	err = t.await(ctx, overdue, func(e *event) (bool, error) {
		report = e
		return isFill(e), nil
	})
	return report, err
}
