package demo

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

// A ledger is what the members were told over FIX today, kept apart from anything that the exchange records.
type ledger struct {
	mu       sync.Mutex
	counts   Tally
	firstIDs map[session.OrderNumber]session.OrderID
	open     map[desk]map[session.OrderNumber]client.Report
	orders   []order
	fills    []fill
	moves    map[session.MemberID]bool
}

// A Tally counts what the members were told.
type Tally struct {
	Orders    int `json:"orders"`
	Icebergs  int `json:"icebergs"`
	Triggered int `json:"stops_triggered"`
	Refusals  int `json:"refusals"`
	Trades    int `json:"trades"`
	Fills     int `json:"fills"`
}

// An order is known as the reports know it.
type order struct {
	member session.MemberID
	id     session.OrderID
}

// A desk is one member's trading in one instrument.
type desk struct {
	member     session.MemberID
	instrument session.Symbol
}

type fill struct {
	order
	instrument session.Symbol
	side       session.Side
	qty        session.Qty
	price      session.Price
}

func (l *ledger) reset() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.counts, l.orders, l.fills, l.open = Tally{}, nil, nil, map[desk]map[session.OrderNumber]client.Report{}
	l.firstIDs, l.moves = map[session.OrderNumber]session.OrderID{}, map[session.MemberID]bool{}
}

func (l *ledger) record(member session.MemberID, r client.Report) {
	l.mu.Lock()
	defer l.mu.Unlock()
	d := desk{member, r.Instrument}
	if l.open[d] == nil {
		l.open[d] = map[session.OrderNumber]client.Report{}
	}
	l.open[d][r.Number] = r
	if !r.State.Open() {
		delete(l.open[d], r.Number)
	}
	switch r.Kind {
	case client.Accepted:
		l.firstIDs[r.Number], l.orders = r.ID, append(l.orders, order{member, r.ID})
		l.counts.Orders++
		if r.Visible != 0 {
			l.counts.Icebergs++
		}
	case client.Restated:
		l.counts.Triggered++
	case client.Traded:
		l.fills = append(l.fills, fill{order{member, l.firstIDs[r.Number]}, r.Instrument, r.Side, r.Fill.Qty, r.Fill.Price})
		l.counts.Fills++
		if r.Side == session.Buy {
			l.counts.Trades++
		}
	}
}

// openOrders returns the latest report of each open order, oldest order first.
func (l *ledger) openOrders(member session.MemberID, instrument session.Symbol) []client.Report {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.SortedFunc(maps.Values(l.open[desk{member, instrument}]), func(a, b client.Report) int {
		return cmp.Compare(a.Number, b.Number)
	})
}

func (l *ledger) refused() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.counts.Refusals++
}

// moved notes that a member has had to log on again.
func (l *ledger) moved(member session.MemberID) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.moves[member] = true
}

func (l *ledger) movers() []session.MemberID {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Sorted(maps.Keys(l.moves))
}

func (l *ledger) tally() Tally {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.counts
}

func (o order) String() string { return fmt.Sprintf("%s's order %s", o.member, o.id) }

func (f fill) String() string {
	return fmt.Sprintf("a fill of %v (%s %s %s at %s)", f.order, f.side, f.qty, f.instrument, f.price)
}
