package surveil_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const (
	usd         = "USD/AMD"
	tick        = 100
	lot         = 1000
	broker      = "BROKER"
	opens, ends = 11 * 3600, 15 * 3600
)

// A world is one simulated day on a real exchange. Its floats make up prices and sizes, and reach no figure of an alert.
type world struct {
	t      testing.TB
	random *rand.Rand
	runner *script.Runner
	day    *surveil.Day
	agenda [ends + 1][]func()
	now    int

	makers, investors []session.MemberID
	typical           session.Qty
	arrivals, pace    int // investors' orders in the day, and seconds between a maker's quotes
	deals             int // how likely it is that an investor who could deal by address does, in per cent
	markQty           session.Qty
	fair              float64
	quiet             bool // honest members keep away

	prefix          string // of the ids of orders: it tells planted ones apart
	orders, clients int
	refused         bool
	guarded         int // orders that the spread guard has refused
	trades          []*session.Trade
}

func newWorld(t testing.TB, seed uint64, busy bool) *world {
	w := &world{t: t, random: rand.New(rand.NewPCG(seed, 16)), now: opens, prefix: "o"}
	makers, investors := w.between(1, 2), w.between(4, 10)
	w.arrivals, w.pace, w.deals = w.between(25, 90), 120, 100
	if busy {
		makers, investors = w.between(2, 4), w.between(12, 30)
		w.arrivals, w.pace, w.deals = w.between(1500, 5000), 20, 20
	}
	w.typical, w.fair = session.Qty(w.between(1, 8))*5*lot, 400*(1+w.real(-0.5, 0.5)/100)
	toml := "[[instrument]]\nsymbol = 'USD/AMD'\ntick = '0.01'\nfee_percent = '0.005'\nreference_price = 400\n"
	if w.chance(70) {
		toml += "band_percent = 5\n"
	}
	if w.chance(40) {
		w.markQty = 5 * w.typical
		toml += fmt.Sprintln("mark_qty =", w.markQty)
	}
	toml += "[margin]\nasset = [{ asset = 'USD', fall_percent = 10, rise_percent = 10 }]\n"
	for n := range makers {
		w.makers = append(w.makers, session.MemberID(fmt.Sprint("MAKER", n)))
	}
	for n := range investors {
		w.investors = append(w.investors, session.MemberID(fmt.Sprint("BANK", n)))
	}
	opening := "open date=2026-12-21\naddressed on\n"
	for _, m := range slices.Concat(w.makers, w.investors, []session.MemberID{broker}) {
		toml += fmt.Sprintf("[[member]]\nid = %q\n", m)
		opening += fmt.Sprintf("deposit member=%[1]s currency=AMD amount=900000000000\ndeposit member=%[1]s currency=USD amount=2000000000\n", m)
	}
	file, err := marketfile.Parse("market", []byte(toml))
	assert.OK(t, err)
	w.runner, err = script.NewRunner(file.Market, session.NewestEdition())
	assert.OK(t, err)
	w.day, w.runner.Journal = surveil.New(1, w.runner.Exchange(), surveil.Options{}), w.record
	w.script(opening + "time 11:00:00\nphase trading")
	w.live()
	return w
}

func (w *world) record(r *journal.Record) {
	w.day.Feed(r)
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Trade:
			w.trades = append(w.trades, session.Clone(e))
		case *session.Rejected:
			w.refused = true
			if e.Reason == session.ReasonSpread {
				w.guarded++
			}
		}
	}
}

// run plays the day to its settlement, and returns its alerts.
func (w *world) run() []surveil.Alert {
	for ; w.now < ends; w.now++ {
		w.runner.Run(script.Line{Clock: new(session.Clock(w.now))})
		for due := &w.agenda[w.now]; len(*due) > 0; *due = (*due)[1:] { // It may grow.
			(*due)[0]()
		}
	}
	w.script("time 15:00:00\nphase post-trading")
	w.postTrade()
	w.script("phase closed\nsettle")
	return w.day.Alerts()
}

func (w *world) at(second int, do func()) {
	w.agenda[min(second, ends)] = append(w.agenda[min(second, ends)], do)
}

func (w *world) script(text string) {
	lines, err := script.Parse("script", []byte(text))
	assert.OK(w.t, err)
	w.refused = false
	for _, line := range lines {
		w.runner.Run(line)
	}
	if w.refused {
		w.t.Fatalf("a line of this was refused:\n%s", text)
	}
}

// give reports whether the exchange took a command.
func (w *world) give(c session.Command) bool {
	w.refused = false
	w.runner.Run(script.Line{Command: c})
	return !w.refused
}

func (w *world) order(o session.Order) session.OrderID {
	w.orders++
	o.ID, o.Instrument = session.OrderID(fmt.Sprint(w.prefix, w.orders)), usd
	w.give(&o)
	return o.ID
}

func (w *world) deal(member, other session.MemberID, side session.Side, qty session.Qty, price session.Price) {
	w.order(session.Order{Member: member, To: other, Side: side, Qty: qty, Price: price})
	w.order(session.Order{Member: other, To: member, Side: side.Opposite(), Qty: qty, Price: price})
}

func (w *world) unlessQuiet(do func()) {
	if !w.quiet {
		do()
	}
}

func (w *world) between(least, most int) int { return least + w.random.IntN(most-least+1) }

func (w *world) real(least, most float64) float64 { return least + w.random.Float64()*(most-least) }

func (w *world) chance(percent int) bool { return w.random.IntN(100) < percent }

func (w *world) side() session.Side { return session.Side(w.random.IntN(2)) }

func (w *world) investor(besides ...session.MemberID) session.MemberID {
	for {
		if m := w.investors[w.random.IntN(len(w.investors))]; !slices.Contains(besides, m) {
			return m
		}
	}
}

// off returns the price so many per cent from the fair one, in the direction in which a side pushes.
func (w *world) off(pushing session.Side, percent float64) session.Price {
	return pushed(session.Price(w.fair*10_000), pushing, percent)
}

func pushed(from session.Price, pushing session.Side, percent float64) session.Price {
	if pushing == session.Sell {
		percent = -percent
	}
	return session.Price(math.Round(float64(from)*(1+percent/100)/tick)) * tick
}

// best returns a side's best price, or zero.
func (w *world) best(side session.Side) session.Price {
	for level := range w.runner.Exchange().Depth(usd, side) {
		return level.Price
	}
	return 0
}

func planted(id session.OrderID) bool { return strings.HasPrefix(string(id), "x") }
