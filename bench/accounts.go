package main

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// accounts measures what a dealer's accounts cost the members' orders: while they rest, and in a gap.
func (b *bench) accounts() error {
	w := plainWorkload(b.seed, b.pick(500_000, 2_000_000), 1000)
	moves, err := quoteMoves(w)
	if err != nil {
		return err
	}
	var alone, beside samples
	err = interleave(b.pick(3, 11), []contender{
		{&alone, func() (float64, error) { return nanoseconds(applyCost(newDriver(w, market()))) }},
		{&beside, func() (float64, error) { return nanoseconds(applyCost(withAccounts(w, 100_000))) }},
	})
	if err != nil {
		return err
	}
	b.add("accounts_cost", beside.over(alone), "< 2", "Apply beside 100,000 dealing accounts, over no dealer")
	b.add("accounts_moves_percent", moves, "", "commands that move their quote")
	return b.gap()
}

// withAccounts returns a driver with an empty book, and a dealer whose accounts each hold a lot, far from their limits.
// Half are long, a third have levels, a fifth are in dollars, and a seventh have a pending order.
func withAccounts(w *workload, count int) (*driver, error) {
	d, err := newDriver(w, withDealer(market()))
	if err != nil {
		return nil, err
	}
	accounts, maker := &session.ImportAccounts{Member: dealerID}, memberID(0)
	var quotes, deals, cancels []session.Command
	for _, side := range []session.Side{session.Buy, session.Sell} {
		id, trader := session.OrderID(side.String()), session.TraderID(maker)
		quotes = append(quotes, &session.Order{
			Member: maker, Trader: trader, ID: id, Instrument: symbol, Side: side, Qty: session.Qty(count/2+2) * lot, Price: priceAt(side, 0),
		})
		cancels = append(cancels, &session.Cancel{Member: maker, Trader: trader, ID: id})
	}
	for n := range count {
		account := newAccount(n, money.AMD, session.Figure(fmt.Sprint(50_000+n)))
		if n%5 == 0 {
			account = newAccount(n, symbol.Currency(), session.Figure(fmt.Sprint(125+n%1000)))
		}
		accounts.Accounts, deals = append(accounts.Accounts, account), append(deals, restingDeals(n)...)
	}
	return d, d.prepare(slices.Concat([]session.Command{fundDealer(), accounts}, quotes, deals, cancels)...)
}

func restingDeals(n int) []session.Command {
	side, far := session.Side(n%2), 500+n%1000
	deal := dealFor(n, side)
	if n%3 == 0 {
		deal.StopLoss, deal.TakeProfit = priceAt(side, far), priceAt(side.Opposite(), far)
	}
	if n%7 != 0 {
		return []session.Command{deal}
	}
	pending := dealFor(n, side)
	pending.ID, pending.Type, pending.Price = "pending", dealing.Limit, priceAt(side, far)
	return []session.Command{deal, pending}
}

// quoteMoves returns the percentage of a workload's commands that move a dealer's quote. Accounts would cost nothing
// if that were missing or still, so either is an error.
func quoteMoves(w *workload) (float64, error) {
	d, err := withAccounts(w, 1)
	if err != nil {
		return 0, err
	}
	var last dealing.Quote
	var missing, moves int
	for n := range w.ops {
		d.apply(n)
		view, _ := d.Account(accountRef(0), 0)
		switch prices := view.Prices[0]; {
		case n < w.warm:
		case !prices.Quoted:
			missing++
		case prices.Quote != last:
			last, moves = prices.Quote, moves+1
		}
	}
	commands := len(w.ops) - w.warm
	if 100*missing > commands || 100*moves < commands {
		return 0, fmt.Errorf("of %d commands, %d left the dealer with no quote, and %d moved it", commands, missing, moves)
	}
	return 100 * float64(moves) / float64(commands), nil
}
