package archive

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/cockroachdb/pebble"
)

// The journal and the messages that were sent are nearly all of the archive. If each trader's had a range of keys,
// Pebble would rewrite them again and again, at more cost than all of trading. So they have a database of their own,
// where keys start with a stretch of the day. Each stretch becomes one file, which overlaps no other and is only moved.

const (
	stretchBytes = 2 << 20 // of journal
	stretchKey   = len("b") + 4 + 8
	// readStep is about how much a reader takes at a time, so that a slow one pins nothing.
	readStep = 256 << 10
)

// A Place is a day, and an offset in its journal.
type Place struct {
	Day    Day
	Offset uint64
}

func (k key) stretch(p Place) key { return k.day(p.Day).number(p.Offset / stretchBytes) }

// part starts the key of a part of the stretch that k starts with.
func (k key) part(kind byte) key { return append(bytes.Clone(k[:stretchKey]), kind) }

// enter ends the file of the last stretch, if k is of another.
func (a *Archive) enter(k key) {
	if !bytes.Equal(a.stretch, k[:stretchKey]) {
		a.stretch = append(a.stretch[:0], k[:stretchKey]...)
		a.endFile()
	}
}

func (a *Archive) endFile() {
	if a.scratch != nil {
		return
	}
	a.note(a.history.commit())
	_, err := a.history.db.AsyncFlush()
	a.note(err)
}

// PutJournal stores the part of a day's journal that starts at a place.
func (a *Archive) PutJournal(p Place, part []byte) {
	a.put(append(a.newKey(historyKey).stretch(p), journalPart).number(p.Offset), part)
}

// Journal reads the first size bytes of a day's journal.
func (a *Archive) Journal(d Day, size uint64) *JournalReader {
	return &JournalReader{archive: a, at: Place{Day: d}, size: size}
}

// A JournalReader reads one day's journal.
type JournalReader struct {
	archive  *Archive
	at       Place
	size     uint64
	buffered bytes.Buffer
}

// Size returns where the reader will stop.
func (r *JournalReader) Size() uint64 { return r.size }

// Extend lets the reader go on to a new size, and reports whether it is of that day.
func (r *JournalReader) Extend(d Day, size uint64) bool {
	if r.at.Day == d {
		r.size = size
	}
	return r.at.Day == d
}

func (r *JournalReader) Read(p []byte) (int, error) {
	if r.buffered.Len() == 0 && r.at.Offset < r.size {
		prefix := key{historyKey}.stretch(r.at).part(journalPart)
		err := r.archive.scan(prefix, func(it *pebble.Iterator) {
			for it.SeekGE(key(bytes.Clone(prefix)).number(r.at.Offset)); it.Valid(); it.Next() {
				if r.at.Offset >= r.size || r.buffered.Len() >= readStep ||
					binary.BigEndian.Uint64(it.Key()[len(prefix):]) != r.at.Offset {
					return
				}
				r.buffered.Write(it.Value())
				r.at.Offset += uint64(len(it.Value()))
			}
		})
		if err != nil {
			return 0, err
		}
		if r.buffered.Len() == 0 {
			return 0, fmt.Errorf("%w of journal %d: it lacks its part at byte %d", ErrDamaged, r.at.Day, r.at.Offset)
		}
	}
	return r.buffered.Read(p)
}
