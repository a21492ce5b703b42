package gateway_test

import (
	"sync/atomic"
	"testing"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/gateway"
)

// An echoFeed answers each request with its id, and counts its subscribers.
type echoFeed struct{ open atomic.Int64 }

type echo struct {
	feed *echoFeed
	sink gateway.Sink
}

func (f *echoFeed) Open(sink gateway.Sink) gateway.Subscriber {
	f.open.Add(1)
	return echo{f, sink}
}

func (e echo) Request(m *fix.Message) {
	e.sink.Send("h", message("335="+m.Get(fix.TradSesReqID)+"|336=trading|340=2|").wire())
}

func (e echo) Close() { e.feed.open.Add(-1) }

func (x *exchange) watch() *client {
	c := x.dial(alpha)
	c.target = compID + gateway.FeedSuffix
	c.send("A", greeting)
	return c
}

func TestAMarketDataSessionStandsOutsideTheLog(t *testing.T) {
	t.Parallel()
	feed := new(echoFeed)
	x := open(t, setup{feed: feed})
	trading := x.logon(alpha, 1)
	for range 2 {
		c := x.watch()
		c.expect("35=A|34=1|49=ISLD-MD")
		c.send("g", "335=s|263=0|")
		c.expect("35=h|34=2|335=s")
		c.send("D", buy("a1"))
		c.expect("35=j|34=3|380=3")
		c.send("2", "7=2|16=0|")
		c.expect("35=4|34=2|123=Y|36=4")
		c.send("5", "")
		c.expect("35=5|34=4")
		c.expectEnd()
	}
	x.wantNumbers(2, 2)
	trading.expectNothing()
	if feed.open.Load() != 0 {
		t.Errorf("%d subscribers are left", feed.open.Load())
	}
}

func TestMarketDataSessionsPerTrader(t *testing.T) {
	t.Parallel()
	x := open(t, setup{feed: new(echoFeed)})
	for range 16 {
		x.watch().expect("35=A")
	}
	x.watch().expect("35=5|58=limit: a node takes 1000 sessions, and 16 from one trader")
	x.logon(alpha, 1).place("a1")
}
