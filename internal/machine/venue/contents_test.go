package venue

import (
	"errors"
	"io"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// scrub holds all of the archive to the state.
func (n *testNode) scrub() error {
	all, err := n.Export(archive.Whole)
	if err != nil {
		return err
	}
	_, err = all.WriteTo(io.Discard)
	return errors.Join(err, all.Close())
}

func TestARecordThatTheLogDidNotPutIsFound(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=5 reference=R1")
	assert.OK(t, c.via.scrub())
	c.via.archive.TallyIn(nil)
	c.via.archive.PutAction("key 2", []byte("altered"))
	c.commit()
	assert.Fails(t, c.via.scrub(), "do not have the hash of the agreed")
	s, err := c.via.Snapshot(c.via.mark())
	assert.OK(t, err)
	_, err = s.WriteTo(io.Discard)
	assert.Fails(t, errors.Join(err, s.Close()), "no sound copy")
}

func TestTheRecordsOfEdition1AreHashedAtTheUpgrade(t *testing.T) {
	c := newClusterAt(t, 2, plainMarket, edition.First)
	c.do("open date=2026-12-18\ndeposit member=ALPHA currency=AMD amount=5 reference=R1\nphase trading\n" + restOfDay)
	c.do("note text=before")
	c.accepted(c.act(Action{Command: &session.Upgrade{To: edition.Second}}))
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=5 reference=R2")
	c.nodes[1].crashAhead() // It replays the upgrade with the later records in its archive.
	alike(t, c.nodes[1], c.via)
	assert.Equal(t, "hashed", c.via.tally != archive.Tally{}, true)
}
