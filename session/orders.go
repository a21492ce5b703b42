package session

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// orders is every order of the day. Open ones are in a pool; a finished one shrinks to an entry in the day's log.
type orders struct {
	before    OrderNumber // the last number of earlier days
	gaps      []gap       // in today's numbers, in their order
	places    paged[place]
	pool      paged[order]
	spare     []*order
	log       dayLog
	ids       []idIndex // by trader
	unordered idSet
	open      []openOrders // by member
	// clients is by slot in the pool. It is apart from the orders, so that those of no service's account are smaller.
	clients []service.AccountOrder
}

// A place is an order's slot in the pool, marked inPool, or else its finishing entry in the log.
type place uint32

const inPool place = 1 << 31

// openOrders lists one member's open orders by number.
type openOrders struct {
	oldest, newest *order
	count          int
}

// reset starts a day that has no orders, and lets the memory of the last one go.
func (s *orders) reset(before OrderNumber, r *participants.Register) {
	*s = orders{before: before}
	s.makeRoom(r)
}

// makeRoom provides for traders and members that are new.
func (s *orders) makeRoom(r *participants.Register) {
	s.ids = append(s.ids, make([]idIndex, len(r.Traders())-len(s.ids))...)
	s.open = append(s.open, make([]openOrders, len(r.Members())-len(s.open))...)
}

func (s *orders) last() OrderNumber { return s.number(s.places.len) - 1 }

// add returns an empty order of the trader, under the next number.
func (s *orders) add(t *participants.Trader) *order {
	s.places.grow()
	return s.reopen(t, s.number(s.places.len-1))
}

// reopen returns an empty order of the trader, under a number that is above those of its member's open orders.
func (s *orders) reopen(t *participants.Trader, n OrderNumber) *order {
	var o *order
	if last := len(s.spare) - 1; last >= 0 {
		o, s.spare = s.spare[last], s.spare[:last]
		*o = order{Order: matching.Order{Ref: o.Ref}}
	} else {
		o = s.pool.grow()
		o.Ref = s.pool.len - 1
	}
	o.number, o.trader, o.Owner = n, t, matching.Owner(t.Member.Index)
	*s.places.at(s.ordinal(n)) = place(o.Ref) | inPool

	list := &s.open[o.Owner]
	o.older = list.newest
	if o.older == nil {
		list.oldest = o
	} else {
		o.older.newer = o
	}
	list.newest = o
	list.count++
	return o
}

// finish files an order that has its last status, and frees its slot.
func (s *orders) finish(o *order) {
	s.unlist(o)
	list := &s.open[o.Owner]
	if o.older == nil {
		list.oldest = o.newer
	} else {
		o.older.newer = o.newer
	}
	if o.newer == nil {
		list.newest = o.older
	} else {
		o.newer.older = o.older
	}
	list.count--

	s.file(s.ordinal(o.number), &finished{
		id: o.id, latestID: o.latestID, instrument: o.instrument.index, side: o.Side, status: o.status,
		qty: o.qty, filled: o.filled(), price: o.Price, avgPrice: o.avgPrice(),
	})
	s.spare = append(s.spare, o)
}

// file writes how an order has ended.
func (s *orders) file(ordinal uint32, f *finished) logRef {
	ref := s.log.addFinished(ordinal, f)
	*s.places.at(ordinal) = place(ref)
	return ref
}

// claim makes id, which the trader has not used today, the latest name of o.
func (s *orders) claim(o *order, id idKey) {
	s.unlist(o)
	o.latestID, o.hash = s.log.addID(s.ordinal(o.number), o.trader.Index, id.text), uint32(id.hash)
	s.indexID(o.trader.Index, id, o.latestID)
}

// list makes an order that may stay open quick to find by its latest id.
func (s *orders) list(o *order) {
	if !o.listed {
		o.listed = true
		s.ids[o.trader.Index].open.add(o.hash, poolRef(o.Ref+1))
	}
}

// relist lists the orders of a snapshot.
func (s *orders) relist() {
	for _, o := range s.all() {
		o.hash = uint32(hashID(o.trader.Index, s.log.text(o.latestID)))
		s.list(o)
	}
}

func (s *orders) unlist(o *order) {
	if o.listed {
		o.listed = false
		s.ids[o.trader.Index].open.remove(o.hash, poolRef(o.Ref+1))
	}
}

// find returns the trader's order of this id if it is open, its log entry if it is finished, or neither.
func (s *orders) find(t *participants.Trader, id OrderID) (*order, logRef) {
	named := func(ref poolRef) bool { return s.log.text(s.pool.at(uint32(ref-1)).latestID) == string(id) }
	if ref := s.ids[t.Index].open.find(uint32(hashID(t.Index, string(id))), named); ref != 0 {
		return s.pool.at(uint32(ref - 1)), noRef
	}
	if ref := s.entryOf(t.Index, s.key(t.Index, string(id))); ref != noRef {
		return s.at(s.log.ordinal(ref))
	}
	return nil, noRef
}

func (s *orders) at(ordinal uint32) (*order, logRef) {
	p := *s.places.at(ordinal)
	if p&inPool == 0 {
		return nil, logRef(p)
	}
	return s.pool.at(uint32(p &^ inPool)), noRef
}

// of returns the order that a book handed back.
func (s *orders) of(o *matching.Order) *order { return s.pool.at(o.Ref) }

// client returns an open order as its account has it, or nil if no service keeps that.
func (s *orders) client(o *order) service.AccountOrder {
	if int(o.Ref) < len(s.clients) {
		return s.clients[o.Ref]
	}
	return nil
}

func (s *orders) setClient(o *order, client service.AccountOrder) {
	for len(s.clients) <= int(o.Ref) {
		s.clients = append(s.clients, nil)
	}
	s.clients[o.Ref] = client
}

// all returns every open order, by number.
func (s *orders) all() []*order {
	var all []*order
	for _, list := range s.open {
		for o := list.oldest; o != nil; o = o.newer {
			all = append(all, o)
		}
	}
	slices.SortFunc(all, func(a, b *order) int { return cmp.Compare(a.number, b.number) })
	return all
}

// paged is an array that grows without moving its elements, so that growing never pauses and pointers stay good.
type paged[T any] struct {
	pages []*[pagedSize]T
	len   uint32
}

const pagedSize = 1 << 11

func (p *paged[T]) at(i uint32) *T { return &p.pages[i/pagedSize][i%pagedSize] }

func (p *paged[T]) grow() *T {
	if p.len%pagedSize == 0 {
		p.pages = append(p.pages, new([pagedSize]T))
	}
	p.len++
	return p.at(p.len - 1)
}
