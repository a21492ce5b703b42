package venue

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// addDealers gives ALPHA's and BETA's traders a login each, of the trader's name.
func (c *cluster) addDealers() {
	for _, id := range []session.TraderID{"ALPHA", "BETA"} {
		c.accepted(c.setLogin(Login{Name: string(id), Role: TraderRole, Trader: id, PasswordHash: "h"}))
	}
}

// dealOf returns a line as the action of its member's dealer, just as it has reached a node.
func (c *cluster) dealOf(line string, d Deal) Action {
	command := c.parse(line)[0]
	member, trader, err := Signatories(command)
	assert.OK(c.t, err)
	if trader != nil {
		*trader = session.TraderID(*member)
	}
	c.via.Take(&d)
	return Action{By: string(*member), Command: command, Deal: &d}
}

const aBid = "order member=ALPHA instrument=USD/AMD side=buy qty=1000 price=399 id="

func TestADayOverHTTPHasTheJournalAndReportsOfOneOverFIX(t *testing.T) {
	lines := strings.Split(`order member=BETA id=b1 instrument=USD/AMD side=sell qty=9000 price=400 visible=2000
order member=ALPHA id=a1 instrument=USD/AMD side=buy qty=1000 price=401 stop=400
order member=ALPHA id=a2 instrument=USD/AMD side=buy qty=3000 price=400 tif=ioc
order member=ALPHA id=a3 instrument=USD/AMD side=buy qty=9000 price=400 tif=fok
order member=ALPHA id=a4 instrument=USD/AMD side=buy qty=2000 price=399 to=BETA
order member=BETA id=b2 instrument=USD/AMD side=sell qty=2000 price=399 to=ALPHA
amend member=BETA id=b1 qty=1000
order member=ALPHA id=a5 instrument=USD/AMD side=buy qty=1000 price=398
order member=ALPHA id=a6 instrument=USD/AMD side=buy qty=1000 price=398
amend member=ALPHA id=a5 price=398.5
cancel member=ALPHA id=a5
order member=ALPHA id=a5 instrument=USD/AMD side=buy qty=1000 price=398
order member=ALPHA id=a7 instrument=USD/AMD side=buy qty=1500 price=398
cancel-all member=ALPHA
withdraw member=BETA currency=USD amount=12.50`, "\n")
	day := func(overFIX bool) (journal []byte, reports []string) {
		c := newCluster(t, 1, plainMarket)
		c.addDealers()
		c.do("open date=2026-12-21" + fundedDay + "addressed on")
		sessions := map[string]*connection{"ALPHA": c.logOn("ALPHA"), "BETA": c.logOn("BETA")}
		for _, line := range lines {
			if a := c.dealOf(line, Deal{ID: "w"}); overFIX {
				c.commit(sessions[a.By].command(link.Command{Kind: link.Trade, Request: a.Command, Terms: link.Terms{ID: "w", Scope: '7'}}))
			} else {
				c.act(a)
			}
		}
		for _, trader := range []session.TraderID{"ALPHA", "BETA"} {
			for _, m := range c.via.resends(trader) {
				if _, body, is := strings.Cut(m, "|35=8|"); is && !strings.Contains(m, "|150=8|") {
					_, body, _ = strings.Cut(body, "|37=") // Refusals take numbers too, and those reach only FIX.
					before, after, _ := strings.Cut(body[:strings.LastIndex(body, "|10=")], "|17=")
					_, after, _ = strings.Cut(after, "|")
					reports = append(reports, before+"|"+after)
				}
			}
		}
		c.do(restOfDay)
		return c.via.journalBytes(20261221), reports
	}
	fixJournal, fixReports := day(true)
	journal, reports := day(false)
	assert.Equal(t, "the journals are equal", bytes.Equal(journal, fixJournal), true)
	assert.Equal(t, "reports", strings.Join(reports, "\n"), strings.Join(fixReports, "\n"))
	assert.Equal(t, "fills", strings.Count(strings.Join(reports, ""), "|150=F|"), 8)
}

func TestADealIsKnownAgainAfterACrashAndOnAnotherNode(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	c.addDealers()
	c.do("open date=2026-12-21" + fundedDay)
	a := c.dealOf("withdraw member=BETA currency=USD amount=1", Deal{ID: "w"})
	a.Key = "k"
	c.accepted(c.act(a))
	c.via.crashAhead()
	c.via = c.nodes[1]
	a.Deal.Age = time.Second
	assert.Equal(t, "repeated", c.act(a).Repeated, true)
	c.via.RequestCheckpoint()
	c.via.crash()
	a.Key = "another"
	c.refused(c.act(a), "duplicate_id")
	beta := c.logOn("BETA")
	c.commit(beta.command(link.Command{Kind: link.Trade, Request: a.Command, Terms: link.Terms{ID: "w", PossResend: true}}))
	beta.told("35=AZ", "58=duplicate_id")
	for _, n := range c.nodes {
		assert.Equal(t, "free", n.free("BETA", "USD"), "99999.00")
	}
	assert.Equal(t, "digest", c.nodes[0].Digest(), c.nodes[1].Digest())
}

func TestADealThatIsHeldUpDoesNotActLater(t *testing.T) {
	t.Run("by an opening", func(t *testing.T) {
		c := newCluster(t, 1, plainMarket)
		c.addDealers()
		c.do("open date=2026-12-21" + fundedDay)
		held := c.dealOf(aBid+"a", Deal{})
		c.do(restOfDay + "\nopen date=2026-12-22" + fundedDay)
		c.refused(c.act(held), "stale")
		c.accepted(c.act(c.dealOf(aBid+"a", Deal{})))
	})
	t.Run("by a node that was cut off, once it is recalled", func(t *testing.T) {
		c := newCluster(t, 1, plainMarket)
		c.addDealers()
		c.do("open date=2026-12-21" + fundedDay)
		send := func(key string, recall bool) Result {
			a := c.dealOf("withdraw member=BETA currency=USD amount=1", Deal{ID: "w", Recall: recall})
			a.Key = key
			return c.act(a)
		}
		c.refused(send("held", true), "stale: its sender has recalled this")
		c.refused(send("held", false), "stale: its sender has recalled this")
		c.accepted(send("anew", false))
		c.accepted(send("anew", true))
		assert.Equal(t, "free", c.via.free("BETA", "USD"), "99999.00")
	})
	t.Run("by a restore", func(t *testing.T) {
		c := newCluster(t, 1, plainMarket)
		c.addDealers()
		c.do("open date=2026-12-21" + fundedDay)
		backup := c.via.snapshot()
		c.now = c.now.Add(time.Minute)
		const withdrawal = "withdraw member=BETA currency=USD amount=1"
		c.accepted(c.act(c.dealOf(withdrawal, Deal{ID: "w"})))
		c.now = c.now.Add(time.Minute)
		c.restore(backup)
		c.refused(c.act(c.dealOf(withdrawal, Deal{ID: "w", Age: time.Minute})), "stale")
		c.now = c.now.Add(time.Minute)
		c.accepted(c.act(c.dealOf(withdrawal, Deal{ID: "new", Age: time.Second})))
	})
	t.Run("by an outage", func(t *testing.T) {
		c := timedCluster(t, 2)
		c.addDealers()
		c.accepted(c.act(c.dealOf(aBid+"rests", Deal{})))
		order, cancel := c.dealOf(aBid+"a", Deal{}), c.dealOf("cancel member=ALPHA id=rests", Deal{})
		c.stand(25 * time.Second)
		c.refused(c.act(order), "stale: this was sent before an outage")
		c.accepted(c.act(cancel))
		c.run(time.Second)
		c.refused(c.act(c.dealOf(aBid+"a", Deal{Age: 20 * time.Second})), "stale: this was sent before an outage")
		c.accepted(c.act(c.dealOf(aBid+"a", Deal{})))
	})
}

func TestADealsLoginIsCheckedInTheLog(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.addDealers()
	c.do("open date=2026-12-21" + fundedDay)
	a := c.dealOf(aBid+"a", Deal{})
	c.refused(c.act(Action{By: "ALPHA", Command: a.Command}), "forbidden")
	c.refused(c.act(Action{By: "root", Command: a.Command, Deal: a.Deal}), "forbidden")
	c.refused(c.act(Action{By: "ALPHA", Command: &session.Settle{}, Deal: a.Deal}), "forbidden")
	c.accepted(c.setLogin(Login{Name: "ALPHA", Role: TraderRole, Trader: "BETA"}))
	c.refused(c.act(a), "forbidden: ALPHA trades as BETA")
	assert.Equal(t, "orders", c.via.openOrders("ALPHA")+c.via.openOrders("BETA"), 0)
}

func TestAMembersLoginCancelsFromEdition2On(t *testing.T) {
	c := withLogins(t, edition.First)
	for _, line := range []string{"cancel member=ALPHA id=a", "cancel-all member=ALPHA"} {
		refusal := c.via.objection(&Action{By: "desk", Command: c.parse(line)[0]})
		assert.Fails(t, refusal, "edition: a cancel by a member's login needs edition 2")
	}
	c.accepted(c.try("cancel-all member=ALPHA"))
}

// BenchmarkAnOrder gives what the log's goroutine spends on an order that is a batch of its own.
func BenchmarkAnOrder(b *testing.B) {
	for _, way := range []string{"FIX", "HTTP"} {
		b.Run(way, func(b *testing.B) {
			c := newCluster(b, 1, plainMarket)
			c.addDealers()
			c.do("open date=2026-12-21" + fundedDay)
			alpha, commands := c.logOn("ALPHA"), make([][]byte, b.N)
			for i := range commands {
				a := c.dealOf(fmt.Sprint(aBid, i, " tif=ioc"), Deal{})
				if a.Key = fmt.Sprint(i*7919%b.N, " ", i); way == "FIX" {
					commands[i] = alpha.request(a.Command)
				} else {
					commands[i] = c.encode(a)
				}
			}
			c.via.Connect(nil)
			b.ResetTimer()
			for _, command := range commands {
				c.commit(command)
			}
		})
	}
}
