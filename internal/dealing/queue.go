package dealing

import "container/heap"

// A ticket is an account's or an order's place in a queue.
type ticket struct {
	account *Account
	order   *order
	wait    wait // in a lane

	queue *queue
	key   int64
	index int
}

// A queue gives the ticket with the lowest key first. No event may depend on the sequence of equal keys, since a
// restored replica has them in another.
type queue []*ticket

// put enters a ticket, which leaves the queue that it was in.
func (q *queue) put(t *ticket, key int64) {
	t.leave()
	t.queue, t.key = q, key
	heap.Push(q, t)
}

// reaches reports whether the first key is at most this one.
func (q queue) reaches(key int64) bool { return len(q) > 0 && q[0].key <= key }

func (q queue) take() *ticket {
	t := q[0]
	t.leave()
	return t
}

func (t *ticket) leave() {
	if t.queue != nil {
		heap.Remove(t.queue, t.index)
		t.queue = nil
	}
}

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].key < q[j].key }

func (q queue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].index, q[j].index = i, j
}

func (q *queue) Push(x any) {
	t := x.(*ticket)
	t.index = len(*q)
	*q = append(*q, t)
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	(*q)[last] = nil
	*q = (*q)[:last]
	return nil
}
