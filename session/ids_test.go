package session

import (
	"math/rand/v2"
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
