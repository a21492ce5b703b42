package admin

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/luma-fx/luma/internal/host/panics"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
)

// cachedDays is how many bundles a node keeps. Any other is written again from its journal, to the same bytes.
const cachedDays = 4

// A reportCache holds the bundles that were last asked for. It writes one at a time, in the background.
type reportCache struct {
	config  Config
	ctx     context.Context
	stop    context.CancelFunc
	writers sync.WaitGroup
	turn    sync.Mutex

	mu      sync.Mutex
	bundles []*bundle // the one asked for last is last
	changes int       // that led to the newest key
	written int       // bundles so far
}

type bundle struct {
	day  venue.Day
	key  auditkey.Private
	dir  string
	read atomic.Int64 // bytes of the journal
	done chan struct{}
	// Once it is done:
	summary report.Summary
	err     error

	users  int         // under the cache's lock; it is not thrown out while it has any
	spoilt atomic.Bool // the disk has changed a file of it
}

func newReportCache(c Config) *reportCache {
	s := &reportCache{config: c}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.discard(c.ReportDir) // Another release may have written it.
	return s
}

func (s *reportCache) close() {
	s.mu.Lock()
	s.stop()
	s.mu.Unlock()
	s.writers.Wait()
}

func (s *reportCache) discard(dir string) {
	if err := os.RemoveAll(dir); err != nil {
		s.config.Log.Warn("old reports could not be removed", "error", err)
	}
}

// take returns a day's bundle, and starts to write it if need be. The caller gives it back.
func (s *reportCache) take(day venue.Day, journal io.Reader, key auditkey.Private) (*bundle, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return nil, errStopping
	}
	s.changes = max(s.changes, len(key.Changes))
	var b *bundle
	if i := slices.IndexFunc(s.bundles, func(b *bundle) bool {
		return b.day.Date == day.Date && len(b.key.Changes) == len(key.Changes) && !b.spoilt.Load()
	}); i >= 0 {
		b = s.bundles[i]
		s.bundles = slices.Delete(s.bundles, i, i+1)
	} else {
		// Each has a folder of its own, since one that it replaces may still be being read.
		s.written++
		dir := filepath.Join(s.config.ReportDir, fmt.Sprintf("%s.%d", day.Date, s.written))
		b = &bundle{day: day, key: key, dir: dir, done: make(chan struct{})}
		s.writers.Go(func() { s.write(b, journal) })
	}
	b.users++
	s.bundles = append(s.bundles, b)
	return b, nil
}

func (s *reportCache) write(b *bundle, journal io.Reader) {
	defer close(b.done)
	s.turn.Lock()
	defer s.turn.Unlock()
	defer panics.Catch(&b.err) // No report is worth a node.
	b.summary, b.err = report.Write(s.ctx, b.dir, journal, b.day.Edition, b.key, b.read.Store)
	// The key must never vouch for a journal that the disk has changed.
	isJournal := func(f report.File) bool {
		return f.Name == report.JournalName && f.SHA256 == b.day.JournalHash.String()
	}
	switch {
	case s.ctx.Err() != nil:
		b.err = errStopping
	case b.err == nil && !slices.ContainsFunc(b.summary.Files, isJournal):
		b.err = errors.New("this node's copy of the journal is not what was settled")
	}
}

func (b *bundle) ready() bool { return isClosed(b.done) }

func isClosed(done chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

var errSpoilt = errors.New("the disk has changed a report since it was written")

// open returns one of the bundle's files, if it is still what was written.
func (b *bundle) open(f report.File) (*os.File, error) {
	file, err := openChecked(b.dir, f)
	if err != nil {
		b.spoilt.Store(true)
	}
	return file, err
}

// openChecked fails only with errSpoilt.
func openChecked(dir string, f report.File) (*os.File, error) {
	path, hash := filepath.Join(dir, f.Name), sha256.New()
	file, err := os.Open(path)
	if err == nil {
		if _, err = io.Copy(hash, file); err == nil && hex.EncodeToString(hash.Sum(nil)) == f.SHA256 {
			return file, nil
		}
		file.Close()
	}
	return nil, fmt.Errorf("%w: %w", errSpoilt, cmp.Or(err, errors.New(path)))
}

// giveBack ends a use. It throws out the bundles that there is no room for, that are spoilt or whose key is retired, and
// one whose failure has been told.
func (s *reportCache) giveBack(used *bundle, told bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	used.users--
	excess := len(s.bundles) - cachedDays
	s.bundles = slices.DeleteFunc(s.bundles, func(b *bundle) bool {
		out := b.users == 0 && b.ready() &&
			(excess > 0 || b.spoilt.Load() || len(b.key.Changes) < s.changes || b == used && told && b.err != nil)
		if out {
			excess--
			s.discard(b.dir)
		}
		return out
	})
}
