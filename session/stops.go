package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// activate enters a triggered stop like a new limit order, or cancels it if the rules no longer allow it.
func (x *Exchange) activate(o *order) {
	t := ticket{member: o.trader.Member, instrument: o.instrument, side: o.Side, open: o.Open, price: o.Price}
	if edition.RoomyStops.In(x.edition) {
		t.price = t.guardedPrice()
		x.reprice(o, t.price)
		if client := x.orders.client(o); client != nil {
			t.account, t.activates = client.Account(), &o.Order
		}
	}
	if !x.withinBand(&t) || !x.withinSpread(&t) || !x.noSelfMatch(&t) || !x.accountAllows(&t) {
		x.cancel(o, x.out.rejected.Reason).Text = x.out.rejected.Text
		return
	}
	o.status = StatusResting
	e := x.out.activated.next()
	x.describe(&e.Order, o)
	x.out.emit(e)
	x.enter(o)
}

// reprice gives a triggered stop a limit that needs no more funds than it holds.
func (x *Exchange) reprice(o *order, to Price) {
	if to == o.Price {
		return
	}
	e := &Repriced{OldPrice: o.Price}
	x.release(o)
	o.Price = to
	x.hold(o)
	x.describe(&e.Order, o)
	x.out.emit(e)
}

// Activated says that a stop order was triggered, and enters as a limit order.
type Activated struct{ Order OrderState }

var activatedEvent = declareEvent[Activated](catalog.Event{
	Entry:     catalog.Entry{Number: 3, Name: "activated", Since: edition.First},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.SecondCheck,
})

func (*Activated) declared() *catalog.Entry { return activatedEvent }

func (e *Activated) code(w *wire.Coder) { e.Order.code(w) }

func (e *Activated) describe(m *Market) form.Description { return e.Order.describe("activated", m) }

// Repriced says that a triggered stop order's limit was beyond the spread guard, and is now the last tick within it.
// [Activated] or [Cancelled] follows.
type Repriced struct {
	Order    OrderState
	OldPrice Price
}

var repricedEvent = declareEvent[Repriced](catalog.Event{
	Entry:  catalog.Entry{Number: 56, Name: "repriced", Since: edition.Second},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"repriced": {"member", "id", "price", "old_price"}},
})

func (*Repriced) declared() *catalog.Entry { return repricedEvent }

func (e *Repriced) owner() MemberID { return e.Order.Member }

func (e *Repriced) code(w *wire.Coder) {
	e.Order.code(w)
	wire.Int(w, &e.OldPrice)
}

func (e *Repriced) describe(m *Market) form.Description {
	return e.Order.describe("repriced", m, m.priceField("old_price", e.Order.Instrument, e.OldPrice))
}
