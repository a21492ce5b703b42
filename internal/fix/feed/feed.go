// Package feed serves market data from one node's replica: a snapshot, and then what has changed since.
//
// It publishes depth by price, trades and the day's statistics. It names no member, and shows no reserve, waiting
// stop or addressed order. Increments are the difference between two snapshots, so they cannot disagree with one.
package feed

import (
	"sync"
	"sync/atomic"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Feed implements the gateway's Feed, and the venue's Observer and Publisher. The goroutine that applies the log only
// copies the books that have changed, and another works out and sends the messages. With no session open, neither does.
type Feed struct {
	read  func(func(*session.Exchange)) error
	start func(round func())
	open  atomic.Int32 // the number of sessions

	desk    desk
	waiting atomic.Bool // a round has been started, and has not yet come to the desk

	mu       sync.Mutex // taken after the venue's lock, never before
	sessions []*subscriber
	topics   []*topic
	builder  fix.Builder
	buffer   []byte
	entries  []entry
}

// New returns a feed. Read must show it the exchange between two batches, as the venue's Read does.
func New(read func(func(*session.Exchange)) error) *Feed {
	return &Feed{read: read, start: func(round func()) { go round() }}
}

// Open starts serving a session.
func (f *Feed) Open(sink gateway.Sink) gateway.Subscriber {
	s := &subscriber{feed: f, sink: sink}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.sessions = append(f.sessions, s)
	f.open.Add(1)
	return s
}

// Recorded notes what a command has touched. What is rare, it publishes at once, after all that came before.
func (f *Feed) Recorded(x *session.Exchange, r *journal.Record) {
	if f.open.Load() == 0 {
		return
	}
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			f.desk.touch(e.Order.Instrument)
		case *session.Amended:
			f.desk.touch(e.Order.Instrument)
		case *session.Cancelled:
			f.desk.touch(e.Order.Instrument)
		case *session.Activated:
			f.desk.touch(e.Order.Instrument)
		case *session.Trade:
			f.desk.touch(e.Instrument()).add(entry{kind: trade, price: e.Price, qty: e.Qty, trade: e.Number, at: r.At})
		case *session.Busted:
			t := &e.Trade
			f.desk.touch(t.Instrument()).add(entry{action: deleted, kind: trade, price: t.Price, qty: t.Qty, trade: t.Number})
			f.upToDate(x, func() { f.retract(t.Instrument()) })
		case *session.PhaseChanged:
			f.upToDate(x, func() { f.startOver(x) })
		case *session.InstrumentChanged, *session.MarketChanged:
			f.upToDate(x, func() {
				for _, notice := range refdata.Notices(x, r, event) {
					for _, s := range f.sessions {
						s.sink.Send(notice.Type, notice.Body)
					}
				}
			})
		}
	}
}

// Applied does nothing, since the traders' answers come first: see Publish.
func (f *Feed) Applied(*session.Exchange, session.Time) {}

// Publish starts a round, unless one is waiting already. So a feed that falls behind sends several batches as one.
func (f *Feed) Publish() {
	if f.open.Load() == 0 {
		return
	}
	// Read fails only before the exchange is founded. It does not wait, since this is the goroutine that writes.
	_ = f.read(f.desk.file)
	if f.desk.unread.Load() && f.waiting.CompareAndSwap(false, true) {
		f.start(f.round)
	}
}

func (f *Feed) round() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.waiting.Store(false)
	f.tell()
}

// upToDate publishes the news, and then does something with the feed locked.
func (f *Feed) upToDate(x *session.Exchange, then func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.desk.file(x)
	f.tell()
	then()
}

// Restored sends new snapshots, since the increments in between are lost. The trades from before it are not.
func (f *Feed) Restored(x *session.Exchange) { f.upToDate(x, func() { f.startOver(x) }) }
