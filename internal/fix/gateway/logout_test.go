package gateway_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
)

// away rests an order, and leaves. The next numbers are 3 and 3.
func away(t *testing.T) *exchange {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c.vanish()
	return x
}

func (x *exchange) tooLow() *client {
	c := x.dial(alpha)
	c.next = 2
	c.send("A", greeting)
	return c
}

// hit sells to alpha's best bid.
func (x *exchange) hit(qty int) {
	x.t.Helper()
	c := x.dial(beta)
	c.send("A", greeting+"141=Y|")
	c.send("D", string(message(sell(fmt.Sprint("b", x.keys.Add(1)))).set("38", fmt.Sprint(qty)).set("59", "3")))
	c.expectAll("35=A", "150=0", "150=F")
}

func TestARefusedLogonUsesANumberUp(t *testing.T) {
	x := away(t)
	x.tooLow().expect("35=5|34=3|58=MsgSeqNum too low")
	x.hit(1000)
	c := x.logon(alpha, 3)
	c.send("2", "7=4|16=0|")
	c.expectAll("34=4|150=F|43=Y", "35=4|34=5|36=6")
	c.expectNothing()
}

func TestAFillIsSentAgainIfARefusalMadeTheEngineSkipIt(t *testing.T) {
	for from, want := range map[int][]message{
		3: {"34=3|150=F|43=Y|97=", "35=4|34=4|36=6"},
		4: {"35=4|34=4|36=6", "34=6|150=F|97=Y|17=3"}, // It counted the Logout as number 3.
	} {
		t.Run(fmt.Sprint(from), func(t *testing.T) {
			x := away(t)
			x.hit(1000)
			x.tooLow().expect("35=5|34=4")
			x.tooLow().expectEnd() // It would skip a second message.
			c := x.logon(alpha, 3)
			c.send("2", fmt.Sprintf("7=%d|16=0|", from))
			c.expectAll(want...)
			c.expectNothing()
		})
	}
}

func TestALateLogonDoesNotHideThatAFillWasSkipped(t *testing.T) {
	x := away(t)
	x.hit(1000)
	x.tooLow().expect("35=5|34=4")
	late := x.dial(alpha) // It was sent before the refusal, to a node that was slow.
	late.next = 3
	late.send("A", greeting+"789=3|")
	late.expect("35=A|34=5")
	late.vanish()

	c := x.dial(alpha)
	c.next = 4
	c.send("A", greeting+"789=4|")
	c.expectAll("35=A|34=6", "35=4|34=4|36=7", "34=7|150=F|97=Y|17=3")
}

func TestARepeatedReportIsNotTheLastWordOnItsOrder(t *testing.T) {
	t.Parallel()
	for _, days := range []int{0, 1} {
		x := open(t, setup{})
		c := x.logon(alpha, 1)
		c.sendWith("D", message(buy("a1")), []string{"38=2000"})
		c.expect("150=0")
		c.vanish()
		x.hit(1000)
		x.hit(1000)
		if days > 0 {
			x.reopen(20261222)
		}
		x.tooLow().expect("35=5")
		c = x.logon(alpha, 3)
		c.send("2", "7=4|16=4|")
		c.expectAll("34=4|39=2", "97=Y|150=F|39=1|151=1000", "150=I|11=a1|39=2|151=0")
	}
}

func TestAFillThatWasOnItsWayIsSentAgainIfALogoutMadeTheEngineSkipIt(t *testing.T) {
	t.Parallel()
	for name, logout := range map[string]func(x *exchange){
		"a refusal": func(x *exchange) { x.tooLow().expect("35=5") },
		"a refusal, after a resend that went unread": func(x *exchange) {
			c := x.logon(alpha, 3)
			c.send("2", "7=3|16=0|")
			c.expect("34=3")
			c.vanish()
			x.tooLow().expect("35=5")
		},
		"the end of a session that had only begun": func(x *exchange) {
			c := x.logon(alpha, 3)
			x.do(venue.Action{SetTrader: &venue.SetTrader{Access: link.Access{Trader: alpha, PasswordHash: cheapHash(chosen)}}})
			c.expect("35=5")
			x.do(venue.Action{SetTrader: &venue.SetTrader{Access: link.Access{Trader: alpha, PasswordHash: cheapHash(secret)}}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			x := open(t, setup{})
			c := x.logon(alpha, 1)
			c.place("a1")
			x.hit(1000) // The line dies with number 3 on it.
			c.vanish()
			logout(x)
			c = x.logon(alpha, int(x.state().NextIn))
			c.send("2", "7=4|16=0|")
			c.expectAll("35=4|34=4", "150=F|97=Y|17=3")
			c.expectNothing()
		})
	}
}

func TestARefusedLogonInMidSessionEndsIt(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.next = 1
	c.send("A", greeting+"141=Y|789=7|")
	c.expect("35=5|34=2|58=NextExpectedMsgSeqNum too high")
	c.expectEnd()
	if node := x.state().Node; node != 0 {
		t.Errorf("node %d still has the session", node)
	}
}

func TestTheGapBeforeALogoutIsFilledFirst(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	lost := c.compose("D", buy("a1"))
	c.send("5", "")
	c.expect("35=2|7=2|16=0")
	c.write(c.resent(lost))
	c.expectAll("150=0|11=a1", "35=5")
	c.expectEnd()
	x.wantNumbers(4, 5)

	c = x.logon(alpha, 4)
	c.next++
	c.send("5", "")
	c.expect("35=2|7=5")
	x.pass(2 * time.Second) // It does not answer.
	c.expect("35=5")
	x.wantNumbers(5, 8)
}

func TestTheExchangesLogoutAwaitsItsAnswer(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	x.do(venue.Action{ResetSequence: alpha})
	c.expect("35=5|34=3")
	c.send("2", "7=2|16=0|") // of the numbers from before the reset
	c.expectAll("34=2|43=Y|11=a1", "35=4|34=3|36=4")
	c.send("5", "")
	c.expectEnd()
	x.wantNumbers(1, 1)

	c = x.logon(alpha, 1)
	x.do(venue.Action{ResetSequence: alpha})
	c.expect("35=5")
	c.send("2", "7=1|16=1|")
	c.expect("35=4")
	x.pass(2 * time.Second)
	c.expectEnd()
}

func TestALongBodyLengthShowsAtTheNextMessage(t *testing.T) {
	t.Parallel()
	for _, excess := range []int{3, 7, 30, 200, 60000} {
		x := open(t, setup{})
		c := x.logon(alpha, 1)
		good := c.compose("D", buy("a1"))
		length := len(good) - strings.Index(string(good), "35=") - len("10=000|")
		c.write(good.set("9", fmt.Sprint(length+excess)))
		next := c.compose("D", buy("a2"))
		c.write(next)
		x.eventually("the gap is asked for", func() bool { x.pass(time.Millisecond); return x.state().NextOut == 3 })
		c.expect("35=2|7=2")
		c.write(c.resent(good) + c.resent(next))
		c.expectAll("150=0|11=a1", "150=0|11=a2")
	}
}
