package admin

import (
	"encoding/json"
	"maps"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/blotter"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/session"
)

var _ = declareTopic("desk", []venue.Role{venue.TraderRole}, func(c *call) (push.Topic, error) {
	books, member, trader := c.blotter, c.login.Member, c.login.Trader
	var seen blotter.Version
	draw := func(f *push.Frame) (err error) {
		seen, err = books.Read(f.Turn(), member, trader, seen, func(v blotter.View) { desk{v}.draw(f) })
		return err
	}
	return push.Topic{Key: "desk " + string(member) + " " + string(trader), Pace: 15 * time.Millisecond, Draw: draw}, nil
})

// A DeskOrder is one of a trader's orders. Its time is when it came, or else when it was cancelled.
type DeskOrder struct {
	Order
	Time   time.Time      `json:"time"`
	Reason session.Reason `json:"reason,omitempty"`
	Text   string         `json:"text,omitempty"`
}

// An Offer is another member's order that is addressed to this one, and when it came.
type Offer struct {
	Time time.Time `json:"time"`
	AddressedOrder
}

// A Fill is a trader's side of a trade.
type Fill struct {
	Trade      session.TradeNumber `json:"trade"`
	Time       time.Time           `json:"time"`
	Order      session.OrderNumber `json:"order"`
	ID         session.OrderID     `json:"id"`
	Instrument session.Symbol      `json:"instrument"`
	Side       string              `json:"side"`
	Qty        session.Qty         `json:"qty"`
	Price      session.Figure      `json:"price"`
	Amount     session.Figure      `json:"amount"`
	Fee        session.Figure      `json:"fee"`
	With       session.MemberID    `json:"with,omitempty"` // in an addressed deal
	Account    string              `json:"account,omitempty"`
	Busted     bool                `json:"busted,omitempty"`
}

// A Dealt sums up a trader's fills of the day in one instrument.
type Dealt struct {
	Instrument session.Symbol `json:"instrument"`
	Fills      int            `json:"fills"`
	Bought     json.Number    `json:"bought"`
	BoughtAt   session.Figure `json:"bought_at,omitempty"`
	Sold       json.Number    `json:"sold"`
	SoldAt     session.Figure `json:"sold_at,omitempty"`
}

type desk struct{ blotter.View }

func (d desk) draw(f *push.Frame) {
	balances := []Balance{}
	for _, b := range d.Balances {
		balances = append(balances, Balance{b.Currency, figure(b.Free, b.Currency), figure(b.Held, b.Currency)})
	}
	f.Value("balances", balances)
	f.Value("suspended", d.Suspended)
	push.Rows(f, "orders", maps.All(d.Orders), func(o blotter.Order) any { return d.order(o) })
	push.Rows(f, "offers", maps.All(d.Deals), d.offer)
	push.Rows(f, "fills", push.Keyed(d.Fills(), func(f blotter.Fill) session.TradeNumber { return f.Trade }), d.fill)
	push.Rows(f, "cancels", push.Keyed(d.Cancels(), func(c blotter.Cancel) session.OrderNumber { return c.Number }), d.cancel)
	var dealt []Dealt
	for symbol, p := range d.Positions {
		dealt = append(dealt, Dealt{
			symbol, p.Fills, json.Number(p.Qty[session.Buy].String()), priceOf(p.Average(session.Buy), 4),
			json.Number(p.Qty[session.Sell].String()), priceOf(p.Average(session.Sell), 4),
		})
	}
	push.List(f, "dealt", dealt, func(d Dealt) string { return string(d.Instrument) })
}

func (d desk) order(o blotter.Order) DeskOrder {
	return DeskOrder{Time: timeOf(o.At), Order: orderOf(&o.OrderState, d.Market)}
}

func (d desk) cancel(c blotter.Cancel) any {
	shown := d.order(c.Order)
	shown.Reason, shown.Text = c.Reason, c.Text
	return shown
}

func (d desk) offer(o blotter.Order) any {
	return Offer{timeOf(o.At), addressedOf(&o.OrderState, d.Market.Decimals(o.Instrument))}
}

func (d desk) fill(f blotter.Fill) any {
	return Fill{
		f.Trade, timeOf(f.At), f.Order, f.ID, f.Instrument, f.Side.String(), f.Qty, priceOf(f.Price, d.Market.Decimals(f.Instrument)),
		figure(f.Amount, money.AMD), figure(f.Fee, money.AMD), f.With, f.Account, f.Busted,
	}
}
