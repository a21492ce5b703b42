package margin

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// An Order is a portfolio's open order. Its price and open quantity are the book's own.
type Order struct {
	*matching.Order
	portfolio    *Portfolio
	asset        *asset
	older, newer *Order
}

// Account returns whose order it is.
func (o *Order) Account() service.Account { return o.portfolio }

// Enter adds an open order in a currency to the portfolio.
func (p *Portfolio) Enter(c money.Currency, order *matching.Order) service.AccountOrder {
	l := p.ledger
	o := l.spare
	if o == nil {
		o = new(Order)
	}
	l.spare = o.newer
	*o = Order{Order: order, portfolio: p, asset: l.currency(c), older: p.newest}
	if p.newest == nil {
		p.oldest = o
	} else {
		p.newest.newer = o
	}
	p.newest = o
	return o
}

// Leave takes out an order that has finished.
func (o *Order) Leave() {
	l := o.portfolio.ledger
	if o.older == nil {
		o.portfolio.oldest = o.newer
	} else {
		o.older.newer = o.newer
	}
	if o.newer == nil {
		o.portfolio.newest = o.older
	} else {
		o.newer.older = o.older
	}
	o.newer, l.spare = l.spare, o
	o.Shrink()
}

// Shrink has the worst case of the portfolio's orders worked out again, unless its cushion covers any.
func (o *Order) Shrink() {
	if p := o.portfolio; p.cushion < 0 && edition.WorstOrders.In(p.ledger.edition) {
		p.ledger.touch(p)
	}
}

// Fill books a trade of the order, as unsettled.
func (o *Order) Fill(qty money.Qty, price money.Price) {
	p := o.portfolio
	h, lots := p.book(o.asset, o.Side, qty, price)
	p.ledger.average(h, lots, price)
	c, l := p.client, p.ledger
	c.fills++
	if c.lastTraded != l.date {
		c.lastTraded, c.daysTraded = l.date, c.daysTraded+1
		l.noteDayTraded(c)
	}
	if p.cushion < 0 {
		l.touch(p)
	}
}

// book adds a trade to what is unsettled. It returns the holding of the currency, and how much was added to that.
func (p *Portfolio) book(currency *asset, side matching.Side, qty money.Qty, price money.Price) (*holding, money.Total) {
	gets, gives := currency, p.ledger.dram
	got, given := scaled(qty, perUnit), scaled(money.Cost(qty, price), perLuma)
	added := got
	if side == matching.Sell {
		gets, gives, got, given, added = gives, gets, given, got, negated(got)
	}
	h := p.hold(gets)
	h.unsettled = h.unsettled.Plus(got)
	h = p.hold(gives)
	h.unsettled = h.unsettled.Minus(given)
	return p.find(currency), added
}
