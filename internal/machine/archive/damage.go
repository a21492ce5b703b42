package archive

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
)

// No command reads the history or the cold folder, so damage there stops nothing. It is noted until it is mended.

// ErrDamaged is the answer for something that this replica has no sound copy of.
var ErrDamaged = errors.New("this node has no sound copy")

// Damage is what is known to be wrong with an archive.
type Damage struct {
	// Journals cannot be had from here. They are oldest first.
	Journals []LostJournal
	// History says that the database of recent journals and FIX messages must be fetched anew.
	History error
	// Records says that the records do not have the agreed hash.
	Records error
}

// A LostJournal is one that is damaged or missing.
type LostJournal struct {
	Extent
	Why error
}

func (l LostJournal) Error() string { return fmt.Sprintf("%v: %v", l.Extent, l.Why) }

// Err returns the first thing that is wrong, or nil.
func (d Damage) Err() error {
	if len(d.Journals) > 0 {
		return d.Journals[0]
	}
	return cmp.Or(d.History, d.Records)
}

// allDays are in doubt for as long as a history is set aside.
const allDays = ^Day(0)

type harm struct {
	mu               sync.Mutex
	journals         map[Day]LostJournal
	history, records error
	coldBefore       Day
	incomplete       Day // the last of which FIX messages may be missing
	forgone          atomic.Bool
	unreadable       atomic.Bool // so Pebble must not compact the history, which it would retry for ever
}

// start forgets the journals that were lost, since a snapshot may have brought them.
func (h *harm) start(c Contents) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.journals, h.coldBefore = map[Day]LostJournal{}, c.ColdBefore
}

// Damage returns what has been found so far.
func (a *Archive) Damage() Damage {
	h := &a.harm
	h.mu.Lock()
	defer h.mu.Unlock()
	d := Damage{History: h.history, Records: h.records}
	for _, day := range slices.Sorted(maps.Keys(h.journals)) {
		d.Journals = append(d.Journals, h.journals[day])
	}
	return d
}

// Complete returns an error if messages that are not too old to be kept may be missing.
func (a *Archive) Complete() error {
	h := &a.harm
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.incomplete >= max(Day(a.kept.Load()), 1) {
		return fmt.Errorf("%w of its FIX messages: %w", ErrDamaged, h.history)
	}
	return nil
}

// hurt notes that a journal is lost, and returns that as an error.
func (a *Archive) hurt(e Extent, why error) error {
	h, lost := &a.harm, LostJournal{e, why}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.journals == nil {
		h.journals = map[Day]LostJournal{}
	}
	h.journals[e.Day] = lost
	if e.Day >= h.coldBefore {
		h.history = cmp.Or(h.history, error(lost))
		h.incomplete = max(h.incomplete, e.Day)
	}
	return fmt.Errorf("%w of %w", ErrDamaged, lost)
}

func (a *Archive) heal(day Day) {
	a.harm.mu.Lock()
	defer a.harm.mu.Unlock()
	delete(a.harm.journals, day)
}

// hurtHistory notes that Pebble could not read the history, and returns that as an error.
func (a *Archive) hurtHistory(why error) error {
	h := &a.harm
	h.unreadable.Store(true)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.history = cmp.Or(h.history, fmt.Errorf("the history in %s: %w", a.historyDir(), why))
	return fmt.Errorf("%w of %w", ErrDamaged, h.history)
}

func (a *Archive) hurtRecords(why error) error {
	a.harm.mu.Lock()
	defer a.harm.mu.Unlock()
	a.harm.records = fmt.Errorf("the archive in %s: %w", a.options.Dir, why)
	return fmt.Errorf("%w of %w", ErrDamaged, a.harm.records)
}

// Stop makes the next commit fail, which stops the replica. It returns the same error.
func (a *Archive) Stop(why error) error { return a.fail(why) }

// Forgo says whether no peer has a sound history either. A snapshot then goes without the journals that are lost, or
// else no node could ever join or catch up.
func (a *Archive) Forgo(lost bool) { a.harm.forgone.Store(lost) }
