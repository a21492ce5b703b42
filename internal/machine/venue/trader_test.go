package venue

import (
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func (c *cluster) setTrader(member session.MemberID, a link.Access) Result {
	return c.act(Action{SetTrader: &SetTrader{Member: member, Access: a}})
}

// wait lets time pass with one node pulsing.
func (c *cluster) wait(d time.Duration) {
	for ; d > 0; d -= time.Second {
		c.now, c.uptime = c.now.Add(time.Second), c.uptime+time.Second
		c.commit()
	}
}

func TestAdmittedMemberTradesAtOnce(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21" + fundedDay + "admit member=DELTA traders=D1\ndeposit member=DELTA currency=USD amount=1000")
	access, known := c.via.Trader("D1")
	assert.Equal(t, "known, with no password yet", known && access.PasswordHash == "", true)
	c.accepted(c.setTrader("", link.Access{Trader: "D1", PasswordHash: "h"}))
	c.via.RequestCheckpoint()
	c.via.crash()

	delta := c.logOn("D1")
	delta.order("id=d1 side=sell qty=1000 price=400")
	c.logOn("ALPHA").order("id=a1 side=buy qty=1000 price=400")
	delta.told("logged on", "|150=0|", "|150=F|")
	assert.Equal(t, "proceeds", c.via.free("DELTA", "AMD"), "400000.00")
}

func TestRemovedTraderIsBarredForGood(t *testing.T) {
	for _, line := range []string{"remove-trader trader=B2", "retire member=BETA"} {
		t.Run(line, func(t *testing.T) {
			c := newCluster(t, 1, plainMarket)
			c.do("open date=2026-12-21" + fundedDay)
			c.accepted(c.setTrader("BETA", link.Access{Trader: "B2", PasswordHash: "h"}))
			b2 := c.logOn("B2")
			b2.order("id=b1 side=sell qty=1000 price=400")
			c.do(line)
			b2.told("|150=0|", "|150=4|", "|35=5|", "closed: the trader no longer has access")
			b2.order("id=b2 side=sell qty=1000 price=400") // which was already on its way
			assert.Equal(t, "open orders", c.via.openOrders("BETA"), 0)

			c.via.RequestCheckpoint()
			c.via.crash()
			_, known := c.via.Trader("B2")
			assert.Equal(t, "known to the gateway", known, false)
			assert.Equal(t, "listed", c.via.traderState("B2").Trader, "")
			c.logOn("B2").told("refused: the trader no longer has access")
			c.refused(c.setTrader("", link.Access{Trader: "B2", PasswordHash: "h"}), "unknown_member")
			c.refused(c.act(Action{ResetSequence: "B2"}), "unknown_member")
			c.refused(c.setTrader("ALPHA", link.Access{Trader: "B2", PasswordHash: "h"}), "duplicate_id")
		})
	}
}

func TestChangesOfAccessDoNotUndoEachOther(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	want := link.Access{
		Trader: "ALPHA", PasswordHash: "secret of ALPHA", DropCopy: true, CancelOnDisconnect: true,
		Grace: time.Minute, RateLimit: 10, DailyReset: true, ResetAt: time.Hour,
	}
	for setting, a := range map[Settings]link.Access{
		DropCopy: {DropCopy: true}, CancelOnDisconnect: {CancelOnDisconnect: true}, Grace: {Grace: time.Minute},
		RateLimit: {RateLimit: 10}, DailyReset: {DailyReset: true, ResetAt: time.Hour}, 0: {},
	} {
		a.Trader = "ALPHA"
		c.accepted(c.act(Action{SetTrader: &SetTrader{Access: a, Keep: ^setting}}))
	}
	access, _ := c.via.Trader("ALPHA")
	assert.Equal(t, "access", access, want)
}

func TestOnlyANewPasswordEndsTheSession(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	alpha := c.logOn("ALPHA")
	c.accepted(c.setTrader("", link.Access{Trader: "ALPHA", RateLimit: 10}))
	access, _ := c.via.Trader("ALPHA")
	assert.Equal(t, "access", access, link.Access{Trader: "ALPHA", PasswordHash: "secret of ALPHA", RateLimit: 10})
	assert.Equal(t, "state", c.via.traderState("ALPHA"), TraderState{link.Access{Trader: "ALPHA", RateLimit: 10}, "ALPHA", 1, 2, 2})

	c.accepted(c.setTrader("", link.Access{Trader: "ALPHA", PasswordHash: "new"}))
	alpha.told("|35=5|", "closed: the password has been changed")
}

func TestSequenceNumbersAreReset(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	numbers := func() [2]link.SeqNum {
		s := c.via.traderState("ALPHA")
		return [2]link.SeqNum{s.NextIn, s.NextOut}
	}
	alpha := c.logOn("ALPHA")
	c.accepted(c.act(Action{ResetSequence: "ALPHA"}))
	alpha.told("|35=5|", "closed: the operator has reset")
	assert.Equal(t, "numbers", numbers(), [2]link.SeqNum{1, 1})

	c.accepted(c.setTrader("", link.Access{Trader: "ALPHA", DailyReset: true, ResetAt: 18 * time.Hour}))
	for _, date := range []string{"2026-12-21", "2026-12-22"} {
		alpha = c.logOn("ALPHA")
		assert.Equal(t, "messages that can be resent", len(c.via.resends("ALPHA")), 1)
		c.pulseAt(date + " 17:59:59")
		assert.Equal(t, "numbers before the daily reset", numbers(), [2]link.SeqNum{2, 2})
		c.pulseAt(date + " 18:00:00")
		alpha.told("closed: sequence numbers are reset")
		assert.Equal(t, "numbers after it", numbers(), [2]link.SeqNum{1, 1})
	}
}

func TestOrdersOutliveTheirNodeForTheGrace(t *testing.T) {
	for _, returns := range []bool{false, true} {
		c := newCluster(t, 2, plainMarket)
		c.do("open date=2026-12-21" + fundedDay)
		c.accepted(c.setTrader("", link.Access{Trader: "BETA", CancelOnDisconnect: true, Grace: 10 * time.Second}))
		c.logOn("BETA").order("id=b1 side=sell qty=1000 price=400")

		c.nodes[0].away, c.via = true, c.nodes[1]
		c.wait(silenceLimit)
		assert.Equal(t, "node within the limit of silence", c.via.traderState("BETA").Node, 1)
		c.wait(time.Second)
		assert.Equal(t, "node after it", c.via.traderState("BETA").Node, 0)
		c.wait(9 * time.Second)
		want := 1
		assert.Equal(t, "orders within the grace", c.via.openOrders("BETA"), want)
		if returns {
			c.logOn("BETA")
		} else {
			want = 0
		}
		c.wait(time.Second)
		assert.Equal(t, "orders after it", c.via.openOrders("BETA"), want)
	}
}
