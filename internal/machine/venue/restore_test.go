package venue

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func (c *cluster) restorer() Restorer {
	return Restorer{Venue: c.via.Venue, At: session.Time(c.now.UnixMicro()), Checked: func() (string, *Login) { return "a fire", nil }}
}

// restore carries on with a new node that starts from a backup, and leaves the others behind.
func (c *cluster) restore(backup []byte) {
	c.t.Helper()
	for _, n := range c.nodes {
		n.away = true
	}
	c.via = c.addNode()
	mark, err := c.restorer().Restore(bytes.NewReader(backup))
	assert.OK(c.t, err)
	c.via.goTo(mark)
	c.via.applied = len(c.log)
}

func TestARestoreStartsHeldAndHalted(t *testing.T) {
	for _, e := range []edition.Edition{edition.First, edition.Second} {
		c := newClusterAt(t, 1, scheduledMarket, e)
		c.pulseAt("2026-12-21 12:00:00")
		c.do("deposit member=ALPHA currency=AMD amount=1000000")
		backup := c.via.snapshot()
		c.setClock("2026-12-21 18:00:00")
		c.restore(backup)
		alpha := c.logOn("ALPHA")
		alpha.order("id=a side=buy qty=1000 price=400")
		alpha.told("58=halted")
		assert.Equal(t, "day", c.via.day(), "2026-12-21 trading")
		c.do("resume-schedule")
		assert.Equal(t, "on the record", strings.Contains(strings.Join(c.via.journalLines(20261221), "\n"), "a fire"), true)
	}
}

func TestNoNumberIsUsedAgainHoweverOftenABackupIsRestored(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21" + fundedDay + `order member=BETA instrument=USD/AMD id=b side=sell qty=5000 price=400
order member=ALPHA instrument=USD/AMD id=first side=buy qty=1000 price=400`)
	backup, used := c.via.snapshot(), map[string]bool{}
	for range 3 {
		known := len(c.via.resends("ALPHA"))
		c.do("resume instrument=USD/AMD\norder member=ALPHA instrument=USD/AMD id=next side=buy qty=1000 price=400")
		sent := c.via.resends("ALPHA")
		var numbers []string
		for field := range strings.SplitSeq(sent[max(known, len(sent)-1)], "|") {
			if tag, _, _ := strings.Cut(field, "="); tag == "17" || tag == "37" || tag == "527" {
				numbers = append(numbers, field)
			}
		}
		numbers = append(numbers, fmt.Sprint(c.try("withdraw member=BETA currency=USD amount=1").Events[0].(*session.Payment).Reference))
		assert.Equal(t, "numbers", len(numbers), 4)
		for _, n := range numbers {
			assert.Equal(t, n+" is used again", used[n], false)
			used[n] = true
		}
		c.via.RequestCheckpoint()
		c.via.crash()
		c.do("bust trade=1 reason=old\nbust reason=new trade=" + strings.TrimPrefix(numbers[2], "527="))
		c.now = c.now.Add(time.Second)
		c.restore(backup)
	}
}
