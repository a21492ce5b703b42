package demo

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// The dealer sends no orders of its own, which would stand in the way of its covers.
const dealerID session.MemberID = "DELTA"

// The dealer's clients.
const (
	reckless session.AccountID = "a1" // is stopped out
	shrewd   session.AccountID = "a2" // takes a profit
	careful  session.AccountID = "a3" // holds on
)

// In a scare, the dollar falls in steps and comes back. The reckless client's deposit is 1.4% of its position, and its
// stop-out is at 0.5%, so the fall is enough whatever the members do meanwhile. All three are in basis points.
const scareStep, scareDepth, recklessDeposit = 8, 120, 140

// scare has the dealer's clients take positions in dollars, and the market turn against one of them.
func (d *day) scare(ctx context.Context) error {
	p := d.instrumentRuns[0]
	qty := quoteParcels / 2 * p.parcel // which the maker always has
	p.openAccount(ctx, reckless, qty, recklessDeposit)
	p.openAccount(ctx, shrewd, qty, 500)
	p.openAccount(ctx, careful, qty, 6000)
	p.dealFor(ctx, reckless, dealing.Order{Side: session.Buy, Qty: qty})
	p.dealFor(ctx, shrewd, dealing.Order{Side: session.Sell, Qty: qty, Levels: dealing.Levels{TakeProfit: p.beyond(-scareDepth / 2)}})
	p.dealFor(ctx, careful, dealing.Order{Side: session.Buy, Qty: qty})
	top, bottom := p.fair, p.beyond(-scareDepth)
	p.moveTo(ctx, bottom)
	p.moveTo(ctx, top)
	if p.err != nil {
		return p.err
	}
	d.narrator.say("%s, a dealer, has three clients on leverage, and covers their deals in the book.", dealerID)
	d.narrator.say("In a scare, %s falls from %s to %s, and comes back.", p.symbol, top, bottom)
	return d.tellStopOut(ctx)
}

// beyond returns the price that is so many basis points above the fair one.
func (p *instrumentRun) beyond(points int) session.Price {
	return p.onTick(p.fair + basisPoints(p.fair, points))
}

// moveTo has the members trade their way to a price that is off the day's path.
func (p *instrumentRun) moveTo(ctx context.Context, price session.Price) {
	for step := p.beyond(scareStep) - p.fair; p.fair != price; {
		p.fair += min(max(price-p.fair, -step), step)
		p.quote(ctx)
		p.act(ctx, p.nextMember())
	}
	p.standBack(ctx)
}

func (p *instrumentRun) command(ctx context.Context, c session.Command) {
	if p.err == nil {
		p.err = p.floor.operate(ctx, c)
	}
}

func accountRef(id session.AccountID) session.AccountRef {
	return session.AccountRef{Member: dealerID, Account: id}
}

func (p *instrumentRun) openAccount(ctx context.Context, id session.AccountID, qty session.Qty, points session.Amount) {
	p.command(ctx, &session.SetAccount{Member: dealerID, AccountSetup: session.AccountSetup{Account: id, Group: "standard"}})
	p.payIn(ctx, id, qty, points)
}

// payIn has a client deposit so many basis points of what a quantity is worth, in whole thousands of drams.
func (p *instrumentRun) payIn(ctx context.Context, id session.AccountID, qty session.Qty, points session.Amount) {
	thousand := 1000 * money.AMD.Unit()
	amount := money.Cost(qty, p.fair) / 10_000 * points / thousand * thousand
	p.command(ctx, &session.FundAccount{AccountRef: accountRef(id), Amount: session.Figure(amount.Format(money.AMD))})
}

// dealFor gives a client's order, once the book is in step with the fair price.
func (p *instrumentRun) dealFor(ctx context.Context, id session.AccountID, o dealing.Order) {
	p.standBack(ctx)
	p.orders++
	o.Instrument, o.ID = p.symbol, dealing.OrderID(fmt.Sprintf("%s-%d", p.symbol.Currency(), p.orders))
	p.command(ctx, &session.PlaceDeal{AccountRef: accountRef(id), DealRequest: session.DealRequest{Order: o}})
}

// tellStopOut gives the figures of the reckless client's own history.
func (d *day) tellStopOut(ctx context.Context) error {
	// The node that answers a command has caught up with all that came before.
	if err := d.operate(ctx, &session.ShowAccount{AccountRef: accountRef(reckless)}); err != nil {
		return err
	}
	path := fmt.Sprintf("dealing/history?member=%s&account=%s", dealerID, reckless)
	history, err := admin.Get[paging.Page[accountstatement.Line]](ctx, d.operator.client, path)
	lines := slices.DeleteFunc(history.Rows, func(l accountstatement.Line) bool { return l.Entry == 0 })
	if err != nil || len(lines) < 3 || lines[0].Cause != dealing.ByStopOut.String() {
		return cmp.Or(err, fmt.Errorf("%s's client %s was not stopped out", dealerID, reckless))
	}
	deposit, bought, out := lines[len(lines)-1], lines[len(lines)-2], lines[0]
	drams := func(f session.Figure) string { return money.Grouped(string(f)) }
	d.narrator.say("Its client %s had bought %s USD at %s, on a deposit of %s AMD.\n"+
		"At the exchange's bid of %s, less a markup of %s, its equity is %s against a margin of %s.\n"+
		"That is half or less, so it is stopped out at a mean price of %s, and has %s AMD left.",
		reckless, money.Grouped(bought.Qty.String()), bought.Price, drams(deposit.Change),
		out.ExchangeBid, out.Markup, drams(out.Equity), drams(out.Margin), out.Price, drams(out.Balance))
	return nil
}
