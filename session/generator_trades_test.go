package session_test

import (
	"cmp"
	"time"

	"github.com/luma-fx/luma/internal/money"
	s "github.com/luma-fx/luma/session"
)

func (g *generator) reason() string { return rarely(g, "a slip", "", " ") }

// bust favours the latest trades, which decide the last price.
func (g *generator) bust() s.Command {
	var standing uint64
	for _, in := range g.x.Instruments() {
		standing += in.Trading.Trades + in.PostTrading.Trades
	}
	last := g.x.LastTrade()
	return &s.Bust{Trade: oneOf(g, last, last-s.TradeNumber(g.Uint64N(standing+2)), last-s.TradeNumber(g.IntN(3))), Reason: g.reason()}
}

func (g *generator) correction() s.Command {
	date := cmp.Or(g.x.Date(), 2026_12_20).In(time.UTC).AddDate(0, 0, oneOf(g, -30, -2, -1, 0, 1, 30))
	redate, reopen := &s.Redate{Date: money.DateOf(date), Reason: g.reason()}, &s.Reopen{Reason: g.reason()}
	switch phase := g.x.Phase(); {
	case g.oneIn(10):
		return oneOf[s.Command](g, redate, reopen, g.bust())
	case phase == s.PreTrading:
		return redate
	case phase == s.PostTrading && g.oneIn(3):
		return reopen
	case g.oneIn(8): // what a member has gained is gone for a while
		b := oneOf(g, g.x.Balances(g.listed().ID)...)
		all := s.Figure(b.Free.Format(b.Currency))
		g.planned = append(g.planned, g.bust(), g.bust(), &s.Deposit{Member: b.Member, Currency: b.Currency, Amount: all})
		return &s.Withdraw{Member: b.Member, Currency: b.Currency, Amount: all}
	}
	return g.bust()
}
