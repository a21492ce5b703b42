package matching

// ownOrders is a heap of one owner's resting orders on one side, so that the self-match check reads one element.
type ownOrders []ownOrder

// An ownOrder repeats its order's key, so that sifting reads the heap alone.
type ownOrder struct {
	key   key
	order *Order
}

// fanOut is wide because nearly every change is to a leaf, and leaves are cheap.
const fanOut = 8

func (h ownOrders) best() *Order {
	if len(h) == 0 {
		return nil
	}
	return h[0].order
}

func (h *ownOrders) add(o *Order) {
	*h = append(*h, ownOrder{})
	h.raise(len(*h)-1, ownOrder{o.level.key, o})
}

func (h *ownOrders) remove(o *Order) {
	last := len(*h) - 1
	moved := (*h)[last]
	*h = (*h)[:last]
	switch hole := int(o.rank); {
	case hole == last:
	case moved.key < o.level.key:
		h.raise(hole, moved)
	default:
		h.lower(hole, moved)
	}
}

func (h ownOrders) raise(hole int, e ownOrder) {
	for hole > 0 {
		parent := (hole - 1) / fanOut
		if h[parent].key <= e.key {
			break
		}
		h.set(hole, h[parent])
		hole = parent
	}
	h.set(hole, e)
}

func (h ownOrders) lower(hole int, e ownOrder) {
	for first := hole*fanOut + 1; first < len(h); first = hole*fanOut + 1 {
		least := first
		for child := first + 1; child < min(first+fanOut, len(h)); child++ {
			if h[child].key < h[least].key {
				least = child
			}
		}
		if h[least].key >= e.key {
			break
		}
		h.set(hole, h[least])
		hole = least
	}
	h.set(hole, e)
}

func (h ownOrders) set(i int, e ownOrder) {
	h[i] = e
	e.order.rank = int32(i)
}
