package marketmaking

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A duty is one maker's obligation under one programme, today.
type duty struct {
	programme *Programme
	maker     participants.MemberID
	volatile  bool

	quote   quote
	changed bool // the quote or an obligation, since presence was last judged
	// windows has those of other weekdays too. They are measured all the same, in case the date is corrected.
	windows []watch
}

// A Timeline is how long a maker was present in each sixtieth of a window.
type Timeline [60]calendar.Time

// Sum returns how long it was present in all.
func (t *Timeline) Sum() (sum calendar.Time) {
	for _, part := range t {
		sum += part
	}
	return sum
}

// An obligation is the quote that a window asks for, and whether the maker has it.
type obligation struct {
	spread  money.Price // the widest allowed
	qty     money.Qty
	present bool
	since   calendar.Time
}

// A watch is what has been measured in one window.
type watch struct {
	obligation
	today      bool // it falls on the weekday of the day's date
	start, end calendar.Time
	timeline   Timeline
	fees       money.Total
	shared     money.Total // the part of fees that an earlier programme counts too
}

// accrue counts the part of a span of presence that lies in the window.
func (w *watch) accrue(from, to calendar.Time) {
	const parts = calendar.Time(len(w.timeline))
	length := w.end - w.start
	from, to = max(from, w.start), min(to, w.end)
	if from >= to { // It may be so far from the window that the difference would overflow.
		return
	}
	for from, to = from-w.start, to-w.start; from < to; {
		part := from * parts / length
		next := min(to, ((part+1)*length+parts-1)/parts)
		w.timeline[part] += next - from
		from = next
	}
}

// oblige works out the spread and the quantity that count in each window, at a reference price.
func (d *duty) oblige(reference money.Price) {
	for i := range d.windows {
		t := d.programme.TermsOf(i)
		spread := decimal.Max(decimal.New(int64(reference)*int64(t.Spread), -8), decimal.NewFromInt(int64(t.MinSpread)))
		qty := decimal.NewFromInt(int64(t.MinQty))
		if v := d.programme.Volatility; d.volatile && v != nil {
			spread, qty = spread.Mul(v.SpreadFactor.decimal()), qty.Mul(v.QtyFactor.decimal())
		}
		// Prices and quantities are whole numbers, so comparing with these is comparing with the unrounded figures.
		d.windows[i].spread, d.windows[i].qty = money.Price(spread.IntPart()), money.Qty(qty.Ceil().IntPart())
	}
	d.changed = true
}

func (d *duty) prices(qty money.Qty) (bid, ask money.Price) {
	return d.quote.price(matching.Buy, qty), d.quote.price(matching.Sell, qty)
}

func (d *duty) judge(now calendar.Time) {
	d.changed = false
	for i := range d.windows {
		w := &d.windows[i]
		bid, ask := d.prices(w.qty)
		present := bid != 0 && ask != 0 && ask-bid <= w.spread
		if present == w.present {
			continue
		}
		if w.present {
			w.accrue(w.since, now)
		}
		w.present, w.since = present, now
	}
}

// code codes what has been measured. The quote is the exchange's to tell again.
func (d *duty) code(c *wire.Coder) {
	f := c.Begin()
	wire.Bool(c, &d.volatile)
	first := &d.windows[0].obligation
	first.code(c)
	for i := range d.windows {
		w := &d.windows[i]
		if c.Reading() { // Edition 1 has one obligation for all the windows.
			w.obligation = *first
		}
		wire.Int(c, &w.start)
		if c.Reading() && w.start != 0 { // It has no place in time until trading starts.
			w.end = w.start + d.programme.Windows[i].Length()
		}
		wire.Wide(c, &w.fees)
		for part := range w.timeline {
			wire.Int(c, &w.timeline[part])
		}
	}
	differs := func(w watch) bool { return w.obligation != *first || !w.shared.IsZero() }
	if c.Added(edition.Second, slices.ContainsFunc(d.windows, differs)) {
		for i := range d.windows {
			d.windows[i].code(c)
			wire.Wide(c, &d.windows[i].shared)
		}
	}
	c.End(f)
}

func (o *obligation) code(c *wire.Coder) {
	wire.Int(c, &o.spread)
	wire.Int(c, &o.qty)
	wire.Bool(c, &o.present)
	wire.Int(c, &o.since)
}
