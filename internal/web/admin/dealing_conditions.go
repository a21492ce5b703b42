package admin

import (
	"strings"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/session"
)

// Conditions are a dealing group's as they hold now, under the market file's names.
type Conditions struct {
	Dealer          session.MemberID       `json:"dealer"`
	ID              session.DealingGroupID `json:"id"`
	Accounting      string                 `json:"accounting" enum:"netting,hedging"`
	Execution       string                 `json:"execution" enum:"market,instant,request,exchange"`
	MaxLeverage     dealing.Leverage       `json:"max_leverage"`
	MarginCall      session.Figure         `json:"margin_call_percent"`
	StopOut         session.Figure         `json:"stop_out_percent"`
	Carry           string                 `json:"carry" enum:"gtc,day,day-keep-levels"`
	PendingMargin   bool                   `json:"pending_margin"`
	NegativeBalance string                 `json:"negative_balance" enum:"forgive,keep"`
	QuoteSeconds    int                    `json:"quote_seconds"`
	MaxOrders       int                    `json:"max_orders"`
	Instruments     []DealingTerms         `json:"instruments"`

	Waiting []accountstatement.Change `json:"waiting,omitempty" doc:"the changes that hold from the next opening"`
}

// DealingTerms are a group's conditions for one instrument.
type DealingTerms struct {
	Symbol        session.Symbol `json:"symbol"`
	Markup        session.Figure `json:"markup"`
	Margin        string         `json:"margin" enum:"forex,cfd,fixed"`
	InitialMargin session.Figure `json:"initial_margin,omitempty"`
	BuyMargin     session.Figure `json:"buy_margin_percent"`
	SellMargin    session.Figure `json:"sell_margin_percent"`
	Hedged        session.Figure `json:"hedged_percent"`
	StopsLevel    session.Figure `json:"stops_level"`
	FreezeLevel   session.Figure `json:"freeze_level"`
	Commission    session.Figure `json:"commission_percent"`
	Swap          string         `json:"swap" enum:"points,money,percent"`
	SwapLong      session.Figure `json:"swap_long"`
	SwapShort     session.Figure `json:"swap_short"`
	TripleDay     string         `json:"triple_day" enum:"monday,tuesday,wednesday,thursday,friday"`
	MaxSpread     session.Figure `json:"max_spread_percent"`
	CloseOnly     bool           `json:"close_only"`
}

func conditionsOf(pen accountstatement.Pen, g *dealing.Conditions) Conditions {
	c := Conditions{
		g.Dealer, g.ID, g.Accounting.String(), g.Execution.String(), g.MaxLeverage, percentOf(g.MarginCall), percentOf(g.StopOut),
		g.Carry.String(), g.PendingMargin, g.NegativeBalance.String(), g.QuoteSeconds, g.MaxOrders, nil, accountstatement.Waiting(g),
	}
	for _, t := range g.Instruments {
		in := func(p session.Price) session.Figure { return pen.Distance(t.Symbol, p) }
		c.Instruments = append(c.Instruments, DealingTerms{
			t.Symbol, in(t.Markup), t.Margin.String(), pen.Price(t.Symbol, t.InitialMargin), percentOf(t.BuyMargin), percentOf(t.SellMargin),
			percentOf(t.Hedged), in(t.StopsLevel), in(t.FreezeLevel), percentOf(t.Commission), t.Swap.Mode.String(),
			session.Figure(t.Swap.Long.String()), session.Figure(t.Swap.Short.String()), strings.ToLower(t.Swap.TripleDay.String()),
			percentOf(t.MaxSpread), t.CloseOnly,
		})
	}
	return c
}
