package session

import "slices"

// An idSet finds the day's ids that come in no order, such as UUIDs.
//
// A hash table of them would outgrow any cache, and a miss costs as much as the rest of an order. But nearly every
// question is whether a new id is new. A Bloom filter of two bytes an id answers that, and the id is then only appended
// to a list. The set is in many parts, so that a list is short enough to search, and growing never pauses.
type idSet struct{ parts *[idParts]idPart }

const (
	idParts    = 1 << 10
	idsPerWord = 4 // of a filter, at most
)

type idPart struct {
	filter []uint64         // a power of two of them
	ids    []idSlot[logRef] // oldest first
}

// bloom returns the word of the filter that stands for a hash, and five bits of it.
func (p *idPart) bloom(hash uint32) (word *uint64, bits uint64) {
	h := uint64(hash) * goldenRatio
	return &p.filter[hash&uint32(len(p.filter)-1)], 1<<(h>>58) | 1<<(h>>52%64) | 1<<(h>>46%64) | 1<<(h>>40%64) | 1<<(h>>34%64)
}

func (p *idPart) note(hash uint32) {
	word, bits := p.bloom(hash)
	*word |= bits
}

func (s *idSet) find(hash idHash, is func(logRef) bool) logRef {
	if s.parts == nil {
		return noRef
	}
	p := &s.parts[hash>>32%idParts]
	if word, bits := p.bloom(uint32(hash)); *word&bits != bits {
		return noRef
	}
	for _, id := range slices.Backward(p.ids) {
		if id.hash == uint32(hash) && is(id.value) {
			return id.value
		}
	}
	return noRef
}

func (s *idSet) start() {
	const room, words = 64, 64 / idsPerWord
	s.parts = new([idParts]idPart)
	filters, lists := make([]uint64, idParts*words), make([]idSlot[logRef], idParts*room)
	for i := range s.parts {
		s.parts[i] = idPart{filters[i*words:][:words], lists[i*room:][:0:room]}
	}
}

func (s *idSet) add(hash idHash, ref logRef) {
	if s.parts == nil {
		s.start()
	}
	p := &s.parts[hash>>32%idParts]
	if len(p.ids) == cap(p.ids) {
		room := 2 * len(p.ids)
		p.filter, p.ids = make([]uint64, room/idsPerWord), append(make([]idSlot[logRef], 0, room), p.ids...)
		for _, id := range p.ids {
			p.note(id.hash)
		}
	}
	p.ids = append(p.ids, idSlot[logRef]{uint32(hash), ref})
	p.note(uint32(hash))
}
