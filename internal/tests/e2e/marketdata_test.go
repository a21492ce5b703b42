package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

const everyKind = "0124789B"

func subscribe(id, kinds string) message { return request(id, "1", kinds) }

func request(id, how, kinds string) message {
	m := fmt.Sprintf("35=V|262=%s|263=%s|264=0|265=1|267=%d", id, how, len(kinds))
	for _, kind := range kinds {
		m += "|269=" + string(kind)
	}
	return message(m + "|146=1|55=USD/AMD")
}

// A picture is what a subscriber knows: the size at each price of a side, and each of the day's figures.
type picture map[string]string

func (p picture) apply(m message) {
	first := 279
	if m.Type() == "W" {
		first = 269
		clear(p)
	}
	for _, e := range m.Entries(first) {
		key, value := e.Get(269), e.Get(270)+e.Get(271)
		switch key {
		case "0", "1":
			key, value = key+" "+e.Get(270), e.Get(271)+" in "+e.Get(346)
		case "2":
			value = e.Get(271) + " at " + e.Get(270)
		}
		p[key] = value
		if e.Has("279=2") {
			delete(p, key)
		}
	}
}

// follow applies increments up to a new snapshot, which they must have led to.
func (p picture) follow(t *testing.T, watcher *exchangetest.Trader) {
	t.Helper()
	watcher.Send(request("check", "0", everyKind))
	m := watcher.Next()
	for ; !m.Has("262=check"); m = watcher.Next() {
		p.apply(m)
	}
	snapshot := picture{}
	snapshot.apply(m)
	if !maps.Equal(p, snapshot) {
		t.Fatalf("the increments give %v, and the snapshot %v", p, snapshot)
	}
}

func TestMarketData(t *testing.T) {
	x := startTrading(t, 1)
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	watcher := x.Connect(exchangetest.Session{Trader: "GAMMA", MarketData: true})
	x.AwaitLogons()
	x.Exec("addressed on")
	ask(watcher, subscribe("book", everyKind), "35=W|262=book|55=USD/AMD|268=0")

	place(beta, sell("ice", 50000, "400.50")+"|111=2000", sell("plain", 1000, "400.50"), sell("low", 1000, "400"),
		sell("deal", 9000, "400.20")+to("GAMMA"), "35=D|11=stop|55=USD/AMD|54=2|38=7000|40=4|44=399|99=399")
	place(alpha, buy("bid", 4000, "399.50"), buy("take", 2000, "400.50"))
	alpha.Expect("150=F", "150=F")
	got := picture{}
	got.follow(t, watcher)
	want := picture{
		"0 399.50": "4000 in 1", "1 400.50": "2000 in 2",
		"2": "1000 at 400.50", "4": "400.00", "7": "400.50", "8": "400.00", "9": "400.25", "B": "2000",
	}
	if !maps.Equal(got, want) {
		t.Errorf("the market looks like %v, want %v", got, want)
	}
	if trades := watcher.Received("35=X|269=2|278=1|278=2"); len(trades) != 1 {
		t.Errorf("both trades are in %d messages", len(trades))
	}
	for _, m := range watcher.Frames() {
		if strings.Contains(string(m), "ALPHA") || strings.Contains(string(m), "BETA") {
			t.Errorf("a member is named in %s", m)
		}
	}

	x.Exec("halt instrument=USD/AMD", "resume instrument=USD/AMD")
	for _, told := range []*exchangetest.Trader{watcher, alpha} {
		told.Expect("35=B|55=USD/AMD|58=instrument=USD/AMD halted=true*", "35=f|326=2",
			"35=B|55=USD/AMD|58=instrument=USD/AMD halted=false*", "35=f|326=3")
	}

	ask(watcher, subscribe("book", "0"), "35=Y|262=book|281=1")
	ask(watcher, subscribe("odd", "A"), "35=Y|281=8")
	ask(watcher, "35=V|262=yen|263=0|264=0|267=1|269=0|146=1|55=JPY/AMD", "35=Y|281=0|58=unknown_instrument:*")
	ask(watcher, buy("here", 1000, "400"), "35=j|380=3")
	ask(alpha, subscribe("book", "0"), "35=j|380=3")
	watcher.Send(request("book", "2", "0"))
	quiet(watcher)
	place(alpha, buy("unseen", 1000, "399"))
	quiet(watcher)
}

func TestIncrementsLeadToTheSnapshot(t *testing.T) {
	x := startTrading(t, 1)
	traders := []member{x.Trader("ALPHA"), x.Trader("BETA"), x.Trader("GAMMA")}
	watcher := x.Connect(exchangetest.Session{Trader: "GAMMA", MarketData: true})
	x.AwaitLogons()
	ask(watcher, subscribe("book", everyKind), "35=W")
	random, book := rand.New(rand.NewPCG(1, 2)), picture{}
	for n := range 300 {
		trader := traders[n%len(traders)]
		m := order(fmt.Sprint(n), 1+random.IntN(2), 1000*(1+random.IntN(4)), fmt.Sprintf("400.%02d", random.IntN(20)))
		switch random.IntN(4) {
		case 0:
			m += "|111=1000"
		case 1:
			m = message(fmt.Sprintf("35=F|11=%d|41=%d|55=USD/AMD|54=1", n, n-len(traders)*random.IntN(10)))
		}
		trader.Send(m)
		if n%25 == 0 {
			trader.SkipTo(message(fmt.Sprint("11=", n)))
			book.follow(t, watcher)
		}
	}
	if book["B"] == "" || len(watcher.Received("279=2")) == 0 {
		t.Errorf("nothing traded, or no price left the book: %v", book)
	}
}
