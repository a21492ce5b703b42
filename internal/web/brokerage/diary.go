package brokerage

import (
	"errors"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// Kept is how many of a portfolio's latest fills a diary has, and how many steps of its close-outs.
const Kept = 100

// An Order is what an open order is looked up by.
type Order struct {
	Trader session.TraderID
	ID     session.OrderID
}

// A Fill is a portfolio's side of a trade.
type Fill struct {
	Trade      session.TradeNumber
	At         session.Time
	Instrument session.Symbol
	Side       session.Side
	Price      session.Price
	Qty        session.Qty
	CloseOut   bool
}

// A Step is a turn in a close-out: it fell due, was put off, is overdue, was done, or was no longer needed.
type Step struct {
	At   session.Time
	Kind margin.Kind
	PRR2 session.Figure
}

// Activity is what has happened to a portfolio on the open day and the one before, oldest first.
type Activity struct {
	Orders []Order // that are open
	Fills  []Fill
	Steps  []Step
}

type account struct {
	member    session.MemberID
	portfolio session.PortfolioID
}

type entries struct {
	orders map[session.OrderNumber]Order
	fills  []Fill
	steps  []Step
}

// A Diary follows the journal for every portfolio at once. It is safe for concurrent use.
type Diary struct {
	venue *venue.Venue

	mu       sync.Mutex
	source   *archive.JournalReader
	reader   *journal.Reader
	accounts map[account]*entries
}

// NewDiary returns a diary that has read nothing yet.
func NewDiary(v *venue.Venue) *Diary { return &Diary{venue: v} }

// Of returns a portfolio's activity. It has no trade that was busted.
func (d *Diary) Of(member session.MemberID, portfolio session.PortfolioID) (a Activity, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.catchUp(); err != nil {
		d.source = nil
		return a, err
	}
	if e := d.accounts[account{member, portfolio}]; e != nil {
		a.Fills, a.Steps = slices.Clone(e.fills), slices.Clone(e.steps)
		for _, number := range slices.Sorted(maps.Keys(e.orders)) {
			a.Orders = append(a.Orders, e.orders[number])
		}
	}
	return a, nil
}

func (d *Diary) catchUp() (err error) {
	if source := d.venue.FollowJournal(d.source); source != d.source {
		d.source, d.accounts = source, map[account]*entries{}
		if d.reader, err = journal.NewReader(source); err != nil {
			return err
		}
		if err := d.readDayBefore(archive.Day(d.reader.Header.Day)); err != nil {
			return err
		}
	}
	return d.readOn(d.reader)
}

// readDayBefore lets a client who looks in the evening, or the next morning, see what happened.
func (d *Diary) readDayBefore(open archive.Day) error {
	days, err := d.venue.Days()
	i := slices.IndexFunc(days, func(day venue.Day) bool { return day.Number+1 == open })
	if err != nil || i < 0 {
		return err
	}
	in, err := journal.NewReader(d.venue.JournalOf(days[i]))
	if err != nil {
		return err
	}
	return d.readOn(in)
}

func (d *Diary) readOn(in *journal.Reader) error {
	for {
		record, err := in.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for _, event := range record.Events {
			d.note(record.At, event)
		}
	}
}

func (d *Diary) note(at session.Time, event session.Event) {
	switch e := event.(type) {
	case *session.Accepted:
		if own := d.ofOrder(&e.Order); own != nil {
			own.orders[e.Order.Number] = Order{journal.Clone(e.Order.Trader), journal.Clone(e.Order.ID)}
		}
	case *session.Cancelled:
		if own := d.ofOrder(&e.Order); own != nil {
			delete(own.orders, e.Order.Number)
		}
	case *session.Trade:
		d.fill(at, e, &e.Buy)
		d.fill(at, e, &e.Sell)
	case *session.Busted:
		for _, o := range []*session.OrderState{&e.Trade.Buy, &e.Trade.Sell} {
			if own := d.ofOrder(o); own != nil {
				own.fills = slices.DeleteFunc(own.fills, func(f Fill) bool { return f.Trade == e.Trade.Number })
			}
		}
	case *session.MarginAlert:
		if slices.Contains([]margin.Kind{margin.Due, margin.Postponed, margin.Overdue, margin.Closed, margin.Lifted}, e.Kind) {
			own := d.of(account{e.Member, e.Portfolio})
			own.steps = appendLatest(own.steps, Step{at, e.Kind, journal.Clone(e.PRR2)})
		}
	}
}

func (d *Diary) fill(at session.Time, t *session.Trade, o *session.OrderState) {
	own := d.ofOrder(o)
	if own == nil {
		return
	}
	own.fills = appendLatest(own.fills, Fill{t.Number, at, journal.Clone(o.Instrument), o.Side, t.Price, t.Qty, o.CloseOut})
	if o.Left() == 0 {
		delete(own.orders, o.Number)
	}
}

// ofOrder returns nil for a member's own order.
func (d *Diary) ofOrder(o *session.OrderState) *entries {
	if o.Account == "" {
		return nil
	}
	return d.of(account{o.Member, session.PortfolioID(o.Account)})
}

func (d *Diary) of(a account) *entries {
	e := d.accounts[a]
	if e == nil {
		e = &entries{orders: map[session.OrderNumber]Order{}}
		d.accounts[account{journal.Clone(a.member), journal.Clone(a.portfolio)}] = e
	}
	return e
}

func appendLatest[T any](list []T, item T) []T { return append(list[max(len(list)+1-Kept, 0):], item) }
