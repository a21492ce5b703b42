package archive

import (
	"github.com/cockroachdb/pebble"
)

// A scratch is what has been put in an archive that only pretends to write.
type scratch struct {
	under *Archive
	// overlay is never committed. It leaves out the history, which no command reads.
	overlay *pebble.Batch
}

// Scratch returns an archive for a dry run. It reads a, and keeps in memory what is put. It is for one goroutine, and
// is never closed.
func (a *Archive) Scratch() *Archive {
	a.mu.RLock()
	defer a.mu.RUnlock()
	s := &scratch{under: a, overlay: new(pebble.Batch)} // A closed archive fails each read before it asks the overlay.
	if a.rest.db != nil {
		s.overlay = a.rest.db.NewIndexedBatch()
	}
	return &Archive{options: a.options, failed: make(chan struct{}), scratch: s}
}

func (s *scratch) put(k key, value []byte) {
	if k[0] != historyKey {
		_ = s.overlay.Set(k, value, nil) // It fails only when it has run out of memory.
	}
}

// Actions visits everything that PutAction stored. What visit is given is valid during the call.
func (a *Archive) Actions(visit func(idempotencyKey, record []byte)) error {
	return a.ActionsUnder("", visit)
}

// ActionsUnder is [Archive.Actions] for the keys that start with a prefix.
func (a *Archive) ActionsUnder(prefix string, visit func(idempotencyKey, record []byte)) error {
	return a.scan(key{actionKey}.text(prefix), func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			visit(it.Key()[1:], it.Value())
		}
	})
}
