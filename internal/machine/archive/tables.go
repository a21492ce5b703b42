package archive

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/cockroachdb/pebble/sstable"
)

// CheckTables reads every block of Pebble's files from the disk. A reader of the archive may be given a block from
// Pebble's cache, and passes over those that it does not need. It calls rest after each file, and ends with its error.
func (a *Archive) CheckTables(rest func() error) error {
	for s, hurt := range map[*store]func(error) error{&a.rest: a.fail, &a.history: a.hurtHistory} {
		paths, err := a.tablesOf(s)
		if err != nil {
			return err
		}
		for _, path := range paths {
			// A compaction may have replaced it since.
			if err := a.checkTable(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return hurt(fmt.Errorf("%s: %w", a.fs.PathBase(path), err))
			}
			if err := rest(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *Archive) tablesOf(s *store) (paths []string, err error) {
	a.mu.RLock()
	defer a.mu.RUnlock()
	if s.db == nil {
		return nil, errClosed
	}
	levels, err := s.db.SSTables()
	for _, level := range levels {
		for _, table := range level {
			paths = append(paths, a.fs.PathJoin(s.dir, table.FileNum.String()+".sst"))
		}
	}
	return paths, err
}

func (a *Archive) checkTable(path string) error {
	file, err := a.fs.Open(path)
	if err != nil {
		return err
	}
	table, err := sstable.NewReader(file, sstable.ReaderOptions{})
	if err != nil {
		return err
	}
	return errors.Join(table.ValidateBlockChecksums(), table.Close())
}
