package demo

import (
	"math/rand/v2"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A listing is an instrument, with how the simulated members trade it.
type listing struct {
	symbol session.Symbol
	tick   session.Price
	usual  session.Price // its price when no rates are given
	parcel session.Qty   // orders are multiples of this
	turns  int           // how many turns the members take on a calm day
	stock  session.Qty   // what a member deposits
}

var listings = []listing{
	{symbol: "USD/AMD", tick: 100, usual: 387_5000, parcel: 5000, turns: 240, stock: 8_000_000},
	{symbol: "EUR/AMD", tick: 100, usual: 421_2000, parcel: 2000, turns: 120, stock: 3_000_000},
	{symbol: "RUB/AMD", tick: 1, usual: 4_3500, parcel: 100_000, turns: 90, stock: 200_000_000},
}

// onTick rounds a price to the nearest that an order may have.
func (l listing) onTick(p session.Price) session.Price { return (p + l.tick/2) / l.tick * l.tick }

// A Plan says which day is traded, and where its prices go.
type Plan struct {
	Date  session.Date
	Moves map[session.Symbol]Move
	// Previous is the date of the official rates that the day opens at, or zero if the prices are made up.
	Previous session.Date
}

// A Move is the prices of a trading session's first and last trades.
type Move struct{ Open, Close session.Price }

// MadeUp returns the plan of a calm day, which the seed picks.
func MadeUp(date session.Date, seed uint64) Plan {
	before := Plan{Moves: map[session.Symbol]Move{}}
	for _, l := range listings {
		before.Moves[l.symbol] = Move{Close: l.usual}
	}
	return before.then(date, seed)
}

// then returns the plan of a calm day that opens where p closes.
func (p Plan) then(date session.Date, seed uint64) Plan {
	random := rand.New(rand.NewPCG(seed, uint64(p.Date)))
	next := Plan{Date: date, Moves: map[session.Symbol]Move{}}
	for _, l := range listings {
		open := p.Moves[l.symbol].Close
		next.Moves[l.symbol] = Move{open, l.onTick(open + basisPoints(open, random.IntN(81)-40))}
	}
	return next
}

// eve returns the plan of a calm weekday that closes where p opens.
func (p Plan) eve() Plan {
	eve := Plan{Date: weekdayFrom(p.Date, -1), Moves: map[session.Symbol]Move{}}
	for _, l := range listings {
		open := p.Moves[l.symbol].Open
		eve.Moves[l.symbol] = Move{l.onTick(open - basisPoints(open, 15)), open}
	}
	return eve
}

func basisPoints(p session.Price, n int) session.Price { return p * session.Price(n) / 10_000 }

// Weekday returns the date of t or, at a weekend, that of the Monday after it.
func Weekday(t time.Time) session.Date { return nextWeekday(money.DateOf(t.AddDate(0, 0, -1))) }

func nextWeekday(d session.Date) session.Date { return weekdayFrom(d, 1) }

// weekdayFrom returns the nearest weekday after a date or, with a step of -1, before it.
func weekdayFrom(d session.Date, step int) session.Date {
	t := d.In(time.UTC).AddDate(0, 0, step)
	for t.Weekday() == time.Saturday || t.Weekday() == time.Sunday {
		t = t.AddDate(0, 0, step)
	}
	return money.DateOf(t)
}

// path returns the price that the members have in mind at each turn: a random walk that is tied down at both ends.
// A large move takes more turns, so that no step comes near the spread guard.
func (m Move) path(l listing, turns int, random *rand.Rand) []session.Price {
	steepest := max(1, basisPoints(min(m.Open, m.Close), 8))
	turns = max(turns, int(distance(m.Open, m.Close)/steepest))
	walk := make([]session.Price, turns+1)
	for i, noise := 1, max(1, basisPoints(m.Open, 2)); i <= turns; i++ {
		walk[i] = walk[i-1] + session.Price(random.Int64N(int64(2*noise+1))) - noise
	}
	drift := m.Close - m.Open - walk[turns]
	for i := range walk {
		walk[i] = l.onTick(m.Open + walk[i] + drift*session.Price(i)/session.Price(turns))
	}
	return walk
}

func distance(a, b session.Price) session.Price { return max(a-b, b-a) }
