package simulation

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// An order is what a trader needs to name one again.
type order struct {
	id   session.OrderID
	side session.Side
}

func (t *trader) nextID() session.OrderID { return session.OrderID(fmt.Sprint("r", len(t.asked)+1)) }

// request sends something at random. No two requests are alike, so the journal shows which took effect.
func (t *trader) request() {
	id := t.nextID()
	qty := session.Qty(1000 * (1 + t.random.IntN(6)))
	price := midPrice + tick*session.Price(t.random.IntN(9)-4)
	roll := t.random.IntN(100)
	if roll < 65 || len(t.orders) == 0 {
		t.enter(&session.Order{ID: id, Side: pick(t.world, session.Buy, session.Sell), Qty: qty, Price: price})
		return
	}
	recent := pick(t.world, t.orders[max(len(t.orders)-5, 0):]...)
	switch {
	case roll < 80:
		t.beginOrder(fix.OrderCancelRequest, id, recent.side, qty).String(fix.OrigClOrdID, string(recent.id))
		t.send(describe(&session.Cancel{ID: recent.id, RequestID: id}))
	case roll < 95:
		b := t.beginOrder(fix.OrderCancelReplaceRequest, id, recent.side, qty)
		b.String(fix.OrigClOrdID, string(recent.id))
		b.Char(fix.OrdType, '2')
		b.Decimal(fix.Price, int64(price), money.PriceScale, 0)
		t.send(describe(&session.Amend{ID: recent.id, RequestID: id, Qty: qty, Price: price}))
	default:
		amount := session.Figure(fmt.Sprint(len(t.asked) + 1))
		b := t.begin(fix.CollateralAssignment)
		b.String(fix.CollAsgnID, string(id))
		b.Char(fix.CollAsgnReason, '4')
		b.Char(fix.CollAsgnTransType, '3')
		b.Time(fix.TransactTime, t.clock())
		b.String(fix.Currency, string(money.AMD))
		b.String(fix.Quantity, string(amount))
		t.send(describe(&session.Withdraw{Currency: money.AMD, Amount: amount}))
	}
}

func (t *trader) enter(o *session.Order) {
	t.orders = append(t.orders, order{o.ID, o.Side})
	b := t.beginOrder(fix.NewOrderSingle, o.ID, o.Side, o.Qty)
	b.Decimal(fix.Price, int64(o.Price), money.PriceScale, 0)
	ordType := byte('2')
	switch t.random.IntN(10) {
	case 0:
		o.TimeInForce = session.IOC
		b.Char(fix.TimeInForce, '3')
	case 1:
		o.Visible = 1000
		b.Int(fix.MaxFloor, int64(o.Visible))
	case 2:
		o.Stop, ordType = o.Price, '4'
		b.Decimal(fix.StopPx, int64(o.Stop), money.PriceScale, 0)
	}
	b.Char(fix.OrdType, ordType)
	t.send(describe(o))
}

func (t *trader) beginOrder(kind fix.MsgType, id session.OrderID, side session.Side, qty session.Qty) *fix.Builder {
	b := t.begin(kind)
	b.String(fix.SenderSubID, "desk") // The venue keeps it with the order.
	b.String(fix.ClOrdID, string(id))
	b.String(fix.Symbol, string(symbol))
	b.Char(fix.Side, [...]byte{session.Buy: '1', session.Sell: '2'}[side])
	b.Int(fix.OrderQty, int64(qty))
	b.Time(fix.TransactTime, t.clock())
	return b
}

// describe spells a trader's request, in the same way whether it is being sent or read from the journal.
func describe(command session.Command) string {
	switch c := command.(type) {
	case *session.Order:
		return fmt.Sprintf("order %s: %v %v at %v, %v, showing %v, stop %v",
			c.ID, c.Side, c.Qty, c.Price, c.TimeInForce, c.Visible, c.Stop)
	case *session.Cancel:
		return fmt.Sprintf("cancel %s of %s", c.RequestID, c.ID)
	case *session.Amend:
		// Its quantity may have been raised to what had filled.
		return fmt.Sprintf("amendment %s of %s: at %v", c.RequestID, c.ID, c.Price)
	case *session.Withdraw:
		return fmt.Sprintf("withdrawal of %s %s", c.Amount, c.Currency)
	}
	return fmt.Sprintf("%T", command)
}
