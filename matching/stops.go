package matching

import (
	"cmp"
	"slices"
)

// Stops holds one instrument's waiting stop orders, and the activation queue of those that trades have triggered.
type Stops struct {
	waiting  [2]ladder // nearest to triggering first
	arrivals uint64
	last     Price

	queue  []*Order
	next   int // queue[:next] has been handed out
	sorted int // queue[sorted:] was triggered since the last call of Next
}

// NewStops returns no stops, for stop prices that are multiples of tick.
func NewStops(tick Price) *Stops {
	return &Stops{waiting: [2]ladder{Buy: lowestFirst(tick), Sell: highestFirst(tick)}}
}

// Last returns the price of the last book trade, or zero.
func (s *Stops) Last() Price { return s.last }

// SetLast replaces the price of the last book trade, and triggers nothing: the stops wait for the next trade.
func (s *Stops) SetLast(price Price) { s.last = price }

// Passed reports whether the last book trade would trigger a stop.
func (s *Stops) Passed(side Side, stop Price) bool {
	return s.last != 0 && side.reaches(s.last, stop)
}

// Add makes o wait for its stop price.
func (s *Stops) Add(o *Order) {
	s.arrivals++
	o.arrival, o.shown = s.arrivals, 0
	s.waiting[o.Side].add(o, o.Stop)
}

// Remove takes a waiting stop out.
func (s *Stops) Remove(o *Order) { s.waiting[o.Side].remove(o) }

// Trade notes a book trade. It triggers the buy stops at or below price, and the sell stops at or above.
func (s *Stops) Trade(price Price) {
	s.last = price
	for side := range s.waiting {
		waiting := &s.waiting[side]
		for waiting.best != nil && s.Passed(Side(side), waiting.best.price) {
			o := waiting.best.head()
			waiting.remove(o)
			s.queue = append(s.queue, o)
		}
	}
}

// Next returns the next stop to activate, or nil. Call it each time that an incoming order has finished:
// the stops that this order triggered then join the back of the queue, in the sequence in which they were added.
func (s *Stops) Next() *Order {
	if s.next == len(s.queue) {
		s.queue, s.next, s.sorted = s.queue[:0], 0, 0
		return nil
	}
	slices.SortFunc(s.queue[s.sorted:], byArrival)
	s.sorted = len(s.queue)
	s.next++
	return s.queue[s.next-1]
}

// Waiting returns the waiting stops, in the sequence in which they were added.
func (s *Stops) Waiting() []*Order {
	all := slices.AppendSeq(slices.Collect(s.waiting[Buy].orders), s.waiting[Sell].orders)
	slices.SortFunc(all, byArrival)
	return all
}

func byArrival(a, b *Order) int { return cmp.Compare(a.arrival, b.arrival) }
