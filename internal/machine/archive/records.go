package archive

import (
	"bytes"
	"encoding/binary"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/money"
)

// PutDay stores what is known of a settled day.
func (a *Archive) PutDay(date money.Date, record []byte) {
	a.keep(a.newKey(dayKey).number(uint64(date)), record)
}

// Days returns the records of the settled days, oldest first.
func (a *Archive) Days() ([][]byte, error) { return a.all(key{dayKey}) }

func (a *Archive) all(prefix key) (records [][]byte, err error) {
	err = a.scan(prefix, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			records = append(records, bytes.Clone(it.Value()))
		}
	})
	return records, err
}

// PutAction stores the outcome of an operator's action under its idempotency key.
func (a *Archive) PutAction(idempotencyKey string, record []byte) {
	a.keep(a.newKey(actionKey).text(idempotencyKey), record)
}

// Action returns what PutAction stored, or nil.
func (a *Archive) Action(idempotencyKey string) ([]byte, error) {
	return a.get(key{actionKey}.text(idempotencyKey))
}

// PutBooking stores the entry that a broker's reference was booked as.
func (a *Archive) PutBooking(member, reference string, record []byte) {
	a.keep(a.newKey(bookingKey).name(member).text(reference), record)
}

// Booking returns what PutBooking stored, or nil.
func (a *Archive) Booking(member, reference string) ([]byte, error) {
	return a.get(key{bookingKey}.name(member).text(reference))
}

// PutNotice stores a margin notice.
func (a *Archive) PutNotice(member string, number uint64, record []byte) {
	a.keep(a.newKey(noticeKey).name(member).number(number), record)
}

// Notices returns up to limit of a member's notices, from a number on.
func (a *Archive) Notices(member string, from uint64, limit int) (records [][]byte, err error) {
	prefix := key{noticeKey}.name(member)
	err = a.scan(prefix, func(it *pebble.Iterator) {
		for it.SeekGE(key(bytes.Clone(prefix)).number(from)); it.Valid() && len(records) < limit; it.Next() {
			records = append(records, bytes.Clone(it.Value()))
		}
	})
	return records, err
}

// LastNotice returns the number of a member's latest notice, or zero.
func (a *Archive) LastNotice(member string) (number uint64, err error) {
	prefix := key{noticeKey}.name(member)
	err = a.scan(prefix, func(it *pebble.Iterator) {
		if it.Last() {
			number = binary.BigEndian.Uint64(it.Key()[len(prefix):])
		}
	})
	return number, err
}

// PutRedate stores a change of a day's date.
func (a *Archive) PutRedate(d Day, action uint64, from, to money.Date) {
	a.keep(a.newKey(redateKey).day(d).number(action), key{}.number(uint64(from)).number(uint64(to)))
}

// Redated returns what a date that was noted during a day has become.
func (a *Archive) Redated(d Day, date money.Date) (money.Date, error) {
	err := a.scan(key{redateKey}.day(d), func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			if binary.BigEndian.Uint64(it.Value()) == uint64(date) {
				date = money.Date(binary.BigEndian.Uint64(it.Value()[8:]))
			}
		}
	})
	return date, err
}

// PutClosing stores a closing of one of a day's alerts.
func (a *Archive) PutClosing(d Day, action uint64, record []byte) {
	a.keep(a.newKey(closingKey).day(d).number(action), record)
}

// Closings returns what PutClosing stored for a day, oldest first.
func (a *Archive) Closings(d Day) ([][]byte, error) { return a.all(key{closingKey}.day(d)) }
