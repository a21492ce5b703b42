// Package daybook indexes a day's journal, so that people can search, sort and export its trades, orders, movements and
// actions. It reads the archive when it is asked, and never runs on an order's path.
package daybook

import (
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Day is the index of one journal, as far as it has been read. It is safe for concurrent use.
type Day struct {
	mu     sync.RWMutex
	date   session.Date
	phase  session.Phase
	market session.Market

	words    words
	notes    notes
	orders   list[order]
	trades   list[trade]
	byMember map[word]*holding
	busts    map[row]note // why, by trade
	ledger   ledger
	actions  []Action

	lastOrder session.OrderNumber
}

// A holding is one member's rows, oldest first. Its searches start from these, so they cannot reach another's.
type holding struct{ orders, sides []row }

// An order is as its last event left it.
type order struct {
	number               session.OrderNumber // a refused one has the last accepted one's, so that numbers never fall
	at                   session.Time
	qty, filled, visible session.Qty
	price, stop, average session.Price

	member, trader, client, to, instrument, reason word
	id, latestID, why                              note

	side              session.Side
	tif               session.TimeInForce
	status            session.Status
	phase             session.Phase
	refused, closeOut bool
}

type trade struct {
	number            session.TradeNumber
	at                session.Time
	price             session.Price
	qty               session.Qty
	amount, fee       session.Amount
	orders            [2]row // by side
	phase             session.Phase
	incoming          session.Side
	addressed, busted bool
}

// Begin returns the index of a journal of which only the header has been read.
func Begin(h *journal.Header) (*Day, error) {
	opening, err := h.Exchange()
	if err != nil {
		return nil, fmt.Errorf("the journal's opening state: %w", err)
	}
	return &Day{
		market: opening.Market(), words: words{texts: []string{""}, byText: map[string]word{"": 0}},
		byMember: map[word]*holding{}, busts: map[row]note{}, ledger: newLedger(opening),
	}, nil
}

// Date returns zero until the day has opened.
func (d *Day) Date() session.Date {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return d.date
}

// Market returns the standing data as the last record left it.
func (d *Day) Market() session.Market {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return d.market
}

// size is about how many bytes the index holds.
func (d *Day) size() int {
	const plainRow = 400
	d.mu.RLock()
	defer d.mu.RUnlock()
	return d.orders.size() + d.trades.size() + 5*int(d.orders.count+2*d.trades.count) + d.words.size +
		len(d.notes.pages)*notePage + plainRow*(len(d.actions)+len(d.ledger.rows)+len(d.market.Members))
}

// Add takes the journal's next record.
func (d *Day) Add(r *journal.Record) (err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.addActions(r)
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			d.lastOrder = e.Order.Number
			d.addOrder(r.At, &e.Order)
		case *session.Rejected:
			d.addRefusal(r, e)
		case *session.Amended:
			_, err = d.update(&e.Order)
		case *session.Activated:
			_, err = d.update(&e.Order)
		case *session.Repriced:
			_, err = d.update(&e.Order)
		case *session.Cancelled:
			err = d.cancel(e)
		case *session.Trade:
			err = d.addTrade(r.At, e)
		case *session.Busted:
			err = d.bust(e)
		case *session.PhaseChanged:
			d.date, d.phase = e.Date, e.Phase
		case *session.Redated:
			d.date = e.To
		case *session.MarketChanged:
			d.market = session.Clone(e).Market
		case *session.TraderAdded:
			d.addTrader(session.Clone(e))
		default:
			d.ledger.note(r, event)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *Day) addTrader(e *session.TraderAdded) {
	d.market.Members = slices.Clone(d.market.Members) // Readers may have the old ones.
	for i := range d.market.Members {
		if m := &d.market.Members[i]; m.ID == e.Member {
			m.Traders = append(slices.Clip(m.Traders), e.Trader)
		}
	}
}

func (d *Day) holdingOf(member word) *holding {
	if d.byMember[member] == nil {
		d.byMember[member] = new(holding)
	}
	return d.byMember[member]
}

func (d *Day) addOrder(at session.Time, s *session.OrderState) *order {
	o := order{
		number: d.lastOrder, at: at, phase: d.phase, id: d.notes.add(string(s.ID)), side: s.Side, tif: s.TimeInForce,
		member: d.words.of(string(s.Member)), trader: d.words.of(string(s.Trader)), client: d.words.of(s.Account),
		to: d.words.of(string(s.To)), instrument: d.words.of(string(s.Instrument)), closeOut: s.CloseOut,
		qty: s.Qty, visible: s.Visible, price: s.Price, stop: s.Stop, status: s.Status,
	}
	r, own := d.orders.add(o), d.holdingOf(o.member)
	own.orders = append(own.orders, r)
	return d.orders.at(r)
}

// addRefusal lists an order that was refused, with what it asked for.
func (d *Day) addRefusal(r *journal.Record, e *session.Rejected) {
	c, ok := r.Command.(*session.Order)
	if !ok {
		return
	}
	s := session.OrderState{
		Member: c.Member, Trader: c.Trader, ID: c.ID, Instrument: c.Instrument, Side: c.Side, TimeInForce: c.TimeInForce,
		Qty: fit(c.Qty), Visible: fit(c.Visible), Price: fit(c.Price), Stop: fit(c.Stop), To: c.To, Account: c.Account,
	}
	// A request may name only its member, or only its trader.
	for i := 0; (s.Member == "" || s.Trader == "") && i < len(d.market.Members); i++ {
		if m := &d.market.Members[i]; m.ID == s.Member && len(m.Current()) > 0 {
			s.Trader = m.Current()[0]
		} else if slices.Contains(m.Traders, s.Trader) {
			s.Member = m.ID
		}
	}
	o := d.addOrder(r.At, &s)
	o.refused, o.reason, o.why = true, d.words.of(string(e.Reason)), d.notes.add(e.Text)
}

// update gives an accepted order its new state.
func (d *Day) update(s *session.OrderState) (row, error) {
	r := row(sort.Search(int(d.orders.count), func(i int) bool { return d.orders.at(row(i)).number >= s.Number }))
	if r == d.orders.count || d.orders.at(r).number != s.Number {
		return 0, fmt.Errorf("the journal names order %d, which it has not accepted", s.Number)
	}
	o := d.orders.at(r)
	o.qty, o.filled, o.price, o.average, o.status = s.Qty, s.Filled, s.Price, s.AvgPrice, s.Status
	if s.LatestID != s.ID && string(s.LatestID) != d.notes.text(o.latestID) {
		o.latestID = d.notes.add(string(s.LatestID))
	}
	return r, nil
}

func (d *Day) cancel(e *session.Cancelled) error {
	r, err := d.update(&e.Order)
	if err == nil {
		o := d.orders.at(r)
		o.reason, o.why = d.words.of(string(e.Reason)), d.notes.add(e.Text)
	}
	return err
}

func (d *Day) updateBoth(e *session.Trade) (orders [2]row, err error) {
	if orders[session.Buy], err = d.update(&e.Buy); err == nil {
		orders[session.Sell], err = d.update(&e.Sell)
	}
	return orders, err
}

func (d *Day) addTrade(at session.Time, e *session.Trade) error {
	orders, err := d.updateBoth(e)
	if err != nil {
		return err
	}
	r := d.trades.add(trade{e.Number, at, e.Price, e.Qty, e.Amount, e.Fee, orders, e.Phase, e.Incoming, e.Addressed, false})
	for side, o := range orders {
		own := d.holdingOf(d.orders.at(o).member)
		own.sides = append(own.sides, 2*r+row(side))
	}
	return nil
}

func (d *Day) bust(e *session.Busted) error {
	r := row(sort.Search(int(d.trades.count), func(i int) bool { return d.trades.at(row(i)).number >= e.Trade.Number }))
	if r == d.trades.count || d.trades.at(r).number != e.Trade.Number {
		return fmt.Errorf("trade %d is busted, and the day has no such trade", e.Trade.Number)
	}
	d.trades.at(r).busted, d.busts[r] = true, d.notes.add(e.Reason)
	_, err := d.updateBoth(&e.Trade)
	return err
}
