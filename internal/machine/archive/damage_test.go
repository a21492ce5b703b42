package archive

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// A shelf is an archive on a real disk with four days, of which two are cold and the last is open.
type shelf struct {
	*Archive
	t        *testing.T
	dir      string
	contents Contents
	journals [][]byte
}

func (s *shelf) open() (err error) {
	s.Archive, err = Open(Options{Dir: filepath.Join(s.dir, "archive"), Cold: filepath.Join(s.dir, "cold")})
	return err
}

func newShelf(t *testing.T) *shelf {
	s := &shelf{t: t, dir: t.TempDir(), contents: Contents{Records: new(Tally), ColdBefore: 3}}
	assert.OK(t, s.open())
	assert.OK(t, s.StartTally(s.contents.Records))
	for day := Day(1); day <= 4; day++ {
		var journal []byte
		for i := range uint64(20) {
			at, part := Place{day, uint64(len(journal))}, fmt.Appendf(nil, "day %d, part %d;", day, i)
			s.PutJournal(at, part)
			s.PutSent(at, Stream{Trader: "A"}, Run{20*uint64(day) + i, 20*uint64(day) + i, part})
			s.PutAction(string(part), part)
			journal = append(journal, part...)
		}
		e := Extent{Day: day, Size: uint64(len(journal)), Hash: sha256.Sum256(journal)}
		if day < 4 {
			e.Date = money.Date(20261200 + day)
		}
		s.contents.Journals, s.journals = append(s.contents.Journals, e), append(s.journals, journal)
		assert.OK(t, s.Save(checkpoint(fmt.Sprint(day), day)))
	}
	s.aside(func() error { return s.Tidy(t.Context(), s.contents, func(w io.Writer) io.Writer { return w }) })
	assert.OK(t, s.Save(checkpoint("last", 4)))
	return s
}

// aside runs a task while the writer goes on committing.
func (s *shelf) aside(task func() error) {
	s.t.Helper()
	done := make(chan error, 1)
	go func() { done <- task() }()
	for len(done) == 0 {
		assert.OK(s.t, s.Commit())
	}
	assert.OK(s.t, <-done)
}

func (s *shelf) export(scope Scope) (*bytes.Buffer, error) {
	var data bytes.Buffer
	e, err := s.Export(s.contents, scope)
	assert.OK(s.t, err)
	_, err = e.WriteTo(&data)
	return &data, errors.Join(err, e.Close())
}

func (s *shelf) copier(e Extent) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.Copy(w, s.Settled(e))
		return err
	}
}

func (s *shelf) files() (paths []string) {
	assert.OK(s.t, filepath.WalkDir(s.dir, func(path string, entry fs.DirEntry, err error) error {
		if info, _ := entry.Info(); err == nil && !entry.IsDir() && info.Size() > 0 {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func (s *shelf) copied() *shelf {
	c := *s
	c.dir = s.t.TempDir()
	assert.OK(s.t, os.CopyFS(c.dir, os.DirFS(s.dir)))
	return &c
}

func flip(t *testing.T, path string, random *rand.Rand) (at int) {
	data, err := os.ReadFile(path)
	assert.OK(t, err)
	at = random.IntN(len(data))
	data[at] ^= 1 << random.IntN(8)
	assert.OK(t, os.WriteFile(path, data, 0o600))
	return at
}

// Whatever is flipped, the archive is refused, says that it is damaged, or exports what it did before.
func TestNoFlippedBitGoesUnseen(t *testing.T) {
	sound := newShelf(t)
	want, err := sound.export(Whole)
	assert.OK(t, errors.Join(err, sound.Close()))
	flips := 40
	if testing.Short() {
		flips = 4
	}
	random, ends := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for i := range sound.files() {
		for range flips {
			s := sound.copied()
			path := s.files()[i]
			what := fmt.Sprint(strings.TrimPrefix(path, s.dir), " at ", flip(t, path, random))
			ends[s.ending(what, want.Bytes())]++
		}
	}
	t.Log(ends)
	if len(ends) < 3 {
		t.Errorf("the flips reached too few endings: %v", ends)
	}
}

func (s *shelf) ending(what string, want []byte) string {
	if s.open() != nil {
		return "refused"
	}
	defer s.Close()
	// An older checkpoint is no loss: the log is replayed from there, or is found too short for that.
	if cp, err := s.Load(); err != nil || string(cp.Mark) != "last" {
		return "refused, or behind"
	}
	s.Inspect(s.contents)
	for i, e := range s.contents.Journals[:3] {
		if got, err := io.ReadAll(s.Settled(e)); len(got) > 0 && err != nil || err == nil && !bytes.Equal(got, s.journals[i]) {
			s.t.Errorf("%s: it served %q of day %d, and then %v", what, got, e.Day, err)
		}
	}
	got, err := s.export(Whole)
	if err == nil && s.Damage().Err() == nil && !sameJournalsAndRecords(got.Bytes(), want) {
		s.t.Errorf("%s: it exports something else, and says nothing", what)
	}
	if err != nil && newRig(s.t).Import(got) == nil {
		s.t.Errorf("%s: an export that failed was taken in", what)
	}
	if tables := s.CheckTables(func() error { return nil }); err == nil && tables == nil && s.Damage().Err() == nil {
		return "harmless"
	}
	if s.Damage().Err() == nil && s.Commit() == nil {
		s.t.Errorf("%s: %v, with neither an alarm nor a stop", what, err)
	}
	return "found"
}

// sameJournalsAndRecords lets a cold day be in the history again, as it is if only its removal was forgotten.
func sameJournalsAndRecords(got, want []byte) bool {
	warm := key{historyKey}.day(3)
	_, got, _ = bytes.Cut(got, warm)
	_, want, _ = bytes.Cut(want, warm)
	return bytes.Equal(got, want)
}

func TestASnapshotLeavesOutColdDaysAndABackupHasThem(t *testing.T) {
	s := newShelf(t)
	defer s.Close()
	for scope, lost := range map[Scope]int{Live: 2, Whole: 0} {
		data, err := s.export(scope)
		assert.OK(t, err)
		other := &shelf{t: t, dir: t.TempDir(), contents: s.contents}
		assert.OK(t, other.open())
		assert.OK(t, other.Import(data))
		other.aside(func() error { return other.Tidy(t.Context(), s.contents, func(w io.Writer) io.Writer { return w }) })
		assert.Equal(t, "days to fetch", len(other.Damage().Journals), lost)
		assert.Equal(t, "the first day is in the history", other.hasHot(1), false)

		first := s.contents.Journals[0]
		assert.Fails(t, other.PutCold(first, s.copier(s.contents.Journals[1])), "SHA-256")
		assert.OK(t, other.PutCold(first, s.copier(first)))
		got, err := io.ReadAll(other.Settled(first))
		assert.OK(t, errors.Join(err, other.Close()))
		assert.Equal(t, "journal", string(got), string(s.journals[0]))
	}
}

func TestAHistoryIsRefilledFromAPeerAcrossARestart(t *testing.T) {
	s, peer := newShelf(t), newShelf(t)
	defer peer.Close()
	s.aside(func() error { return s.EmptyHistory(t.Context()) })
	assert.OK(t, errors.Join(s.Close(), s.open()))
	defer s.Close()
	assert.Fails(t, s.Complete(), "no sound copy of its FIX messages")
	_, err := s.export(Live)
	assert.Fails(t, err, "the journal of 2026-12-03")

	history, err := peer.export(History)
	assert.OK(t, errors.Join(err, s.Refill(history)))
	_, err = s.export(Whole)
	assert.OK(t, errors.Join(err, s.Mended(), s.Damage().Err(), s.Complete()))
	runs, err := s.Sent(Stream{Trader: "A"}, 70)
	assert.OK(t, err)
	assert.Equal(t, "message", string(runs[0].Messages), "day 3, part 10;")
}

func TestFilesThatPebbleHasForgottenAreKept(t *testing.T) {
	s := newShelf(t)
	assert.OK(t, s.Close())
	tables := func() int {
		found, _ := filepath.Glob(filepath.Join(s.dir, "archive", "history", "*.sst"))
		return len(found)
	}
	manifests, _ := filepath.Glob(filepath.Join(s.dir, "archive", "history", "MANIFEST-*"))
	assert.OK(t, os.Truncate(manifests[len(manifests)-1], 60))
	before := tables()
	assert.OK(t, s.open())
	s.Inspect(s.contents)
	assert.OK(t, errors.Join(s.Save(checkpoint("later", 4)), s.Close()))
	assert.Fails(t, s.Damage().Err(), "the journal of 2026-12-03: it does not reach its end")
	assert.Equal(t, "files", tables(), before)
}

func TestEveryHistoryThatIsSetAsideIsKept(t *testing.T) {
	s := newShelf(t)
	defer s.Close()
	for range 2 {
		s.aside(func() error { return s.EmptyHistory(t.Context()) })
	}
	kept, err := os.ReadDir(s.asideDir())
	assert.OK(t, err)
	assert.Equal(t, "histories", len(kept), 2)
}

func TestAColdFolderThatCannotBeReadHarmsOnlyItsOwnDays(t *testing.T) {
	s := newShelf(t)
	defer s.Close()
	cold := filepath.Join(s.dir, "cold")
	assert.OK(t, errors.Join(os.RemoveAll(cold), os.WriteFile(cold, nil, 0o600)))
	s.Inspect(s.contents)
	assert.OK(t, s.copier(s.contents.Journals[2])(io.Discard))
	assert.Fails(t, s.copier(s.contents.Journals[0])(io.Discard), s.contents.Journals[0].ColdName())
	assert.OK(t, s.Damage().History)
}

func TestNoDayMovesWhileTheColdFolderIsAway(t *testing.T) {
	s := newShelf(t)
	defer s.Close()
	cold, away := filepath.Join(s.dir, "cold"), filepath.Join(s.dir, "away")
	tidy := func() error { return s.Tidy(t.Context(), s.contents, func(w io.Writer) io.Writer { return w }) }
	s.contents.ColdBefore++
	assert.OK(t, os.Rename(cold, away))
	s.aside(func() error {
		if err := tidy(); err == nil || !strings.Contains(err.Error(), "is gone") {
			return fmt.Errorf("without the folder, Tidy gave %w", err)
		}
		return nil
	})
	assert.OK(t, os.Rename(away, cold))
	s.aside(tidy)
	assert.Equal(t, "the day has moved", s.hasCold(s.contents.Journals[2]), true)
	for _, e := range s.contents.Journals[:3] {
		assert.OK(t, s.copier(e)(io.Discard))
	}
}
