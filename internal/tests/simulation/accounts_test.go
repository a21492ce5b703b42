package simulation

import (
	"fmt"
	"maps"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// accountsKeeper has dealing accounts, whose covers go out under its FIX trader's name.
const accountsKeeper session.MemberID = "BETA"

// dealingGroups have such thin margins that a few ticks stop an account out. Each has one account, of its own name.
func dealingGroups() []session.DealingGroup {
	covered := dealing.DefaultGroup()
	covered.Dealer, covered.ID, covered.MaxLeverage, covered.StopOut = accountsKeeper, "covered", dealing.MaxLeverage, 90*money.OnePercent
	covered.Instruments = []dealing.Terms{dealing.DefaultTerms(symbol)}
	covered.Instruments[0].Swap.Long, covered.Instruments[0].Swap.Short = -1000, 500
	hedged := covered.Clone()
	hedged.ID, hedged.Accounting, hedged.Execution = "hedged", dealing.Hedging, dealing.Instant
	return []session.DealingGroup{covered, hedged}
}

func openAccounts() session.Command {
	c := &session.ImportAccounts{Member: accountsKeeper}
	for _, g := range dealingGroups() {
		setup := session.AccountSetup{Account: session.AccountID(g.ID), Group: g.ID}
		c.Accounts = append(c.Accounts, session.ImportedAccount{AccountSetup: setup, Balance: "2000"})
	}
	return c
}

// serveClient returns what the operator tries for one of the accounts: mostly an order with levels near the market.
func (o *operator) serveClient() session.Command {
	ref := session.AccountRef{Member: accountsKeeper, Account: session.AccountID(pick(o.world, dealingGroups()...).ID)}
	switch roll := o.random.IntN(10); {
	case roll < 2:
		return &session.CorrectAccount{AccountRef: ref, Amount: pick[session.Figure](o.world, "1500", "-1500"), Reason: "a slip"}
	case roll < 3:
		return &session.CorrectAccount{AccountRef: ref, Kind: session.AnnulDeal, Deal: dealing.EntryNumber(2 + o.random.IntN(5)), Reason: "a slip"}
	}
	c := &session.PlaceDeal{AccountRef: ref}
	c.ID, c.Instrument, c.Qty = dealing.OrderID(fmt.Sprint("c", len(o.plan))), symbol, session.Qty(1000*(1+o.random.IntN(2)))
	c.Side, c.Fill = pick(o.world, session.Buy, session.Sell), pick(o.world, dealing.IOC, dealing.Return)
	room := tick * session.Price(2+o.random.IntN(3)) * [...]session.Price{session.Buy: 1, session.Sell: -1}[c.Side]
	c.StopLoss, c.TakeProfit = pick(o.world, 0, midPrice-room, midPrice-room), pick(o.world, 0, midPrice+room)
	return c
}

// followAccount adds an entry to its account's history.
func (h *history) followAccount(w *world, e *session.AccountEntry) {
	b := h.accounts[e.Owner]
	b.Owner, b.Entries, b.Balance = e.Owner, b.Entries+1, b.Balance+e.Change
	if h.accounts[e.Owner] = b; e.Number != b.Entries {
		w.failf("entry %d of the account %s has the number %d", b.Entries, e.Account, e.Number)
	}
	w.happened[swapped] = w.happened[swapped] || e.Kind == dealing.Swap
	w.happened[stoppedOut] = w.happened[stoppedOut] || e.Cause == dealing.ByStopOut
	w.happened[lossCovered] = w.happened[lossCovered] || e.Cause == dealing.ByStopLoss && e.Cover != ""
}

// checkAccounts holds each balance that a node has to the sum of the account's entries in the journals.
func (n *node) checkAccounts(h *history) {
	kept := map[dealing.Owner]session.DealingBalance{}
	n.must(n.venue.Read(func(x *session.Exchange) {
		for b := range x.DealingBalances() {
			kept[b.Owner] = b
		}
	}))
	if !maps.Equal(kept, h.accounts) {
		n.failf("%v has the accounts %v, and their histories add up to %v", n, kept, h.accounts)
	}
}
