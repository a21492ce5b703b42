// Package feed serves market data from one node's replica: a snapshot, and then what each batch of the log changed.
//
// It publishes depth by price, trades and the day's statistics. It names no member, and shows no reserve, waiting
// stop or addressed order. Increments are the difference between two snapshots, so they cannot disagree with one.
package feed

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Feed implements the gateway's Feed and the venue's Observer. With no session open, observing costs one load.
type Feed struct {
	read func(func(*session.Exchange)) error
	open atomic.Int32 // the number of sessions

	mu       sync.Mutex // taken after the venue's lock, never before
	sessions []*subscriber
	topics   []*topic
	builder  fix.Builder
	buffer   []byte
	entries  []entry
}

// A topic is an instrument that somebody has subscribed to.
type topic struct {
	symbol        session.Symbol
	subscriptions []*subscription
	told, next    view // what the subscribers know, and room for what they will
	trades        []entry
	touched       bool
}

// depth is as far into the book as any subscriber sees, and so as far as a batch pays to look.
func (t *topic) depth() (deepest int) {
	for _, s := range t.subscriptions {
		deepest = max(deepest, s.depth)
	}
	return deepest
}

// New returns a feed. Read must show it the exchange between two batches, as the venue's Read does.
func New(read func(func(*session.Exchange)) error) *Feed { return &Feed{read: read} }

// Open starts serving a session.
func (f *Feed) Open(sink gateway.Sink) gateway.Subscriber {
	s := &subscriber{feed: f, sink: sink}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.sessions = append(f.sessions, s)
	f.open.Add(1)
	return s
}

// Recorded notes what a command has touched.
func (f *Feed) Recorded(x *session.Exchange, r *journal.Record) {
	if f.open.Load() == 0 {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			f.touch(e.Order.Instrument)
		case *session.Amended:
			f.touch(e.Order.Instrument)
		case *session.Cancelled:
			f.touch(e.Order.Instrument)
		case *session.Activated:
			f.touch(e.Order.Instrument)
		case *session.Trade:
			if t := f.touch(e.Instrument()); t != nil {
				t.trades = append(t.trades, entry{kind: trade, price: e.Price, qty: e.Qty, trade: e.Number, at: r.At})
			}
		case *session.Busted:
			f.retract(x, &e.Trade)
		case *session.PhaseChanged:
			f.publish(x)
			f.startOver(x)
		case *session.InstrumentChanged, *session.MarketChanged:
			f.publish(x)
			for _, notice := range refdata.Notices(x, r, event) {
				for _, s := range f.sessions {
					s.sink.Send(notice.Type, notice.Body)
				}
			}
		}
	}
}

// retract deletes a trade. A snapshot follows, since no increment can say which trade is now the last.
func (f *Feed) retract(x *session.Exchange, e *session.Trade) {
	t := f.touch(e.Instrument())
	if t == nil {
		return
	}
	t.trades = append(t.trades, entry{action: deleted, kind: trade, price: e.Price, qty: e.Qty, trade: e.Number})
	f.publish(x)
	for _, s := range t.subscriptions {
		if s.incremental && s.kinds[trade] {
			f.sendSnapshot(s, &t.told)
		}
	}
}

func (f *Feed) topic(symbol session.Symbol) *topic {
	if i := slices.IndexFunc(f.topics, func(t *topic) bool { return t.symbol == symbol }); i >= 0 {
		return f.topics[i]
	}
	return nil
}

func (f *Feed) touch(symbol session.Symbol) *topic {
	t := f.topic(symbol)
	if t != nil {
		t.touched = true
	}
	return t
}

// Applied publishes what a batch has changed.
func (f *Feed) Applied(x *session.Exchange, _ session.Time) {
	if f.open.Load() == 0 {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.publish(x)
}

// Restored sends new snapshots, since the increments in between are lost.
func (f *Feed) Restored(x *session.Exchange) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.startOver(x)
}

func (f *Feed) publish(x *session.Exchange) {
	for _, t := range f.topics {
		if !t.touched {
			continue
		}
		t.next.look(x, t.symbol, t.depth())
		for _, s := range t.subscriptions {
			f.entries = t.told.appendChanges(append(f.entries[:0], t.trades...), &t.next, s.depth)
			if changes := s.wanted(f.entries); s.incremental {
				f.sendIncrements(s, &t.next, changes)
			} else if len(changes) > 0 {
				f.sendSnapshot(s, &t.next)
			}
		}
		t.told, t.next, t.trades, t.touched = t.next, t.told, t.trades[:0], false
	}
}

// startOver tells every session the phase, and every subscription all that there is.
func (f *Feed) startOver(x *session.Exchange) {
	for _, s := range f.sessions {
		refdata.SessionStatus(f.begin(), x, "")
		f.send(s.sink, fix.TradingSessionStatus)
	}
	for _, t := range f.topics {
		t.told.look(x, t.symbol, t.depth())
		t.trades, t.touched = t.trades[:0], false
		for _, s := range t.subscriptions {
			f.sendSnapshot(s, &t.told)
		}
	}
}
