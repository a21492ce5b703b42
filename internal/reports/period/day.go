package period

import (
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// A tradingDay is what a report keeps of a day.
type tradingDay struct {
	date          session.Date
	number        uint32
	instruments   []instrumentDay // in the market's sequence
	concentration concentration   // of all instruments together
}

type instrumentDay struct {
	symbol session.Symbol
	instrumentSums
	concentration concentration
}

// listed reports whether the market had the instrument on that day.
func (i *instrumentDay) listed() bool { return i.step != 0 }

// instrumentSums are an instrument's figures over a day, or over the period.
type instrumentSums struct {
	step                    session.Price // the last decimal of its tick
	all, trading, addressed flow
	high, low               session.Price
	book                    bookSums
}

func (s *instrumentSums) decimals() int { return max(2, s.step.Decimals()) }

func (s *instrumentSums) add(day *instrumentSums) {
	s.step, s.high, s.low = lower(s.step, day.step), max(s.high, day.high), lower(s.low, day.low)
	s.all.add(day.all)
	s.trading.add(day.trading)
	s.addressed.add(day.addressed)
	s.book.add(&day.book)
}

// lower is min for prices of which zero is none.
func lower(a, b session.Price) session.Price {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// entry returns what a map has for a key, which starts as zero. The key must outlast the journal's record.
func entry[K comparable, V any](m map[K]*V, key K) *V {
	if m[key] == nil {
		m[key] = new(V)
	}
	return m[key]
}

// A dayReader takes the records of one of the period's days.
type dayReader struct {
	*Report
	day    tradingDay
	trades map[session.Symbol]*dayTrades
	quotes *quotes
	watch  *surveil.Day
	opened bool
}

func (r *Report) begin(day *audit.SignedDay, opening *session.Exchange) *dayReader {
	if len(r.days) == 0 {
		r.failures.open(opening)
	}
	r.Sources = append(r.Sources, sourceOf(day, "period"))
	d := &dayReader{
		Report: r, day: tradingDay{date: day.Date, number: day.Day}, trades: map[session.Symbol]*dayTrades{}, quotes: newQuotes(opening),
		// With no other day's imports, the alerts are those of 'luma surveil', whichever period the day is in.
		watch: surveil.New(day.Day, opening, surveil.Options{Rates: r.rates.Given()}),
	}
	d.adopt(opening.Market())
	return d
}

func (d *dayReader) adopt(m session.Market) {
	d.market = m
	for _, i := range m.Instruments {
		entry(d.trades, i.Symbol)
		d.quotes.of(i.Symbol)
	}
}

func (d *dayReader) record(r *journal.Record) error {
	d.rates.Note(r)
	d.quotes.record(r)
	d.failures.record(r)
	d.watch.Feed(r)
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.MarketChanged:
			d.adopt(session.Clone(e).Market)
		case *session.Trade:
			d.trades[e.Instrument()].count(e, 1)
		case *session.Busted:
			d.trades[e.Trade.Instrument()].count(&e.Trade, -1)
		case *session.PhaseChanged:
			if !d.opened {
				clear(d.clients.standing)
			}
			d.opened = true
		case *session.AccountEntry:
			d.clients.note(&e.Entry)
		}
		d.noteCorrection(r, event)
	}
	return nil
}

// end adds the day to the period's figures.
func (d *dayReader) end() {
	d.alerts.add(d.watch)
	day, whole := d.day, turnovers{}
	for _, listed := range d.market.Instruments {
		trades, own := d.trades[listed.Symbol], turnovers{}
		for member, p := range trades.positions {
			own.add(member, p.turnover())
			whole.add(member, p.turnover())
			entry(d.members, member).add(listed.Symbol, p)
		}
		i := instrumentDay{listed.Symbol, trades.sums(listed.Tick.Step()), own.concentration()}
		i.book = d.quotes.of(listed.Symbol).bookSums
		entry(d.instruments, listed.Symbol).add(&i.instrumentSums)
		day.instruments = append(day.instruments, i)
	}
	for member := range whole {
		d.members[member].days++
	}
	day.concentration = whole.concentration()
	d.days = append(d.days, day)
}

// of returns an instrument's figures, which are zero before it was listed.
func (d *tradingDay) of(symbol session.Symbol) *instrumentDay {
	if n := slices.IndexFunc(d.instruments, func(i instrumentDay) bool { return i.symbol == symbol }); n >= 0 {
		return &d.instruments[n]
	}
	return &instrumentDay{symbol: symbol}
}
