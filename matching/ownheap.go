package matching

// An ownHeap has the best of its orders first.
type ownHeap []ownOrder

// fanOut is wide because nearly every change is to a leaf, and leaves are cheap.
const fanOut = 16

func (h *ownHeap) add(o *Order) {
	*h = append(*h, ownOrder{})
	h.raise(len(*h)-1, ownOrder{o.level.key, o})
}

func (h *ownHeap) remove(o *Order) {
	all, hole, last := *h, int(o.rank), len(*h)-1
	moved := all[last]
	*h = all[:last]
	if hole*fanOut+1 < last && moved.key > all[hole].key {
		h.lower(hole, moved)
	} else {
		all.raise(hole, moved)
	}
}

func (h ownHeap) raise(hole int, e ownOrder) {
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

func (h ownHeap) lower(hole int, e ownOrder) {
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

func (h ownHeap) set(i int, e ownOrder) {
	h[i] = e
	e.order.rank = int32(i)
}
