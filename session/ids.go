package session

import (
	"hash/maphash"
	"runtime"
)

// An idIndex finds one trader's ids in the day's log.
//
// A day's ids outgrow any cache, and a miss costs as much as the rest of an order. So the latest are in a small table,
// where most cancels find theirs, and move to the large one together, when their misses overlap. And an id that sorts
// after all that the trader has used, as a counter's next does, is known to be new without a search.
type idIndex struct {
	recent, earlier idTable
	greatest        string // in the log
}

// An idTable is a hash table with open addressing, at 12 bytes a slot and with no pointers. A Go map would take several
// times that, and an allocation for each id.
type idTable struct {
	slots []idSlot // a power of two of them
	used  int
}

type idSlot struct {
	hash uint32
	ref  logRef
	// ordinal is in the log too. Here it lets the processor fetch the order while it is still fetching the id.
	ordinal uint32
}

const recentIDs = 128

// idSeed differs between processes, so that nobody can choose ids that collide. No event depends on it.
var idSeed = maphash.MakeSeed()

func hashID(id string) uint32 { return uint32(maphash.String(idSeed, id)) }

// after reports whether id sorts after every id so far: shorter ones first, as numbers do.
func (x *idIndex) after(id string) bool {
	return len(id) > len(x.greatest) || len(id) == len(x.greatest) && id > x.greatest
}

func (x *idIndex) has(id OrderID, log *dayLog) bool {
	return !x.after(string(id)) && x.find(id, log).ref != noRef
}

func (x *idIndex) find(id OrderID, log *dayLog) idSlot {
	hash := hashID(string(id))
	if s := x.recent.find(hash, id, log); s.ref != noRef {
		return s
	}
	return x.earlier.find(hash, id, log)
}

// add takes an id as the log has it.
func (x *idIndex) add(id string, ref logRef, ordinal uint32) {
	if x.after(id) {
		x.greatest = id
	}
	switch {
	case x.recent.slots == nil:
		x.recent.slots = make([]idSlot, 2*recentIDs)
	case x.recent.used == recentIDs:
		x.earlier.absorb(&x.recent)
	}
	x.recent.put(idSlot{hashID(id), ref, ordinal})
}

func (t *idTable) find(hash uint32, id OrderID, log *dayLog) idSlot {
	if t.used == 0 {
		return idSlot{}
	}
	for i, mask := hash, uint32(len(t.slots)-1); ; i++ {
		if s := t.slots[i&mask]; s.ref == noRef || s.hash == hash && log.text(s.ref) == string(id) {
			return s
		}
	}
}

func (t *idTable) put(s idSlot) {
	i, mask := s.hash, uint32(len(t.slots)-1)
	for t.slots[i&mask].ref != noRef {
		i++
	}
	t.slots[i&mask] = s
	t.used++
}

// absorb empties a small table into t.
func (t *idTable) absorb(small *idTable) {
	if 4*(t.used+small.used) > 3*len(t.slots) {
		old := t.slots
		*t = idTable{slots: make([]idSlot, max(2*len(old), 4*recentIDs))}
		clear(t.slots) // A fresh page that is read before it is written faults twice.
		for _, s := range old {
			if s.ref != noRef {
				t.put(s)
			}
		}
	}
	// No branch here depends on a slot, so the processor fetches many at once.
	var moving [recentIDs + 1]idSlot
	n, mask := 0, uint32(len(t.slots)-1)
	for _, s := range small.slots {
		moving[n] = s
		n += int(min(s.ref, 1))
	}
	var fetched logRef
	for _, s := range moving[:n] {
		fetched |= t.slots[s.hash&mask].ref
	}
	runtime.KeepAlive(fetched)
	for _, s := range moving[:n] {
		t.put(s)
	}
	clear(small.slots)
	small.used = 0
}
