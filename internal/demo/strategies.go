package demo

import (
	"context"
	"slices"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

// quoteParcels is the size of each side of the market maker's quote.
const quoteParcels = 20

// quote keeps the market maker's bid and ask around the fair price, and tops them up when half is gone.
func (p *instrumentRun) quote(ctx context.Context) {
	maker, size := p.floor.maker, quoteParcels*p.parcel
	open := p.open(ctx, maker)
	sides := []session.Side{session.Buy, session.Sell}
	// In a rising market the ask moves first, or the new bid could reach it.
	if slices.ContainsFunc(open, func(o client.Report) bool { return o.Side == session.Sell && o.Price <= p.fair }) {
		slices.Reverse(sides)
	}
	for _, side := range sides {
		price := p.away(side, 1)
		i := slices.IndexFunc(open, func(o client.Report) bool { return o.Side == side })
		if i < 0 {
			p.enter(ctx, maker, client.Order{Side: side, Qty: size, Price: price})
		} else if o := open[i]; distance(o.Price, price) >= p.edge() || o.Left < size/2 {
			o.Price, o.Qty = price, o.Filled+size
			p.amend(ctx, maker, o.Order)
		}
	}
}

// act is a member's turn: it looks over its open orders, and sends a new one.
func (p *instrumentRun) act(ctx context.Context, m *member) {
	next := p.idea()
	for _, o := range p.open(ctx, m) {
		far := distance(o.Price, p.fair) > 8*p.edge()
		overtaken := o.Stop == 0 && reaches(o.Order, p.away(o.Side, -1))
		switch inTheWay := o.Side != next.Side && reaches(next, o.Price); {
		case far || overtaken || inTheWay:
			p.cancel(ctx, m, o.Order)
		case o.Stop == 0 && o.Side == next.Side && p.random.IntN(8) == 0:
			if price := p.away(o.Side, 1); price != o.Price && !reaches(o.Order, price) {
				o.Price = price
				p.amend(ctx, m, o.Order)
			}
		}
	}
	p.enter(ctx, m, next)
}

// deepen has a member with few orders rest another behind the best prices, so that the book has depth to look at.
func (p *instrumentRun) deepen(ctx context.Context, m *member) {
	if len(p.open(ctx, m)) < 8 {
		side, behind := p.anySide(), p.onTick(session.Price(p.random.Int64N(int64(5*p.edge()))))
		if side == session.Buy {
			behind = -behind
		}
		p.enter(ctx, m, client.Order{Side: side, Qty: p.size(20), Price: p.away(side, 1) + behind})
	}
}

// idea returns the kind of order that a member might think of.
func (p *instrumentRun) idea() client.Order {
	side := p.anySide()
	o := client.Order{Side: side, Qty: p.size(20), Price: p.away(side, -2)}
	switch luck := p.random.IntN(100); {
	case luck < 35: // take what is there, and wait for the rest
	case luck < 55:
		o.TimeInForce = session.IOC
	case luck < 59:
		o.TimeInForce = session.FOK
	case luck < 66:
		o.Price, o.Visible, o.Qty = p.fair, 2*p.parcel, 10*p.parcel+o.Qty
	case luck < 76:
		o.Stop, o.Price = p.away(side, -2), p.away(side, -4)
	default:
		o.Price = p.away(side, p.random.IntN(5))
	}
	return o
}

// square is post-trading: members on both sides even out their positions at the VWAP.
func (p *instrumentRun) square(ctx context.Context) {
	sides := p.random.Perm(len(p.floor.takers))
	for range 3 {
		for i, m := range p.floor.takers {
			p.enter(ctx, m, client.Order{Side: session.Side(sides[i] % 2), Qty: p.size(20)})
		}
	}
}
