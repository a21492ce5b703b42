package dealing

import (
	"math"

	"github.com/luma-fx/luma/internal/money"
)

// This file is how a quote's move finds the accounts that it concerns. An account with nothing due sleeps within a
// corridor of each price that it depends on, and is looked at again only when a price leaves that. A corridor may be
// too narrow, which costs time, and never too wide. None of this is stored, and no event depends on it.

// A gauge is a price, with those who wait for it to fall or to rise.
type gauge struct {
	value        money.Price
	falls, rises queue
}

// await enters a ticket for when the price reaches another.
func (g *gauge) await(t *ticket, price money.Price) {
	if price < g.value {
		g.falls.put(t, -int64(price))
	} else {
		g.rises.put(t, int64(price))
	}
}

// turn returns the nearest price at which a trigger would start or cease to be met.
func (g *gauge) turn(t trigger) money.Price {
	switch {
	case g.value == 0: // Any first price may.
		return 1
	case !t.metBy(g.value):
		return t.at
	case t.falls():
		return t.at + 1
	}
	return t.at - 1
}

func (s *Service) move(g *gauge, to money.Price) {
	from := g.value
	if to == from {
		return
	}
	g.value = to
	q, key := &g.rises, int64(to)
	if to < from {
		q, key = &g.falls, -key
	}
	for q.reaches(key) {
		if t := q.take(); t.order != nil {
			t.order.crossed(from, to)
		} else {
			s.wake(t.account)
		}
	}
}

// watchGap has a limit order with a take-profit hear of the very move that triggers it, whatever its account is doing.
func (o *order) watchGap() {
	o.gap.leave()
	if o.Type == Limit && o.TakeProfit != 0 {
		g := o.listing.gauge(o.Side)
		o.gap.order = o
		g.await(&o.gap, g.turn(o.trigger()))
	}
}

func (o *order) crossed(from, to money.Price) {
	o.jumped = o.trigger().metBy(to) && from != 0 && gain(o.Side, from, o.TakeProfit) <= 0
	o.watchGap()
}

// wake has an account looked at before the command ends.
func (s *Service) wake(a *Account) {
	if a.place.queue == &s.awake {
		return
	}
	for _, t := range a.tickets {
		t.leave()
	}
	a.tickets = a.tickets[:0]
	s.awake.put(&a.place, a.age)
}

// newTicket returns one that lasts until the account wakes.
func (a *Account) newTicket() *ticket {
	n := len(a.tickets)
	if n == cap(a.tickets) || a.tickets[:n+1][n] == nil {
		a.tickets = append(a.tickets, &ticket{account: a})
	}
	a.tickets = a.tickets[:n+1]
	return a.tickets[n]
}

// A corridor has the nearest prices on each side of a gauge's at which an account must wake.
type corridor struct {
	gauge     *gauge
	low, high money.Price
	// exposure is what the account gains when the price rises, in lots.
	exposure money.Qty
}

type corridors []corridor

const noHigh = money.Price(math.MaxInt64)

func (cs *corridors) of(g *gauge) *corridor {
	for i := range *cs {
		if c := &(*cs)[i]; c.gauge == g {
			return c
		}
	}
	*cs = append(*cs, corridor{gauge: g, low: -1, high: noHigh})
	return &(*cs)[len(*cs)-1]
}

func (c *corridor) narrow(to money.Price) {
	if to < c.gauge.value {
		c.low = max(c.low, to)
	} else {
		c.high = min(c.high, to)
	}
}

// pin leaves the price no room either way.
func (c *corridor) pin() { c.low, c.high = c.gauge.value-1, c.gauge.value+1 }

func (cs *corridors) mind(l *listing, t trigger) {
	if t.at != 0 {
		g := l.gauge(t.side)
		cs.of(g).narrow(g.turn(t))
	}
}

// Which way the prices may go within a corridor.
const (
	losing  = -1
	gaining = 1
)

// allow narrows the corridors so that all prices together cannot move the account one way by more than so many luma.
func (cs corridors) allow(way money.Price, room money.Amount) {
	exposed := 0
	for _, c := range cs {
		if c.exposure != 0 {
			exposed++
		}
	}
	for i := range cs {
		c := &cs[i]
		if c.exposure == 0 {
			continue
		}
		size := max(c.exposure, -c.exposure)
		step := money.Price(min(max(share(room/money.Amount(exposed), luma, size), 1), 1e12)) // rounded, so never too far
		c.narrow(c.gauge.value + way*step*money.Price(c.exposure/size))
	}
}

// sleep enters an account's tickets. The examination has entered those for lanes.
func (s *Service) sleep(a *Account, found *finding) {
	cs := s.corridors[:0]
	for _, p := range a.positions {
		cs.of(&p.listing.prices[p.side.Opposite()]).exposure += signed(p.side, p.qty)
		cs.mind(p.listing, p.stopLoss())
		cs.mind(p.listing, p.takeProfit())
	}
	for _, o := range a.orders {
		cs.mind(o.listing, o.trigger())
	}
	if found.lead < hugest { // One position may lose while another gains.
		cs.allow(losing, found.lead/2-a.rounding())
		cs.allow(gaining, found.lead/2-a.rounding())
	}
	if a.margin > 0 {
		cs.mindEquity(a, found.equity, a.callAt)
		cs.mindEquity(a, found.equity, a.stopOutAt)
	}
	for _, c := range cs {
		if c.low >= 0 {
			c.gauge.await(a.newTicket(), c.low)
		}
		if c.high != noHigh {
			c.gauge.await(a.newTicket(), c.high)
		}
	}
	s.corridors = cs
}

// rounding bounds how far the roundings of an account's positions can move a figure between two valuations.
func (a *Account) rounding() money.Amount { return money.Amount(2*len(a.positions) + 2) }

// mindEquity keeps the equity on its side of a threshold.
//
// With floating profit F in luma and the mark m, equity is above the threshold when F + (balance − threshold) × m is
// positive. So the mark is one more price, to which the account is exposed by that difference.
func (cs *corridors) mindEquity(a *Account, equity, threshold money.Amount) {
	way, edge := money.Price(losing), threshold+a.rounding()
	if equity <= threshold {
		way, edge = gaining, threshold-a.rounding()
	}
	r := a.rate()
	room := share(money.Amount(way)*(edge-equity)-a.rounding(), r.mark, luma*int64(r.unit)) - a.rounding()
	if a.mark != nil && len(a.positions) > 0 {
		c, units := cs.of(a.mark), money.Qty((a.balance-edge)/r.unit)
		if c.exposure = units + 1; a.balance < edge {
			c.exposure = units - 1
		}
		if room <= 0 { // So near, a rounding may take the equity across whichever way the mark goes.
			c.pin()
		}
	}
	cs.allow(way, room)
}
