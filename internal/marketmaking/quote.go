package marketmaking

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A quote is what one maker shows in one book.
type quote struct {
	orders map[uint64]shown
	sides  [2][]shown // summed by price, the best last, where most changes are
}

type shown struct {
	price money.Price
	qty   money.Qty
}

// set says what an order shows now, which is nothing once it has left the book.
func (q *quote) set(number uint64, side matching.Side, now shown) {
	if before, ok := q.orders[number]; ok {
		q.add(side, before.price, -before.qty)
	}
	if now.qty == 0 {
		delete(q.orders, number)
		return
	}
	if q.orders == nil {
		q.orders = map[uint64]shown{}
	}
	q.orders[number] = now
	q.add(side, now.price, now.qty)
}

func (q *quote) add(side matching.Side, price money.Price, qty money.Qty) {
	levels := q.sides[side]
	i, found := slices.BinarySearchFunc(levels, price, func(l shown, price money.Price) int {
		if side == matching.Buy {
			return cmp.Compare(l.price, price)
		}
		return cmp.Compare(price, l.price)
	})
	if !found {
		q.sides[side] = slices.Insert(levels, i, shown{price, qty})
		return
	}
	levels[i].qty += qty
	if levels[i].qty == 0 {
		q.sides[side] = slices.Delete(levels, i, i+1)
	}
}

// price returns the best price at which the orders at that price or better add up to qty, or zero.
func (q *quote) price(side matching.Side, qty money.Qty) money.Price {
	for _, l := range slices.Backward(q.sides[side]) {
		qty -= l.qty
		if qty <= 0 {
			return l.price
		}
	}
	return 0
}
