package matching

import "github.com/luma-fx/luma/internal/money"

// A Tally sums up one session's trades in one instrument.
type Tally struct {
	Trades                uint64
	Open, High, Low, Last Price
	LastQty               Qty
	Volume                Total // in lots
	Turnover              Total // in luma
}

// Add counts a trade.
func (t *Tally) Add(price Price, qty Qty) {
	if t.Trades == 0 {
		t.Open, t.High, t.Low = price, price, price
	}
	t.Trades++
	t.High, t.Low, t.Last, t.LastQty = max(t.High, price), min(t.Low, price), price, qty
	t.Volume = t.Volume.Plus(money.TotalOf(qty))
	t.Turnover.Add(money.Cost(qty, price))
}

// Merge counts later trades.
func (t *Tally) Merge(later Tally) {
	switch {
	case t.Trades == 0:
		*t = later
	case later.Trades > 0:
		t.Trades += later.Trades
		t.High, t.Low, t.Last, t.LastQty = max(t.High, later.High), min(t.Low, later.Low), later.Last, later.LastQty
		t.Volume, t.Turnover = t.Volume.Plus(later.Volume), t.Turnover.Plus(later.Turnover)
	}
}

// VWAP returns the volume-weighted average price, rounded half up to as many decimals as tick has.
// It is zero where nothing has traded.
func (t *Tally) VWAP(tick Price) Price { return money.Average(t.Turnover, t.Volume, tick.Step()) }
