package gateway_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
)

func TestLogonOrderAndResendThroughRaft(t *testing.T) {
	t.Parallel()
	x := open(t, setup{raft: true})
	a, b := x.logon(alpha, 1), x.logon(beta, 1)
	ack := a.place("a1")
	a.vanish()
	b.send("D", sell("b1"))
	b.expect("35=8|150=0|11=b1")
	b.expect("35=8|150=F|11=b1|32=1000|31=400.00")

	a = x.logon(alpha, a.next)
	a.send("2", "7=1|16=0|")
	a.expect("35=4|34=1|43=Y|123=Y|36=2")
	a.expect(message("35=8|34=2|43=Y|150=0|122=" + ack.get("52")))
	a.expect("35=8|34=3|43=Y|150=F|11=a1")
	a.expect("35=4|34=4|43=Y|123=Y|36=5")
	a.send("5", "")
	a.expect("35=5|34=5")
	a.expectEnd()
}

func TestAnotherNodeCarriesTheSessionOn(t *testing.T) {
	t.Parallel()
	x := open(t, setup{nodes: 2})
	c := x.nodes[1].logon(alpha, 1)
	c.place("a1")
	x.nodes[1].down.Store(true)
	c.expectEnd()

	c = x.logon(alpha, 4) // number 3 was an order that the lost node never read
	c.expect("35=2|7=3|16=0")
	c.next = 2
	c.send("D", c.repeated()+buy("a1"))
	c.send("D", c.repeated()+buy("a2"))
	c.send("4", c.repeated()+"123=Y|36=5|")
	c.expect("35=8|150=0|11=a2")
	c.expectNothing()
	if x.openOrders() != 2 {
		t.Errorf("%d orders are open, want 2", x.openOrders())
	}
}

func TestOrdersAheadOfAGapWaitAndKeepTheirOrder(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.next = 3
	c.send("D", buy("a3"))
	c.send("D", buy("a4"))
	c.expect("35=2|7=2|16=0")
	x.pass(10 * time.Second)
	c.expect("35=2|7=2|16=0")
	if x.openOrders() != 0 {
		t.Fatal("an order was entered ahead of its turn")
	}
	c.next = 2
	for _, id := range []string{"a2", "a3", "a4"} {
		c.send("D", c.repeated()+buy(id))
		c.expect(message("35=8|150=0|11=" + id))
	}
	c.expectNothing()
}

func TestAnUntimelyOrderOutOfTurnIsNotCalledRejected(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.next = 3
	late := c.compose("D", buy("a1"))
	x.pass(121 * time.Second)
	c.write(late)
	c.expect("35=5|58=SendingTime accuracy problem")
}

func TestAFlawedLogonIsToldWhy(t *testing.T) {
	t.Parallel()
	x, used := open(t, setup{}), link.SeqNum(0)
	for fields, why := range map[string]message{
		"98=1|108=30|":       "EncryptMethod must be 0",
		"98=0|108=3601|":     "HeartBtInt must be from 0 to 3600",
		"98=0|":              "Required tag missing: tag 108",
		"98=0|108=30|789=9|": "NextExpectedMsgSeqNum too high",
	} {
		c := x.dial(alpha)
		c.send("A", fields+"554="+secret+"|")
		used++
		c.expect(message(fmt.Sprintf("35=5|34=%d|58=%s", used, why)))
		c.expectEnd()
		x.wantNumbers(1, used+1)
	}
}

func TestDrainingAnswersWhatItTookAndLogsOut(t *testing.T) {
	t.Parallel()
	x := open(t, setup{raft: true})
	c := x.logon(alpha, 1)
	for i := range 100 {
		c.send("D", buy(fmt.Sprint(i)))
	}
	c.expect("35=8|11=0")
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	drained := make(chan error)
	go func() { drained <- x.server.Drain(ctx) }()
	answered := 1
	for c.expect("56=TW").get("11") == fmt.Sprint(answered) {
		answered++
	}
	c.send("5", "")
	c.expectEnd()
	x.must(<-drained)
	if answered != x.openOrders() || !strings.Contains(x.logged.String(), "this node is stopping") {
		t.Errorf("%d orders were answered before the Logout, and %d are open", answered, x.openOrders())
	}
}

func TestCancelOnDisconnect(t *testing.T) {
	t.Parallel()
	optedIn := link.Access{CancelOnDisconnect: true, Grace: 10 * time.Second}
	after := func(x *exchange, d time.Duration, want int) {
		x.t.Helper()
		x.pass(d)
		if x.openOrders() != want {
			x.t.Fatalf("%d orders are open, want %d", x.openOrders(), want)
		}
	}
	t.Run("is off unless asked for", func(t *testing.T) {
		x := open(t, setup{})
		c := x.logon(alpha, 1)
		c.place("a1")
		c.vanish()
		after(x, time.Minute, 1)
	})
	t.Run("waits for the grace period", func(t *testing.T) {
		x := open(t, setup{access: optedIn})
		c := x.logon(alpha, 1)
		c.place("a1")
		c.vanish()
		after(x, 9*time.Second, 1)
		after(x, time.Second, 0)
		c = x.logon(alpha, c.next)
		c.send("2", "7=3|16=3|")
		c.expect("35=8|43=Y|150=4|11=a1|58=disconnect")
	})
	t.Run("is not set off by a failover", func(t *testing.T) {
		x := open(t, setup{access: optedIn, nodes: 2})
		c := x.nodes[1].logon(alpha, 1)
		c.place("a1")
		x.nodes[1].down.Store(true)
		after(x, 9*time.Second, 1)
		x.logon(alpha, c.next)
		after(x, time.Minute, 1)
	})
	t.Run("works when the node dies", func(t *testing.T) {
		x := open(t, setup{access: optedIn, nodes: 2})
		x.nodes[1].logon(alpha, 1).place("a1")
		x.nodes[1].down.Store(true)
		after(x, 13*time.Second, 1)
		after(x, time.Second, 0)
	})
}

func TestDailyReset(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{DailyReset: true, ResetAt: 12*time.Hour + time.Minute}})
	for day := range 2 {
		c := x.logon(alpha, 1)
		c.place(fmt.Sprint(day))
		x.elapsed.Store(int64(time.Duration(day) * 24 * time.Hour))
		x.pass(59 * time.Second)
		c.expectNothing()
		x.pass(time.Second)
		c.expectParting("34=4|58=sequence numbers are reset")
		x.wantNumbers(1, 1)
	}
}

func TestAResendNeverCrossesAReset(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("old")
	x.do(venue.Action{ResetSequence: alpha})
	c.expect("35=5|58=the operator has reset")
	c = x.logon(alpha, 1)
	c.place("new")
	c.send("2", "7=2|16=999999|")
	c.expect("35=8|34=2|43=Y|11=new")
	c.expectNothing()
}
