package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/service/margin"
)

// This file is the edge between trading and the margin ledger: what the ledger is asked, and what it is told.

// clientCovered finds the portfolio that an order is for, if any, and checks the order against it.
func (x *Exchange) clientCovered(t *ticket, c *Order) bool {
	if c.Account == "" {
		return true
	}
	var broker bool
	if x.margin != nil {
		t.portfolio, broker = x.margin.Portfolio(t.member.ID, PortfolioID(c.Account))
	}
	if t.portfolio == nil {
		return !broker && !c.ForClient || x.unknownClient(t.member.ID, PortfolioID(c.Account)) == nil
	}
	return t.closeOut || x.withinMargin(t)
}

func (x *Exchange) withinMargin(t *ticket) bool {
	intent := margin.Intent{Currency: t.instrument.pool.Currency, Side: t.side, Qty: t.open, Limit: t.price}
	if t.replaces != nil {
		intent.Replaces = t.replaces.client
	}
	return x.rejection(x.margin.Check(t.portfolio, intent)) == nil
}

// finish files an order that has its last status.
func (x *Exchange) finish(o *order) {
	if o.client != nil {
		x.margin.Leave(o.client)
	}
	x.orders.finish(o)
}

// mark returns the price at which portfolios hold the instrument's currency.
func (i *instrument) mark() Price { return cmp.Or(i.lastOnBook, i.Reference) }

// reprice tells the ledger, if there is one, of every currency's price.
func (x *Exchange) reprice() {
	if x.margin != nil {
		for _, i := range x.instruments {
			x.margin.SetPrice(i.pool.Currency, i.mark())
		}
	}
}

// review announces what has changed in any portfolio's standing.
func (x *Exchange) review() {
	for _, alert := range x.margin.Review() {
		x.out.emit(&MarginAlert{alert})
	}
}

// superviseClients follows every command of a market that has client margin.
func (x *Exchange) superviseClients() {
	x.review()
	if x.cutoffDue(x.now) {
		x.margin.Cutoff(x.halted)
	}
	x.closeOut()
	x.review()
}

func (x *Exchange) cutoffDue(now Time) bool {
	return x.margin != nil && x.phase == Trading && !x.margin.PastCutoff() && now >= x.cutoffAt
}

func (x *Exchange) halted(c Currency) bool { return x.instrumentIn(c).halted }

func (x *Exchange) instrumentIn(c Currency) *instrument {
	for _, i := range x.instruments {
		if i.pool.Currency == c {
			return i
		}
	}
	return nil
}

// adoptMargin brings the ledger into line with the market, which has just changed.
func (x *Exchange) adoptMargin() {
	switch {
	case x.market.Margin == nil:
		return
	case x.margin != nil:
		x.margin.SetRules(x.market.Margin)
	default:
		x.margin = margin.NewLedger(x.market.Margin)
		if x.phase == PreTrading || x.phase == Trading {
			x.margin.Open(x.date)
		}
	}
	x.planCutoff()
	x.reprice()
}

// planCutoff places the cutoff on the clock's own day, since the trading day's date is only a label.
func (x *Exchange) planCutoff() {
	x.cutoffAt = x.market.Zone.At(x.market.Zone.Date(x.now), x.market.Margin.Cutoff)
}

// clientsEnter takes the ledger, if there is one, into a phase.
func (x *Exchange) clientsEnter(phase Phase) {
	if x.margin == nil {
		return
	}
	x.reprice()
	x.review()
	switch phase {
	case PreTrading:
		x.margin.Open(x.date)
	case Trading:
		x.planCutoff()
	case PostTrading:
		if !x.margin.PastCutoff() {
			x.margin.Cutoff(x.halted)
		}
		x.margin.EndTrading(x.halted)
	case Closed:
		x.margin.Close()
	case Idle:
		x.margin.Settle()
	}
	x.review()
}
