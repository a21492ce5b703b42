package session

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
)

// An idIndex finds one trader's ids in the day's log.
//
// A day's ids outgrow any cache, and a miss costs as much as the rest of an order. But most traders count theirs up,
// so a new one is known to be new at a glance, and is only appended. And nearly every id that is looked for is the
// latest of an open order, of which there are few.
type idIndex struct {
	rising   []logRef // each sorts after all that came before it
	greatest string   // the last of those, in the log
	others   idTable[logRef]
	open     idTable[poolRef] // a shortcut, by latest id
}

// A poolRef is one more than an open order's slot in the pool.
type poolRef uint32

// compareIDs puts shorter ids first, so that numbers sort as numbers.
func compareIDs(a, b string) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

func (x *idIndex) find(id string, log *dayLog) logRef {
	if compareIDs(id, x.greatest) > 0 {
		return noRef
	}
	if i, found := slices.BinarySearchFunc(x.rising, id, func(ref logRef, id string) int {
		return compareIDs(log.text(ref), id)
	}); found {
		return x.rising[i]
	}
	return x.others.find(hashID(id), func(ref logRef) bool { return log.text(ref) == id })
}

// add takes an id as the log has it.
func (x *idIndex) add(id string, ref logRef) {
	if compareIDs(id, x.greatest) > 0 {
		x.rising, x.greatest = append(x.rising, ref), id
	} else {
		x.others.add(hashID(id), ref)
	}
}

// idSeed differs between processes, so that nobody can choose ids that collide. No event depends on it.
var idSeed = maphash.MakeSeed()

func hashID(id string) uint32 { return uint32(maphash.String(idSeed, id)) }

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
	if 4*t.used > 3*len(t.slots) {
		old := t.slots
		t.slots = make([]idSlot[V], max(2*len(old), 256))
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
