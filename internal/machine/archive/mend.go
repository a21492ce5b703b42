package archive

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/cockroachdb/pebble"
)

// Pebble cannot be made to forget one bad block. So a damaged history is set aside whole, the writer carries on in an
// empty one, and all that came before is fetched from a peer. The folder that was set aside shows that this is under way.

func (a *Archive) historyDir() string { return a.fs.PathJoin(a.options.Dir, "history") }

func (a *Archive) asideDir() string { return a.historyDir() + ".damaged" }

func (a *Archive) hasAside() bool {
	_, err := a.fs.Stat(a.asideDir())
	return err == nil
}

// setAside replaces the history with an empty one. Each that is set aside is kept, since no peer may have what it holds.
func (a *Archive) setAside() error {
	_ = a.history.close() // It is damaged.
	if err := a.fs.MkdirAll(a.asideDir(), 0o700); err != nil {
		return err
	}
	earlier, err := a.fs.List(a.asideDir())
	if err == nil {
		err = a.fs.Rename(a.historyDir(), a.fs.PathJoin(a.asideDir(), fmt.Sprintf("%d-%.6s", len(earlier)+1, rand.Text())))
	}
	if err = errors.Join(err, a.syncDir(a.asideDir())); err != nil {
		return err
	}
	a.harm.unreadable.Store(false)
	a.bookmarks.Clear()
	a.noteAside()
	return a.openHistory()
}

func (a *Archive) noteAside() {
	a.harm.mu.Lock()
	defer a.harm.mu.Unlock()
	a.harm.incomplete = allDays
	if a.harm.history == nil {
		a.harm.history = fmt.Errorf("the history was damaged, and is in %s", a.asideDir())
	}
}

// EmptyHistory sets the history aside. Call it only when a peer has a sound one, and then call Refill.
func (a *Archive) EmptyHistory(ctx context.Context) error {
	return a.byWriter(ctx, func() error {
		a.mu.Lock()
		defer a.mu.Unlock()
		if a.exports.Load() > 0 {
			return errors.New("the history is being read")
		}
		if err := a.setAside(); err != nil {
			return a.fail(err)
		}
		return nil
	})
}

// Refill takes in a peer's export of its History, which must be from after EmptyHistory.
func (a *Archive) Refill(r io.Reader) error {
	db := a.history.db
	_, err := readExport(r, func(k key, value []byte) error {
		if k[0] != historyKey {
			return errors.New("the peer sent more than its history")
		}
		return db.Set(k, value, pebble.NoSync)
	})
	if err != nil {
		return err
	}
	return a.flush(db)
}

// Mended ends a repair, once the refilled history has passed its check.
func (a *Archive) Mended() error {
	if err := errors.Join(a.fs.RemoveAll(a.asideDir()), a.syncDir(a.options.Dir)); err != nil {
		return err
	}
	a.harm.mu.Lock()
	defer a.harm.mu.Unlock()
	a.harm.history, a.harm.incomplete = nil, 0
	return nil
}

// Scrubbed follows a scrub that has found nothing. It forgets damage whose days have all left the history since.
func (a *Archive) Scrubbed() {
	h := &a.harm
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.incomplete < Day(a.kept.Load()) && !h.unreadable.Load() {
		h.history, h.incomplete = nil, 0
	}
}

// byWriter has the writer do something after its next commit. Pulses see to it that there is one.
func (a *Archive) byWriter(ctx context.Context, chore func() error) error {
	done := make(chan error, 1)
	select {
	case a.chores <- func() error {
		done <- chore()
		if a.history.db == nil { // It could not be opened again.
			return a.err
		}
		return nil
	}:
		return <-done
	case <-ctx.Done():
		return ctx.Err()
	}
}
