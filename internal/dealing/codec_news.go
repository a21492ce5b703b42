package dealing

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
)

// This file is how requests and news are stored.

func ints[T ~int | ~int64](c *wire.Coder, values ...*T) {
	for _, v := range values {
		wire.Int(c, v)
	}
}

func flags(c *wire.Coder, values ...*bool) {
	for _, v := range values {
		wire.Bool(c, v)
	}
}

func (v *Levels) code(c *wire.Coder) { ints(c, &v.StopLoss, &v.TakeProfit) }

func (q *Quote) code(c *wire.Coder) { ints(c, &q.Bid, &q.Ask, &q.Markup) }

func (q *FirmQuote) code(c *wire.Coder) {
	wire.String(c, &q.ID)
	wire.String(c, &q.Instrument)
	q.Quote.code(c)
	wire.Int(c, &q.Until)
}

func (o *Order) code(c *wire.Coder) {
	wire.String(c, &o.ID)
	wire.String(c, &o.Instrument)
	wire.Enum(c, &o.Side, matching.Sell)
	wire.Int(c, &o.Qty)
	wire.Enum(c, &o.Type, StopLimit)
	ints(c, &o.Price, &o.Stop)
	wire.Enum(c, &o.Fill, Return)
	o.Levels.code(c)
	wire.String(c, &o.Position)
}

// Code writes or reads the request.
func (r *Request) Code(c *wire.Coder) {
	r.code(c)
	wire.Int(c, &r.Deviation)
	wire.String(c, &r.Quote)
	flags(c, &r.Expires.Given, &r.Expires.UTC)
	wire.Int(c, &r.Expires.Date)
	wire.Int(c, &r.Expires.Clock)
}

// Code writes or reads the setup.
func (s *Setup) Code(c *wire.Coder) {
	wire.String(c, &s.Account)
	wire.String(c, &s.Group)
	wire.String(c, &s.Currency)
	wire.Int(c, &s.Leverage)
	for _, flag := range []**bool{&s.SwapFree, &s.CloseOnly, &s.Blocked} {
		wire.Maybe(c, flag, wire.Bool)
	}
}

func (s *Settings) code(c *wire.Coder) {
	wire.String(c, &s.Group)
	wire.String(c, &s.Currency)
	ints(c, &s.Leverage, &s.NextLeverage)
	flags(c, &s.SwapFree, &s.CloseOnly, &s.Blocked)
}

// Code writes or reads the owner.
func (o *Owner) Code(c *wire.Coder) {
	wire.String(c, &o.Member)
	wire.String(c, &o.Account)
	wire.String(c, &o.Currency)
}

// Code writes or reads the figures.
func (f *Figures) Code(c *wire.Coder) { ints(c, &f.Balance, &f.Equity, &f.Margin) }

// Code writes or reads the conditions.
func (v *Conditions) Code(c *wire.Coder) {
	wire.Framed(c, &v.Group)
	wire.Maybe(c, &v.Next, wire.Framed)
}

// Code writes or reads the news.
func (n *AccountNews) Code(c *wire.Coder) {
	n.Owner.Code(c)
	n.Settings.code(c)
}

// Code writes or reads the entry.
func (e *Entry) Code(c *wire.Coder) {
	e.Owner.Code(c)
	wire.Uint(c, &e.Number)
	wire.Enum(c, &e.Kind, Repricing)
	ints[money.Amount](c, &e.Change, &e.Balance, &e.Profit, &e.Commission, &e.Amount, &e.Was)
	ints(c, &e.Rate, &e.Asked)
	wire.String(c, &e.Reason)
	wire.String(c, &e.Instrument)
	wire.String(c, &e.Position)
	wire.Enum(c, &e.Side, matching.Sell)
	ints(c, &e.Qty, &e.Covered)
	e.Quote.code(c)
	wire.Bool(c, &e.Quoted)
	wire.String(c, &e.Order)
	wire.Enum(c, &e.Cause, ByDealer)
	wire.String(c, &e.Cover)
	e.Before.Code(c)
	wire.Int(c, &e.Nights)
	wire.Enum(c, &e.SwapMode, InPercent)
	wire.Int(c, &e.SwapRate)
	wire.Uint(c, &e.Corrects)
}

// Code writes or reads the news.
func (n *OrderNews) Code(c *wire.Coder) {
	n.Owner.Code(c)
	wire.Enum(c, &n.Step, Cancelled)
	n.code(c)
	wire.Int(c, &n.Expires)
	wire.String(c, &n.Reason)
	wire.String(c, &n.Text)
}

// Code writes or reads the news.
func (n *LevelsNews) Code(c *wire.Coder) {
	n.Owner.Code(c)
	wire.String(c, &n.Instrument)
	wire.String(c, &n.Position)
	n.code(c)
	wire.String(c, &n.Reason)
}

// Code writes or reads the news.
func (n *QuoteNews) Code(c *wire.Coder) {
	n.Owner.Code(c)
	n.code(c)
}

// Code writes or reads the alert.
func (a *Alert) Code(c *wire.Coder) {
	a.Owner.Code(c)
	wire.Enum(c, &a.Kind, AlarmOver)
	a.Figures.Code(c)
	wire.String(c, &a.Position)
	wire.Enum(c, &a.Cause, ByDealer)
	wire.String(c, &a.Obstacle)
}
