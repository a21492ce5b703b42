package client

import (
	"cmp"
	"context"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// An Order is an order's terms. Zero means that a term is not given.
type Order struct {
	ID          session.OrderID // a new one is made up if it is empty
	Instrument  session.Symbol
	Side        session.Side
	Qty         session.Qty
	Price       session.Price // none in post-trading, for the VWAP
	Stop        session.Price
	Visible     session.Qty // makes it an iceberg
	TimeInForce session.TimeInForce
	To          session.MemberID // makes it an addressed order
	Account     string           // a broker's client portfolio
}

// identify adds what every request about an order repeats.
func (o *Order) identify(b *fix.Builder) {
	b.String(fix.Symbol, cmp.Or(string(o.Instrument), codes.NotApplicable))
	b.Char(fix.Side, codes.Side(o.Side))
}

func (o *Order) state(b *fix.Builder) {
	o.identify(b)
	b.Time(fix.TransactTime, now())
	b.Int(fix.OrderQty, int64(o.Qty))
	b.Char(fix.OrdType, codes.OrdType(o.Stop))
	if o.Stop != 0 {
		b.Decimal(fix.StopPx, int64(o.Stop), money.PriceScale, 2)
	}
	if o.Price != 0 {
		b.Decimal(fix.Price, int64(o.Price), money.PriceScale, 2)
	}
	if o.Visible != 0 {
		b.Int(fix.MaxFloor, int64(o.Visible))
	}
	b.Char(fix.TimeInForce, codes.TimeInForce(o.TimeInForce))
}

// Enter sends an order, and returns the report that it is accepted. Its fills go to the handler.
func (c *Client) Enter(ctx context.Context, o Order) (Report, error) {
	id := cmp.Or(string(o.ID), NewID())
	return c.change(ctx, fix.NewOrderSingle, id, Accepted, func(b *fix.Builder) {
		if o.Account != "" {
			b.String(fix.Account, o.Account)
		}
		if o.To != "" {
			b.Int(fix.NoPartyIDs, 1)
			b.String(fix.PartyID, string(o.To))
			b.Char(fix.PartyIDSource, codes.ProprietaryID)
			b.Int(fix.PartyRole, codes.ContraFirm)
		}
		o.state(b)
	})
}

// Amend gives the order with o's ID the price and total quantity of o. Its other terms must be as they were.
func (c *Client) Amend(ctx context.Context, o Order) (Report, error) {
	return c.change(ctx, fix.OrderCancelReplaceRequest, followingID(o.ID), Amended, func(b *fix.Builder) {
		b.String(fix.OrigClOrdID, string(o.ID))
		o.state(b)
	})
}

// Cancel cancels the order that has, or once had, o's ID.
func (c *Client) Cancel(ctx context.Context, o Order) (Report, error) {
	return c.change(ctx, fix.OrderCancelRequest, followingID(o.ID), Cancelled, func(b *fix.Builder) {
		b.String(fix.OrigClOrdID, string(o.ID))
		o.identify(b)
		b.Time(fix.TransactTime, now())
	})
}

// change sends a request that is answered by one report of the given kind, or by a refusal.
func (c *Client) change(ctx context.Context, msgType fix.MsgType, id string, success Kind, body func(*fix.Builder)) (
	report Report, err error,
) {
	if err := checkID(id); err != nil {
		return Report{}, err
	}
	err = c.ask(ctx, msgType, id, func(b *fix.Builder) {
		b.String(fix.ClOrdID, id)
		body(b)
	}, func(m *fix.Message) (bool, error) {
		switch kind := Kind(m.Char(fix.ExecType)); {
		case m.Type() == fix.OrderCancelReject || kind == Refused:
			return true, refusal(m.Get(fix.Text))
		case kind == success:
			report = readReport(m)
			return true, nil
		}
		return false, nil // It is of an earlier order with this id.
	})
	return report, err
}

// CancelAll cancels the trader's orders in an instrument, or in all if none is given, and returns their number.
func (c *Client) CancelAll(ctx context.Context, instrument session.Symbol) (cancelled int, err error) {
	id := NewID()
	err = c.ask(ctx, fix.OrderMassCancelRequest, id, func(b *fix.Builder) {
		b.String(fix.ClOrdID, id)
		b.Char(fix.MassCancelRequestType, scope(instrument))
		b.String(fix.Symbol, string(instrument))
		b.Time(fix.TransactTime, now())
	}, func(m *fix.Message) (bool, error) {
		if m.Char(fix.MassCancelResponse) == codes.MassCancelRefused {
			return true, refusal(m.Get(fix.Text))
		}
		n, _ := m.Int(fix.TotalAffectedOrders)
		cancelled = int(n)
		return true, nil
	})
	return cancelled, err
}

func scope(instrument session.Symbol) byte {
	if instrument == "" {
		return codes.AllOrders
	}
	return codes.OneInstrument
}

// Status returns the state of today's order that has, or once had, an id.
// By then, the handler has had every report of the requests that were sent before.
func (c *Client) Status(ctx context.Context, order session.OrderID) (report Report, err error) {
	id := NewID()
	err = c.ask(ctx, fix.OrderStatusRequest, id, func(b *fix.Builder) {
		b.String(fix.ClOrdID, string(order))
		b.String(fix.OrdStatusReqID, id)
		new(Order).identify(b)
	}, func(m *fix.Message) (bool, error) {
		if report = readReport(m); report.Number == 0 {
			return true, refusal(report.Text)
		}
		return true, nil
	})
	return report, err
}

// Orders returns the trader's open orders in an instrument, or in all if none is given.
func (c *Client) Orders(ctx context.Context, instrument session.Symbol) (open []Report, err error) {
	id := NewID()
	err = c.ask(ctx, fix.OrderMassStatusRequest, id, func(b *fix.Builder) {
		b.String(fix.MassStatusReqID, id)
		b.Char(fix.MassStatusReqType, scope(instrument))
		b.String(fix.Symbol, string(instrument))
	}, func(m *fix.Message) (bool, error) {
		if r := readReport(m); r.Number != 0 {
			open = append(open, r)
		}
		return m.Bool(fix.LastRptRequested), nil
	})
	return open, err
}
