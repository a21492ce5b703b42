package matching

// A level is the queue of orders at one price, linked through the orders themselves.
//
// Its sums fit 64 bits because every order is covered by a deposit, and deposits are bounded.
type level struct {
	price       Price
	open, shown Qty
	orders      int
	key         key
	// ends closes the queue into a ring. Whether an order is first or last is then never asked, which a processor
	// would often guess wrong.
	ends Order
}

func newLevel() *level {
	l := new(level)
	l.ends.prev, l.ends.next = &l.ends, &l.ends
	return l
}

func (l *level) head() *Order { return l.ends.next }

func (l *level) push(o *Order) {
	last := l.ends.prev
	o.level, o.prev, o.next = l, last, &l.ends
	last.next, l.ends.prev = o, o
	l.open += o.Open
	l.shown += o.shown
	l.orders++
}

func (l *level) unlink(o *Order) {
	o.prev.next, o.next.prev = o.next, o.prev
	l.open -= o.Open
	l.shown -= o.shown
	l.orders--
}

func (l *level) resize(o *Order, open, shown Qty) {
	l.open += open - o.Open
	l.shown += shown - o.shown
	o.Open, o.shown = open, shown
}
