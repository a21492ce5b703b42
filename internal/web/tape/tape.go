// Package tape keeps the day's latest trades and its price chart, for people to look at.
//
// It reads the archived journal when it is asked, so it costs trading nothing, and it is whole after a restart.
package tape

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// Kept is how many of an instrument's latest trades a tape has.
const Kept = 1000

// A Trade is a trade, with who made it.
type Trade struct {
	Number        session.TradeNumber
	At            session.Time
	Instrument    session.Symbol
	Phase         session.Phase
	Price         session.Price
	Qty           session.Qty
	Incoming      session.Side
	Addressed     bool
	Buyer, Seller session.MemberID
}

// A Tape follows one node's open journal. It is safe for concurrent use.
type Tape struct {
	venue *venue.Venue

	mu     sync.Mutex
	source *archive.JournalReader
	reader *journal.Reader
	trades map[session.Symbol][]Trade
	charts map[session.Symbol]*Chart
	busted map[session.TradeNumber]bool // on any day: numbers never come again
}

// New returns a tape that has read nothing yet.
func New(v *venue.Venue) *Tape { return &Tape{venue: v, busted: map[session.TradeNumber]bool{}} }

// Read returns an instrument's latest trades, oldest first, and the chart of its trading session. Neither has a trade
// that was busted.
func (t *Tape) Read(symbol session.Symbol) ([]Trade, Chart, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if err := t.catchUp(); err != nil {
		t.source = nil
		return nil, Chart{}, err
	}
	var chart Chart
	if c := t.charts[symbol]; c != nil {
		chart = Chart{c.Width, slices.Clone(c.Bars)}
	}
	trades := t.trades[symbol]
	return slices.Clone(trades[max(len(trades)-Kept, 0):]), chart, nil
}

// catchUp reads on. After a bust it reads the day again without that trade, since a chart cannot give one back.
func (t *Tape) catchUp() error {
	for {
		known := len(t.busted)
		if err := t.readOn(); err != nil || len(t.busted) == known {
			return err
		}
		t.source = nil
	}
}

func (t *Tape) readOn() (err error) {
	if source := t.venue.FollowJournal(t.source); source != t.source {
		t.source, t.trades, t.charts = source, map[session.Symbol][]Trade{}, map[session.Symbol]*Chart{}
		if t.reader, err = journal.NewReader(source); err != nil {
			return err
		}
	}
	for {
		record, err := t.reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for _, event := range record.Events {
			switch e := event.(type) {
			case *session.Trade:
				if !t.busted[e.Number] {
					t.add(record.At, e)
				}
			case *session.Busted:
				t.busted[e.Trade.Number] = true
			}
		}
	}
}

func (t *Tape) add(at session.Time, e *session.Trade) {
	symbol := journal.Clone(e.Instrument())
	trades := t.trades[symbol]
	if len(trades) == 2*Kept {
		trades = slices.Delete(trades, 0, Kept)
	}
	t.trades[symbol] = append(trades, Trade{
		e.Number, at, symbol, e.Phase, e.Price, e.Qty, e.Incoming, e.Addressed, journal.Clone(e.Buy.Member), journal.Clone(e.Sell.Member),
	})
	if e.Phase == session.Trading {
		if t.charts[symbol] == nil {
			t.charts[symbol] = new(Chart)
		}
		t.charts[symbol].Add(at, e.Price, e.Qty)
	}
}

// A Chart is a session's trades in bars of equal width. The bars widen as the session goes on, so they stay few.
type Chart struct {
	Width session.Time
	Bars  []Bar // those that have a trade
}

// A Bar sums up the trades from one moment on.
type Bar struct {
	From session.Time
	matching.Tally
}

const mostBars = 160

// Add counts a trade, which is not earlier than the last.
func (c *Chart) Add(at session.Time, price session.Price, qty session.Qty) {
	c.Width = max(c.Width, calendar.Second/64)
	for len(c.Bars) > 0 && (at-c.Bars[0].From)/c.Width >= mostBars {
		narrow := c.Bars
		c.Width, c.Bars = 2*c.Width, nil
		for _, b := range narrow {
			c.bar(b.From).Merge(b.Tally)
		}
	}
	c.bar(at).Add(price, qty)
}

func (c *Chart) bar(at session.Time) *Bar {
	if from := at - at%c.Width; len(c.Bars) == 0 || c.Bars[len(c.Bars)-1].From != from {
		c.Bars = append(c.Bars, Bar{From: from})
	}
	return &c.Bars[len(c.Bars)-1]
}
