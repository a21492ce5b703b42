package session

import (
	"cmp"

	"github.com/tidwall/btree"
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
