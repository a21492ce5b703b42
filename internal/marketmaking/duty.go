package marketmaking

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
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

	spread  money.Price // the widest allowed
	qty     money.Qty
	quote   quote
	changed bool // the quote or the obligation, since presence was last judged

	present bool
	since   calendar.Time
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

// A watch is what has been measured in one window.
type watch struct {
	start, end calendar.Time
	timeline   Timeline
	fees       money.Total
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

// oblige works out the spread and the quantity that count, at a reference price.
func (d *duty) oblige(reference money.Price) {
	p := d.programme
	spread := decimal.Max(decimal.New(int64(reference)*int64(p.Spread), -8), decimal.NewFromInt(int64(p.MinSpread)))
	qty := decimal.NewFromInt(int64(p.MinQty))
	if d.volatile && p.Volatility != nil {
		spread, qty = spread.Mul(p.Volatility.SpreadFactor.decimal()), qty.Mul(p.Volatility.QtyFactor.decimal())
	}
	// Prices and quantities are whole numbers, so comparing with these is comparing with the unrounded figures.
	d.spread, d.qty, d.changed = money.Price(spread.IntPart()), money.Qty(qty.Ceil().IntPart()), true
}

func (d *duty) prices() (bid, ask money.Price) {
	return d.quote.price(matching.Buy, d.qty), d.quote.price(matching.Sell, d.qty)
}

func (d *duty) judge(now calendar.Time) {
	bid, ask := d.prices()
	present := bid != 0 && ask != 0 && ask-bid <= d.spread
	d.changed = false
	if present == d.present {
		return
	}
	if d.present {
		for i := range d.windows {
			d.windows[i].accrue(d.since, now)
		}
	}
	d.present, d.since = present, now
}

// code codes what has been measured. The quote is the exchange's to tell again.
func (d *duty) code(c *wire.Coder) {
	f := c.Begin()
	wire.Bool(c, &d.volatile)
	wire.Int(c, &d.spread)
	wire.Int(c, &d.qty)
	wire.Bool(c, &d.present)
	wire.Int(c, &d.since)
	for i := range d.windows {
		w := &d.windows[i]
		wire.Int(c, &w.start)
		w.end = w.start + d.programme.Windows[i].Length()
		wire.Wide(c, &w.fees)
		for part := range w.timeline {
			wire.Int(c, &w.timeline[part])
		}
	}
	c.End(f)
}
