package session_test

import (
	"testing"
	"time"

	s "github.com/luma-fx/luma/session"
)

// A lost exchange may have used a number a microsecond, so restores a second apart must be a million apart.
func TestTwoRestoresOfOneBackupShareNoNumber(t *testing.T) {
	now := time.Date(2026, 12, 21, 12, 0, 0, 0, time.UTC)
	skip := func(at time.Time, used uint64) uint64 { return (&s.NoteRestore{At: s.Time(at.UnixMicro())}).Skip(used) }
	for name, c := range map[string]struct {
		at   time.Time
		used uint64
	}{
		"the first restore":            {now, 500},
		"a minute after a restore":     {now, skip(now.Add(-time.Minute), 0) + 500},
		"after a clock that was ahead": {now, skip(now.AddDate(10, 0, 0), 0) + 500},
		"with a clock that is behind":  {now.AddDate(0, -1, 0), skip(now, 0) + 500},
		"with a clock that is unset":   {time.Unix(60, 0), 500},
	} {
		first, second := skip(c.at, c.used), skip(c.at.Add(time.Second), c.used)
		if first < c.used+1e6 || second < first+1e6 || second >= 1e15 {
			t.Errorf("%s: after %d, two restores go on from %d and %d", name, c.used, first, second)
		}
	}
}
