package feed

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

var members = []session.MemberID{"ALPHA", "BETA", "GAMMA"}

// A rig is an exchange in its trading session, with a feed.
type rig struct {
	t testing.TB
	x *session.Exchange
	*Feed
	trades int
}

func newRig(t testing.TB) *rig {
	market := session.Market{MaxOpenOrders: 10_000, Instruments: []session.Instrument{
		{Symbol: "USD/AMD", Tick: 100, LotMultiple: 1000, MaxQty: 100_000_000, Spread: money.Whole},
	}}
	for _, id := range members {
		market.Members = append(market.Members, session.Member{ID: id, Traders: []session.TraderID{session.TraderID(id)}})
	}
	x, err := session.NewAt(market, session.NewestEdition())
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{t: t, x: x, Feed: New(func(read func(*session.Exchange)) error { read(x); return nil })}
	r.start = func(round func()) { round() }
	r.batch(&session.Open{Date: 20261221}, &session.Advance{To: session.Trading})
	for _, id := range members {
		r.batch(&session.Deposit{Member: id, Currency: "AMD", Amount: "900000000000"},
			&session.Deposit{Member: id, Currency: "USD", Amount: "9000000000"})
	}
	return r
}

func (r *rig) batch(commands ...session.Command) {
	r.record(commands...)
	r.Publish()
}

func (r *rig) record(commands ...session.Command) {
	const at = 1_797_840_000_000_000
	for _, c := range commands {
		events := r.x.Apply(at, c)
		for _, e := range events {
			switch e.(type) {
			case *session.Trade, *session.Busted:
				r.trades++
			}
		}
		r.Recorded(r.x, &journal.Record{At: at, Command: c, Events: events})
	}
	r.Applied(r.x, at)
}

// A client keeps what it is sent, and a book by the standard's rules.
type client struct {
	gateway.Subscriber
	t      testing.TB
	heard  []string
	book   map[string]string
	trades int
}

func (r *rig) logOn() *client {
	c := &client{t: r.t}
	c.Subscriber = r.Open(c)
	return c
}

func parse(t testing.TB, msgType fix.MsgType, body []byte) *fix.Message {
	var b fix.Builder
	b.Begin(nil, fix.Header{Type: msgType, Sender: "A", Target: "B", Seq: 1})
	b.Raw(body)
	m := new(fix.Message)
	if err := m.Parse(b.End()); err != nil || len(m.Frame()) > fix.MaxSize-1000 {
		t.Fatalf("a message of %d bytes: %v", len(m.Frame()), err)
	}
	return m
}

func (c *client) ask(msgType fix.MsgType, fields string) *client {
	c.Request(parse(c.t, msgType, []byte(strings.ReplaceAll(fields+"|", "|", "\x01"))))
	return c
}

func request(how, depth int) string {
	return fmt.Sprintf("262=r|263=%d|264=%d|267=8|269=%s|146=1|55=USD/AMD",
		how, depth, strings.Join(strings.Split(codes.Entries, ""), "|269="))
}

func (c *client) Send(msgType fix.MsgType, pieces ...[]byte) {
	body := slices.Concat(pieces...)
	c.heard = append(c.heard, string(msgType)+" "+strings.ReplaceAll(string(body), "\x01", "|"))
	m := parse(c.t, msgType, body)
	if msgType == fix.MarketDataSnapshotFullRefresh {
		c.book = map[string]string{}
	}
	for e := range m.Group(fix.NoMDEntries) {
		key, action := e.Get(fix.MDEntryType), e.Get(fix.MDUpdateAction)
		switch key {
		case "0", "1":
			key += " " + e.Get(fix.MDEntryPx)
		case "2":
			c.book[key] = e.Get(fix.MDEntryPx) + " " + e.Get(fix.MDEntrySize)
			if action != "" {
				c.trades++
			}
			continue
		}
		if _, there := c.book[key]; there != (action == "1" || action == "2") {
			c.t.Fatalf("action %q on %s, where the book is %v", action, key, c.book)
		}
		c.book[key] = e.Get(fix.MDEntryPx) + " " + e.Get(fix.MDEntrySize) + " " + e.Get(fix.NumberOfOrders)
		if action == "2" {
			delete(c.book, key)
		}
	}
}

func randomCommand(random *rand.Rand, n int) session.Command {
	member := members[random.IntN(len(members))]
	price := func() session.Price { return 400*money.Dram + 100*session.Price(random.IntN(20)) }
	old := session.OrderID(strconv.Itoa(n - random.IntN(20)))
	o := &session.Order{
		Member: member, ID: session.OrderID(strconv.Itoa(n)), Instrument: "USD/AMD", Side: session.Side(random.IntN(2)),
		Qty: 1000 * session.Qty(1+random.IntN(9)), Price: price(),
	}
	if member != "GAMMA" { // members that keep to one side do not run into themselves
		o.Side = session.Side(slices.Index(members, member))
	}
	switch random.IntN(10) {
	case 0, 1:
		return &session.Cancel{Member: member, ID: old}
	case 2:
		return &session.Amend{Member: member, ID: old, Qty: o.Qty, Price: o.Price}
	case 3:
		o.Visible = 1000
	case 4:
		o.Stop = price()
	case 5:
		o.Price = 0 // for post-trading
	}
	return o
}

func TestIncrementsRebuildTheSnapshot(t *testing.T) {
	steps := map[int]session.Command{
		250: &session.Advance{To: session.PostTrading}, 290: &session.Advance{To: session.Closed}, 295: &session.Settle{},
	}
	for seed := range uint64(20) {
		r, random := newRig(t), rand.New(rand.NewPCG(seed, 0))
		clients := map[int]*client{0: r.logOn().ask("V", request(1, 0))}
		for n := range 300 {
			if n == 40 {
				clients[2] = r.logOn().ask("V", request(1, 2))
				clients[3] = r.logOn().ask("V", "265=0|"+request(1, 3))
			}
			commands := []session.Command{randomCommand(random, 2*n), randomCommand(random, 2*n+1)}
			if n%7 == 0 {
				commands = append(commands, &session.Bust{Trade: session.TradeNumber(1 + random.IntN(r.trades+1)), Reason: "a slip"})
			}
			if step := steps[n]; step != nil {
				commands = slices.Insert(commands, 1, step)
			}
			r.batch(commands...)
			for depth, c := range clients {
				fresh := r.logOn().ask("V", request(0, depth))
				fresh.Close()
				if !maps.Equal(c.book, fresh.book) {
					t.Fatalf("seed %d, batch %d, depth %d:\nrebuilt  %v\nsnapshot %v", seed, n, depth, c.book, fresh.book)
				}
			}
		}
		if clients[0].trades != r.trades || r.trades < 50 {
			t.Errorf("seed %d: %d of %d trades were published", seed, clients[0].trades, r.trades)
		}
	}
}

func TestWhatIsPublished(t *testing.T) {
	r := newRig(t)
	order := func(member session.MemberID, side session.Side, qty, visible session.Qty, stop session.Price) session.Command {
		return &session.Order{
			Member: member, ID: "a", Instrument: "USD/AMD", Side: side, Qty: qty, Visible: visible, Price: 400_0000, Stop: stop,
		}
	}
	r.batch(order("ALPHA", session.Sell, 50_000, 3000, 0))
	c := r.logOn().ask("V", "262=r|263=1|264=0|267=4|269=0|269=1|269=2|269=9|146=1|55=USD/AMD")
	r.batch(order("GAMMA", session.Buy, 7000, 0, 401_0000))
	r.batch(order("BETA", session.Buy, 1000, 0, 0))
	c.ask("V", request(2, 0))
	r.batch(&session.Advance{To: session.PostTrading})
	want := []string{
		"W 262=r|55=USD/AMD|268=1|269=1|270=400.00|271=3000|346=1|",
		"X 262=r|268=3|279=0|269=2|278=1|55=USD/AMD|270=400.00|271=1000|272=20261221|273=08:00:00.000|" +
			"279=1|269=1|55=USD/AMD|270=400.00|271=2000|346=1|279=0|269=9|55=USD/AMD|270=400.00|",
		"h 336=post-trading|625=2026-12-21|325=Y|340=2|",
	}
	if !slices.Equal(c.heard, want) {
		t.Errorf("heard\n%s\nwant\n%s", strings.Join(c.heard, "\n"), strings.Join(want, "\n"))
	}
	c.Close()
	if len(r.topics) != 0 || r.open.Load() != 0 {
		t.Error("a closed session is still served")
	}
}

func TestADeepBookAndALongSweepFitTheirMessages(t *testing.T) {
	r := newRig(t)
	for n := range 2000 {
		r.batch(&session.Order{
			Member: "ALPHA", ID: session.OrderID(strconv.Itoa(n)), Instrument: "USD/AMD", Side: session.Sell, Qty: 1000,
			Price: 400_0000 + 100*session.Price(n),
		})
	}
	c := r.logOn().ask("V", request(1, 0))
	if len(c.book) != MaxDepth {
		t.Errorf("the snapshot has %d prices", len(c.book))
	}
	r.batch(&session.Order{Member: "BETA", ID: "b", Instrument: "USD/AMD", Qty: 2_000_000, Price: 500_0000})
	if c.trades != 2000 {
		t.Errorf("%d trades were published", c.trades)
	}
}

func TestAnswersAndRefusals(t *testing.T) {
	r := newRig(t)
	c := r.logOn().ask("V", request(1, 0))
	for _, test := range [][3]string{
		{"V", request(1, 0), "Y 262=r|281=1|58=duplicate_id"},
		{"V", "262=a|263=2|264=0", "Y 262=a|58=not_allowed"},
		{"V", "262=a|263=1|264=0|267=1|269=0|146=1|55=GBP/AMD", "Y 262=a|281=0|58=unknown_instrument"},
		{"V", "262=a|263=1|264=-1|267=1|269=0|146=1|55=USD/AMD", "Y 262=a|281=5|"},
		{"V", "262=a|263=1|264=0|266=N|267=1|269=0|146=1|55=USD/AMD", "Y 262=a|281=7|"},
		{"V", "262=a|263=1|264=0|267=1|269=C|146=1|55=USD/AMD", "Y 262=a|281=8|"},
		{"x", "320=a|559=4", "y 320=a|322=a|560=0|"},
		{"g", "335=a|263=0", "h 335=a|336=trading|"},
	} {
		c.ask(fix.MsgType(test[0]), test[1])
		if !strings.HasPrefix(c.heard[len(c.heard)-1], test[2]) {
			t.Errorf("%s: heard %s, want %s", test[1], c.heard[len(c.heard)-1], test[2])
		}
	}
	for n := range MaxSubscriptions {
		c.ask("V", fmt.Sprintf("262=%d|263=1|264=1|267=1|269=0|146=1|55=USD/AMD", n))
	}
	if last := c.heard[len(c.heard)-1]; !strings.Contains(last, "281=2|58=limit") {
		t.Errorf("one subscription too many: %s", last)
	}
}
