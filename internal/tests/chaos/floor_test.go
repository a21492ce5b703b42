//go:build unix

package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// A floor is three members that trade until they are stopped. ALPHA buys, BETA sells, and GAMMA does both with orders
// that never rest. None can meet itself or run short, so the rules refuse no order but after an outage.
type floor struct {
	c       *cluster
	dealers []*dealer
	halt    func()
}

type dealer struct {
	*exchangetest.Trader
	name     string
	requests []string // the ClOrdID of each, in the order sent
	read     int      // of the inbox

	sent, answered atomic.Int64
}

var (
	dealers = []string{"ALPHA", "BETA", "GAMMA"}
	funding = map[string]string{"AMD": "9000000000000", "USD": "20000000000"} // of each dealer
)

// openDay starts a trading session, with the dealers funded.
func (c *cluster) openDay() {
	c.t.Helper()
	c.Exec("open date="+today, "phase trading")
	c.fund()
}

func (c *cluster) fund() {
	c.t.Helper()
	var lines []string
	for _, name := range dealers {
		for currency, amount := range funding {
			lines = append(lines, fmt.Sprintf("deposit member=%s currency=%s amount=%s", name, currency, amount))
		}
	}
	c.Exec(lines...)
}

// trade opens a day and has the dealers trade. Each starts on a node of its own.
func (c *cluster) trade(seed uint64) *floor {
	c.t.Helper()
	f := &floor{c: c}
	for i, name := range dealers {
		session := exchangetest.Session{Trader: name, Addresses: c.AddressesFrom(c.Nodes[i%len(c.Nodes)])}
		f.dealers = append(f.dealers, &dealer{Trader: c.Connect(session), name: name})
	}
	c.openDay()
	c.AwaitLogons()
	f.halt = c.inBackground(len(f.dealers), func(ctx context.Context, i int) {
		f.dealers[i].deal(ctx, rand.New(rand.NewPCG(seed, uint64(i))))
	})
	f.moves()
	return f
}

// inBackground runs n goroutines, and returns a function that tells them to end and waits until they have.
func (c *cluster) inBackground(n int, work func(ctx context.Context, i int)) (halt func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { work(ctx, i) })
	}
	halt = func() {
		cancel()
		group.Wait()
	}
	c.t.Cleanup(halt)
	return halt
}

// window is how many requests a dealer leaves unanswered. It goes on sending while it has no connection.
const window = 100

func (d *dealer) deal(ctx context.Context, r *rand.Rand) {
	for ctx.Err() == nil {
		d.countAnswers()
		for burst := 1 + r.IntN(3); burst > 0 && d.sent.Load()-d.answered.Load() < window; burst-- {
			d.Send(d.nextRequest(r))
			d.sent.Add(1)
		}
		// What quickfixgo is given during a Logon waits for its next message, and a full window would allow none.
		if d.sent.Load()-d.answered.Load() >= window && d.LoggedOn() && r.IntN(10) == 0 {
			d.Send("35=0")
		}
		time.Sleep(time.Duration(r.IntN(80)) * time.Millisecond)
	}
}

func (d *dealer) nextRequest(r *rand.Rand) message {
	earlier := len(d.requests)
	id := fmt.Sprint("r", earlier+1)
	d.requests = append(d.requests, id)
	side, timeInForce := map[string]int{"ALPHA": 1, "BETA": 2}[d.name], 0
	if side == 0 {
		side, timeInForce = 1+r.IntN(2), 3
	} else if earlier > 0 && r.IntN(5) == 0 {
		return message(fmt.Sprintf("35=F|11=%s|41=r%d|55=USD/AMD|54=%d", id, earlier-r.IntN(min(earlier, 5)), side))
	}
	return message(fmt.Sprintf("35=D|11=%s|55=USD/AMD|54=%d|38=%d|40=2|44=400.0%d|59=%d",
		id, side, 1000*(1+r.IntN(5)), r.IntN(10), timeInForce))
}

// answers reports whether a message is the one that accepts or refuses a request.
func answers(m message) bool {
	return m.Type() == "9" || m.Has("150=0") || m.Has("150=8") || m.Has("150=4|41=*")
}

func (d *dealer) countAnswers() {
	for _, m := range d.After(d.read) {
		d.read++
		if answers(m) {
			d.answered.Add(1)
		}
	}
}

// moves waits until each dealer has been answered a request that it had not yet sent.
func (f *floor) moves() {
	f.c.t.Helper()
	var sent []int64
	for _, d := range f.dealers {
		sent = append(sent, d.sent.Load())
	}
	for i, d := range f.dealers {
		exchangetest.Eventually(f.c.t, func() error { return d.hasAnswers(sent[i] + 1) })
	}
}

func (d *dealer) hasAnswers(n int64) error {
	if got := d.answered.Load(); got < n {
		return fmt.Errorf("%s waits for the answer to request %d of %d", d.name, got+1, d.sent.Load())
	}
	return nil
}

// stop ends the trading, once every request has been answered.
func (f *floor) stop() {
	f.c.t.Helper()
	f.halt()
	for _, d := range f.dealers {
		exchangetest.Eventually(f.c.t, func() error {
			d.countAnswers()
			return d.hasAnswers(d.sent.Load())
		})
	}
}

// session returns the FIX session of a member's first trader.
func (c *cluster) session(member string) admin.Trader {
	c.t.Helper()
	return view[[]admin.Member](c, c.running()[0], "members?member="+member)[0].Traders[0]
}

// awaitSession waits until a trader is logged on to a running node. What quickfixgo is given during a Logon is not
// sent before its next message, which may be a heartbeat.
func (c *cluster) awaitSession(member string, trader *exchangetest.Trader) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if at := c.session(member).Node; at == 0 || !c.Nodes[at-1].Running() || !trader.LoggedOn() {
			return fmt.Errorf("%s is not logged on", member)
		}
		return nil
	})
}

func buy(id string, qty int, price string) message  { return order(id, 1, qty, price) }
func sell(id string, qty int, price string) message { return order(id, 2, qty, price) }

func order(id string, side, qty int, price string) message {
	return message(fmt.Sprintf("35=D|11=%s|55=USD/AMD|54=%d|38=%d|40=2|44=%s", id, side, qty, price))
}

// place sends orders one by one, each of which must be accepted.
func place(trader *exchangetest.Trader, orders ...message) {
	for _, o := range orders {
		trader.Send(o)
		trader.Await(1, message("150=0|11="+o.Get(11)))
	}
}

// drain waits until a trader has all that the exchange has sent it so far.
func drain(trader *exchangetest.Trader) {
	const echo = "35=h|335=drain"
	before := len(trader.Received(echo))
	trader.Send("35=g|335=drain|263=0")
	trader.Await(before+1, echo)
}
