package session

// An outcome gathers one command's events. Those of the order path are used again by the next command.
type outcome struct {
	events    []Event
	accepted  slab[Accepted]
	amended   Amended
	rejected  Rejected
	blamed    string // the key that a refusal concerns, where its reason does not tell; only a preview reads it
	activated slab[Activated]
	cancelled slab[Cancelled]
	trades    slab[Trade]
}

// keptEvents bounds what an outcome keeps for reuse, so that one mass expiry does not hold memory for good.
const keptEvents = 1 << 14

func (o *outcome) reset() {
	if len(o.events) > keptEvents {
		*o = outcome{}
	}
	o.events = o.events[:0]
	o.accepted.used, o.activated.used, o.cancelled.used, o.trades.used = 0, 0, 0, 0
}

func (o *outcome) emit(e Event) { o.events = append(o.events, e) }

// A slab hands out values that stay where they are. Each comes back as it was left, to be overwritten.
type slab[T any] struct {
	values []*T
	used   int
}

func (s *slab[T]) next() *T {
	if s.used == len(s.values) {
		s.values = append(s.values, new(T))
	}
	s.used++
	return s.values[s.used-1]
}
