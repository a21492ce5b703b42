package session_test

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/dealing"
	s "github.com/luma-fx/luma/session"
)

// dealer returns a command of a dealer's or of one of its clients.
func (g *generator) dealer() s.Command {
	ref := s.AccountRef{Member: rarely[s.MemberID](g, "BETA", "ALPHA", "NOBODY"), Account: g.accountID()}
	a, open := g.x.Account(ref, g.x.Now())
	switch {
	case len(g.market.DealingGroups) == 0 || g.oneIn(15):
		return g.dealingGroup(ref.Member)
	case !open || g.oneIn(25):
		return g.account(ref)
	case g.x.PausedUntil() != 0 || g.oneIn(150):
		return &s.Pause{Until: oneOf(g, 0, 0, 0, g.x.Now()+second)}
	case a.Balance <= 0 && a.Positions == 0 || g.oneIn(15):
		return &s.FundAccount{AccountRef: ref, Amount: oneOf(g, "900000", "40000", "25000000000000", g.figure())}
	case g.oneIn(5):
		return g.correctAccount(ref, &a)
	}
	prices := oneOf(g, a.Prices...)
	in := g.market.Instruments[0]
	for _, other := range g.market.Instruments {
		if other.Symbol == prices.Instrument {
			in = other
		}
	}
	if !prices.Quoted && g.x.Phase() == s.Trading && g.oneIn(2) {
		g.planned = append(g.planned, g.resting(in, "GAMMA", s.Sell))
		return g.resting(in, "ALPHA", s.Buy)
	}
	position, order := g.position(&a), oneOf(g, append(a.Pending, dealing.PendingOrder{})...)
	return oneOf[s.Command](g, g.deal(ref, in, position), g.deal(ref, in, position), g.deal(ref, in, position), oneOf[s.Command](g,
		&s.SetDealLevels{AccountRef: ref, Position: position.ID, Levels: g.levels(in, position.Side)},
		&s.SetDealLevels{AccountRef: ref, Order: order.ID, Levels: g.levels(in, order.Side)},
		&s.CancelDeal{AccountRef: ref, ID: order.ID},
		&s.RequestQuote{AccountRef: ref, Instrument: in.Symbol},
		&s.ShowAccount{AccountRef: ref}))
}

// resting returns a large order on its own side of the middle, so that there is a quote.
func (g *generator) resting(in s.Instrument, member s.MemberID, side s.Side) s.Command {
	return &s.Order{Member: member, ID: g.newID(), Instrument: in.Symbol, Side: side, Qty: 10 * in.LotMultiple, Price: g.behind(in, side)}
}

// behind returns a price that is likely to be no better than the best of a side.
func (g *generator) behind(in s.Instrument, side s.Side) s.Price {
	from := cmp.Or(best(g.x, in.Symbol, side), best(g.x, in.Symbol, side.Opposite()), g.price(in))
	return from + in.Tick*s.Price(1+g.IntN(4))*[...]s.Price{s.Buy: -1, s.Sell: 1}[side]
}

func (g *generator) accountID() s.AccountID {
	return rarely(g, oneOf[s.AccountID](g, "a", "b", "c", "d"), "", "no such")
}

func (g *generator) groupID() s.DealingGroupID {
	return rarely(g, oneOf[s.DealingGroupID](g, "first", "second"), "", "third")
}

func (g *generator) position(a *s.AccountView) dealing.OpenPosition {
	if len(a.Open) == 0 {
		return dealing.OpenPosition{ID: "none"}
	}
	return oneOf(g, a.Open...)
}

// maybe returns one of the choices, or more often nil.
func maybe[T any](g *generator, choices ...T) *T {
	if g.oneIn(4) {
		return new(oneOf(g, choices...))
	}
	return nil
}

func (g *generator) groupEdit() s.DealingGroupEdit {
	in := g.instrument()
	e := s.DealingGroupEdit{
		Group: g.groupID(), Instrument: in.Symbol, Accounting: maybe(g, dealing.Choices(dealing.Hedging)...),
		Execution:   maybe(g, dealing.AtMarket, dealing.AtMarket, dealing.Instant, dealing.OnRequest, dealing.OnExchange),
		MaxLeverage: maybe[dealing.Leverage](g, 1, 100, 1000), StopOut: maybe[s.Percent](g, 0, 5e7, 1e8),
		Carry: maybe(g, dealing.Choices(dealing.DayKeepLevels)...), PendingMargin: maybe(g, true, false),
		NegativeBalance: maybe(g, dealing.Forgive, dealing.Keep), MaxOrders: maybe(g, 3, 200),
	}
	e.TermsEdit = dealing.TermsEdit{
		Markup: maybe(g, 0, in.Tick, 3*in.Tick), Hedged: maybe[s.Percent](g, 0, 5e7), FreezeLevel: maybe(g, 0, in.Tick),
		Commission: maybe[s.Percent](g, 0, 2345), Swap: maybe(g, dealing.Choices(dealing.InPercent)...),
		SwapLong: new(dealing.SwapRate(-3000)), SwapShort: maybe[dealing.SwapRate](g, 0, 1e9), MaxSpread: maybe[s.Percent](g, 2e6, 1e8),
	}
	if g.oneIn(8) {
		e.Margin, e.InitialMargin = new(dealing.Fixed), new(oneOf(g, in.Tick, 50_000))
	}
	return e
}

func (g *generator) dealingGroup(dealer s.MemberID) s.Command {
	return oneOf[s.Command](g,
		&s.SetDealingGroup{Member: dealer, DealingGroupEdit: g.groupEdit()},
		&s.ImportDealingGroups{Member: dealer, Edits: []s.DealingGroupEdit{g.groupEdit(), g.groupEdit()}},
		&s.RemoveDealingGroup{Member: dealer, Group: g.groupID(), Instrument: oneOf(g, "", g.symbol())})
}

func (g *generator) account(ref s.AccountRef) s.Command {
	setup := s.AccountSetup{
		Account: ref.Account, Group: g.groupID(), Currency: oneOf(g, "", "", g.currency()), Leverage: oneOf[dealing.Leverage](g, 0, 0, 1, 40),
		SwapFree: maybe(g, true, false), CloseOnly: new(g.oneIn(15)), Blocked: new(g.oneIn(15)),
	}
	return oneOf[s.Command](g,
		&s.SetAccount{Member: ref.Member, AccountSetup: setup},
		&s.ImportAccounts{Member: ref.Member, Accounts: []s.ImportedAccount{{AccountSetup: setup, Balance: g.figure()}}})
}

func (g *generator) levels(in s.Instrument, held s.Side) dealing.Levels {
	return dealing.Levels{StopLoss: oneOf(g, 0, g.behind(in, held)), TakeProfit: oneOf(g, 0, g.behind(in, held.Opposite()))}
}

func (g *generator) deal(ref s.AccountRef, in s.Instrument, p dealing.OpenPosition) s.Command {
	c := &s.PlaceDeal{AccountRef: ref}
	c.ID, c.Instrument, c.Side, c.Qty = dealing.OrderID(g.newID()), in.Symbol, oneOf(g, s.Buy, s.Sell), g.qty(in)
	c.Fill, c.Levels = oneOf(g, dealing.Choices(dealing.Return)...), g.levels(in, c.Side)
	switch g.IntN(10) {
	case 0, 1:
		c.Type, c.Price = dealing.Limit, g.behind(in, c.Side)
		c.Expires = dealing.Expiry{Given: g.oneIn(3), Clock: 10*hour + s.Clock(g.IntN(3600))}
	case 2:
		c.Type, c.Stop = dealing.Stop, g.behind(in, c.Side.Opposite())
	case 3:
		c.Type, c.Stop, c.Price = dealing.StopLimit, g.behind(in, c.Side.Opposite()), g.price(in)
	case 4:
		c.Instrument, c.Side, c.Qty, c.Position = p.Instrument, p.Side.Opposite(), oneOf(g, p.Qty, c.Qty), p.ID
	case 5:
		c.Quote = dealing.QuoteID(fmt.Sprint("quote-", 1+g.IntN(3)))
	}
	return c
}

func (g *generator) correctAccount(ref s.AccountRef, a *s.AccountView) s.Command {
	p, recent := g.position(a), a.Entries-dealing.EntryNumber(g.IntN(3))
	price := cmp.Or(p.Price, g.price(g.instrument()))
	// This takes the account to the edge of a margin call or a stop-out, or to nothing.
	toEdge := oneOf(g, a.Margin, a.StopOutAt, 0) + s.Amount(g.IntN(3)) - a.Equity
	c := oneOf(g,
		s.CorrectAccount{Amount: s.Figure(toEdge.Format(a.Owner.Currency))},
		s.CorrectAccount{Amount: s.Figure(toEdge.Format(a.Owner.Currency))},
		s.CorrectAccount{Kind: s.ClosePosition, Position: p.ID, Price: oneOf(g, 0, price)},
		s.CorrectAccount{Kind: s.AnnulDeal, Deal: recent},
		s.CorrectAccount{Kind: s.RepriceDeal, Deal: recent, Price: price})
	c.AccountRef, c.Reason = ref, g.reason()
	return &c
}
