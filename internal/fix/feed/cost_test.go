package feed

import (
	"fmt"
	"maps"
	"testing"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// layBids rests one order at each of so many prices, from 400 down.
func (r *rig) layBids(prices int) {
	for n := range prices {
		r.batch(&session.Order{
			Member: "ALPHA", ID: session.OrderID(fmt.Sprint(n)), Instrument: "USD/AMD", Side: session.Buy,
			Qty: 1000, Price: 400*money.Dram - 100*session.Price(n),
		})
	}
}

func TestADeepSubscriberJoinsAShallowOne(t *testing.T) {
	r := newRig(t)
	r.layBids(5)
	shallow := r.logOn().ask(fix.MarketDataRequest, request(1, 1))
	deep := r.logOn().ask(fix.MarketDataRequest, request(1, 0))
	r.batch(&session.Cancel{Member: "ALPHA", ID: "3"}, &session.Cancel{Member: "ALPHA", ID: "0"})
	for depth, c := range []*client{deep, shallow} {
		if want := r.logOn().ask(fix.MarketDataRequest, request(0, depth)).book; !maps.Equal(c.book, want) {
			t.Errorf("at depth %d the book is %v, want %v", depth, c.book, want)
		}
	}
}

type deaf struct{}

func (deaf) Send(fix.MsgType, ...[]byte) {}

// BenchmarkBatch is the feed's worst case: every batch is one command, which changes the best of 100 prices.
// The time includes the command's own.
func BenchmarkBatch(b *testing.B) {
	for _, c := range []struct{ subscribers, depth int }{{0, 0}, {1, 10}, {1, 100}, {20, 10}} {
		b.Run(fmt.Sprintf("subscribers=%d/depth=%d", c.subscribers, c.depth), func(b *testing.B) {
			r := newRig(b)
			r.layBids(100)
			for range c.subscribers {
				(&client{t: b, Subscriber: r.Open(deaf{})}).ask(fix.MarketDataRequest, request(1, c.depth))
			}
			amend := &session.Amend{Member: "ALPHA", ID: "0", Qty: 1000}
			for b.Loop() {
				amend.Qty = 3000 - amend.Qty
				r.batch(amend)
			}
		})
	}
}
