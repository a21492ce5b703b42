// Package archive is a replica's history and its checkpoint, in Pebble.
//
// It has no write-ahead log of its own, because the Raft log is one. After a crash the archive holds its last
// checkpoint and perhaps some later records, and the log is replayed from that checkpoint. Every record's key and
// value follow from the log alone, so the replay puts the same records in the same places and nothing is doubled.
package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble"
	"github.com/cockroachdb/pebble/vfs"
)

// Format is the version of the keys and records that this release writes.
const Format = 1

// Options say where an archive is.
type Options struct {
	Dir string
	FS  vfs.FS       // nil means the disk
	Log *slog.Logger // nil means silence
	// Fatal ends the process, on a failure that Pebble cannot return from. Nil means a panic.
	Fatal func(error)
}

// An Archive has one writer, and any number of readers. Readers see what has been committed.
type Archive struct {
	options Options
	key     key
	stretch key            // of the last record put in the history
	saved   checkpointHead // which pages are on disk
	scratch *scratch       // nil, but in a dry run

	mu            sync.RWMutex // held by readers, so that Close waits for them
	history, rest store

	kept      atomic.Uint32 // the first Day whose sent messages have not been dropped
	bookmarks sync.Map      // by trader

	failure sync.Once
	failed  chan struct{}
	err     error
}

// Open opens an archive, or creates one.
func Open(options Options) (*Archive, error) {
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	a := &Archive{options: options, failed: make(chan struct{})}
	cache := pebble.NewCache(32 << 20)
	defer cache.Unref()
	err := a.openStore(&a.rest, options.Dir, &pebble.Options{Cache: cache, MemTableSize: 8 << 20})
	if err == nil {
		// A stretch fits one memtable, and its file leaves the top level alone, before another could join it.
		err = a.openStore(&a.history, filepath.Join(options.Dir, "history"),
			&pebble.Options{Cache: cache, MemTableSize: 10 << 20, L0CompactionFileThreshold: 1})
	}
	if err != nil {
		return nil, errors.Join(a.fail(err), a.Close())
	}
	if err := a.admit(); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// admit refuses an archive that this release must not use, and stamps a new one.
func (a *Archive) admit() error {
	format, err := a.get(key{formatKey})
	switch {
	case err != nil:
		return err
	case format == nil:
		a.put(key{formatKey}, []byte{Format})
		return a.sync(&a.rest)
	case len(format) != 1 || format[0] > Format:
		return fmt.Errorf("the archive in %s: %w", a.options.Dir, newerFormat(format))
	}
	reason, err := a.get(key{condemnedKey})
	if reason != nil {
		return errors.New(string(reason))
	}
	kept, errKept := a.get(key{keptKey})
	if len(kept) == 4 {
		a.kept.Store(binary.BigEndian.Uint32(kept))
	}
	return errors.Join(err, errKept)
}

func newerFormat(format []byte) error {
	return fmt.Errorf("it has format version %d, and this release reads up to %d: run a newer release",
		append(format, 0)[0], Format)
}

// Condemn makes every later Open fail with this reason.
func (a *Archive) Condemn(reason error) error {
	a.put(key{condemnedKey}, []byte(reason.Error()))
	return a.sync(&a.rest)
}

// Close drops what came after the last checkpoint and is not on disk yet.
func (a *Archive) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	return errors.Join(a.history.close(), a.rest.close())
}

// fail records the first failure of the disk. From then on nothing is committed, which stops the replica.
func (a *Archive) fail(err error) error {
	a.failure.Do(func() {
		a.err = fmt.Errorf("the archive in %s cannot be used: %w (if the disk is full, free some space and start "+
			"the node again; if a file is damaged, replace the node with 'luma node replace')", a.options.Dir, err)
		close(a.failed)
	})
	return a.err
}

// note keeps a failure for Commit to return.
func (a *Archive) note(err error) {
	if err != nil {
		_ = a.fail(err)
	}
}

func (a *Archive) storeOf(k key) *store {
	if k[0] == historyKey {
		return &a.history
	}
	return &a.rest
}

func (a *Archive) put(k key, value []byte) {
	if a.scratch != nil {
		a.scratch.put(k, value)
		return
	}
	if k[0] == historyKey {
		a.enter(k)
	}
	a.note(a.storeOf(k).pending.Set(k, value, nil))
}

func (a *Archive) deleteRange(from, to key) {
	if a.scratch == nil {
		a.note(a.storeOf(from).pending.DeleteRange(from, to, nil))
	}
}

// Commit makes what has been put visible to readers.
func (a *Archive) Commit() error {
	if a.scratch != nil {
		return nil
	}
	select {
	case <-a.failed:
		return a.err
	default:
	}
	// Whoever finds a settled day must find its journal, so the history goes first.
	if err := errors.Join(a.history.commit(), a.rest.commit()); err != nil {
		return a.fail(err)
	}
	return nil
}

// sync commits, and waits until all of one store is on disk.
func (a *Archive) sync(s *store) error {
	if err := a.Commit(); err != nil {
		return err
	}
	flushed, err := s.db.AsyncFlush()
	if err != nil {
		return a.fail(err)
	}
	// Pebble retries a failed flush for ever, so a full disk shows only as a background error.
	select {
	case <-flushed:
		return nil
	case <-a.failed:
		return a.err
	}
}

// scan lets read use an iterator over the keys that start with prefix.
func (a *Archive) scan(prefix key, read func(*pebble.Iterator)) error {
	return a.scanRange(prefix, prefix.successor(), read)
}

func (a *Archive) scanRange(from, to key, read func(*pebble.Iterator)) error {
	scratch := a.scratch
	if scratch != nil {
		a = scratch.under
	}
	a.mu.RLock()
	defer a.mu.RUnlock()
	db := a.storeOf(from).db
	if db == nil {
		return errors.New("the archive is closed")
	}
	var source pebble.Reader = db
	if scratch != nil && from[0] != historyKey {
		source = scratch.overlay
	}
	it := source.NewIter(&pebble.IterOptions{LowerBound: from, UpperBound: to})
	read(it)
	if err := it.Close(); err != nil {
		return a.fail(err)
	}
	return nil
}

// get returns a copy of a value, or nil.
func (a *Archive) get(k key) (value []byte, err error) {
	err = a.scan(k, func(it *pebble.Iterator) {
		if it.First() && bytes.Equal(it.Key(), k) {
			value = bytes.Clone(it.Value())
		}
	})
	return value, err
}
