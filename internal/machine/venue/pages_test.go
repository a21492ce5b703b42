package venue

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// fillPages enters and cancels orders with long ids, until the day has some more full pages.
func (s *connection) fillPages(more int) {
	x := s.node.exchange
	for want := len(x.FullPages()) + more; len(x.FullPages()) < want; {
		var commands [][]byte
		for range 100 {
			id := session.OrderID(fmt.Sprintf("%060d", s.next))
			commands = append(commands,
				s.request(&session.Order{ID: id, Instrument: "USD/AMD", Qty: 1000, Price: 400_0000}), s.request(&session.Cancel{ID: id}))
		}
		s.node.c.commit(commands...)
	}
}

func TestACrashBetweenCheckpointsLosesNoPageAndNoReport(t *testing.T) {
	for _, e := range []edition.Edition{edition.First, edition.Second} {
		c := newClusterAt(t, 2, plainMarket, e)
		c.do("open date=2026-12-21" + fundedDay)
		alpha, other := c.logOn("ALPHA"), c.nodes[1]
		for _, crash := range []func(){other.crashAhead, other.crash, func() { other.jumpTo(c.via) }, other.crashAhead} {
			alpha.fillPages(1)
			assert.OK(t, other.Checkpoint(other.mark()))
			alpha.fillPages(2)
			crash()
			if other.Digest() != c.via.Digest() {
				t.Fatalf("at edition %d, the replica differs after a crash", e)
			}
		}
		sent := strings.Join(slices.DeleteFunc(c.via.heard[alpha.conn], func(s string) bool { return !strings.HasPrefix(s, "8=FIX") }), "")
		if resent := strings.Join(other.resends("ALPHA"), ""); resent != sent || strings.Count(sent, "|35=8|") < 10_000 {
			t.Errorf("at edition %d, %d bytes were sent, and the %d that another node would resend differ", e, len(sent), len(resent))
		}

		// The release of edition 1 must be able to read what that edition has archived.
		runs, err := other.archive.Sent(streamOf(other.byID["ALPHA"].engine().span(0, 0)), 100)
		assert.OK(t, err)
		if whole := strings.Contains(string(runs[0].Messages), "\x0135=8\x01"); whole != (e == edition.First) {
			t.Errorf("at edition %d, reports are archived whole: %t", e, whole)
		}
	}
}
