package client

import (
	"cmp"
	"context"
	"sync"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// feedSuffix turns the exchange's CompID into that of its market data.
const feedSuffix = "-MD"

// A Watcher keeps an instrument's book from a snapshot and the increments after it. When its node dies, it takes a
// new snapshot from another.
type Watcher struct {
	engine  engine
	changed chan struct{}

	mu      sync.Mutex
	book    Book
	refusal error
}

// Watch logs on to the market data, and subscribes to an instrument.
func Watch(ctx context.Context, config Config, instrument session.Symbol) (*Watcher, error) {
	w := &Watcher{book: Book{Instrument: instrument}, changed: make(chan struct{}, 1)}
	config.Exchange += feedSuffix
	w.engine.config, w.engine.fresh, w.engine.deliver = config, true, w.deliver
	w.engine.resumed = func() { w.subscribe(instrument) }
	if err := w.engine.start(ctx); err != nil {
		return nil, err
	}
	w.subscribe(instrument)
	return w, nil
}

func (w *Watcher) subscribe(instrument session.Symbol) {
	w.engine.send(fix.MarketDataRequest, func(b *fix.Builder) {
		b.String(fix.MDReqID, "book")
		b.Char(fix.SubscriptionRequestType, codes.Subscribe)
		b.Int(fix.MarketDepth, 0) // all of it
		b.Int(fix.MDUpdateType, codes.Incremental)
		b.Int(fix.NoMDEntryTypes, int64(len(codes.Entries)))
		for _, t := range []byte(codes.Entries) {
			b.Char(fix.MDEntryType, t)
		}
		b.Int(fix.NoRelatedSym, 1)
		b.String(fix.Symbol, string(instrument))
	})
}

func (w *Watcher) deliver(m *fix.Message) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch m.Type() {
	case fix.MarketDataSnapshotFullRefresh:
		w.book = Book{Instrument: w.book.Instrument}
		fallthrough
	case fix.MarketDataIncrementalRefresh:
		for entry := range m.Group(fix.NoMDEntries) {
			w.book.apply(entry)
		}
	case fix.MarketDataRequestReject, fix.Reject, fix.BusinessMessageReject:
		w.refusal = cmp.Or(w.refusal, error(readReject(m)))
	default:
		return
	}
	select {
	case w.changed <- struct{}{}:
	default:
	}
}

// Next returns the book once it has changed: at first, when the snapshot has come. A slow caller skips to the latest.
func (w *Watcher) Next(ctx context.Context) (Book, error) {
	select {
	case <-ctx.Done():
		return Book{}, context.Cause(ctx)
	case <-w.engine.ended:
		return Book{}, w.engine.err
	case <-w.changed:
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.book.clone(), w.refusal
}

// Close logs out.
func (w *Watcher) Close() { w.engine.close() }
