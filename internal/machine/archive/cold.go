package archive

import (
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/cockroachdb/pebble"
)

// The cold folder has a file for each day that has left the history: its journal, in gzip. The name has the hash, so
// nodes may share a folder. Where a settled day has such a file, that is the copy which counts.

// ColdName returns the name of a settled day's file.
func (e Extent) ColdName() string { return fmt.Sprintf("%s-%x.journal.gz", e.Date, e.Hash[:8]) }

func (a *Archive) coldPath(e Extent) string { return a.fs.PathJoin(a.options.Cold, e.ColdName()) }

func (a *Archive) hasCold(e Extent) bool {
	if a.options.Cold == "" || e.Date == 0 {
		return false
	}
	_, err := a.fs.Stat(a.coldPath(e))
	return err == nil
}

// readCold copies a day's file to w. Only a nil error vouches for what was copied.
func (a *Archive) readCold(e Extent, w io.Writer) error {
	file, err := a.fs.Open(a.coldPath(e))
	if err != nil {
		return err
	}
	defer file.Close()
	z, err := gzip.NewReader(file)
	p := e.proof()
	if err == nil {
		_, err = io.Copy(io.MultiWriter(p, w), z)
	}
	if err == nil {
		err = p.check()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", a.coldPath(e), err)
	}
	return nil
}

// Recheck returns nil if a lost day has been given a sound file since. It reads a file only once.
func (a *Archive) Recheck(e Extent) error {
	info, err := a.fs.Stat(a.coldPath(e))
	if err != nil {
		return err
	}
	if seen, _ := a.rechecked.Swap(e.Day, fmt.Sprint(info.ModTime(), info.Size())); seen == fmt.Sprint(info.ModTime(), info.Size()) {
		return ErrDamaged
	}
	if _, err := a.CheckJournal(e, io.Discard); err != nil {
		return err
	}
	a.rechecked.Delete(e.Day)
	return nil
}

// PutCold makes a day's file from what write gives, if that is the agreed journal.
func (a *Archive) PutCold(e Extent, write func(io.Writer) error) (err error) {
	if err := a.fs.MkdirAll(a.options.Cold, 0o700); err != nil {
		return err
	}
	partial := a.coldPath(e) + "." + rand.Text()
	file, err := a.fs.Create(partial)
	if err != nil {
		return err
	}
	z, _ := gzip.NewWriterLevel(file, gzip.BestSpeed) // The level is valid.
	p := e.proof()
	if err = write(io.MultiWriter(p, z)); err == nil {
		err = errors.Join(p.check(), z.Close(), file.Sync())
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = a.fs.Rename(partial, a.coldPath(e))
	}
	if err != nil {
		return errors.Join(err, a.fs.Remove(partial))
	}
	a.heal(e.Day)
	return errors.Join(a.syncDir(a.options.Cold), a.syncDir(a.fs.PathDir(a.options.Cold)))
}

// Tidy moves the days that are due to the cold folder, and notes those that are nowhere. It writes through pace.
func (a *Archive) Tidy(ctx context.Context, c Contents, pace func(io.Writer) io.Writer) error {
	a.harm.mu.Lock()
	a.harm.coldBefore = c.ColdBefore
	a.harm.mu.Unlock()
	lacking := false
	for _, e := range c.Journals {
		if e.Day >= c.ColdBefore {
			break
		}
		hot, cold := a.hasHot(e.Day), a.hasCold(e)
		switch {
		case hot && lacking && !a.hasColdFolder():
			// Its disk may not be mounted, and would then hide the only copy of the day.
			return fmt.Errorf("%v cannot move, since %s is gone: put it back, or make it anew", e, a.options.Cold)
		case hot:
			if err := a.move(ctx, e, cold, pace); err != nil && !errors.Is(err, ErrDamaged) {
				return fmt.Errorf("%v cannot move to %s: %w", e, a.options.Cold, err)
			}
		case !cold:
			lacking = true
			_ = a.hurt(e, fmt.Errorf("%s is missing", a.coldPath(e)))
		}
	}
	return nil
}

func (a *Archive) hasColdFolder() bool {
	_, err := a.fs.Stat(a.options.Cold)
	return err == nil
}

func (a *Archive) hasHot(d Day) (found bool) {
	err := a.scan(key{historyKey}.day(d), func(it *pebble.Iterator) { found = it.First() })
	return found || err != nil
}

// move drops a day from the history, once its file has been read back.
func (a *Archive) move(ctx context.Context, e Extent, filed bool, pace func(io.Writer) io.Writer) error {
	if !filed || a.readCold(e, pace(io.Discard)) != nil {
		if err := a.PutCold(e, func(w io.Writer) error { return a.readHot(e, pace(w)) }); err != nil {
			return err
		}
		if err := a.readCold(e, pace(io.Discard)); err != nil {
			return err
		}
	}
	return a.byWriter(ctx, func() error {
		a.endFile() // as in ForgetSent
		a.deleteRange(key{historyKey}.day(e.Day), key{historyKey}.day(e.Day+1))
		a.endFile()
		return nil
	})
}
