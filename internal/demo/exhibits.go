package demo

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// Exhibits are what a live market has for its visitors to look at. Each comes of ordinary orders and commands.

const (
	brokerID   session.MemberID    = "GAMMA"
	strained   session.PortfolioID = "c01" // gets a margin notice
	portfolios                     = 12
)

func (f *floor) taker(id session.MemberID) *member {
	return f.takers[slices.IndexFunc(f.takers, func(m *member) bool { return m.id == id })]
}

// openPortfolios has the broker's clients deposit drams and trade on margin. Then the broker raises the rate of the one
// with the least cover, which takes its PRR1 below zero and leaves its PRR2 above.
func (d *day) openPortfolios(ctx context.Context) error {
	broker := d.taker(brokerID)
	if _, err := broker.client.CancelAll(ctx, ""); err != nil { // Its clients may not trade with its own orders.
		return err
	}
	for n := range portfolios {
		id, p := fmt.Sprintf("c%02d", n+1), d.instrumentRuns[n%len(d.instrumentRuns)]
		side, qty := session.Side(n%2), p.parcel*session.Qty(5+n%4)
		cover := money.Cost(qty, p.fair) / 100 * session.Amount(22+9*n)
		for _, line := range []string{
			fmt.Sprintf("client member=%s id=%s", brokerID, id),
			fmt.Sprintf("client-deposit member=%s client=%s asset=AMD amount=%s", brokerID, id, cover.Format(money.AMD)),
		} {
			if err := d.operator.give(ctx, line); err != nil {
				return err
			}
		}
		p.quote(ctx)
		order := p.label(client.Order{Side: side, Qty: qty, Price: p.away(side, -3), TimeInForce: session.IOC, Account: id})
		if refusal := p.send(ctx, broker.client.Enter, order); refusal != nil {
			return refusal
		} else if p.err != nil {
			return p.err
		}
	}
	d.narrator.say("%s, a broker, trades for %d clients. It raises the margin of %s, who gets a notice.", brokerID, portfolios, strained)
	return d.operator.give(ctx, fmt.Sprintf("client-rates member=%s client=%s asset=USD long-percent=30", brokerID, strained))
}

// tryAgain has the client who was stopped out pay in much more, and buy dollars to hold overnight, which costs a swap.
func (d *day) tryAgain(ctx context.Context) error {
	p := d.instrumentRuns[0]
	p.payIn(ctx, reckless, 4*p.parcel, 5000)
	p.dealFor(ctx, reckless, dealing.Order{Side: session.Buy, Qty: 4 * p.parcel})
	return p.err
}

// addToAccount gives that client a position with levels, and a pending order.
func (d *day) addToAccount(ctx context.Context) error {
	dollar, euro := d.instrumentRuns[0], d.instrumentRuns[1]
	levels := dealing.Levels{StopLoss: euro.beyond(300), TakeProfit: euro.beyond(-300)}
	euro.dealFor(ctx, reckless, dealing.Order{Side: session.Sell, Qty: 5 * euro.parcel, Levels: levels})
	dollar.dealFor(ctx, reckless, dealing.Order{Side: session.Buy, Qty: 2 * dollar.parcel, Type: dealing.Limit, Price: dollar.beyond(-150)})
	d.narrator.say("%s, a dealer, has three clients on leverage. One, %s, was stopped out the day before, and has paid in again.", dealerID, reckless)
	return cmp.Or(euro.err, dollar.err)
}

// dealOffMarket has two members deal inside the spread guard, and further from the book than surveillance lets pass.
func (p *instrumentRun) dealOffMarket(ctx context.Context) error {
	p.quote(ctx)
	p.dealAt(ctx, p.floor.taker("SIGMA"), p.floor.dealer, 10*p.parcel, p.beyond(80))
	p.tell("That is far above the best ask, and surveillance raises an alert.")
	return p.err
}
