package session

// An idTable is a hash table with open addressing, at 8 bytes a slot and with no pointers. A Go map would take several
// times that, and an allocation for each id. No value is zero.
type idTable[V ~uint32] struct {
	slots []idSlot[V] // a power of two of them
	used  int
}

type idSlot[V ~uint32] struct {
	hash  uint32
	value V
}

func (t *idTable[V]) find(hash uint32, is func(V) bool) V {
	if t.used == 0 {
		return 0
	}
	for i, mask := hash, uint32(len(t.slots)-1); ; i++ {
		if s := t.slots[i&mask]; s.value == 0 || s.hash == hash && is(s.value) {
			return s.value
		}
	}
}

func (t *idTable[V]) add(hash uint32, value V) {
	t.used++
	if 2*t.used > len(t.slots) {
		old := t.slots
		t.slots = make([]idSlot[V], max(2*len(old), 64))
		for _, s := range old {
			if s.value != 0 {
				t.put(s)
			}
		}
	}
	t.put(idSlot[V]{hash, value})
}

func (t *idTable[V]) put(s idSlot[V]) {
	i, mask := s.hash, uint32(len(t.slots)-1)
	for t.slots[i&mask].value != 0 {
		i++
	}
	t.slots[i&mask] = s
}

// remove takes out a value that is there, and closes the gap so that no search stops short.
func (t *idTable[V]) remove(hash uint32, value V) {
	hole, mask := hash, uint32(len(t.slots)-1)
	for t.slots[hole&mask].value != value {
		hole++
	}
	for i := hole + 1; t.slots[i&mask].value != 0; i++ {
		if s := t.slots[i&mask]; (i-s.hash)&mask >= (i-hole)&mask {
			t.slots[hole&mask], hole = s, i
		}
	}
	t.slots[hole&mask] = idSlot[V]{}
	t.used--
}
