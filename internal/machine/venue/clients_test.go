package venue

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const marginMarket = plainMarket + `
[[margin.asset]]
asset = "USD"
fall_percent = "10"
rise_percent = "10"
`

func (c *cluster) clientValue(member session.MemberID, portfolio session.PortfolioID) string {
	c.t.Helper()
	r := c.act(Action{Command: &session.ShowRisk{Member: member, Portfolio: portfolio}})
	c.accepted(r)
	return script.Describe(r.Events[0], &session.Market{}).Get("value")
}

func TestBrokersReferenceIsBookedOnce(t *testing.T) {
	c := newCluster(t, 1, marginMarket)
	const entry = "client-deposit member=ALPHA client=c1 asset=AMD amount=1000 reference=E1"
	c.do("open date=2026-12-21\nclient member=ALPHA id=c1\nclient member=BETA id=c1\n" + entry)
	c.via.crashAhead()
	c.refused(c.try(entry), `duplicate_reference: "E1" was booked before, as 1000`)
	assert.Equal(t, "value", c.clientValue("ALPHA", "c1"), "1000.00")

	c.do("client-deposit member=BETA client=c1 asset=AMD amount=7 reference=E1")
	assert.Equal(t, "value at another broker, which has references of its own", c.clientValue("BETA", "c1"), "7.00")

	row := func(amount session.Figure, reference string) session.PortfolioEntry {
		return session.PortfolioEntry{Portfolio: "c1", Account: margin.Balance, Asset: "AMD", Amount: amount, Reference: reference}
	}
	importing := func(rows ...session.PortfolioEntry) Result {
		return c.act(Action{Command: &session.ImportClients{Member: "ALPHA", Entries: rows}})
	}
	c.refused(importing(row("5", "E2"), row("999", "E1")), "duplicate_reference")
	for _, booked := range []string{"e1", "e1 e2"} {
		r := importing(row("1000.00", "e1"), row("5", "e2"))
		c.accepted(r)
		assert.Equal(t, "passed over", strings.Join(r.Credited, " "), booked)
		assert.Equal(t, "value", c.clientValue("ALPHA", "c1"), "1005.00")
	}
}

func TestMarginNoticeIsSentAndKept(t *testing.T) {
	c := newCluster(t, 1, marginMarket)
	c.do("open date=2026-12-21" + fundedDay + `
client member=ALPHA id=c1 manual=yes
client-deposit member=ALPHA client=c1 asset=USD amount=1000`)
	alpha := c.logOn("ALPHA")
	c.do("client-fee member=ALPHA client=c1 asset=AMD amount=399000")
	alpha.told("|35=B|", "|148=Margin notice 1: c1, PRR1 -")

	c.via.crashAhead()
	c.do(restOfDay)
	late := c.addNode()
	late.jumpTo(c.via)
	for _, n := range c.nodes {
		notices, err := n.Notices("ALPHA", 1, 10)
		assert.OK(t, err)
		if len(notices) != 1 || notices[0].Portfolio != "c1" || notices[0].Date != 20261221 || notices[0].Value != "1000.00" {
			t.Errorf("node %d keeps %+v", n.id, notices)
		}
		others, err := n.Notices("BETA", 0, 10)
		assert.OK(t, err)
		assert.Equal(t, "another broker's notices", len(others), 0)
	}
}
