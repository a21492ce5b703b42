package venue

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/records/link"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// alike checks that a node has another's state, and would serve the same history.
func alike(t *testing.T, n, other *testNode) {
	t.Helper()
	assert.OK(t, errors.Join(n.err, other.err, n.scrub(), other.scrub()))
	beside := make(chan bool) // Readers share a venue, so the race detector must find no write in a digest.
	go func() { beside <- n.Digest() == other.Digest() }()
	assert.Equal(t, "digest", n.Digest(), other.Digest())
	assert.Equal(t, "digests beside another reader", <-beside, true)
	for _, s := range other.Traders() {
		if got, want := n.resends(s.Trader), other.resends(s.Trader); !slices.Equal(got, want) {
			t.Errorf("node %d resends %s other messages than node %d (%d and %d)", n.id, s.Trader, other.id, len(got), len(want))
		}
	}
	days, err := other.Days()
	assert.OK(t, err)
	for _, d := range days {
		if !bytes.Equal(n.journalBytes(d.Date), other.journalBytes(d.Date)) {
			t.Errorf("node %d has another journal for %s", n.id, d.Date)
		}
	}
}

func TestFaultsLeaveNoTrace(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			c, random := newCluster(t, 2, plainMarket), rand.New(rand.NewPCG(seed, 0))
			steady, shaky := c.nodes[0], c.nodes[1]
			traders := []*connection{c.logOn("ALPHA"), c.logOn("BETA")}
			for day := range resendDays + 3 {
				c.do(fmt.Sprintf("open date=2026-12-%d", 10+day) + fundedDay)
				for i := range 20 {
					c.now = c.now.Add(time.Millisecond)
					side := random.IntN(2)
					traders[side].order(fmt.Sprintf("id=o%d side=%s qty=%d000 price=400.0%d",
						i, []string{"buy", "sell"}[side], 1+random.IntN(5), random.IntN(3)))
					c.try(fmt.Sprintf("deposit member=GAMMA currency=AMD amount=1 reference=R%d", random.IntN(100)))
					shake(random, shaky, steady)
				}
				c.do(restOfDay)
			}
			shaky.catchUp()
			alike(t, shaky, steady)
			assert.Equal(t, "trades reported", strings.Contains(strings.Join(shaky.resends("ALPHA"), ""), "|150=F|"), true)
		})
	}
}

func shake(random *rand.Rand, n, source *testNode) {
	switch random.IntN(30) {
	case 0:
		n.crash()
	case 1:
		n.crashAhead()
	case 2:
		n.RequestCheckpoint()
	case 3:
		n.away = !n.away
	case 4:
		n.jumpTo(source)
	case 5:
		snapshot := source.snapshot()
		if _, err := n.Restore(bytes.NewReader(snapshot[:random.IntN(len(snapshot))])); err == nil {
			n.c.t.Fatal("a snapshot that was cut short was taken for whole")
		}
		n.crashAhead()
	}
}

func TestNodeBackFromFarBehindServesTheSameResends(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	behind := c.nodes[1]
	c.logOn("ALPHA")
	c.via = behind
	beta := c.logOn("BETA")
	behind.away, c.via = true, c.nodes[0]
	for day := range resendDays + 1 {
		first := c.via.resends("ALPHA")[0]
		assert.Equal(t, "the Logon can still be resent", strings.Contains(first, "|35=A|"), true)
		c.do(fmt.Sprintf("open date=2026-12-%d\nphase trading\n", 10+day) + restOfDay)
	}
	assert.Equal(t, "the Logon can still be resent", strings.Contains(c.via.resends("ALPHA")[0], "|35=A|"), false)
	behind.jumpTo(c.via)
	beta.told("closed: this node fell behind")
	alike(t, behind, c.via)
}

func TestJournalsFormAChain(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21" + fundedDay + restOfDay)
	frozen := c.via.journalBytes(20261221)
	c.refused(c.try("settle"), "phase")
	c.do("confirm payment=P20261221-000001\nopen date=2026-12-22\nphase trading")
	if _, _, err := c.via.Journal(20261222); !errors.Is(err, ErrNotSettled) {
		t.Errorf("the open day's journal: %v, want ErrNotSettled", err)
	}
	c.do(restOfDay)

	assert.Equal(t, "the first day is as it was", bytes.Equal(c.via.journalBytes(20261221), frozen), true)
	assert.Equal(t, "what followed it", c.via.journalLines(20261222)[1], "09:00:00 operator root: confirm payment=P20261221-000001")
	days, err := c.via.Days()
	assert.OK(t, err)
	assert.Equal(t, "days", len(days), 2)
	var previous journal.Hash
	for _, d := range days {
		data := c.via.journalBytes(d.Date)
		r, err := journal.NewReader(bytes.NewReader(data))
		assert.OK(t, err)
		assert.Equal(t, "previous hash", r.Header.Previous, previous)
		previous = sha256.Sum256(data)
		assert.Equal(t, "hash", d.JournalHash, previous)
	}
}

func TestStateOfANewerReleaseIsRefused(t *testing.T) {
	n := newCluster(t, 1, plainMarket).via
	assert.OK(t, n.archive.Save(archive.Checkpoint{Mark: n.mark(), State: []byte{byte(edition.Newest + 1)}}))
	n.powerOff()
	want := fmt.Sprintf("the data has format version %d, and this release reads up to %d: run a newer release",
		edition.Newest+1, edition.Newest)
	assert.Equal(t, "error", fmt.Sprint(n.open()), want)
}

func TestUnreadableCommandStopsTheReplica(t *testing.T) {
	settle := Action{Key: "k", Command: &session.Settle{}}
	action, err := settle.Encode()
	assert.OK(t, err)
	for _, command := range [][]byte{{}, {0xff}, {40}, action[:len(action)-1], {digestCommand}} {
		c := newCluster(t, 1, plainMarket)
		c.commit(command)
		if !strings.HasSuffix(fmt.Sprint(c.via.err), "run a newer release") {
			t.Errorf("command %x: error %v", command, c.via.err)
		}
	}
}

// timed returns an order that was first sent at a time, and is sent again if that is before now.
func (s *connection) timed(id string, first time.Time, echo link.Echo) []byte {
	c := s.node.c
	timing := link.Timing{Sent: session.Time(c.now.UnixMicro())}
	if first.Before(c.now) {
		timing.First = session.Time(first.UnixMicro())
	}
	order := c.parse("order member=ANY instrument=USD/AMD side=buy qty=1000 price=400 id=" + id)[0]
	return s.command(link.Command{Kind: link.Trade, Request: order, Timing: timing, Echo: echo})
}

func TestARequestFromBeforeARestoreIsStale(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21" + fundedDay)
	backup := c.via.snapshot()
	c.setClock("2026-12-21 10:00:00")
	sent := c.now
	c.via.away = true

	c.via = c.addNode()
	mark, err := c.restorer().Restore(bytes.NewReader(backup))
	assert.OK(t, err)
	c.via.goTo(mark)
	c.via.crash()
	c.via.applied = len(c.log)
	c.setClock("2026-12-21 11:00:00")
	c.do("resume instrument=USD/AMD")
	alpha := c.logOn("ALPHA")
	later := c.now
	c.setClock("2026-12-21 11:00:05")
	c.commit(alpha.timed("old", sent, link.Echo{}), alpha.timed("new", later, link.Echo{}))
	alpha.told("11=old|", "103=8", "11=new|", "150=0")
}

func TestAnOrdersOwnTagsOutliveACrashAndNotTheOrder(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	c.do("open date=2026-12-21" + fundedDay)
	alpha := c.logOn("ALPHA")
	c.commit(alpha.timed("a1", c.now, link.Echo{Routing: "57=desk\x01", Reference: "ticket", Parties: "448=dealer\x01"}))
	c.via.RequestCheckpoint()
	c.via.crash()
	c.do("order member=BETA instrument=USD/AMD id=b1 side=sell qty=1000 price=400")
	alike(t, c.via, c.nodes[1])
	sent := c.via.resends("ALPHA")
	for _, part := range []string{"|57=desk|", "|526=ticket|", "|150=F|", "|453=1|448=dealer|"} {
		assert.Equal(t, part, strings.Contains(sent[len(sent)-1], part), true)
	}
	assert.Equal(t, "echoes kept", len(c.via.echoes), 0)
}
