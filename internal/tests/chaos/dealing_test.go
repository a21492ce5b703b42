//go:build unix

package chaos

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

// The leader dies when the stop-loss has closed a third of the position, and the whole cluster once it has closed all.
func TestAStopLossFiresOnceThroughAFailover(t *testing.T) {
	c := threeNodes(t)
	leader := c.leader()
	connect := func(name string) *exchangetest.Trader {
		return c.Connect(exchangetest.Session{Trader: name, Addresses: c.AddressesFrom(leader)})
	}
	buyer, seller, dealer := connect("ALPHA"), connect("BETA"), connect("GAMMA")
	c.openDay()
	c.AwaitLogons()
	place(buyer, buy("high", 1000, "399.90"))
	place(seller, sell("ask", 10000, "400"))
	c.Exec("dealing-group member=GAMMA id=standard instrument=USD/AMD markup=0.10", "account member=GAMMA id=c group=standard",
		"account-deposit member=GAMMA account=c amount=100000",
		"deal member=GAMMA account=c id=1 instrument=USD/AMD side=buy qty=3000 sl=399")
	buyer.Send("35=G|11=low|41=high|55=USD/AMD|54=1|38=1000|40=2|44=399")
	dealer.Await(1, "150=F|54=2")

	leader.Kill()
	c.awaitSession("ALPHA", buyer)
	place(buyer, buy("after", 5000, "398"))
	dealer.Await(2, "150=F|54=2")
	c.start(leader)
	c.killAll()
	c.start()
	c.agree("phase post-trading")
	c.Exec("phase closed", "settle")

	b := c.report(today)
	expectLines(t, "deals", b.lines("dealing-deals.csv", "entry cause qty price cover balance"), []string{
		"2 client 3000 400.10 cover-1 100000.00", "3 stop_loss 1000 398.90 cover-2 98800.00", "4 stop_loss 2000 397.90 cover-3 94400.00",
	})
	expectLines(t, "trades", b.lines("trades.csv", "buyer seller qty"), []string{"GAMMA BETA 3000", "ALPHA GAMMA 1000", "ALPHA GAMMA 2000"})
	c.awaitSession("GAMMA", dealer)
	drain(dealer)
	assert.Equal(t, "fills told", len(dealer.Received("150=F")), 3)
}
