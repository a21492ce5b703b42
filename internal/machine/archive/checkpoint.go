package archive

import (
	"fmt"

	"github.com/luma-fx/luma/internal/wire"
)

// A Checkpoint is the live state at one place in the log.
type Checkpoint struct {
	Mark  []byte // that place
	State []byte
	// Pages are the part of the state that only grows during Day. Each is written once, apart from the last.
	Day   Day
	Pages []string
}

// A checkpointHead is the stored form of a Checkpoint, whose pages have keys of their own.
type checkpointHead struct {
	mark, state   []byte
	day           Day
	pages, length int // of the last page, which may since have been lengthened
}

func (h *checkpointHead) code(c *wire.Coder) {
	wire.Bytes(c, &h.mark)
	wire.Bytes(c, &h.state)
	wire.Uint(c, &h.day)
	wire.Int(c, &h.pages)
	wire.Int(c, &h.length)
}

// withMark returns a stored head with another mark, which is its first field.
func withMark(head, mark []byte) []byte {
	var own []byte
	rest, c := wire.Reader(head), wire.Writer(nil)
	wire.Bytes(&rest, &own)
	wire.Bytes(&c, &mark)
	return append(c.Buffer(), rest.Buffer()...)
}

// pageCount is how many of a day's pages have been put in full.
type pageCount struct {
	day  Day
	full int
}

// PutPages stores those of a day's full pages that are new, ahead of the checkpoint that will need them. The last
// checkpoint is not harmed: a page only grows, and its head says how much of it counts.
func (a *Archive) PutPages(d Day, full []string) {
	if a.paged.day != d {
		a.paged = pageCount{day: d}
	}
	for ; a.paged.full < len(full); a.paged.full++ {
		a.putPage(d, a.paged.full, full[a.paged.full])
	}
}

func (a *Archive) putPage(d Day, i int, page string) {
	a.put(a.newKey(pageKey).day(d).number(uint64(i)), []byte(page))
}

// Save makes a checkpoint durable, together with every record put before it.
func (a *Archive) Save(cp Checkpoint) error {
	head := checkpointHead{mark: cp.Mark, state: cp.State, day: cp.Day, pages: len(cp.Pages)}
	if last := len(cp.Pages) - 1; last >= 0 {
		a.PutPages(cp.Day, cp.Pages[:last])
		a.putPage(cp.Day, last, cp.Pages[last])
		head.length = len(cp.Pages[last])
	}
	c := wire.Writer(nil)
	head.code(&c)
	var dropBefore Day
	if a.savedDay != cp.Day {
		a.savedDay, dropBefore = cp.Day, cp.Day
	}
	return a.conclude(c.Buffer(), dropBefore)
}

// conclude stores a checkpoint's head, which must not reach the disk before the history that it covers.
// The pages before a day go in the same write, because the old checkpoint needs them until then.
func (a *Archive) conclude(head []byte, dropBefore Day) error {
	if err := a.sync(&a.history); err != nil {
		return err
	}
	if dropBefore > 0 {
		a.deleteRange(key{pageKey}, key{pageKey}.day(dropBefore))
	}
	// This key sorts first and the head last, so a file that has both makes Pebble rewrite all that lies between.
	if kept := Day(a.kept.Load()); kept != a.savedKept {
		a.put(key{keptKey}, key{}.day(kept))
		a.savedKept = kept
	}
	a.put(key{checkpointKey}, head)
	if err := a.sync(&a.rest); err != nil {
		return err
	}
	a.rest.disk.release()
	if a.Complete() == nil {
		a.history.disk.release()
	}
	return nil
}

// Load returns the last checkpoint, whose Mark is nil if there is none.
func (a *Archive) Load() (Checkpoint, error) {
	record, err := a.get(key{checkpointKey})
	if record == nil {
		return Checkpoint{}, err
	}
	var head checkpointHead
	c := wire.Reader(record)
	head.code(&c)
	if c.Finish() != nil {
		return Checkpoint{}, a.fail(fmt.Errorf("its checkpoint: %w", c.Err()))
	}
	cp := Checkpoint{Mark: head.mark, State: head.state, Day: head.day}
	for i := range head.pages {
		page, err := a.get(key{pageKey}.day(head.day).number(uint64(i)))
		if err != nil {
			return cp, err
		}
		last := i == head.pages-1
		if page == nil || last && len(page) < head.length {
			return cp, a.fail(fmt.Errorf("its checkpoint lacks page %d", i))
		}
		if last {
			page = page[:head.length]
		}
		cp.Pages = append(cp.Pages, string(page))
	}
	a.savedDay, a.paged = head.day, pageCount{head.day, max(head.pages-1, 0)}
	return cp, nil
}
