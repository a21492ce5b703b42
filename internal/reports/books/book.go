package books

import (
	"iter"

	"github.com/tidwall/btree"

	"github.com/luma-fx/luma/session"
)

// A Book is what the market sees of one instrument. In post-trading that is the two queues.
type Book struct {
	sides [2]btree.Map[session.Price, *level] // by rank
}

// An Order is a resting order.
type Order struct {
	Number      session.OrderNumber
	Price       session.Price
	Open, Shown session.Qty // they differ by an iceberg's reserve

	side           session.Side
	slice          session.Qty
	book           *Book
	level          *level
	ahead, further *Order
}

type level struct {
	price       session.Price
	shown       session.Qty
	first, last *Order
}

// rank is lowest for the best price.
func rank(side session.Side, price session.Price) session.Price {
	if side == session.Buy {
		return -price
	}
	return price
}

// Best returns the best price on a side, or zero if it is empty.
func (b *Book) Best(side session.Side) session.Price {
	if _, l, ok := b.sides[side].Min(); ok {
		return l.price
	}
	return 0
}

// Levels yields each price on a side with the quantity that is shown there, best first.
func (b *Book) Levels(side session.Side) iter.Seq2[session.Price, session.Qty] {
	return func(yield func(session.Price, session.Qty) bool) {
		b.sides[side].Scan(func(_ session.Price, l *level) bool { return yield(l.price, l.shown) })
	}
}

// Orders yields the orders on a side, in the sequence in which they would trade.
func (b *Book) Orders(side session.Side) iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		b.sides[side].Scan(func(_ session.Price, l *level) bool {
			o := l.first
			for o != nil && yield(o) {
				o = o.further
			}
			return o == nil
		})
	}
}

// add puts an order at the back of its price's queue, with a full slice.
func (b *Book) add(o *Order) {
	l, ok := b.sides[o.side].Get(rank(o.side, o.Price))
	if ok {
		l.last.further = o
	} else {
		l = &level{price: o.Price, first: o}
		b.sides[o.side].Set(rank(o.side, o.Price), l)
	}
	o.level, o.ahead, o.further = l, l.last, nil
	l.last = o
	if o.slice == 0 {
		o.show(o.Open)
	} else {
		o.show(min(o.Open, o.slice))
	}
}

func (b *Book) remove(o *Order) {
	o.show(0)
	l := o.level
	if o.ahead == nil {
		l.first = o.further
	} else {
		o.ahead.further = o.further
	}
	if o.further == nil {
		l.last = o.ahead
	} else {
		o.further.ahead = o.ahead
	}
	if l.first == nil {
		b.sides[o.side].Delete(rank(o.side, o.Price))
	}
}

func (o *Order) show(qty session.Qty) {
	o.level.shown += qty - o.Shown
	o.Shown = qty
}
