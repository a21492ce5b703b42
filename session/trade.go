package session

import (
	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// Trade says that two orders have traded. Trades come in the sequence in which they happen.
type Trade struct {
	Number    TradeNumber
	Phase     Phase
	Price     Price
	Qty       Qty
	Amount    Amount // in luma
	Fee       Amount // in luma, owed by each side
	Incoming  Side
	Addressed bool
	Buy, Sell OrderState // as the trade left them
}

var tradeEvent = declareEvent[Trade](catalog.Event{
	Entry:  catalog.Entry{Number: 6, Name: "trade", Since: edition.First},
	SeenBy: catalog.Overseers,
	Brief:  map[string][]string{"trade": {"instrument", "price", "qty", "buyer", "seller", "buy_id", "sell_id"}},
})

func (*Trade) declared() *catalog.Entry { return tradeEvent }

func (e *Trade) code(w *wire.Coder) {
	wire.Uint(w, &e.Number)
	wire.Enum(w, &e.Phase, Closed)
	wire.Int(w, &e.Price)
	wire.Int(w, &e.Qty)
	wire.Int(w, &e.Amount)
	wire.Int(w, &e.Fee)
	wire.Enum(w, &e.Incoming, Sell)
	wire.Bool(w, &e.Addressed)
	e.Buy.code(w)
	e.Sell.code(w)
}

func (e *Trade) describe(m *Market) form.Description { return e.describeAs("trade", m) }

func (e *Trade) describeAs(name string, m *Market, more ...form.Field) form.Description {
	return form.Describe(name, append([]form.Field{
		form.Text("instrument", e.Instrument()),
		m.priceField("price", e.Instrument(), e.Price), form.Whole("qty", e.Qty), form.Text("buyer", e.Buy.Member),
		form.Text("seller", e.Sell.Member), form.Text("buy_id", e.Buy.ID), form.Text("sell_id", e.Sell.ID),
		form.Whole("trade", e.Number), form.When(e.Addressed, form.Flag("addressed", true)),
	}, more...)...)
}

// Instrument returns what was traded.
func (e *Trade) Instrument() Symbol { return e.Buy.Instrument }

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
	onBook := x.phase == Trading && resting.to == nil
	i.count(price, qty, x.phase == PostTrading, onBook)
	if onBook {
		i.marks.move(price, qty, i.MarkQty, incoming.closeOut)
	}

	heard := service.Trade{
		Instrument: &i.view, Taker: incoming.trader.Member.ID, Trader: incoming.trader.ID,
		ForAccount: incoming.cover || x.orders.client(incoming) != nil, Cover: incoming.cover, Side: incoming.Side, Qty: qty,
		Fee: fee, OnBook: onBook,
	}

	x.lastTrade++
	e := x.out.trades.next()
	e.Number, e.Phase, e.Incoming, e.Addressed = x.lastTrade, x.phase, incoming.Side, resting.to != nil
	e.Price, e.Qty, e.Amount, e.Fee = price, qty, paid, fee
	if edition.Corrections.In(x.edition) {
		x.logTrade(e, buy, sell)
	}
	x.fill(&e.Buy, buy, e)
	x.fill(&e.Sell, sell, e)
	x.out.emit(e)
	x.services.traded(heard)
}

// count adds a trade to the instrument's figures. A bust counts the day's other trades again.
func (i *instrument) count(price Price, qty Qty, postTrading, onBook bool) {
	if postTrading {
		i.postTrading.Add(price, qty)
	} else {
		i.trading.Add(price, qty)
	}
	if onBook {
		i.lastOnBook = price
	}
}

func (x *Exchange) fill(s *OrderState, o *order, t *Trade) {
	if client := x.orders.client(o); client != nil {
		client.Fill(t.Qty, t.Price)
	}
	o.turnover.Add(t.Amount)
	if o.Open == 0 {
		o.status = StatusFilled
		x.finish(o)
	}
	x.describe(s, o)
}
