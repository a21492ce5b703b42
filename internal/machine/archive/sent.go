package archive

import (
	"bytes"
	"encoding/binary"

	"github.com/cockroachdb/pebble"
)

// A Stream is one trader's outbound messages between two sequence resets.
type Stream struct {
	Trader string
	Series uint32
}

func (k key) stream(s Stream) key { return binary.BigEndian.AppendUint32(k.name(s.Trader), s.Series) }

// A Run is messages with consecutive numbers, one after another.
type Run struct {
	First, Last uint64
	Messages    []byte
}

// PutSent stores messages that were sent when the journal had come to a place.
func (a *Archive) PutSent(p Place, s Stream, r Run) {
	a.put(append(a.newKey(historyKey).stretch(p), sentPart).stream(s).number(r.Last).number(r.First), r.Messages)
}

// A bookmark is where a trader's last resend had got to, so that a long one does not search for each of its steps.
type bookmark struct {
	series   uint32
	from, to uint64
	stretch  key
}

// Sent returns the next few runs that hold a message numbered from or later. There are none past the last.
func (a *Archive) Sent(s Stream, from uint64) (runs []Run, err error) {
	err = a.scanKept(func(it *pebble.Iterator) {
		var stretch key
		stored, _ := a.bookmarks.Load(s.Trader)
		if b, ok := stored.(bookmark); ok && b.series == s.Series && b.from <= from && from <= b.to+1 {
			stretch = b.stretch
		} else {
			stretch = searchBack(it, s, from)
		}
		for ; stretch != nil; stretch = stretchFrom(it, stretch.successor()) {
			if runs = readRuns(it, stretch.part(sentPart).stream(s), from); runs != nil {
				a.bookmarks.Store(s.Trader, bookmark{s.Series, from, runs[len(runs)-1].Last, stretch})
				return
			}
		}
	})
	return runs, err
}

// stretchFrom returns the stretch of the first key at or after k, or nil.
func stretchFrom(it *pebble.Iterator, k key) key {
	if it.Error() != nil || !it.SeekGE(k) {
		return nil
	}
	return bytes.Clone(it.Key()[:stretchKey])
}

// searchBack returns the latest stretch that has a message of the stream numbered from or earlier, or else the
// first of all. Most resends are of the latest messages.
func searchBack(it *pebble.Iterator, s Stream, from uint64) (stretch key) {
	for more := it.Last(); more; more = it.Error() == nil && it.SeekLT(stretch) {
		stretch = bytes.Clone(it.Key()[:stretchKey])
		prefix := stretch.part(sentPart).stream(s)
		if it.SeekGE(prefix) && bytes.HasPrefix(it.Key(), prefix) && binary.BigEndian.Uint64(it.Key()[len(prefix)+8:]) <= from {
			break
		}
	}
	return stretch
}

func readRuns(it *pebble.Iterator, prefix key, from uint64) (runs []Run) {
	size := 0
	for more := it.Error() == nil && it.SeekGE(key(bytes.Clone(prefix)).number(from)); more && size < readStep; more = it.Next() {
		numbers, ok := bytes.CutPrefix(it.Key(), prefix)
		if !ok {
			break
		}
		runs = append(runs, Run{
			Last: binary.BigEndian.Uint64(numbers), First: binary.BigEndian.Uint64(numbers[8:]), Messages: bytes.Clone(it.Value()),
		})
		size += len(it.Value())
	}
	return runs
}

// ForgetSent drops the messages that were sent before a day, and have been committed.
func (a *Archive) ForgetSent(before Day) {
	// The deletions get a file of their own: one that reached to today would have every day between rewritten.
	a.endFile()
	defer a.endFile()
	_ = a.scanKept(func(it *pebble.Iterator) {
		end := key{historyKey}.day(before)
		for stretch := stretchFrom(it, key{historyKey}); stretch != nil && bytes.Compare(stretch, end) < 0; {
			a.deleteRange(stretch.part(sentPart), stretch.part(sentPart+1))
			stretch = stretchFrom(it, stretch.successor())
		}
	}) // Damage has been noted, and what it hides goes when its day leaves the history.
	a.kept.Store(max(a.kept.Load(), uint32(before)))
}

// scanKept scans the history of the days whose messages have not been dropped.
func (a *Archive) scanKept(read func(*pebble.Iterator)) error {
	return a.scanRange(key{historyKey}.day(Day(a.kept.Load())), key{historyKey}.successor(), read)
}

// SentAfter returns the next messages to a trader, in whichever series, and the day that they are all of. It starts
// after a bookmark that it returned before, or with none at the oldest that are kept.
func (a *Archive) SentAfter(trader, bookmark string) (messages []byte, day Day, next string, err error) {
	if err := a.Complete(); err != nil {
		return nil, 0, bookmark, err
	}
	next = bookmark
	err = a.scanKept(func(it *pebble.Iterator) {
		from := max(bookmark[:min(len(bookmark), stretchKey)], string(historyKey))
		for stretch := stretchFrom(it, key(from)); stretch != nil; stretch = stretchFrom(it, stretch.successor()) {
			prefix := stretch.part(sentPart).name(trader)
			next, day = max(next, string(prefix)), Day(binary.BigEndian.Uint32(stretch[1:]))
			for it.SeekGE(key(next + "\x00")); it.Valid() && bytes.HasPrefix(it.Key(), prefix) && len(messages) < readStep; it.Next() {
				messages, next = append(messages, it.Value()...), string(it.Key())
			}
			if messages != nil {
				return
			}
		}
	})
	return messages, day, next, err
}
