package session

import (
	"cmp"
	"iter"

	"github.com/tidwall/btree"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// A deal is the terms of an addressed order.
type deal struct {
	from, to, instrument int
	side                 Side
	price                Price
	qty                  Qty
}

func dealOf(o *order) deal {
	return deal{o.trader.Member.Index, o.to.Index, o.instrument.index, o.Side, o.Price, o.qty}
}

func (d deal) mirror() deal {
	d.from, d.to, d.side = d.to, d.from, d.side.Opposite()
	return d
}

type addressedOrder struct {
	deal
	number OrderNumber
	order  *order
}

// addressedOrders keeps the orders that wait for their mirrors, equal deals together and the oldest first.
type addressedOrders struct {
	tree *btree.BTreeG[addressedOrder]
}

func newAddressedOrders() addressedOrders {
	tree := btree.NewBTreeGOptions(func(a, b addressedOrder) bool {
		return cmp.Or(
			cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.instrument, b.instrument),
			cmp.Compare(a.side, b.side), cmp.Compare(a.price, b.price), cmp.Compare(a.qty, b.qty),
			cmp.Compare(a.number, b.number)) < 0
	}, btree.Options{NoLocks: true})
	// A tree that empties drops its root, and allocates another for the next order. Nobody's deal keeps it.
	tree.Set(addressedOrder{deal: deal{from: -1}})
	return addressedOrders{tree}
}

func (a addressedOrders) add(o *order) { a.tree.Set(addressedOrder{dealOf(o), o.number, o}) }

func (a addressedOrders) remove(o *order) {
	a.tree.Delete(addressedOrder{deal: dealOf(o), number: o.number})
}

func (a addressedOrders) oldest(d deal) (found *order) {
	a.tree.Ascend(addressedOrder{deal: d}, func(next addressedOrder) bool {
		if next.deal == d {
			found = next.order
		}
		return false
	})
	return found
}

// AddressedTo yields the open orders that are addressed to a member, by their senders.
func (x *Exchange) AddressedTo(member MemberID) iter.Seq[OrderState] {
	return func(yield func(OrderState) bool) {
		to := x.register.Member(member)
		if to == nil {
			return
		}
		var s OrderState
		// Each step leaps to the next sender's orders for this member, so others' orders cost nothing.
		for from, more := 0, true; more; {
			more = false
			x.addressed.tree.Ascend(addressedOrder{deal: deal{from: from, to: to.Index}}, func(next addressedOrder) bool {
				if next.to == to.Index {
					x.describe(&s, next.order)
					return yield(s)
				}
				if from, more = next.from, true; next.to > to.Index {
					from++
				}
				return false
			})
		}
	}
}

// address trades an addressed order with the oldest that mirrors it, or makes it wait for one.
func (x *Exchange) address(o *order) {
	mirror := x.addressed.oldest(dealOf(o).mirror())
	if mirror == nil {
		x.addressed.add(o)
		return
	}
	x.addressed.remove(mirror)
	o.Open, mirror.Open = 0, 0
	x.trade(o, mirror, o.qty)
}

// AllowAddressed switches addressed deals on or off. Addressed orders that are open stay so.
type AllowAddressed struct{ On bool }

var allowAddressedCommand = declareCommand[AllowAddressed](catalog.Command{
	Entry:   catalog.Entry{Number: 15, Name: "addressed", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:    "Switch addressed deals on or off",
		CLI:     catalog.Usage{"addressed": {"on"}},
		Section: catalog.Day,
	}},
})

func (*AllowAddressed) declared() *catalog.Entry { return allowAddressedCommand }

func (c *AllowAddressed) code(w *wire.Coder) { wire.Bool(w, &c.On) }

func (c *AllowAddressed) keys(f *form.Form) { form.Bare(f, "switch", &c.On, form.Toggle("on", "off")) }

func (c *AllowAddressed) apply(x *Exchange) *Rejected {
	x.addressedOn = c.On
	x.out.emit(&AddressedChanged{On: c.On})
	return nil
}

// AddressedChanged says that addressed deals were switched on or off.
type AddressedChanged struct{ On bool }

var addressedChangedEvent = declareEvent[AddressedChanged](catalog.Event{
	Entry:     catalog.Entry{Number: 18, Name: "addressed", Since: edition.First},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*AddressedChanged) declared() *catalog.Entry { return addressedChangedEvent }

func (e *AddressedChanged) code(w *wire.Coder) { wire.Bool(w, &e.On) }

func (e *AddressedChanged) describe(*Market) form.Description {
	return form.Describe("addressed", form.Flag("on", e.On))
}
