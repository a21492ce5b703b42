package archive

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/cockroachdb/pebble"
	"github.com/cockroachdb/pebble/vfs"
)

// A store is one of the archive's two Pebble databases.
type store struct {
	db      *pebble.DB // nil once it is closed
	pending *pebble.Batch
}

func (a *Archive) openStore(s *store, dir string, options *pebble.Options) (err error) {
	options.FS, options.Logger, options.DisableWAL = a.options.FS, pebbleLog{a}, true
	options.EventListener = pebble.EventListener{BackgroundError: func(err error) { _ = a.fail(err) }}
	options.Levels = []pebble.LevelOptions{{BlockSize: 32 << 10, TargetFileSize: 16 << 20}}
	options.MemTableStopWritesThreshold = 4
	options.L0StopWritesThreshold = 1000 // a backlog of compactions may slow a resend, but never trading
	if s.db, err = pebble.Open(dir, options); err != nil {
		return err
	}
	s.pending = s.db.NewBatch()
	// Pebble creates its folder, and syncs only what is in it.
	fs := cmp.Or(a.options.FS, vfs.Default)
	parent, err := fs.OpenDir(fs.PathDir(fs.PathJoin(dir)))
	if err != nil {
		return err
	}
	return errors.Join(parent.Sync(), parent.Close())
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
	if s.pending.Empty() {
		return nil
	}
	defer s.pending.Reset()
	return s.pending.Commit(pebble.NoSync)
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
