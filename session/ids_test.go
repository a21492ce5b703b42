package session

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAnIDTableAgreesWithAMap(t *testing.T) {
	var table idTable[poolRef]
	want, random := map[poolRef]bool{}, rand.New(rand.NewPCG(1, 1))
	// Few hashes, around the table's end, make long runs that wrap.
	hash := func(v poolRef) uint32 { return uint32(v)%40*7 - 100 }
	for range 20_000 {
		v := poolRef(1 + random.IntN(500))
		if found := table.find(hash(v), func(other poolRef) bool { return other == v }); (found == v) != want[v] {
			t.Fatalf("looking for %d, which is there: %t, found %d", v, want[v], found)
		}
		want[v] = !want[v]
		if want[v] {
			table.add(hash(v), v)
		} else {
			table.remove(hash(v), v)
		}
	}
}

func TestEveryIDIsFoundInWhateverOrderItCame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	styles := []func(n int) string{
		strconv.Itoa,
		func(int) string { return strconv.Itoa(random.IntN(300_000)) },
		func(n int) string { return strconv.Itoa(n - n/1000*random.IntN(2)) }, // It counts, and later begins to stray.
		func(n int) string { return strconv.Itoa(300_000 - n) },
	}
	s := orders{ids: make([]idIndex, len(styles))}
	want := make([]map[string]logRef, len(styles))
	for trader := range want {
		want[trader] = map[string]logRef{}
	}
	check := func(trader int, id string) {
		if got := s.entryOf(trader, s.key(trader, id)); got != want[trader][id] {
			t.Fatalf("the id %s of trader %d is found at %d, and is at %d", id, trader, got, want[trader][id])
		}
	}
	for n := range 100_000 { // enough for every part of the set to grow twice
		for trader, style := range styles {
			id := style(n)
			check(trader, id)
			if want[trader][id] == noRef {
				key := s.key(trader, id)
				want[trader][id] = s.log.addID(0, trader, id)
				s.indexID(trader, key, want[trader][id])
			}
		}
	}
	for n := range 300_000 {
		for trader := range styles {
			check(trader, strconv.Itoa(n))
		}
	}
}
