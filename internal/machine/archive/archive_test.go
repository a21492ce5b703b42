package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/vfs"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A rig is an archive on a disk that forgets what was not synced.
type rig struct {
	*Archive
	t    *testing.T
	disk *vfs.MemFS
}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, disk: vfs.NewStrictMem()}
	assert.OK(t, r.open())
	t.Cleanup(func() {
		if r.Archive != nil {
			assert.OK(t, r.Close())
		}
	})
	return r
}

func (r *rig) open() (err error) {
	r.Archive, err = Open(Options{Dir: "/archive", FS: r.disk})
	return err
}

func (r *rig) crash() error {
	r.disk.SetIgnoreSyncs(true)
	assert.OK(r.t, r.Close())
	r.disk.ResetToSyncedState()
	r.disk.SetIgnoreSyncs(false)
	return r.open()
}

func (r *rig) loads(want Checkpoint) {
	r.t.Helper()
	got, err := r.Load()
	assert.OK(r.t, err)
	if !reflect.DeepEqual(got, want) {
		r.t.Errorf("checkpoint %+v, want %+v", got, want)
	}
}

func (r *rig) export() []byte {
	var data bytes.Buffer
	e, err := r.Export(Contents{}, Whole)
	assert.OK(r.t, err)
	n, err := e.WriteTo(&data)
	assert.OK(r.t, errors.Join(err, e.Close()))
	if n != int64(data.Len()) {
		r.t.Errorf("counted %d bytes of %d", n, data.Len())
	}
	return data.Bytes()
}

func checkpoint(mark string, day Day, pages ...string) Checkpoint {
	return Checkpoint{Mark: []byte(mark), State: []byte("state at " + mark), Day: day, Pages: pages}
}

func TestCheckpointOutlivesACrash(t *testing.T) {
	r := newRig(t)
	r.loads(Checkpoint{})
	for _, cp := range []Checkpoint{
		checkpoint("1", 1, "a"),
		checkpoint("2", 1, "aa", "bb", "c"),
		checkpoint("3", 1, "aa", "bb", "cc"),
		checkpoint("4", 2),
		checkpoint("5", 2, "x"),
	} {
		r.PutAction("k", cp.Mark)
		assert.OK(t, r.Save(cp))
		assert.OK(t, r.crash())
		r.loads(cp)
		if record, err := r.Action("k"); err != nil || !bytes.Equal(record, cp.Mark) {
			t.Errorf("the record put before checkpoint %s is %q (%v)", cp.Mark, record, err)
		}
	}
}

func TestRecordsAreFoundByTheirWholeKey(t *testing.T) {
	r := newRig(t)
	r.PutAction("ab", []byte("action"))
	r.PutCredit("a\xff", []byte("credit"))
	r.PutBooking("A", "Bx", []byte("booking"))
	look := func() string {
		var found []string
		note := func(record []byte, err error) {
			assert.OK(t, err)
			found = append(found, string(record))
		}
		note(r.Action("ab"))
		note(r.Credit("a\xff"))
		note(r.Booking("A", "Bx"))
		note(r.Action("a"))
		note(r.Credit("ab"))
		note(r.Booking("AB", "x"))
		return strings.Join(found, ",")
	}
	if got := look(); got != ",,,,," {
		t.Errorf("before the commit: %s", got)
	}
	assert.OK(t, r.Commit())
	if got := look(); got != "action,credit,booking,,," {
		t.Errorf("after the commit: %s", got)
	}
}

func TestNoticesComeInPages(t *testing.T) {
	r := newRig(t)
	for n := range uint64(300) {
		r.PutNotice("A", n+1, fmt.Append(nil, n+1))
	}
	r.PutNotice("AB", 1, []byte("another's"))
	assert.OK(t, r.Commit())
	for from, want := range map[uint64]string{0: "[1 2 3]", 255: "[255 256 257]", 300: "[300]", 301: "[]"} {
		records, err := r.Notices("A", from, 3)
		assert.OK(t, err)
		if got := fmt.Sprintf("%s", records); got != want {
			t.Errorf("from %d: %s, want %s", from, got, want)
		}
	}
}

func TestSentReachesAcrossDaysUntilForgotten(t *testing.T) {
	r, s := newRig(t), Stream{"A", 1}
	r.PutSent(Place{Day: 1}, s, Run{1, 3, []byte("123")})
	r.PutSent(Place{Day: 1}, Stream{"A", 0}, Run{1, 9, []byte("older series")})
	r.PutSent(Place{Day: 2}, Stream{"AB", 1}, Run{1, 9, []byte("another trader")})
	r.PutSent(Place{Day: 3}, s, Run{4, 4, []byte("4")})
	r.PutSent(Place{Day: 3}, s, Run{5, 6, []byte("56")})
	check := func(wants map[uint64]string) {
		t.Helper()
		assert.OK(t, r.Commit())
		for from, want := range wants {
			runs, err := r.Sent(s, from)
			assert.OK(t, err)
			var got []byte
			for _, run := range runs {
				got = fmt.Appendf(got, "%d-%d:%s ", run.First, run.Last, run.Messages)
			}
			if string(got) != want {
				t.Errorf("from %d: %q, want %q", from, got, want)
			}
		}
	}
	check(map[uint64]string{1: "1-3:123 ", 3: "1-3:123 ", 4: "4-4:4 5-6:56 ", 6: "5-6:56 ", 7: ""})
	r.ForgetSent(3)
	check(map[uint64]string{1: "4-4:4 5-6:56 "})
}

func TestJournalIsReadWholeOrNotAtAll(t *testing.T) {
	r := newRig(t)
	var want []byte
	for i := range 7 {
		part := bytes.Repeat([]byte{byte(i)}, readStep/3)
		r.PutJournal(Place{1, uint64(len(want))}, part)
		want = append(want, part...)
	}
	r.PutJournal(Place{2, 0}, []byte("start"))
	r.PutJournal(Place{2, 10}, []byte("after a gap"))
	assert.OK(t, r.Commit())
	got, err := io.ReadAll(r.Journal(1, uint64(len(want))))
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes of %d, or others (%v)", len(got), len(want), err)
	}
	_, err = io.ReadAll(r.Journal(2, 21))
	assert.Fails(t, err, "journal 2: it lacks its part at byte 5")
	assert.OK(t, r.Commit()) // Trading goes on.
}

func TestExportIsOfOneMoment(t *testing.T) {
	source, copied := newRig(t), newRig(t)
	source.PutDay(20261222, []byte("second"))
	source.PutDay(20261221, []byte("first"))
	assert.OK(t, source.Save(checkpoint("1", 3, "page")))
	e, err := source.Export(Contents{}, Whole)
	assert.OK(t, err)
	source.PutDay(20261223, []byte("later"))
	assert.OK(t, source.Save(checkpoint("2", 4)))
	var data bytes.Buffer
	_, err = e.WriteTo(&data)
	assert.OK(t, errors.Join(err, e.Close()))

	assert.OK(t, copied.Import(&data))
	assert.OK(t, copied.crash())
	copied.loads(checkpoint("1", 3, "page"))
	days, err := copied.Days()
	if got := fmt.Sprintf("%s", days); err != nil || got != "[first second]" {
		t.Errorf("days %s (%v)", got, err)
	}
}

func TestBadImportLeavesTheOldCheckpoint(t *testing.T) {
	source, r := newRig(t), newRig(t)
	old := checkpoint("1", 1, "aa", "b")
	assert.OK(t, r.Save(old))
	assert.OK(t, source.Save(checkpoint("2", 1, "aa", "bb", "c")))
	whole := source.export()
	for i := range whole {
		damaged := bytes.Clone(whole)
		damaged[i] ^= 0x02
		for _, data := range [][]byte{whole[:i], damaged} {
			if err := r.Import(bytes.NewReader(data)); err == nil {
				t.Fatalf("a fault at byte %d went unseen", i)
			}
			r.loads(old)
		}
	}
	assert.Fails(t, r.Import(bytes.NewReader(whole[:len(whole)-1])), "the snapshot is cut short")
}

func TestNewerFormatIsRefused(t *testing.T) {
	r := newRig(t)
	want := fmt.Sprintf("format version %d, and this release reads up to %d: run a newer release", Format+1, Format)
	assert.Fails(t, r.Import(bytes.NewReader([]byte{Format + 1})), want)
	r.put(key{formatKey}, []byte{Format + 1})
	assert.OK(t, r.sync(&r.rest))
	assert.Fails(t, r.crash(), want)
}

func TestCondemnationStaysWithItsReplica(t *testing.T) {
	r, other := newRig(t), newRig(t)
	assert.OK(t, r.Save(checkpoint("1", 1)))
	assert.OK(t, r.Condemn(errors.New("it differs")))
	assert.OK(t, other.Import(bytes.NewReader(r.export())))
	assert.OK(t, other.crash())
	assert.Fails(t, r.crash(), "it differs")
}

// A fillingDisk takes no new file under a folder once it is full.
type fillingDisk struct {
	vfs.FS
	under string
	full  atomic.Bool
}

func (d *fillingDisk) Create(name string) (vfs.File, error) {
	if d.full.Load() && strings.HasPrefix(name, d.under) {
		return nil, syscall.ENOSPC
	}
	return d.FS.Create(name)
}

func TestFullDiskStopsTheArchiveAndLosesNoCheckpoint(t *testing.T) {
	disk := &fillingDisk{FS: vfs.NewMem()}
	options := Options{Dir: "/archive", FS: disk}
	a, err := Open(options)
	assert.OK(t, err)
	assert.OK(t, a.Save(checkpoint("1", 1)))
	disk.full.Store(true)
	err = a.Save(checkpoint("2", 1))
	assert.Fails(t, err, "free some space")
	if !errors.Is(err, syscall.ENOSPC) || !errors.Is(a.Commit(), syscall.ENOSPC) {
		t.Errorf("errors %v and %v, want ENOSPC from now on", err, a.Commit())
	}
	assert.OK(t, a.Close())

	disk.full.Store(false)
	a, err = Open(options)
	assert.OK(t, err)
	defer a.Close()
	(&rig{Archive: a, t: t}).loads(checkpoint("1", 1))
}

func TestDamagedFileIsNoticed(t *testing.T) {
	options := Options{Dir: filepath.Join(t.TempDir(), "archive")}
	a, err := Open(options)
	assert.OK(t, err)
	assert.OK(t, errors.Join(a.Save(checkpoint("1", 1, "page")), a.Close()))
	tables, err := filepath.Glob(filepath.Join(options.Dir, "*.sst"))
	assert.OK(t, err)
	for _, name := range tables {
		data, err := os.ReadFile(name)
		assert.OK(t, err)
		data[5] ^= 1
		assert.OK(t, os.WriteFile(name, data, 0o600))
	}
	if a, err = Open(options); err == nil {
		_, err = a.Load()
		assert.OK(t, a.Close())
	}
	assert.Fails(t, err, "if a file is damaged, replace the node")
}

func TestALongDayIsFoundInAnyStretch(t *testing.T) {
	r, s := newRig(t), Stream{Trader: "A"}
	part := bytes.Repeat([]byte("j"), stretchBytes/2)
	for n := range uint64(24) {
		at := Place{1, n * stretchBytes / 2}
		if n%8 < 3 { // The trader is silent in some stretches.
			r.PutSent(at, s, Run{n/8*3 + n%8 + 1, n/8*3 + n%8 + 1, []byte{byte(n)}})
		}
		r.PutJournal(at, part)
		assert.OK(t, r.Commit())
	}
	assert.OK(t, r.Save(checkpoint("1", 1)))
	for _, from := range []uint64{9, 1, 2, 3, 4, 7, 5, 6, 8} {
		if runs, err := r.Sent(s, from); err != nil || len(runs) == 0 || runs[0].First != from {
			t.Errorf("from %d: %v, %v", from, runs, err)
		}
	}
	if n, err := io.Copy(io.Discard, r.Journal(1, 12*stretchBytes)); err != nil || n != 12*stretchBytes {
		t.Errorf("read %d bytes of the journal: %v", n, err)
	}
	r.ForgetSent(2)
	assert.OK(t, r.Save(checkpoint("2", 2)))
	assert.OK(t, r.crash())
	if runs, err := r.Sent(s, 1); runs != nil || err != nil {
		t.Errorf("forgotten, it still has %v, %v", runs, err)
	}
}
