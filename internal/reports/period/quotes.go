package period

import (
	"math/bits"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/books"
	"github.com/luma-fx/luma/session"
)

// bookSums are what a book showed, each multiplied by the microseconds for which it did.
type bookSums struct {
	open, twoSided session.Time
	spread, middle session.Total    // while two-sided; the middle is doubled, to keep it whole
	best, near     [2]session.Total // lots by side: at the best price, and within nearPercent of that
}

// nearPercent bounds the depth, so that orders which could never trade do not count.
const nearPercent = 1

func (s *bookSums) add(t *bookSums) {
	s.open, s.twoSided = s.open+t.open, s.twoSided+t.twoSided
	s.spread, s.middle = s.spread.Plus(t.spread), s.middle.Plus(t.middle)
	for side := range s.best {
		s.best[side], s.near[side] = s.best[side].Plus(t.best[side]), s.near[side].Plus(t.near[side])
	}
}

// weighted multiplies two numbers, neither of which is negative.
func weighted[T ~int64](v T, span session.Time) session.Total {
	hi, lo := bits.Mul64(uint64(v), uint64(span))
	return session.Total{Hi: int64(hi), Lo: lo}
}

// A watchedBook is measured up to a time, since which it has not changed.
type watchedBook struct {
	*books.Book
	bookSums
	until  session.Time
	halted bool
}

// measure adds the time for which the book has stood as it is.
func (b *watchedBook) measure(span session.Time) {
	b.open += span
	if bid, ask := b.Best(session.Buy), b.Best(session.Sell); bid != 0 && ask > bid {
		b.twoSided += span
		b.spread, b.middle = b.spread.Plus(weighted(ask-bid, span)), b.middle.Plus(weighted(ask+bid, span))
	}
	for _, side := range [...]session.Side{session.Buy, session.Sell} {
		best, near := b.Best(side), session.Qty(0)
		for price, shown := range b.Levels(side) {
			if 100*max(price-best, best-price) > nearPercent*best {
				break
			}
			if price == best {
				b.best[side] = b.best[side].Plus(weighted(shown, span))
			}
			near += shown
		}
		b.near[side] = b.near[side].Plus(weighted(near, span))
	}
}

// quotes measure a day's books while their instruments are open for trading.
type quotes struct {
	books   books.Books
	watched map[session.Symbol]*watchedBook
	trading bool
	stamp   session.Time // of the last record
	now     session.Time // goes on with the stamps, and stands still if the clock is set back
}

func newQuotes(opening *session.Exchange) *quotes {
	q := &quotes{watched: map[session.Symbol]*watchedBook{}}
	for _, i := range opening.Instruments() {
		q.of(i.Symbol).halted = i.Halted
	}
	return q
}

// of returns an instrument's book, which is watched from the first time that it is asked for.
func (q *quotes) of(symbol session.Symbol) *watchedBook {
	b := q.watched[symbol]
	if b == nil {
		b = &watchedBook{Book: q.books.Of(symbol), until: q.now}
		q.watched[journal.Clone(symbol)] = b
	}
	return b
}

// catchUp comes before anything changes a book, or whether it is open.
func (q *quotes) catchUp(b *watchedBook) {
	if q.trading && !b.halted && q.now > b.until {
		b.measure(q.now - b.until)
	}
	b.until = q.now
}

func (q *quotes) record(r *journal.Record) {
	q.now, q.stamp = q.now+max(0, r.At-q.stamp), r.At
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			q.catchUp(q.of(e.Order.Instrument))
		case *session.Amended:
			q.catchUp(q.of(e.Order.Instrument))
		case *session.Activated:
			q.catchUp(q.of(e.Order.Instrument))
		case *session.Cancelled:
			q.catchUp(q.of(e.Order.Instrument))
		case *session.Trade:
			q.catchUp(q.of(e.Instrument()))
		case *session.InstrumentChanged:
			q.catchUp(q.of(e.Instrument))
			q.of(e.Instrument).halted = e.Halted
		case *session.PhaseChanged:
			for _, b := range q.watched {
				q.catchUp(b)
			}
			q.trading = e.Phase == session.Trading
		}
	}
	q.books.Feed(r.Events)
}
