// Package archive is a replica's history and its checkpoint, in Pebble.
//
// It has no write-ahead log of its own, because the Raft log is one. After a crash the archive holds its last
// checkpoint and perhaps some later records, and the log is replayed from that checkpoint. Every record's key and
// value follow from the log alone, so the replay puts the same records in the same places and nothing is doubled.
package archive

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"sync"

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
	pending *pebble.Batch
	key     key
	saved   checkpointHead // which pages are on disk

	mu sync.RWMutex // held by readers, so that Close waits for them
	db *pebble.DB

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
	db, err := pebble.Open(options.Dir, &pebble.Options{
		FS:                          options.FS,
		Cache:                       cache,
		DisableWAL:                  true,
		MemTableSize:                8 << 20,
		MemTableStopWritesThreshold: 4,
		L0StopWritesThreshold:       1000, // a backlog of compactions may slow a resend, but never trading
		Levels:                      []pebble.LevelOptions{{BlockSize: 32 << 10, TargetFileSize: 8 << 20}},
		Logger:                      pebbleLog{a},
		EventListener:               pebble.EventListener{BackgroundError: func(err error) { _ = a.fail(err) }},
	})
	if err != nil {
		return nil, a.fail(err)
	}
	a.db, a.pending = db, db.NewBatch()
	if err := a.syncParent(); err != nil {
		return nil, errors.Join(a.fail(err), a.Close())
	}
	if err := a.admit(); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// syncParent makes the folder's own name durable. Pebble creates the folder, and syncs only what is in it.
func (a *Archive) syncParent() error {
	fs := cmp.Or(a.options.FS, vfs.Default)
	dir, err := fs.OpenDir(fs.PathDir(fs.PathJoin(a.options.Dir)))
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

// admit refuses an archive that this release must not use, and stamps a new one.
func (a *Archive) admit() error {
	format, err := a.get(key{formatKey})
	switch {
	case err != nil:
		return err
	case format == nil:
		a.put(key{formatKey}, []byte{Format})
		return a.sync()
	case len(format) != 1 || format[0] > Format:
		return fmt.Errorf("the archive in %s: %w", a.options.Dir, newerFormat(format))
	}
	reason, err := a.get(key{condemnedKey})
	if reason != nil {
		return errors.New(string(reason))
	}
	return err
}

func newerFormat(format []byte) error {
	return fmt.Errorf("it has format version %d, and this release reads up to %d: run a newer release",
		append(format, 0)[0], Format)
}

// Condemn makes every later Open fail with this reason.
func (a *Archive) Condemn(reason error) error {
	a.put(key{condemnedKey}, []byte(reason.Error()))
	return a.sync()
}

// Close drops what came after the last checkpoint and is not on disk yet.
func (a *Archive) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	db := a.db
	a.db = nil
	return db.Close()
}

// fail records the first failure of the disk. From then on nothing is committed, which stops the replica.
func (a *Archive) fail(err error) error {
	a.failure.Do(func() {
		a.err = fmt.Errorf("the archive in %s cannot be used: %w (if the disk is full, free some space and start "+
			"the node again; if a file is damaged, replace the node)", a.options.Dir, err)
		close(a.failed)
	})
	return a.err
}

func (a *Archive) put(k key, value []byte) {
	if err := a.pending.Set(k, value, nil); err != nil {
		_ = a.fail(err) // Commit returns it
	}
}

func (a *Archive) deleteRange(from, to key) {
	if err := a.pending.DeleteRange(from, to, nil); err != nil {
		_ = a.fail(err) // Commit returns it
	}
}

// Commit makes what has been put visible to readers, all at once.
func (a *Archive) Commit() error {
	select {
	case <-a.failed:
		return a.err
	default:
	}
	if a.pending.Empty() {
		return nil
	}
	if err := a.pending.Commit(pebble.NoSync); err != nil {
		return a.fail(err)
	}
	a.pending.Reset()
	return nil
}

// sync commits, and waits until everything is on disk.
func (a *Archive) sync() error {
	if err := a.Commit(); err != nil {
		return err
	}
	flushed, err := a.db.AsyncFlush()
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
	a.mu.RLock()
	defer a.mu.RUnlock()
	if a.db == nil {
		return errors.New("the archive is closed")
	}
	it := a.db.NewIter(&pebble.IterOptions{LowerBound: prefix, UpperBound: prefix.successor()})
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

type pebbleLog struct{ *Archive }

func (l pebbleLog) Infof(format string, args ...any) {
	l.options.Log.Debug(fmt.Sprintf(format, args...))
}

func (l pebbleLog) Fatalf(format string, args ...any) {
	err := l.fail(fmt.Errorf(format, args...))
	if l.options.Fatal != nil {
		l.options.Fatal(err)
	}
	panic(err)
}
