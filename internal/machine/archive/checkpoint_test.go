package archive

import (
	"errors"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// Pebble flushes when it likes, so whatever a save has committed may be on disk when the save is cut short.
func TestUnfinishedSaveOfANewDayLeavesTheOldCheckpoint(t *testing.T) {
	r := newRig(t)
	old := checkpoint("1", 1, "aa", "b")
	assert.OK(t, r.Save(old))
	assert.OK(t, r.Close())
	disk := &fillingDisk{FS: r.disk, under: "/archive/history"}
	var err error
	r.Archive, err = Open(Options{Dir: "/archive", FS: disk})
	assert.OK(t, err)
	r.loads(old)
	r.PutJournal(Place{Day: 2}, []byte("header"))
	assert.OK(t, r.Commit())

	disk.full.Store(true)
	assert.Fails(t, r.Save(checkpoint("2", 2, "x")), "free some space")
	assert.OK(t, errors.Join(r.rest.db.Flush(), r.crash()))
	r.loads(old)
}

func TestSaveOfANewDayDropsTheOldPages(t *testing.T) {
	r := newRig(t)
	assert.OK(t, errors.Join(r.Save(checkpoint("1", 1, "a")), r.Save(checkpoint("2", 2, "x")), r.crash()))
	if page, err := r.get(key{pageKey}.day(1).number(0)); page != nil || err != nil {
		t.Errorf("the first day's page is still %q (%v)", page, err)
	}
}
