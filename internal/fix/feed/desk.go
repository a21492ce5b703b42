package feed

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/luma-fx/luma/session"
)

// A desk is where the goroutine that applies the log leaves news for the one that publishes it. Neither holds its lock
// for longer than a copy, and the second never needs the venue's, so the log does not wait for a round.
// It waits only while a request is answered, or a rare event is published.
type desk struct {
	unread atomic.Bool

	mu          sync.Mutex
	instruments []*news // grows only while the venue is locked
}

// news is what has happened to an instrument since it was last published.
type news struct {
	symbol session.Symbol
	noted  notes // with the venue locked, and not the desk

	depth  int // as far into the book as any subscriber sees
	filed  notes
	latest view
}

type notes struct {
	touched bool
	trades  []entry
}

func (n *notes) add(trade entry) { n.trades = append(n.trades, trade) }

func (d *desk) find(symbol session.Symbol) *news {
	if i := slices.IndexFunc(d.instruments, func(n *news) bool { return n.symbol == symbol }); i >= 0 {
		return d.instruments[i]
	}
	return nil
}

// touch notes that a command has changed an instrument.
func (d *desk) touch(symbol session.Symbol) *notes {
	n := d.find(symbol)
	if n == nil {
		n = d.follow(symbol, 0)
	}
	n.noted.touched = true
	return &n.noted
}

// follow sets how many prices of an instrument are filed, and zero means that nothing is.
func (d *desk) follow(symbol session.Symbol, depth int) *news {
	d.mu.Lock()
	defer d.mu.Unlock()
	n := d.find(symbol)
	if n == nil {
		n = &news{symbol: symbol}
		d.instruments = append(d.instruments, n)
	}
	n.depth = depth
	return n
}

// file adds what has been noted to the news, with the books as they are now.
func (d *desk) file(x *session.Exchange) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, n := range d.instruments {
		if n.noted.touched && n.depth > 0 {
			n.latest.look(x, n.symbol, n.depth)
			n.filed = notes{true, append(n.filed.trades, n.noted.trades...)}
			d.unread.Store(true)
		}
		n.noted = notes{trades: n.noted.trades[:0]}
	}
}

// take gives each topic its news, and drops the rest.
func (d *desk) take(topic func(session.Symbol) *topic) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.unread.Store(false)
	for _, n := range d.instruments {
		if t := topic(n.symbol); t != nil && n.filed.touched {
			t.next, n.latest = n.latest, t.next
			t.notes, n.filed = n.filed, t.notes
		}
		n.filed = notes{trades: n.filed.trades[:0]}
	}
}
