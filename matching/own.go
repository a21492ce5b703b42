package matching

import "math/bits"

// ownOrders are one owner's resting orders on one side, for the self-match check.
//
// Most orders never reach the other side, so they come and go far more often than the check is made. The first few
// therefore only take a free seat, and the check reads every seat. The rest are in a heap, of which it reads the top.
type ownOrders struct {
	taken uint32 // which seats
	heap  ownHeap
	seats [32]ownOrder
}

// An ownOrder repeats its order's key, so that a search reads no order.
type ownOrder struct {
	key   key
	order *Order
}

func (s *ownOrders) best() *Order {
	best := ownOrder{key: beyond}
	if len(s.heap) > 0 {
		best = s.heap[0]
	}
	for taken := s.taken; taken != 0; taken &= taken - 1 {
		if seat := s.seats[bits.TrailingZeros32(taken)]; seat.key < best.key {
			best = seat
		}
	}
	return best.order
}

func (s *ownOrders) add(o *Order) {
	seat := bits.TrailingZeros32(^s.taken)
	if seat == len(s.seats) {
		s.heap.add(o)
		return
	}
	s.taken |= 1 << seat
	s.seats[seat], o.rank = ownOrder{o.level.key, o}, ^int32(seat)
}

func (s *ownOrders) remove(o *Order) {
	if o.rank >= 0 {
		s.heap.remove(o)
	} else {
		s.taken &^= 1 << (^o.rank & 31)
	}
}
