// Package sessiontest drives an exchange in memory, for the tests of the services that run on top of it.
package sessiontest

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// USD and EUR are the instruments of [Market].
const (
	USD session.Symbol = "USD/AMD"
	EUR session.Symbol = "EUR/AMD"
)

// Market returns a market in Yerevan's time, with the dollar at 400, the euro at 440, no bands, and a fee of 0.005%.
func Market() session.Market {
	m := session.Market{Zone: session.ZoneOf(time.FixedZone("Yerevan", 4*60*60)), MaxOpenOrders: 1_000_000}
	for i, symbol := range []session.Symbol{USD, EUR} {
		m.Instruments = append(m.Instruments, session.Instrument{
			Symbol: symbol, Tick: Price("0.01"), LotMultiple: 1000, MaxQty: 100_000_000, Spread: money.OnePercent,
			Reference: session.Price(400+40*i) * money.Dram, Fee: Percent("0.005"),
		})
	}
	for _, id := range []session.MemberID{"ALPHA", "BETA", "GAMMA", "DELTA"} {
		m.Members = append(m.Members, session.Member{ID: id, Traders: []session.TraderID{session.TraderID(id)}})
	}
	return m
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Price reads a literal.
func Price(text string) session.Price { return must(money.ParsePrice(text)) }

// Percent reads a literal.
func Percent(text string) session.Percent { return must(money.ParsePercent(text)) }

// Clock reads a literal.
func Clock(text string) session.Clock { return must(calendar.ParseClock(text)) }

// A Rig is an exchange with a clock. A twin, restored from a snapshot every few commands, is given every command
// through the codec, and must give the same events.
type Rig struct {
	*session.Exchange
	Time session.Time
	// Events is every event so far. Unlike those of the exchange itself, they last.
	Events []session.Event

	t        testing.TB
	twin     *session.Exchange
	commands int
}

// New returns an idle exchange.
func New(t testing.TB, m session.Market) *Rig {
	t.Helper()
	x, err := session.NewAt(m, session.NewestEdition())
	if err != nil {
		t.Fatal(err)
	}
	return &Rig{Exchange: x, t: t}
}

// Try applies a command, and returns its events.
func (r *Rig) Try(c session.Command) []session.Event {
	r.t.Helper()
	var err error
	if r.commands%7 == 0 {
		// Readers share the exchange, so the race detector must find no write in a snapshot.
		other := make(chan session.Snapshot)
		go func() { other <- r.Snapshot() }()
		own := r.Snapshot()
		if !bytes.Equal(own.State, (<-other).State) {
			r.t.Fatal("two snapshots of one state differ")
		}
		if r.twin, err = session.Restore(own); err != nil {
			r.t.Fatal(err)
		}
	}
	r.commands++
	codec := new(session.Codec)
	copied, _, err := codec.Command(codec.AppendCommand(nil, c))
	if err != nil {
		r.t.Fatal(err)
	}
	encoded := codec.AppendEvents(nil, r.Apply(r.Time, c))
	if !bytes.Equal(encoded, codec.AppendEvents(nil, r.twin.Apply(r.Time, copied))) {
		r.t.Fatalf("a restored exchange gives other events for %+v", c)
	}
	events, err := codec.Events(encoded)
	if err != nil {
		r.t.Fatal(err)
	}
	r.Events = append(r.Events, events...)
	return events
}

// Do applies commands that must not be refused, and returns their events.
func (r *Rig) Do(commands ...session.Command) []session.Event {
	r.t.Helper()
	start := len(r.Events)
	for _, c := range commands {
		if refusals := Of[session.Rejected](r.Try(c)); len(refusals) > 0 {
			r.t.Fatalf("%+v: %v", c, refusals[0])
		}
	}
	return r.Events[start:]
}

// Refuse applies a command that must be refused for a reason and change nothing, and returns the sentence.
func (r *Rig) Refuse(reason session.Reason, c session.Command) string {
	r.t.Helper()
	before := r.Snapshot().State
	refusals := Of[session.Rejected](r.Try(c))
	if len(refusals) != 1 || refusals[0].Reason != reason {
		r.t.Fatalf("%+v: the refusals are %v, want %s", c, refusals, reason)
	}
	if !bytes.Equal(before, r.Snapshot().State) {
		r.t.Fatalf("%+v was refused, and changed the state", c)
	}
	return refusals[0].Text
}

// At moves the clock to a local time on the trading day, and returns the events of what falls due.
func (r *Rig) At(clock string) []session.Event {
	r.t.Helper()
	r.Time = r.Market().Zone.At(r.Date(), Clock(clock))
	start := len(r.Events)
	for r.TickDue(r.Time) {
		r.Do(&session.Tick{})
	}
	return r.Events[start:]
}

// Open opens a day at 10:00, gives every member plenty of every currency, and starts trading at 11:00.
func (r *Rig) Open(date session.Date) []session.Event {
	r.t.Helper()
	start, m := len(r.Events), r.Market()
	r.Time = m.Zone.At(date, Clock("10:00"))
	r.Do(&session.Open{Date: date})
	for _, member := range m.Members {
		for _, currency := range []session.Currency{money.AMD, "USD", "EUR"} {
			r.Try(&session.Deposit{Member: member.ID, Currency: currency, Amount: "100000000000"})
		}
	}
	r.At("11:00")
	r.Do(&session.Advance{To: session.Trading})
	return r.Events[start:]
}

// Settle takes the day from trading to its end.
func (r *Rig) Settle() []session.Event {
	r.t.Helper()
	return r.Do(&session.Advance{To: session.PostTrading}, &session.Advance{To: session.Closed}, &session.Settle{})
}

// Order returns a day order in dollars, under a new id.
func (r *Rig) Order(member session.MemberID, side session.Side, qty session.Qty, price string) *session.Order {
	r.commands++
	return &session.Order{
		Member: member, ID: session.OrderID(fmt.Sprint("o", r.commands)), Instrument: USD, Side: side, Qty: qty,
		Price: Price(price),
	}
}

// Print makes BETA and DELTA trade 1,000 dollars at a price.
func (r *Rig) Print(price string) []session.Event {
	r.t.Helper()
	return r.Do(r.Order("BETA", session.Sell, 1000, price), r.Order("DELTA", session.Buy, 1000, price))
}

// Of returns the events of one type.
func Of[T any](events []session.Event) (found []*T) {
	for _, event := range events {
		if e, ok := any(event).(*T); ok {
			found = append(found, e)
		}
	}
	return found
}
