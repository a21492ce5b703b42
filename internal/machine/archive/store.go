package archive

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"syscall"

	"github.com/cockroachdb/pebble"
	"github.com/cockroachdb/pebble/vfs"
)

// A store is one of the archive's two Pebble databases.
type store struct {
	dir     string
	disk    *hoardingFS
	db      *pebble.DB // nil once it is closed
	pending *pebble.Batch
}

func (a *Archive) openRest() error {
	// Trading waits while a checkpoint flushes the memtable, so it is small.
	return a.openStore(&a.rest, a.options.Dir, &pebble.Options{MemTableSize: 4 << 20}, a.fail)
}

func (a *Archive) openHistory() error {
	// A stretch fits one memtable, and its file leaves the top level alone, before another could join it.
	options := &pebble.Options{MemTableSize: 10 << 20, L0CompactionFileThreshold: 1}
	options.MaxConcurrentCompactions = func() int {
		if a.harm.unreadable.Load() {
			return -1 // none; Pebble divides by it
		}
		return 1
	}
	return a.openStore(&a.history, a.historyDir(), options, func(err error) error {
		if _, system := errors.AsType[syscall.Errno](err); !system {
			return a.hurtHistory(err)
		}
		return a.fail(err)
	})
}

func (a *Archive) openStore(s *store, dir string, options *pebble.Options, failed func(error) error) (err error) {
	s.dir, s.disk = dir, &hoardingFS{FS: a.fs}
	options.FS, options.Cache, options.Logger, options.DisableWAL = s.disk, a.cache, pebbleLog{a}, true
	options.EventListener = pebble.EventListener{BackgroundError: func(err error) { _ = failed(err) }}
	options.Levels = []pebble.LevelOptions{{BlockSize: 32 << 10, TargetFileSize: 16 << 20}}
	options.MemTableStopWritesThreshold = 4
	options.L0StopWritesThreshold = 1000 // a backlog of compactions may slow a resend, but never trading
	if s.db, err = pebble.Open(dir, options); err != nil {
		return err
	}
	s.pending = s.db.NewBatch()
	return a.syncDir(a.fs.PathDir(a.fs.PathJoin(dir))) // Pebble creates its folder, and syncs only what is in it.
}

func (a *Archive) syncDir(path string) error {
	dir, err := a.fs.OpenDir(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

// saysDamage tells an error that a file's content caused from one of the system's, such as a full disk.
func saysDamage(err error) bool {
	errno, system := errors.AsType[syscall.Errno](err)
	return !system || errno == syscall.ENOENT || errno == syscall.EIO
}

func (s *store) close() error {
	db := s.db
	s.db = nil
	if db == nil {
		return nil
	}
	return db.Close()
}

func (s *store) commit() error {
	if s.pending == nil || s.pending.Empty() {
		return nil
	}
	defer s.pending.Reset()
	return s.pending.Commit(pebble.NoSync)
}

// A hoardingFS removes nothing until it is released. Pebble takes damage in its list of files for the torn end of a
// crash, and removes the files that it has thereby forgotten. They may be the only copy.
type hoardingFS struct {
	vfs.FS
	mu       sync.Mutex
	hoard    []string
	released bool
}

func (h *hoardingFS) Remove(name string) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.released || !hoarded(h.PathBase(name)) {
		return h.FS.Remove(name)
	}
	h.hoard = append(h.hoard, name)
	return nil
}

func hoarded(name string) bool {
	return strings.HasSuffix(name, ".sst") || strings.HasPrefix(name, "MANIFEST-")
}

func (h *hoardingFS) release() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, name := range h.hoard {
		_ = h.FS.Remove(name) // Pebble tries again when it next opens.
	}
	h.hoard, h.released = nil, true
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
