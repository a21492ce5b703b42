package blotter

import (
	"cmp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// How many of a trader's latest fills and cancelled orders are kept.
const (
	KeptFills   = 500
	KeptCancels = 100
)

// A Firm is what all traders of a member see.
type Firm struct {
	Balances  []session.Balance
	Suspended bool
	Deals     map[session.OrderNumber]Order // others' open orders that are addressed to it
	version   Version
}

// A Desk is one trader's day.
type Desk struct {
	Orders    map[session.OrderNumber]Order // those that are open
	Positions map[session.Symbol]*Position
	fills     []Fill
	cancels   []Cancel
}

// Fills returns the latest, oldest first.
func (d *Desk) Fills() []Fill { return latest(d.fills, KeptFills) }

// Cancels returns the latest orders that ended unfilled, oldest first.
func (d *Desk) Cancels() []Cancel { return latest(d.cancels, KeptCancels) }

// An Order is an order, and when it came.
type Order struct {
	session.OrderState
	At session.Time
}

// A Cancel is an order that ended unfilled, and when it did.
type Cancel struct {
	Order
	Reason session.Reason
	Text   string
}

// A Fill is one side of a trade.
type Fill struct {
	Trade       session.TradeNumber
	At          session.Time
	Order       session.OrderNumber
	ID          session.OrderID
	Instrument  session.Symbol
	Side        session.Side
	Price       session.Price
	Qty         session.Qty
	Amount, Fee session.Amount
	With        session.MemberID // in an addressed deal
	Account     string
	Busted      bool
}

// A Position sums up all of a trader's fills in an instrument that stand, by side.
type Position struct {
	Fills  int
	Qty    [2]session.Total
	Amount [2]session.Total
}

// Average returns the price of one side's fills, or zero.
func (p *Position) Average(side session.Side) session.Price {
	return money.Average(p.Amount[side], p.Qty[side], 1)
}

// enter takes in a record, and reports whether it may have changed more than the members of its orders.
func (b *Blotter) enter(r *journal.Record) (more bool) {
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			b.update(r.At, &e.Order)
		case *session.Amended:
			b.update(r.At, &e.Order)
		case *session.Activated:
			b.update(r.At, &e.Order)
		case *session.Repriced:
			b.update(r.At, &e.Order)
		case *session.Cancelled:
			d := b.update(r.At, &e.Order)
			cancel := Cancel{Order{b.keep(&e.Order), r.At}, name(b, e.Reason), strings.Clone(e.Text)}
			d.cancels = appendKept(d.cancels, cancel, KeptCancels)
		case *session.Trade:
			b.fill(r.At, e, &e.Buy)
			b.fill(r.At, e, &e.Sell)
		case *session.Busted:
			b.bust(r.At, &e.Trade, &e.Trade.Buy)
			b.bust(r.At, &e.Trade, &e.Trade.Sell)
		case *session.Rejected, *session.Balance, *session.Risk:
		default:
			more = true
		}
	}
	return more
}

// update files an order as an event has left it, and returns its trader's desk.
func (b *Blotter) update(at session.Time, o *session.OrderState) *Desk {
	b.touch(o.Member)
	d := b.desks[o.Trader]
	if d == nil {
		d = &Desk{Orders: map[session.OrderNumber]Order{}, Positions: map[session.Symbol]*Position{}}
		b.desks[name(b, o.Trader)] = d
	}
	if o.Status.Open() {
		d.Orders[o.Number] = Order{b.keep(o), cmp.Or(d.Orders[o.Number].At, at)}
	} else {
		delete(d.Orders, o.Number)
	}
	switch {
	case o.To == "":
	case o.Status.Open():
		b.touch(o.To).Deals[o.Number] = d.Orders[o.Number]
	default:
		delete(b.touch(o.To).Deals, o.Number)
	}
	return d
}

// keep copies an order out of the journal reader's buffer.
func (b *Blotter) keep(o *session.OrderState) session.OrderState {
	kept := *o
	kept.Member, kept.Trader, kept.Instrument, kept.To = name(b, o.Member), name(b, o.Trader), name(b, o.Instrument), name(b, o.To)
	kept.ID, kept.LatestID, kept.Account = session.OrderID(strings.Clone(string(o.ID))), "", strings.Clone(o.Account)
	return kept
}

func (b *Blotter) fill(at session.Time, t *session.Trade, side *session.OrderState) {
	d, o := b.update(at, side), b.keep(side)
	d.fills = appendKept(d.fills, Fill{
		Trade: t.Number, At: at, Order: o.Number, ID: o.ID, Instrument: o.Instrument, Side: o.Side,
		Price: t.Price, Qty: t.Qty, Amount: t.Amount, Fee: t.Fee, With: o.To, Account: o.Account,
	}, KeptFills)
	p := d.Positions[o.Instrument]
	if p == nil {
		p = new(Position)
		d.Positions[o.Instrument] = p
	}
	p.Fills++
	p.Qty[o.Side].Add(session.Amount(t.Qty))
	p.Amount[o.Side].Add(t.Amount)
}

func (b *Blotter) bust(at session.Time, t *session.Trade, o *session.OrderState) {
	d := b.update(at, o)
	if i := slices.IndexFunc(d.fills, func(f Fill) bool { return f.Trade == t.Number && f.Side == o.Side }); i >= 0 {
		d.fills[i].Busted = true
	}
	if p := d.Positions[o.Instrument]; p != nil {
		p.Fills--
		p.Qty[o.Side].Add(-session.Amount(t.Qty))
		p.Amount[o.Side].Add(-t.Amount)
	}
}

func latest[T any](all []T, n int) []T { return all[max(len(all)-n, 0):] }

func appendKept[T any](all []T, next T, kept int) []T {
	if len(all) == 2*kept {
		all = slices.Delete(all, 0, kept)
	}
	return append(all, next)
}
