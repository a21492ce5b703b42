package matching

import "iter"

// A Book holds one instrument's resting orders: best price first, then time.
type Book struct {
	sides  [2]ladder
	owners [][2]ownOrders
}

// NewBook returns an empty book for prices that are multiples of tick.
func NewBook(tick Price) *Book {
	return &Book{sides: [2]ladder{Buy: highestFirst(tick), Sell: lowestFirst(tick)}}
}

// NewQueue returns the post-trading queues: a book in which every order has one price, so that time alone decides.
func NewQueue(vwap Price) *Book { return NewBook(vwap) }

// Match makes the next trade of an incoming order, at the resting order's price, and lowers both open quantities.
// It returns nil when the incoming order is filled or reaches nothing.
//
// A filled resting order leaves the book. An iceberg whose slice is used up shows the next one at the back of
// its queue, where the same incoming order may reach it.
func (b *Book) Match(incoming *Order) (resting *Order, qty Qty) {
	best := b.sides[incoming.Side.Opposite()].best
	if best == nil || !incoming.Side.reaches(incoming.Price, best.price) || incoming.Open == 0 {
		return nil, 0
	}
	resting = best.head()
	qty = min(incoming.Open, resting.shown)
	incoming.Open -= qty
	best.resize(resting, resting.Open-qty, resting.shown-qty)
	switch {
	case resting.Open == 0:
		b.Remove(resting)
	case resting.shown == 0:
		best.unlink(resting)
		resting.shown = resting.fullSlice()
		best.push(resting)
	}
	return resting, qty
}

// Rest puts an order that reaches nothing at the back of its price's queue, with a full slice.
func (b *Book) Rest(o *Order) { b.Restore(o, o.fullSlice()) }

// Restore is Rest for an order from a snapshot, whose slice may be partly used.
func (b *Book) Restore(o *Order, shown Qty) {
	o.shown = shown
	b.sides[o.Side].add(o, o.Price)
	for int(o.Owner) >= len(b.owners) {
		b.owners = append(b.owners, [2]ownOrders{})
	}
	b.owners[o.Owner][o.Side].add(o)
}

// Remove takes a resting order out.
func (b *Book) Remove(o *Order) {
	b.owners[o.Owner][o.Side].remove(o)
	b.sides[o.Side].remove(o)
}

// Reduce lowers the open quantity of a resting order or a waiting stop, which keeps its place.
// An iceberg's reserve shrinks first.
func (o *Order) Reduce(open Qty) { o.level.resize(o, open, min(o.shown, open)) }

// Best returns the best price on a side as though the order without (which may be nil) were gone.
// It is zero for an empty side.
func (b *Book) Best(side Side, without *Order) Price {
	best := b.sides[side].best
	if best != nil && best.head() == without && best.orders == 1 {
		best = b.sides[side].after(best.key)
	}
	if best == nil {
		return 0
	}
	return best.price
}

// OwnMatch returns the owner's best resting order that an order of this side and limit would reach, or nil.
func (b *Book) OwnMatch(owner Owner, side Side, limit Price) *Order {
	best := b.sides[side.Opposite()].best
	if best == nil || !side.reaches(limit, best.price) || int(owner) >= len(b.owners) {
		return nil
	}
	if own := b.owners[owner][side.Opposite()].best(); own != nil && side.reaches(limit, own.Price) {
		return own
	}
	return nil
}

// CanFill reports whether an incoming order would fill at once. Hidden reserves count.
func (b *Book) CanFill(incoming *Order) bool {
	opposite := &b.sides[incoming.Side.Opposite()]
	wanted := incoming.Open
	for l := opposite.best; l != nil && incoming.Side.reaches(incoming.Price, l.price); l = opposite.after(l.key) {
		wanted -= l.open
		if wanted <= 0 {
			return true
		}
	}
	return false
}

// A Level is what the market sees at one price.
type Level struct {
	Price  Price
	Shown  Qty
	Orders int
}

// Levels yields a side's prices, best first.
func (b *Book) Levels(side Side) iter.Seq[Level] {
	return func(yield func(Level) bool) {
		for l := b.sides[side].best; l != nil; l = b.sides[side].after(l.key) {
			if !yield(Level{l.price, l.shown, l.orders}) {
				return
			}
		}
	}
}

// Liquidity yields a side's prices, best first, with all that rests at each. Hidden reserves count.
func (b *Book) Liquidity(side Side) iter.Seq2[Price, Qty] {
	return func(yield func(Price, Qty) bool) {
		for l := b.sides[side].best; l != nil && yield(l.price, l.open); {
			l = b.sides[side].after(l.key)
		}
	}
}

// Orders yields a side's resting orders, in the sequence in which they would trade.
func (b *Book) Orders(side Side) iter.Seq[*Order] { return b.sides[side].orders }
