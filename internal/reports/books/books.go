// Package books rebuilds each instrument's shown book from a day's events, without replaying its commands.
package books

import (
	"strings"

	"github.com/luma-fx/luma/session"
)

// Books are the books of one day. The zero value has them all empty, as they are when a journal begins.
type Books struct {
	books   map[session.Symbol]*Book
	resting map[session.OrderNumber]*Order
	// incoming is the order that is trading with a book. No event says that it rests: it does once something else happens.
	incoming *Order
}

// Of returns an instrument's book, which later events keep up to date.
func (b *Books) Of(symbol session.Symbol) *Book {
	book := b.books[symbol]
	if book == nil {
		if b.books == nil {
			b.books, b.resting = map[session.Symbol]*Book{}, map[session.OrderNumber]*Order{}
		}
		book = new(Book)
		b.books[session.Symbol(strings.Clone(string(symbol)))] = book
	}
	return book
}

// Feed takes all the events of one command, and leaves the books as that command did.
func (b *Books) Feed(events []session.Event) {
	for _, e := range events {
		b.Step(e)
	}
	b.Done()
}

// Step takes one event, for a reader that looks at the books in the middle of a command. After the event with which an
// order enters, they are as that order finds them. [Books.Done] must follow the command's last event.
func (b *Books) Step(event session.Event) {
	switch e := event.(type) {
	case *session.Accepted:
		b.enter(&e.Order)
	case *session.Activated:
		b.enter(&e.Order)
	case *session.Amended:
		b.amend(e)
	case *session.Trade:
		if !e.Addressed {
			b.fill(e.Buy.Number, e.Qty)
			b.fill(e.Sell.Number, e.Qty)
		}
	case *session.Cancelled:
		if b.incoming != nil && b.incoming.Number == e.Order.Number {
			b.incoming = nil
		}
		b.Done()
		b.remove(e.Order.Number)
	}
}

// Done rests what is left of the last order that entered.
func (b *Books) Done() {
	if o := b.incoming; o != nil && o.Open > 0 {
		b.resting[o.Number] = o
		o.book.add(o)
	}
	b.incoming = nil
}

func (b *Books) enter(s *session.OrderState) {
	b.Done()
	if s.Status == session.StatusResting {
		b.incoming = &Order{Number: s.Number, Price: s.Price, Open: s.Left(), side: s.Side, slice: s.Visible, book: b.Of(s.Instrument)}
	}
}

func (b *Books) amend(e *session.Amended) {
	if o, left := b.resting[e.Order.Number], e.Order.Left(); o != nil && e.KeptPlace && left > 0 {
		o.Open = left
		o.show(min(o.Shown, left))
		return
	}
	b.remove(e.Order.Number)
	b.enter(&e.Order)
}

func (b *Books) fill(n session.OrderNumber, qty session.Qty) {
	if b.incoming != nil && b.incoming.Number == n {
		b.incoming.Open -= qty
		return
	}
	o := b.resting[n]
	if o == nil {
		return
	}
	o.Open -= qty
	o.show(o.Shown - qty)
	switch {
	case o.Open <= 0:
		b.remove(n)
	case o.Shown <= 0: // An iceberg's next slice goes to the back.
		o.book.remove(o)
		o.book.add(o)
	}
}

func (b *Books) remove(n session.OrderNumber) {
	if o := b.resting[n]; o != nil {
		delete(b.resting, n)
		o.book.remove(o)
	}
}
