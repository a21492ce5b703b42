package archive

import (
	"bytes"

	"github.com/cockroachdb/pebble"
)

// A scratch is what has been put in an archive that only pretends to write.
type scratch struct {
	under   *Archive
	records map[string][]byte
}

// Scratch returns an archive for a dry run. It reads a, and keeps in memory what is put, where only a look-up by
// name finds it. It is for one goroutine, and is never closed.
func (a *Archive) Scratch() *Archive {
	return &Archive{options: a.options, failed: make(chan struct{}), scratch: &scratch{a, map[string][]byte{}}}
}

func (s *scratch) put(k key, value []byte) {
	if k[0] != historyKey {
		s.records[string(k)] = bytes.Clone(value)
	}
}

// Actions visits everything that PutAction stored. What visit is given is valid during the call.
func (a *Archive) Actions(visit func(idempotencyKey, record []byte)) error {
	return a.scan(key{actionKey}, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			visit(it.Key()[1:], it.Value())
		}
	})
}
