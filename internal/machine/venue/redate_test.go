package venue

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestAMistypedYearIsPutRight(t *testing.T) {
	c := newCluster(t, 2, scheduledMarket+"[margin]\ncurrency = \"AMD\"\n")
	c.pulseAt("2026-12-22 09:00:00")
	c.do(`open date=2062-12-22
deposit member=ALPHA currency=AMD amount=1000 reference=R1
client member=GAMMA id=c1
client-fee member=GAMMA client=c1 asset=AMD amount=5`)
	c.pulseAt("2026-12-22 11:30:00")
	assert.Equal(t, "day", c.via.day(), "2062-12-22 pre-trading")

	c.do("redate date=2026-12-22 reason=slip")
	c.via.crashAhead()
	c.commit()
	for _, c.via = range c.nodes {
		assert.Equal(t, "day", c.via.day(), "2026-12-22 trading")
		c.refused(c.try("deposit member=ALPHA currency=AMD amount=1 reference=R1"), `duplicate_reference: "R1" was credited on 2026-12-22,`)
		notices, err := c.via.LatestNotices("GAMMA", 1)
		assert.OK(t, err)
		assert.Equal(t, "the notice's date", notices[0].Date, 2026_12_22)
	}
	c.pulseAt("2026-12-23 10:00:00")
	assert.Equal(t, "day", c.via.day(), "2026-12-23 pre-trading")
}

func TestTheScheduleDoesNotUndoAReopening(t *testing.T) {
	c := newCluster(t, 1, scheduledMarket)
	c.pulseAt("2026-12-21 15:01:00")
	c.do("extend by=30m\nreopen reason=early")
	c.pulseAt("2026-12-21 15:29:59")
	assert.Equal(t, "extended", c.via.day(), "2026-12-21 trading")
	c.pulseAt("2026-12-21 15:30:00")
	assert.Equal(t, "at its end", c.via.day(), "2026-12-21 post-trading")

	c.do("reopen reason=again")
	c.pulseAt("2026-12-21 18:00:00")
	assert.Equal(t, "by hand", c.via.day(), "2026-12-21 trading")
	c.do(restOfDay)
	c.pulseAt("2026-12-22 10:00:00")
	assert.Equal(t, "the next day", c.via.day(), "2026-12-22 pre-trading")
}
