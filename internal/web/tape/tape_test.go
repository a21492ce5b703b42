package tape

import (
	"math/rand/v2"
	"testing"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

func TestBarsWidenAndLoseNoTrade(t *testing.T) {
	var chart Chart
	var trades []Trade
	random, at := rand.New(rand.NewPCG(1, 2)), session.Time(1_797_836_400_123_456)
	for range 5000 {
		at += session.Time(random.Int64N(int64(6 * calendar.Second)))
		trade := Trade{At: at, Price: session.Price(4_000_000 + 100*random.IntN(100)), Qty: session.Qty(1000 * (1 + random.IntN(9)))}
		trades = append(trades, trade)
		chart.Add(trade.At, trade.Price, trade.Qty)
		if len(chart.Bars) > mostBars {
			t.Fatalf("%d bars", len(chart.Bars))
		}
	}
	if len(chart.Bars) < mostBars/2-1 {
		t.Errorf("only %d bars", len(chart.Bars))
	}
	for _, bar := range chart.Bars {
		var want matching.Tally
		for ; len(trades) > 0 && bar.From <= trades[0].At && trades[0].At < bar.From+chart.Width; trades = trades[1:] {
			want.Add(trades[0].Price, trades[0].Qty)
		}
		if bar.Tally != want {
			t.Fatalf("bar %+v, want %+v", bar, want)
		}
	}
	if len(trades) > 0 {
		t.Errorf("%d trades are in no bar", len(trades))
	}
}
