package session

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
)

// An idIndex finds one trader's ids in the day's log.
//
// Most traders count their ids up, so a new one is known to be new at a glance, and is only appended. The others are in
// the day's [idSet]. And nearly every id that is looked for is the latest of an open order, of which there are few.
type idIndex struct {
	rising    []logRef         // each sorts after all that came before it
	greatest  string           // the last of those, in the log
	unordered bool             // the trader does not count, so all of its ids are in the set
	open      idTable[poolRef] // a shortcut, by latest id
}

// A poolRef is one more than an open order's slot in the pool.
type poolRef uint32

// provenCounter is how many rising ids show that a trader counts, whatever comes later.
const provenCounter = 32

// An idKey is an id, with what the indexes make of it. It holds until its trader's next id is claimed.
type idKey struct {
	text  string
	hash  idHash
	rises bool
}

// An idHash is of an id and its trader.
type idHash uint64

// idSeed differs between processes, so that nobody can choose ids that collide. No event depends on it.
var idSeed = maphash.MakeSeed()

const goldenRatio = 0x9e3779b97f4a7c15 // times 2⁶⁴

func hashID(trader int, id string) idHash {
	return idHash(maphash.String(idSeed, id) + uint64(trader)*goldenRatio)
}

// compareIDs puts shorter ids first, so that numbers sort as numbers.
func compareIDs(a, b string) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

func (s *orders) key(trader int, id string) idKey {
	x := &s.ids[trader]
	return idKey{id, hashID(trader, id), !x.unordered && compareIDs(id, x.greatest) > 0}
}

// entryOf returns where the log has one of a trader's ids, or noRef if it has not been used today.
func (s *orders) entryOf(trader int, id idKey) logRef {
	if id.rises {
		return noRef
	}
	if rising := s.ids[trader].rising; len(rising) > 0 {
		compare := func(ref logRef, id string) int { return compareIDs(s.log.text(ref), id) }
		if i, found := slices.BinarySearchFunc(rising, id.text, compare); found {
			return rising[i]
		}
	}
	return s.unordered.find(id.hash, func(ref logRef) bool { return s.log.trader(ref) == trader && s.log.text(ref) == id.text })
}

// indexID takes an id that has just entered the log.
func (s *orders) indexID(trader int, id idKey, ref logRef) {
	x := &s.ids[trader]
	if id.rises {
		x.rising, x.greatest = append(x.rising, ref), s.log.text(ref)
		return
	}
	if !x.unordered && len(x.rising) < provenCounter {
		for _, earlier := range x.rising {
			s.unordered.add(hashID(trader, s.log.text(earlier)), earlier)
		}
		x.rising, x.unordered = nil, true
	}
	s.unordered.add(id.hash, ref)
}
