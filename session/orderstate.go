package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// An OrderState is an order as it stood when an event happened.
type OrderState struct {
	Number      OrderNumber
	Member      MemberID
	Trader      TraderID
	ID          OrderID // its first id, by which it is known
	LatestID    OrderID // that of the last request that changed it
	Instrument  Symbol
	Side        Side
	TimeInForce TimeInForce
	Status      Status
	Qty         Qty // in all, what has filled included
	Filled      Qty
	Visible     Qty
	Price       Price
	Stop        Price
	AvgPrice    Price // of its fills, rounded half up to four decimals
	To          MemberID
	Account     string
	CloseOut    bool // the exchange sent it, to close out the portfolio that Account names
}

// Left returns how much can still trade.
func (o *OrderState) Left() Qty {
	if !o.Status.Open() {
		return 0
	}
	return o.Qty - o.Filled
}

func (o *OrderState) code(w *wire.Coder) {
	f := w.Begin()
	wire.Uint(w, &o.Number)
	wire.View(w, &o.Member)
	wire.View(w, &o.Trader)
	wire.View(w, &o.ID)
	wire.View(w, &o.LatestID)
	wire.View(w, &o.Instrument)
	wire.Enum(w, &o.Side, Sell)
	wire.Enum(w, &o.TimeInForce, FOK)
	wire.Enum(w, &o.Status, StatusExpired)
	wire.Int(w, &o.Qty)
	wire.Int(w, &o.Filled)
	wire.Int(w, &o.Visible)
	wire.Int(w, &o.Price)
	wire.Int(w, &o.Stop)
	wire.Int(w, &o.AvgPrice)
	wire.View(w, &o.To)
	wire.View(w, &o.Account)
	wire.Bool(w, &o.CloseOut)
	w.End(f)
}

func (o *OrderState) describe(name string, m *Market, more ...form.Field) form.Description {
	return form.Describe(name, append([]form.Field{
		form.Text("member", o.Member), form.When(string(o.Trader) != string(o.Member), form.Text("trader", o.Trader)),
		form.Text("id", o.ID), form.Whole("order", o.Number), form.Text("instrument", o.Instrument), form.Named("side", o.Side),
		form.Whole("qty", o.Qty), m.priceField("price", o.Instrument, o.Price), m.priceField("stop", o.Instrument, o.Stop),
		form.When(o.Visible != 0, form.Whole("visible", o.Visible)),
		form.When(o.TimeInForce != Day, form.Named("tif", o.TimeInForce)),
		form.Text("to", o.To), form.Text("account", o.Account),
	}, more...)...)
}

// Accepted says that an order was taken, and is its first event. "order" is the exchange's number for it, and "account"
// is the portfolio for which a broker trades.
type Accepted struct{ Order OrderState }

var acceptedEvent = declareEvent[Accepted](catalog.Event{
	Entry:  catalog.Entry{Number: 2, Name: "accepted", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
})

func (*Accepted) declared() *catalog.Entry { return acceptedEvent }

func (e *Accepted) owner() MemberID { return e.Order.Member }

func (e *Accepted) code(w *wire.Coder) { e.Order.code(w) }

func (e *Accepted) describe(m *Market) form.Description { return e.Order.describe("accepted", m) }
