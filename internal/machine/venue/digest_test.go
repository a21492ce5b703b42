package venue

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// corrupt changes one replica's exchange behind the log's back.
func (n *testNode) corrupt(text string) {
	for _, command := range n.c.parse(text) {
		if refusal := refusalIn(n.exchange.Apply(n.now, command)); refusal != nil {
			n.c.t.Fatal(refusal)
		}
	}
}

func TestReplicasCompareAtEachStep(t *testing.T) {
	c := newCluster(t, 3, plainMarket)
	for _, command := range c.parse("open date=2026-12-21\nphase trading\n" + restOfDay) {
		batch := uint64(len(c.log) + 1)
		c.accepted(c.act(Action{Command: command}))
		for _, n := range c.nodes {
			a := n.Agreement()
			assert.Equal(t, "agreement", fmt.Sprint(a.Batch, a.Agree, a.Dissent), fmt.Sprint(batch, " [1 2 3] []"))
		}
	}
}

func TestReplicaThatDiffersStopsForGood(t *testing.T) {
	for odd := range 3 {
		c := newCluster(t, 3, plainMarket)
		n := c.nodes[odd]
		c.via = c.nodes[(odd+1)%3]
		c.do("open date=2026-12-21")
		n.corrupt("deposit member=ALPHA currency=AMD amount=0.01")
		c.do("phase trading")
		if !errors.Is(n.err, ErrDiverged) || !strings.Contains(n.err.Error(), "replace the node") {
			t.Fatalf("node %d: %v, want ErrDiverged", n.id, n.err)
		}
		assert.Equal(t, "dissent", fmt.Sprint(c.via.Agreement().Dissent), fmt.Sprintf("[%d]", n.id))

		n.powerOff()
		assert.Equal(t, "error on restart", fmt.Sprint(n.open()), n.err.Error())
		c.do(restOfDay)
		alike(t, c.via, c.nodes[(odd+2)%3])
	}
}

func TestTwoThatDifferCannotSayWhoIsWrong(t *testing.T) {
	c := newCluster(t, 3, plainMarket)
	c.do("open date=2026-12-21")
	c.nodes[2].away = true
	c.nodes[1].corrupt("deposit member=ALPHA currency=AMD amount=0.01")
	c.do("phase trading")
	assert.OK(t, errors.Join(c.nodes[0].err, c.nodes[1].err))
	assert.Equal(t, "dissent", fmt.Sprint(c.via.Agreement().Dissent), "[2]")

	c.nodes[2].away = false
	c.commit()
	assert.Equal(t, "the third settles it", errors.Is(c.nodes[1].err, ErrDiverged), true)
	assert.OK(t, errors.Join(c.nodes[0].err, c.nodes[2].err))
}

func TestDigestSeesAReversedQueue(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	c.do("open date=2026-12-21" + fundedDay + `
order member=BETA id=b1 instrument=USD/AMD side=sell qty=1000 price=400
order member=BETA id=b2 instrument=USD/AMD side=sell qty=1000 price=400`)
	const b1, b2 = "amend member=BETA id=b1 qty=2000\n", "amend member=BETA id=b2 qty=2000\n"
	assert.Equal(t, "digest before", c.nodes[0].Digest(), c.nodes[1].Digest())
	c.nodes[0].corrupt(b1 + b2)
	c.nodes[1].corrupt(b2 + b1)
	for _, n := range c.nodes {
		for level := range n.exchange.Depth("USD/AMD", session.Sell) {
			assert.Equal(t, "total on offer", fmt.Sprint(level.Shown), "4000")
		}
	}
	if c.nodes[0].Digest() == c.nodes[1].Digest() {
		t.Error("the digests are equal")
	}
}

func TestANonVoterHasNoSayInCondemningAVoter(t *testing.T) {
	c := newCluster(t, 4, plainMarket)
	c.nodes[3].standby, c.nodes[2].away = true, true
	c.do("open date=2026-12-21")
	c.nodes[1].corrupt("deposit member=ALPHA currency=AMD amount=0.01")
	c.nodes[3].corrupt("deposit member=ALPHA currency=AMD amount=0.01")
	c.do("phase trading")
	assert.OK(t, c.nodes[0].err)
}

func TestDigestsOfDifferentFormatsAreCompared(t *testing.T) {
	c := newClusterAt(t, 3, plainMarket, edition.First)
	c.do("open date=2026-12-21")
	c.nodes[2].nextEdition = edition.Second
	c.do("phase trading")
	assert.Equal(t, "it stops", errors.Is(c.nodes[2].err, ErrDiverged), true)
}
