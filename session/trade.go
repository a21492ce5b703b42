package session

import (
	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/money"
)

// trade moves the money for qty lots at the resting order's price. Both open quantities are already lowered.
func (x *Exchange) trade(incoming, resting *order, qty Qty) {
	i, price := resting.instrument, resting.Price
	buy, sell := incoming, resting
	if incoming.Side == Sell {
		buy, sell = resting, incoming
	}
	buyer, seller := buy.trader.Member, sell.trader.Member
	paid, delivered := money.Cost(qty, price), Amount(qty)*i.unit
	fee := i.Fee.Of(paid)

	buyer.Account(x.dram).Pay(seller.Account(x.dram), paid)
	buyer.Account(x.dram).Release(money.Cost(qty, buy.Price-price))
	seller.Account(i.pool).Pay(buyer.Account(i.pool), delivered)

	x.cleared.Add(clearing.Trade{
		Buyer: clearing.Member(buyer.Index), Seller: clearing.Member(seller.Index),
		Currency: clearing.Currency(i.pool.Index), Delivered: delivered, Paid: paid, Fee: fee,
	})
	if x.phase == Trading {
		i.trading.Add(price, qty)
	} else {
		i.postTrading.Add(price, qty)
	}

	x.lastTrade++
	e := x.out.trades.next()
	e.Number, e.Phase, e.Incoming, e.Addressed = x.lastTrade, x.phase, incoming.Side, resting.to != nil
	e.Price, e.Qty, e.Amount, e.Fee = price, qty, paid, fee
	x.fill(&e.Buy, buy, qty, paid)
	x.fill(&e.Sell, sell, qty, paid)
	x.out.emit(e)

	onBook := x.phase == Trading && !e.Addressed
	if onBook {
		i.lastOnBook = price
	}
	x.services.traded(i, incoming.trader.Member.ID, fee, onBook)
}

func (x *Exchange) fill(s *OrderState, o *order, qty Qty, paid Amount) {
	if o.client != nil {
		o.client.Fill(qty, paid)
	}
	o.turnover.Add(paid)
	if o.Open == 0 {
		o.status = StatusFilled
		x.finish(o)
	}
	x.describe(s, o)
}
