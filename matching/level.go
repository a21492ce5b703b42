package matching

// A level is the queue of orders at one price, linked through the orders themselves.
//
// Its sums fit 64 bits because every order is covered by a deposit, and deposits are bounded.
type level struct {
	head, tail  *Order
	price       Price
	open, shown Qty
	orders      int
	key         key
}

func (l *level) push(o *Order) {
	o.level, o.prev, o.next = l, l.tail, nil
	if l.tail == nil {
		l.head = o
	} else {
		l.tail.next = o
	}
	l.tail = o
	l.open += o.Open
	l.shown += o.shown
	l.orders++
}

func (l *level) unlink(o *Order) {
	if o.prev == nil {
		l.head = o.next
	} else {
		o.prev.next = o.next
	}
	if o.next == nil {
		l.tail = o.prev
	} else {
		o.next.prev = o.prev
	}
	l.open -= o.Open
	l.shown -= o.shown
	l.orders--
}

func (l *level) resize(o *Order, open, shown Qty) {
	l.open += open - o.Open
	l.shown += shown - o.shown
	o.Open, o.shown = open, shown
}
