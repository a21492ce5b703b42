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
	pages, length int // of the last page, which an import may since have lengthened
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

// Save makes a checkpoint durable, together with every record put before it.
func (a *Archive) Save(cp Checkpoint) error {
	first, dropBefore := 0, Day(0)
	if a.saved.day == cp.Day {
		first = max(a.saved.pages-1, 0)
	} else {
		dropBefore = cp.Day
	}
	head := checkpointHead{mark: cp.Mark, state: cp.State, day: cp.Day, pages: len(cp.Pages)}
	for i := first; i < len(cp.Pages); i++ {
		a.put(a.newKey(pageKey).day(cp.Day).number(uint64(i)), []byte(cp.Pages[i]))
		head.length = len(cp.Pages[i])
	}
	c := wire.Writer(nil)
	head.code(&c)
	a.saved = checkpointHead{day: head.day, pages: head.pages}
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
	a.put(key{keptKey}, key{}.day(Day(a.kept.Load())))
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
	a.saved = checkpointHead{day: head.day, pages: head.pages}
	return cp, nil
}
