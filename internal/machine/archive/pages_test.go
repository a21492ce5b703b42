package archive

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// crashAhead is a crash after all that was put has happened to reach the disk.
func (r *rig) crashAhead() {
	assert.OK(r.t, r.sync(&r.rest))
	assert.OK(r.t, r.crash())
}

func TestPagesAheadOfACheckpointDoNotHarmIt(t *testing.T) {
	r, first := newRig(t), checkpoint("1", 1, "aa", "b")
	assert.OK(t, r.Save(first))
	r.PutPages(1, []string{"aa", "bb", "cc", "dd"})
	r.PutPages(2, []string{"xx", "yy"})
	r.crashAhead()
	r.loads(first)

	// The replay stops short of where the disk had got to, and then passes it.
	second := checkpoint("2", 1, "aa", "bb", "c")
	assert.OK(t, r.Save(second))
	r.PutPages(1, []string{"aa", "bb", "cc"})
	r.crashAhead()
	r.loads(second)
	for _, cp := range []Checkpoint{checkpoint("3", 1, "aa", "bb", "cc", "dd", "e"), checkpoint("4", 2, "xx", "y")} {
		r.PutPages(cp.Day, cp.Pages[:len(cp.Pages)-1])
		assert.OK(t, r.Save(cp))
		assert.OK(t, r.crash())
		r.loads(cp)
	}
	if page, err := r.get(key{pageKey}.day(1).number(0)); page != nil || err != nil {
		t.Errorf("a page of the day before is still there: %q (%v)", page, err)
	}
}

func TestPagesThatACrashLostAreWrittenAgain(t *testing.T) {
	r, first := newRig(t), checkpoint("1", 1, "aa", "b")
	assert.OK(t, r.Save(first))
	r.PutPages(1, []string{"aa", "bb", "cc"})
	assert.OK(t, r.Commit())
	assert.OK(t, r.crash())
	r.loads(first)
	second := checkpoint("2", 1, "aa", "bb", "cc", "d")
	assert.OK(t, r.Save(second))
	assert.OK(t, r.crash())
	r.loads(second)
}

func TestACheckpointWritesNoFullPageAgain(t *testing.T) {
	r := newRig(t)
	r.PutPages(1, []string{"aa", "bb"})
	assert.OK(t, r.Save(checkpoint("1", 1, "written again", "written again", "c")))
	r.loads(checkpoint("1", 1, "aa", "bb", "c"))
}
