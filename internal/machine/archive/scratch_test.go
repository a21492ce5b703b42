package archive

import (
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/vfs"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestAScratchReadsItsOwnWritesAndLeavesNone(t *testing.T) {
	a, err := Open(Options{Dir: "/archive", FS: vfs.NewMem()})
	assert.OK(t, err)
	a.PutAction("first", []byte("kept"))
	assert.OK(t, a.Commit())
	scratch := a.Scratch()
	scratch.PutAction("second", []byte("tried"))
	scratch.PutJournal(Place{Day: 1}, []byte("tried"))
	scratch.ForgetSent(3)
	assert.OK(t, scratch.Commit())
	assert.OK(t, a.Commit())
	for archive, want := range map[*Archive]string{a: "first=kept", scratch: "first=kept second=tried"} {
		var found []string
		assert.OK(t, archive.Actions(func(key, record []byte) { found = append(found, string(key)+"="+string(record)) }))
		assert.Equal(t, "the records", strings.Join(found, " "), want)
	}
	assert.OK(t, a.Close())
	if _, err := a.Scratch().Action("first"); err == nil {
		t.Error("a closed archive was read")
	}
}
