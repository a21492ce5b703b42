package surveil

import (
	"cmp"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/books"
	"github.com/luma-fx/luma/session"
)

// An instrument holds the notes of one instrument's day.
type instrument struct {
	session.Instrument
	book    *books.Book
	members map[session.MemberID]*member
	dealers []*member // those that quote it
	trades  []*trade  // cancelled ones too
	entered int       // orders

	reference session.Price // as the day opened, or as the operator has set it since
	rate      session.Price // the central bank's, if it is known
	marks     marks
	end       *sessionEnd // nil until trading has ended

	spoofs []*spoof
	locks  []*lock
}

// A member is one member in one instrument.
type member struct {
	id       session.MemberID
	sizes    [2]session.Qty // of its orders in the book, by side
	parked   [2]session.Qty // the part of that which came in far behind the market
	balanced uint64         // the latest entry at which neither side dwarfed the other
	trades   [2][]*trade    // in the book, by its side, without its covers
	spoofs   [2]*spoof      // the latest
	feed     feed           // of a dealer
}

// An order is kept while it is open, and afterwards only if a trade or a suspicion names it.
type order struct {
	number     session.OrderNumber
	trader     session.TraderID
	id, latest session.OrderID
	member     *member
	instrument *instrument
	side       session.Side
	price      session.Price
	qty        session.Qty // in all
	filled     session.Qty
	size       session.Qty // what the market saw as it entered the book; zero while it is not there
	parked     bool        // it entered far behind the market
	cover      bool
	forced     *forced
	stopped    *forced // it is a stop that has been triggered, and not amended since

	entry   uint64
	entered moment
	found   [2]session.Price // the best bid and ask as it came in
	lock    *lock
}

// A stance is one side of one member.
type stance struct {
	member *member
	side   session.Side
}

func (o *order) stance() stance { return stance{o.member, o.side} }

type orderName struct {
	trader session.TraderID
	id     session.OrderID
}

// A trade is a trade with what the market looked like then.
type trade struct {
	number session.TradeNumber
	moment
	limits    *session.Thresholds
	price     session.Price
	qty       session.Qty
	fee       session.Amount
	incoming  session.Side
	addressed bool
	post      bool // in post-trading
	busted    bool
	compelled *forced // the incoming order was a close-out or a forced cover, or a stop that had just been triggered

	orders   [2]*order
	quoted   [2]bool        // the order was one side of a two-sided quote
	balanced [2]uint64      // each member's, then
	sizes    [2]session.Qty // of each member's orders on its own side, without the parked

	found           [2]session.Price // the best bid and ask as the incoming order came in
	others          [2]session.Price // the best bid that is not the buyer's, and the best ask that is not the seller's
	reference, rate session.Price
	markQty         session.Qty
}

func (t *trade) member(side session.Side) *member { return t.orders[side].member }

func (t *trade) taker() *order { return t.orders[t.incoming] }

func (t *trade) resting() *order { return t.orders[t.incoming.Opposite()] }

func (t *trade) onBook() bool { return !t.addressed && !t.post }

func (t *trade) has(m *member) bool { return t.member(session.Buy) == m || t.member(session.Sell) == m }

func (d *Day) moment(i *instrument) moment { return moment{d.now, len(i.trades), i.entered} }

func (i *instrument) member(id session.MemberID) *member {
	m := i.members[id]
	if m == nil {
		m = &member{id: journal.Clone(id)}
		i.members[m.id] = m
	}
	return m
}

func (d *Day) accept(s *session.OrderState) {
	i := d.instruments[s.Instrument]
	if i == nil {
		return
	}
	o := &order{
		number: s.Number, trader: journal.Clone(s.Trader), id: journal.Clone(s.ID), member: i.member(s.Member), instrument: i, side: s.Side,
		forced: d.forcedBy(s),
	}
	_, o.cover = d.covers[o.number]
	d.open[o.number], d.named[orderName{o.trader, o.id}] = o, o
	d.enter(o, s)
	putBack(o)
}

// enter notes an order that comes to the market: a new one, a triggered stop, or one whose amendment lost it its place.
func (d *Day) enter(o *order, s *session.OrderState) {
	if o == nil {
		return
	}
	i, m := o.instrument, o.member
	d.entries++
	i.entered++
	o.price, o.qty, o.entry, o.entered = s.Price, s.Qty, d.entries, d.moment(i)
	o.found = [2]session.Price{i.book.Best(session.Buy), i.book.Best(session.Sell)}
	o.resize(0)
	o.parked = o.behind(d.limits)
	if !o.cover {
		o.resize(shown(s))
	}
	d.stir(o)
	if times := d.limits.SpoofTimes; !m.leans(session.Buy, times) && !m.leans(session.Sell, times) {
		m.balanced = d.entries
	}
}

// behind reports whether an order came in far behind the best price of its side, or else of the other.
func (o *order) behind(limits *session.Thresholds) bool {
	best, by := o.found[o.side], limits.OffBook
	if best == 0 {
		best, by = o.found[o.side.Opposite()], limits.OffPrice
	}
	return beyond(o.side, best, o.price) && far(o.price, best, by)
}

// leans reports whether one side of a member's orders dwarfs the other. A parked order only balances a parked one,
// or else a spoofer could pass for a maker with an order that nobody will take.
func (m *member) leans(side session.Side, times int) bool {
	other := side.Opposite()
	return atLeast(m.sizes[side], times, m.sizes[other]-max(m.parked[other]-m.parked[side], 0))
}

func shown(s *session.OrderState) session.Qty {
	switch {
	case s.Status != session.StatusResting:
		return 0
	case s.Visible != 0:
		return min(s.Visible, s.Left())
	}
	return s.Left()
}

func (o *order) resize(size session.Qty) {
	o.member.sizes[o.side] += size - o.size
	if o.parked {
		o.member.parked[o.side] += size - o.size
	}
	o.size = size
}

func (d *Day) amend(e *session.Amended) {
	o, s := d.open[e.Order.Number], &e.Order
	if o == nil {
		return
	}
	if s.LatestID != o.id {
		delete(d.named, orderName{o.trader, o.latest})
		o.latest = journal.Clone(s.LatestID)
		d.named[orderName{o.trader, o.latest}] = o
	}
	o.stopped = nil
	d.stir(o)
	d.amendedAway(o, e)
	switch {
	case !s.Status.Open():
		d.finish(o)
	case e.KeptPlace:
		o.qty = s.Qty
		o.resize(min(o.size, shown(s)))
	default:
		d.enter(o, s)
	}
}

func (d *Day) cancel(e *session.Cancelled) {
	o := d.open[e.Order.Number]
	if o == nil {
		return
	}
	d.stir(o)
	switch e.Reason {
	case session.ReasonRequested, session.ReasonDisconnected:
		d.pulled(o, min(o.size, e.Qty))
	case session.ReasonSpread: // a stop, on activation
		d.guardRefused(o.instrument, refusal{Order{o.number, o.member.id, o.id}, e.Order.Price, e.Qty})
	}
	d.finish(o)
}

func (d *Day) finish(o *order) {
	o.resize(0)
	delete(d.open, o.number)
	delete(d.named, orderName{o.trader, o.id})
	delete(d.named, orderName{o.trader, o.latest})
}

func (d *Day) trade(e *session.Trade) {
	orders := [2]*order{session.Buy: d.open[e.Buy.Number], session.Sell: d.open[e.Sell.Number]}
	if orders[session.Buy] == nil || orders[session.Sell] == nil {
		return
	}
	i := orders[session.Buy].instrument
	t := &trade{
		number: e.Number, moment: d.moment(i), limits: d.limits, price: e.Price, qty: e.Qty, fee: e.Fee,
		incoming: e.Incoming, addressed: e.Addressed, post: e.Phase == session.PostTrading,
		compelled: cmp.Or(orders[e.Incoming].forced, orders[e.Incoming].stopped),
		orders:    orders, found: orders[e.Incoming].found, reference: i.reference, rate: i.rate, markQty: i.MarkQty,
	}
	i.trades = append(i.trades, t)
	for side, o := range orders {
		m := o.member
		t.quoted[side], t.balanced[side], t.sizes[side] = o.entry <= m.balanced, m.balanced, m.sizes[side]-m.parked[side]
		t.others[side], _ = d.bestOfOthers(i, o.side, m, 0)
		o.filled += t.qty
		if t.onBook() && !o.cover {
			m.trades[side] = append(m.trades[side], t)
		}
	}
	for side, s := range [2]*session.OrderState{session.Buy: &e.Buy, session.Sell: &e.Sell} {
		if !s.Status.Open() {
			d.finish(orders[side])
		}
	}
}

// deepest bounds a walk down a book, in orders.
const deepest = 64

// bestOfOthers returns the price by which the other members show a quantity, and whose order completes that.
func (d *Day) bestOfOthers(i *instrument, side session.Side, m *member, qty session.Qty) (session.Price, *member) {
	seen := 0
	for resting := range i.book.Orders(side) {
		if o := d.open[resting.Number]; o != nil && o.member != m {
			if qty -= resting.Shown; qty <= 0 {
				return resting.Price, o.member
			}
		}
		seen++
		if seen == deepest {
			break
		}
	}
	return 0, nil
}

func (d *Day) bust(e *session.Trade) {
	i := d.instruments[e.Instrument()]
	if i == nil {
		return
	}
	if t := findTrade(i.trades, e.Number); t != nil {
		t.busted = true
		for _, o := range t.orders {
			o.filled -= t.qty
		}
	}
}
