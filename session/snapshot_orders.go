package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
)

// codeOrders codes the open orders by number, and then each instrument's queues.
func (x *Exchange) codeOrders(c *wire.Coder) {
	open := x.orders.all()
	wire.Slice(c, &open, x.codeOrder)
	var queued []bool // by slot, on reading
	if c.Reading() {
		queued = make([]bool, x.orders.pool.len)
	}
	for _, i := range x.instruments {
		resting := slices.AppendSeq(slices.Collect(i.book.Orders(Buy)), i.book.Orders(Sell))
		x.codeQueue(c, resting, queued, i.restoreResting)
		x.codeQueue(c, i.stops.Waiting(), queued, func(o *order, _ Qty) bool { return x.restoreWaiting(i, o) })
	}
	for slot, inQueue := range queued {
		if !inQueue && x.orders.pool.at(uint32(slot)).status != StatusAddressed {
			c.Fail(wire.ErrMalformed)
		}
	}
}

func (i *instrument) restoreResting(o *order, shown Qty) bool {
	belongs := o.instrument == i && o.status == StatusResting && o.timeInForce == Day &&
		shown > 0 && shown <= o.Open && (o.Slice == 0 && shown == o.Open || shown <= o.Slice)
	if belongs {
		i.book.Restore(&o.Order, shown)
	}
	return belongs
}

func (x *Exchange) restoreWaiting(i *instrument, o *order) bool {
	// Only a bust moves the last price past a stop without triggering it.
	belongs := o.instrument == i && o.status == StatusWaiting && (len(x.today.busted) > 0 || !i.stops.Passed(o.Side, o.Stop))
	if belongs {
		i.stops.Add(&o.Order)
	}
	return belongs
}

func (x *Exchange) codeOrder(c *wire.Coder, at **order) {
	f := c.Begin()
	defer c.End(f)
	var id logRef
	var instrument, to uint32 // to is one more than the addressee's index
	o := *at
	if o != nil {
		id, instrument = o.id, uint32(o.instrument.index)
		if o.to != nil {
			to = uint32(o.to.Index) + 1
		}
	}
	wire.Uint(c, &id)
	wire.Uint(c, &instrument)
	wire.Uint(c, &to)
	if c.Reading() {
		if o = x.reopen(id, int(instrument), int(to)); o == nil {
			c.Fail(wire.ErrMalformed)
			return
		}
	}
	wire.Uint(c, &o.latestID)
	wire.Uint(c, &o.account)
	wire.Enum(c, &o.Side, Sell)
	wire.Enum(c, &o.timeInForce, FOK)
	wire.Enum(c, &o.status, StatusAddressed)
	wire.Int(c, &o.qty)
	wire.Int(c, &o.Open)
	wire.Int(c, &o.Slice)
	wire.Int(c, &o.Price)
	wire.Int(c, &o.Stop)
	wire.Wide(c, &o.turnover)
	forClient := x.orders.client(o) != nil
	wire.Bool(c, &forClient)
	switch {
	case !c.Reading():
	case !x.possible(o) || forClient && !x.relink(o):
		c.Fail(wire.ErrMalformed)
	case o.to != nil:
		x.addressed.add(o)
	}
}

// relink gives a restored order back to its account, and reports whether there is one.
func (x *Exchange) relink(o *order) bool {
	if o.account == noRef {
		return false
	}
	account, _ := x.services.account(o.trader.Member.ID, x.orders.log.text(o.account))
	if account != nil {
		x.orders.setClient(o, account.Enter(o.instrument.pool.Currency, &o.Order))
	}
	return account != nil
}

// reopen returns an open order for an id in the log, or nil if the snapshot names something that is not there.
func (x *Exchange) reopen(id logRef, instrument, to int) *order {
	log, traders, members := &x.orders.log, x.register.Traders(), x.register.Members()
	if !log.holds(id) || log.entry(id)[0] != entryID || log.trader(id) >= len(traders) ||
		log.ordinal(id) >= x.orders.places.len || instrument >= len(x.instruments) || to > len(members) {
		return nil
	}
	ordinal, pool := log.ordinal(id), &x.orders.pool
	if *x.orders.places.at(ordinal) != 0 || pool.len > 0 && ordinal < x.orders.ordinal(pool.at(pool.len-1).number) {
		return nil // it is finished, listed twice or out of sequence
	}
	o := x.orders.reopen(traders[log.trader(id)], x.orders.number(ordinal))
	o.id, o.instrument = id, x.instruments[instrument]
	if to > 0 {
		o.to = members[to-1]
	}
	return o
}

// codeQueue codes the sequence of orders and what each shows. On reading it gives them to put, in that sequence,
// which reports whether each belongs there.
func (x *Exchange) codeQueue(c *wire.Coder, queue []*matching.Order, queued []bool, put func(*order, Qty) bool) {
	wire.Slice(c, &queue, func(c *wire.Coder, at **matching.Order) {
		var ordinal uint32
		var shown Qty
		if *at != nil {
			ordinal, shown = x.orders.ordinal(x.orders.of(*at).number), (*at).Shown()
		}
		wire.Uint(c, &ordinal)
		wire.Int(c, &shown)
		if !c.Reading() {
			return
		}
		if c.Err() != nil || ordinal >= x.orders.places.len || *x.orders.places.at(ordinal)&inPool == 0 {
			c.Fail(wire.ErrMalformed)
			return
		}
		o, _ := x.orders.at(ordinal)
		if queued[o.Ref] || !put(o, shown) {
			c.Fail(wire.ErrMalformed)
		}
		queued[o.Ref] = true
	})
}

// restoreLog takes over the day's log, and builds its indexes again.
func (x *Exchange) restoreLog(c *wire.Coder, pages []string) {
	if len(pages) == 0 {
		return
	}
	log, last := &x.orders.log, len(pages)-1
	log.pages = slices.Clone(pages[:last])
	log.startPage()
	log.fill(append(log.filling, pages[last]...))

	for n, page := range log.pages {
		for offset := 0; offset < len(page); {
			ref := logRef(n*logPage + offset + 1)
			if len(page) >= logPage || !log.holds(ref) || !x.orders.index(ref) {
				c.Fail(wire.ErrMalformed)
				return
			}
			offset += len(log.entry(ref))
		}
	}
}

// holds reports whether ref and the entry that it would begin lie inside the log.
func (l *dayLog) holds(ref logRef) bool {
	page, offset := int(ref-1)/logPage, int(ref-1)%logPage
	if ref == noRef || page >= len(l.pages) || offset+entryHeader > len(l.pages[page]) {
		return false
	}
	body := int(l.pages[page][offset+1])
	return body >= 4 && offset+entryHeader+body <= len(l.pages[page])
}

// index enters a restored entry in the indexes, and reports whether it made sense.
func (s *orders) index(ref logRef) bool {
	kind, ordinal := s.log.entry(ref)[0], s.log.ordinal(ref)
	if kind == entryID && ordinal == s.places.len {
		s.places.grow()
	}
	switch {
	case ordinal >= s.places.len:
		return false
	case kind == entryID && s.log.trader(ref) < len(s.ids):
		trader := s.log.trader(ref)
		s.indexID(trader, s.key(trader, s.log.text(ref)), ref)
	case kind == entryFinished:
		*s.places.at(ordinal) = place(ref)
	default:
		return kind == entryAccount || kind == entryTrade || kind == entryNote
	}
	return true
}
