package session

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// An order is an open order. Its Ref is its slot in the pool.
type order struct {
	matching.Order
	number     OrderNumber
	trader     *participants.Trader
	instrument *instrument
	to         *participants.Member
	qty        Qty   // in all, what has filled included
	turnover   Total // of its fills, in luma

	id, latestID, account logRef
	hash                  uint32 // of its latest id
	timeInForce           TimeInForce
	status                Status
	listed                bool // in its trader's index of open orders
	closeOut, cover       bool // neither ever rests

	older, newer *order // among its member's open orders
}

func (o *order) filled() Qty { return o.qty - o.Open }

func (o *order) avgPrice() Price {
	if o.Open == o.qty {
		return 0
	}
	return money.Average(o.turnover, money.TotalOf(o.filled()), 1)
}

// funds returns the account that covers an order, and how much it must hold for qty lots.
func (x *Exchange) funds(m *participants.Member, i *instrument, side Side, qty Qty, price Price) (
	*participants.Account, Amount,
) {
	if side == Buy {
		return m.Account(x.dram), money.Cost(qty, price)
	}
	return m.Account(i.pool), Amount(qty) * i.unit
}

// finish files an order that has its last status.
func (x *Exchange) finish(o *order) {
	if client := x.orders.client(o); client != nil {
		client.Leave()
		x.orders.setClient(o, nil)
	}
	x.orders.finish(o)
}

func (x *Exchange) hold(o *order) {
	account, amount := x.funds(o.trader.Member, o.instrument, o.Side, o.Open, o.Price)
	account.Hold(amount)
}

func (x *Exchange) release(o *order) {
	account, amount := x.funds(o.trader.Member, o.instrument, o.Side, o.Open, o.Price)
	account.Release(amount)
}

// describe fills in s field by field, which is several times faster than building and copying a whole value.
func (x *Exchange) describe(s *OrderState, o *order) {
	s.Number, s.Member, s.Trader = o.number, o.trader.Member.ID, o.trader.ID
	s.ID = OrderID(x.orders.log.text(o.id))
	s.LatestID, s.To, s.Account, s.CloseOut = s.ID, "", "", o.closeOut
	if o.latestID != o.id {
		s.LatestID = OrderID(x.orders.log.text(o.latestID))
	}
	s.Instrument, s.Side, s.TimeInForce, s.Status = o.instrument.Symbol, o.Side, o.timeInForce, o.status
	s.Qty, s.Filled, s.Visible = o.qty, o.filled(), o.Slice
	s.Price, s.Stop, s.AvgPrice = o.Price, o.Stop, o.avgPrice()
	if o.to != nil {
		s.To = o.to.ID
	}
	if o.account != noRef {
		s.Account = x.orders.log.text(o.account)
	}
}

// describeFinished returns what the log has of a trader's finished order.
func (x *Exchange) describeFinished(t *participants.Trader, ended logRef) OrderState {
	log := &x.orders.log
	f := log.finished(ended)
	return OrderState{
		Number: x.orders.number(log.ordinal(ended)), Member: t.Member.ID, Trader: t.ID,
		ID: OrderID(log.text(f.id)), LatestID: OrderID(log.text(f.latestID)),
		Instrument: x.instruments[f.instrument].Symbol, Side: f.side, Status: f.status,
		Qty: f.qty, Filled: f.filled, Price: f.price, AvgPrice: f.avgPrice,
	}
}
