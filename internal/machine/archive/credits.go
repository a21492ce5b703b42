package archive

import (
	"bytes"
	"encoding/binary"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/money"
)

// PutCredit stores the deposit that edition 1 credited a bank reference as.
func (a *Archive) PutCredit(reference string, record []byte) {
	a.keep(a.newKey(referenceKey).text(reference), record)
}

// Credit returns what PutCredit stored, or nil.
func (a *Archive) Credit(reference string) ([]byte, error) {
	return a.get(key{referenceKey}.text(reference))
}

// Credits visits all that PutCredit stored. A record is valid during its visit, which must not call the archive.
func (a *Archive) Credits(visit func(reference string, record []byte)) error {
	return a.scan(key{referenceKey}, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			visit(string(it.Key()[1:]), it.Value())
		}
	})
}

// PutCreditVersion stores a credit as an action left it. No version is overwritten, so that a replay which finds the
// archive ahead of it still reads what was there then.
func (a *Archive) PutCreditVersion(credit string, action uint64, record []byte) {
	a.keep(a.newKey(creditKey).counted(credit).number(action), record)
}

// CreditVersion returns a credit as it was after an action, or nil.
func (a *Archive) CreditVersion(credit string, action uint64) (record []byte, err error) {
	prefix := key{creditKey}.counted(credit)
	err = a.scanRange(prefix, key(bytes.Clone(prefix)).number(action+1), func(it *pebble.Iterator) {
		if it.Last() {
			record = bytes.Clone(it.Value())
		}
	})
	return record, err
}

// PutCreditTerm lets a term find a credit of a date, from an action on.
func (a *Archive) PutCreditTerm(term string, date money.Date, credit string, action uint64) {
	a.keep(a.newKey(termKey).counted(term).number(uint64(date)).number(action).text(credit), []byte{})
}

// CreditsWith returns the credits that a term found after an action, from a date on. One may be listed more than once.
func (a *Archive) CreditsWith(term string, since money.Date, action uint64) (credits []string, err error) {
	prefix := key{termKey}.counted(term)
	err = a.scanRange(key(bytes.Clone(prefix)).number(uint64(max(since, 0))), prefix.successor(), func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			if rest := it.Key()[len(prefix)+8:]; binary.BigEndian.Uint64(rest) <= action {
				credits = append(credits, string(rest[8:]))
			}
		}
	})
	return credits, err
}
