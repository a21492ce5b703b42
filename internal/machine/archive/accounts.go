package archive

import "github.com/cockroachdb/pebble"

// PutAccountEvent stores an event under one of a dealer's accounts or groups. The place is where its record ends in
// the journal, and the index is its own in that record.
func (a *Archive) PutAccountEvent(member, subject string, at Place, index int, record []byte) {
	a.keep(a.newKey(accountKey).name(member).name(subject).day(at.Day).number(at.Offset).number(uint64(index)), record)
}

// AccountEvents visits what PutAccountEvent stored for a subject, latest first, until visit returns false. A record is
// valid only during its visit.
func (a *Archive) AccountEvents(member, subject string, visit func(record []byte) bool) error {
	return a.scan(key{accountKey}.name(member).name(subject), func(it *pebble.Iterator) {
		for more := it.Last(); more && visit(it.Value()); {
			more = it.Prev()
		}
	})
}
