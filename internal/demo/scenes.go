package demo

import (
	"context"
	"strings"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// Scenes are the moments that every simulated day has, whatever its seed.

// blunder has members break some rules, and tells what they hear.
func (p *instrumentRun) blunder(ctx context.Context) {
	p.standBack(ctx)
	// A slip towards the opening price stays within the band, which is checked first.
	side, slip := session.Buy, basisPoints(p.fair, 200)
	if p.fair > p.path[0] {
		side, slip = session.Sell, -slip
	}
	takers, maker := p.floor.takers, p.floor.maker
	var lines []string
	for _, b := range []struct {
		by    *member
		order client.Order
	}{
		{takers[0], client.Order{Qty: 2500, Price: p.fair}},
		{takers[1], client.Order{Side: side, Qty: p.parcel, Price: p.onTick(p.fair + slip)}},
		{maker, client.Order{Side: side, Qty: p.parcel, Price: p.away(side, -2)}},
		{takers[3], client.Order{Qty: 90_000_000, Price: p.fair}},
	} {
		if refusal := p.send(ctx, b.by.client.Enter, p.label(b.order)); refusal != nil {
			lines = append(lines, "\n  "+string(b.by.id)+strings.Repeat(" ", 7-len(b.by.id))+refusal.Error())
		}
	}
	if len(lines) > 0 {
		p.tell("Some orders break the rules, and are refused:%s", strings.Join(lines, ""))
	}
}

// deal has two members agree on a large amount outside the book.
func (p *instrumentRun) deal(ctx context.Context) {
	p.dealAt(ctx, p.floor.takers[0], p.floor.takers[1], 100*p.parcel, p.fair)
}

func (p *instrumentRun) dealAt(ctx context.Context, seller, buyer *member, qty session.Qty, price session.Price) {
	offer := p.label(client.Order{Side: session.Sell, Qty: qty, Price: price, To: buyer.id})
	mirror := p.label(client.Order{Side: session.Buy, Qty: qty, Price: price, To: seller.id})
	if p.send(ctx, seller.client.Enter, offer) == nil && p.send(ctx, buyer.client.Enter, mirror) == nil && p.err == nil {
		p.tell("%s sells %s %s to %s at %s, in an addressed deal.",
			seller.id, money.Grouped(qty.String()), p.symbol.Currency(), buyer.id, price)
	}
}
