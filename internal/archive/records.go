package archive

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/money"
)

// readStep is about how much a reader takes at a time, so that a slow one pins nothing.
const readStep = 256 << 10

// PutJournal stores the part of a day's journal that starts at offset.
func (a *Archive) PutJournal(d Day, offset uint64, part []byte) {
	a.put(a.newKey(journalKey).day(d).number(offset), part)
}

// Journal reads the first size bytes of a day's journal.
func (a *Archive) Journal(d Day, size uint64) *JournalReader {
	return &JournalReader{archive: a, day: d, size: size}
}

// A JournalReader reads one day's journal.
type JournalReader struct {
	archive      *Archive
	day          Day
	offset, size uint64
	buffered     bytes.Buffer
}

// Extend lets the reader go on to a new size, and reports whether it is of that day.
func (r *JournalReader) Extend(d Day, size uint64) bool {
	if r.day == d {
		r.size = size
	}
	return r.day == d
}

func (r *JournalReader) Read(p []byte) (int, error) {
	if r.buffered.Len() == 0 && r.offset < r.size {
		prefix := key{journalKey}.day(r.day)
		err := r.archive.scan(prefix, func(it *pebble.Iterator) {
			for it.SeekGE(key(bytes.Clone(prefix)).number(r.offset)); it.Valid(); it.Next() {
				if r.offset >= r.size || r.buffered.Len() >= readStep ||
					binary.BigEndian.Uint64(it.Key()[len(prefix):]) != r.offset {
					return
				}
				r.buffered.Write(it.Value())
				r.offset += uint64(len(it.Value()))
			}
		})
		if err != nil {
			return 0, err
		}
		if r.buffered.Len() == 0 {
			return 0, r.archive.fail(fmt.Errorf("journal %d lacks its part at byte %d", r.day, r.offset))
		}
	}
	return r.buffered.Read(p)
}

// A Stream is one trader's outbound messages between two sequence resets.
type Stream struct {
	Trader string
	Series uint32
}

func (k key) stream(d Day, s Stream) key {
	return binary.BigEndian.AppendUint32(k.day(d).name(s.Trader), s.Series)
}

// A Run is messages with consecutive numbers, one after another.
type Run struct {
	First, Last uint64
	Messages    []byte
}

// PutSent stores messages that were sent during a day.
func (a *Archive) PutSent(d Day, s Stream, r Run) {
	a.put(a.newKey(sentKey).stream(d, s).number(r.Last).number(r.First), r.Messages)
}

// Sent returns the next few runs that hold a message numbered from or later. There are none past the last.
func (a *Archive) Sent(s Stream, from uint64) (runs []Run, err error) {
	err = a.scan(key{sentKey}, func(it *pebble.Iterator) {
		for more := it.First(); more && runs == nil; {
			d := Day(binary.BigEndian.Uint32(it.Key()[1:]))
			prefix, size := key{sentKey}.stream(d, s), 0
			for it.SeekGE(key(bytes.Clone(prefix)).number(from)); it.Valid() && size < readStep; it.Next() {
				numbers, ok := bytes.CutPrefix(it.Key(), prefix)
				if !ok {
					break
				}
				runs = append(runs, Run{
					Last: binary.BigEndian.Uint64(numbers), First: binary.BigEndian.Uint64(numbers[8:]),
					Messages: bytes.Clone(it.Value()),
				})
				size += len(it.Value())
			}
			more = it.Error() == nil && it.SeekGE(key{sentKey}.day(d+1))
		}
	})
	return runs, err
}

// ForgetSent drops the messages that were sent before a day.
func (a *Archive) ForgetSent(before Day) { a.deleteRange(key{sentKey}, key{sentKey}.day(before)) }

// PutDay stores what is known of a settled day.
func (a *Archive) PutDay(date money.Date, record []byte) {
	a.put(a.newKey(dayKey).number(uint64(date)), record)
}

// Days returns the records of the settled days, oldest first.
func (a *Archive) Days() (records [][]byte, err error) {
	err = a.scan(key{dayKey}, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			records = append(records, bytes.Clone(it.Value()))
		}
	})
	return records, err
}

// PutAction stores the outcome of an operator's action under its idempotency key.
func (a *Archive) PutAction(idempotencyKey string, record []byte) {
	a.put(a.newKey(actionKey).text(idempotencyKey), record)
}

// Action returns what PutAction stored, or nil.
func (a *Archive) Action(idempotencyKey string) ([]byte, error) {
	return a.get(key{actionKey}.text(idempotencyKey))
}

// PutCredit stores the deposit that a bank reference was credited as.
func (a *Archive) PutCredit(reference string, record []byte) {
	a.put(a.newKey(referenceKey).text(reference), record)
}

// Credit returns what PutCredit stored, or nil.
func (a *Archive) Credit(reference string) ([]byte, error) {
	return a.get(key{referenceKey}.text(reference))
}

// PutBooking stores the entry that a broker's reference was booked as.
func (a *Archive) PutBooking(member, reference string, record []byte) {
	a.put(a.newKey(bookingKey).name(member).text(reference), record)
}

// Booking returns what PutBooking stored, or nil.
func (a *Archive) Booking(member, reference string) ([]byte, error) {
	return a.get(key{bookingKey}.name(member).text(reference))
}

// PutNotice stores a margin notice.
func (a *Archive) PutNotice(member string, number uint64, record []byte) {
	a.put(a.newKey(noticeKey).name(member).number(number), record)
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
