package archive

import (
	"encoding/binary"
	"slices"

	"github.com/cockroachdb/pebble"
)

// CreditKeys returns every credit that PutCreditVersion has stored, in a fixed order.
func (a *Archive) CreditKeys() (credits []string, err error) {
	err = a.scan(key{creditKey}, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			size, width := binary.Uvarint(it.Key()[1:])
			credits = append(credits, string(it.Key()[1+width:][:size]))
		}
	})
	return slices.Compact(credits), err
}
