package feed

import (
	"maps"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

func (r *rig) agreesWithASnapshot(c *client, depth int) {
	r.t.Helper()
	fresh := r.logOn().ask(fix.MarketDataRequest, request(0, depth))
	fresh.Close()
	if !maps.Equal(c.book, fresh.book) {
		r.t.Fatalf("at depth %d:\nrebuilt  %v\nsnapshot %v", depth, c.book, fresh.book)
	}
}

func TestAFeedThatFallsBehindSendsSeveralBatchesAsOne(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(1, 0))
	var rounds []func()
	r.start = func(work func()) { rounds = append(rounds, work) }
	early := r.logOn().ask(fix.MarketDataRequest, request(1, 0))
	for n := range 100 {
		r.batch(randomCommand(random, n))
	}
	if len(early.heard) != 1 || len(rounds) != 1 {
		t.Fatalf("before any round, %d messages were sent, and %d rounds were started", len(early.heard), len(rounds))
	}
	rounds[0]()
	if len(early.heard) != 2 || early.trades != r.trades || r.trades < 10 {
		t.Errorf("one round sent %d messages, with %d of %d trades", len(early.heard)-1, early.trades, r.trades)
	}

	// Whoever subscribes while news is waiting must not be told it on top of the snapshot.
	for n := range 100 {
		r.batch(randomCommand(random, 100+n))
	}
	late := r.logOn().ask(fix.MarketDataRequest, request(1, 0))
	rounds[1]()
	if len(late.heard) != 1 || early.trades != r.trades {
		t.Errorf("the newcomer heard %d messages, and the other %d of %d trades", len(late.heard), early.trades, r.trades)
	}
	r.agreesWithASnapshot(early, 0)
	r.agreesWithASnapshot(late, 0)
}

func TestSubscribersOnTheSameTermsGetTheirOwnIDs(t *testing.T) {
	r := newRig(t)
	clients := map[string]*client{}
	for _, id := range []string{"one", "two", "gone"} {
		clients[id] = r.logOn().ask(fix.MarketDataRequest, strings.Replace(request(1, 0), "262=r", "262="+id, 1))
	}
	clients["gone"].Close()
	r.layBids(1)
	for id, c := range clients {
		want := "X 262=" + id + "|268=1|279=0|269=0|55=USD/AMD|270=400.00|271=1000|346=1|"
		if last := c.heard[len(c.heard)-1]; (last == want) == (id == "gone") {
			t.Errorf("%s last heard %s", id, last)
		}
	}
}

func TestRoundsRunBesideTheLogAndTheSessions(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(2, 0))
	var venue sync.RWMutex
	var others sync.WaitGroup
	r.start = others.Go
	r.read = func(read func(*session.Exchange)) error {
		venue.RLock()
		defer venue.RUnlock()
		read(r.x)
		return nil
	}
	clients := []*client{r.logOn().ask(fix.MarketDataRequest, request(1, 0)), nil, nil, nil}
	for n := range 2000 {
		if depth := n / 400; n%400 == 0 && depth > 0 && depth < len(clients) {
			others.Go(func() { clients[depth] = r.logOn().ask(fix.MarketDataRequest, request(1, depth)) })
		}
		if n%10 == 0 {
			others.Go(func() { r.logOn().ask(fix.MarketDataRequest, request(1, 5)).Close() })
		}
		venue.Lock()
		r.record(randomCommand(random, n))
		venue.Unlock()
		r.Publish()
	}
	others.Wait()
	if clients[0].trades != r.trades {
		t.Errorf("%d of %d trades were published", clients[0].trades, r.trades)
	}
	for depth, c := range clients {
		r.agreesWithASnapshot(c, depth)
	}
}
