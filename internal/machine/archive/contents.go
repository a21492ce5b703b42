package archive

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/money"
)

// Contents are what an archive must hold, by the replicated state.
type Contents struct {
	Journals []Extent // of every day, the open one last
	Records  *Tally   // nil under edition 1, which keeps none
	// ColdBefore is the first day that stays in the history. Earlier ones belong in the cold folder.
	ColdBefore Day
}

// An Extent is a day's journal, as far as it goes.
type Extent struct {
	Day  Day
	Date money.Date // zero until the day is settled
	Size uint64
	Hash [sha256.Size]byte
}

func (e Extent) String() string {
	if e.Date == 0 {
		return "the journal of the open day"
	}
	return "the journal of " + e.Date.String()
}

// A proof holds the bytes of a journal to its extent.
type proof struct {
	Extent
	sum  hash.Hash
	size uint64
}

func (e Extent) proof() *proof { return &proof{Extent: e, sum: sha256.New()} }

func (p *proof) Write(part []byte) (int, error) {
	p.size += uint64(len(part))
	return p.sum.Write(part)
}

func (p *proof) check() error {
	switch {
	case p.size < p.Size:
		return fmt.Errorf("it lacks its part at byte %d", p.size)
	case !bytes.Equal(p.sum.Sum(nil), p.Hash[:]):
		return fmt.Errorf("its SHA-256 is not the agreed %x…", p.Hash[:8])
	}
	return nil
}

// Inspect looks for the end of each journal, and notes those that lack it. That takes one read for each day in the
// history, and finds the files that Pebble has dropped, which it does in silence when its own list of them is damaged.
func (a *Archive) Inspect(c Contents) {
	a.harm.start(c)
	for _, e := range c.Journals {
		if e.Day >= c.ColdBefore && !a.hasCold(e) && !a.hasEnd(e) {
			_ = a.hurt(e, fmt.Errorf("it does not reach its end, at byte %d", e.Size))
		}
	}
}

func (a *Archive) hasEnd(e Extent) (found bool) {
	// A part is filed under the stretch in which it starts.
	for at := (Place{e.Day, e.Size - 1}); ; at.Offset -= stretchBytes {
		prefix, seen := key{historyKey}.stretch(at).part(journalPart), false
		err := a.scanRange(prefix, key(bytes.Clone(prefix)).number(e.Size), func(it *pebble.Iterator) {
			for more := it.Last(); more && !found; more = it.Prev() {
				seen, found = true, binary.BigEndian.Uint64(it.Key()[len(prefix):])+uint64(len(it.Value())) >= e.Size
			}
		})
		if seen || err != nil || at.Offset < stretchBytes {
			return found
		}
	}
}
