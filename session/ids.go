package session

import "hash/maphash"

// An idIndex finds one trader's ids in the day's log. It is a hash table with open addressing, at 8 bytes a slot
// and with no pointers; a Go map would take several times that, and an allocation for each id.
type idIndex struct {
	slots []idSlot // a power of two of them
	used  int
}

type idSlot struct {
	hash uint32
	ref  logRef
}

// idSeed differs between processes, so that nobody can choose ids that collide. No event depends on it.
var idSeed = maphash.MakeSeed()

func hashID(id OrderID) uint32 { return uint32(maphash.String(idSeed, string(id))) }

func (t *idIndex) find(id OrderID, log *dayLog) logRef {
	if t.used == 0 {
		return noRef
	}
	hash, mask := hashID(id), uint32(len(t.slots)-1)
	for i := hash; ; i++ {
		if s := t.slots[i&mask]; s.ref == noRef || s.hash == hash && log.text(s.ref) == string(id) {
			return s.ref
		}
	}
}

func (t *idIndex) add(id OrderID, ref logRef) {
	if t.used++; 4*t.used > 3*len(t.slots) {
		old := t.slots
		t.slots = make([]idSlot, max(2*len(old), 256))
		for _, s := range old {
			if s.ref != noRef {
				t.put(s)
			}
		}
	}
	t.put(idSlot{hashID(id), ref})
}

func (t *idIndex) put(s idSlot) {
	mask := uint32(len(t.slots) - 1)
	i := s.hash
	for t.slots[i&mask].ref != noRef {
		i++
	}
	t.slots[i&mask] = s
}
