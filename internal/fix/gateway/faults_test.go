package gateway_test

import (
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
)

// Each test here is of a fault that has been reported against other FIX engines.

func TestBothSidesAskForAResendAtOnce(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c.vanish()
	c = x.logon(alpha, 4)
	c.send("2", "7=2|16=2|")
	c.expect("35=2|7=3|16=0")
	c.expect("35=8|34=2|43=Y|11=a1") // before the exchange's own request is answered
	c.next = 3
	c.send("D", c.repeated()+buy("a2"))
	c.expect("35=8|150=0|11=a2")
	c.next = 6
	c.expectNothing()
}

func TestABoundedResendEndsWhereItWasAskedTo(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	c.place("a2")
	for range 3 {
		c.expectNothing()
	}
	c.place("a6")
	c.send("2", "7=2|16=4|")
	c.expect("35=8|34=2|43=Y")
	c.expect("35=4|34=3|123=Y|36=5")
	c.send("2", "7=5|16=6|")
	c.expect("35=4|34=5|123=Y|36=6")
	c.expect("35=8|34=6|43=Y")
	c.send("D", buy("a7"))
	c.expect("35=8|34=7|43=")
}

func TestTheMessageAfterAResetLogonIsNumberTwo(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c = x.dial(alpha)
	for _, id := range []string{"on a new connection", "in mid-session"} {
		c.next = 1
		c.send("A", greeting+"141=Y|")
		c.send("D", buy(id))
		c.expect("35=A|34=1|141=Y")
		c.expect(message("35=8|34=2|150=0|11=" + id))
		x.wantNumbers(3, 3)
	}
}

func TestAFailedLogonTouchesNothing(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	var failed []*client
	for fields, number := range map[string]int{"98=0|108=0|141=Y|554=wrong|": 1, "98=0|108=0|": 3, greeting: 2} {
		other := x.dial(alpha)
		other.next = number
		other.send("A", fields)
		if number == 1 {
			other.expect("35=5|34=1|58=unknown trader or wrong password")
		}
		failed = append(failed, other)
	}
	for _, other := range failed {
		other.expectEnd()
	}
	x.wantNumbers(3, 3)
	c.place("a2")
	c.vanish()

	c = x.dial(alpha)
	c.send("A", greeting)
	c.expect("35=5|34=4|58=MsgSeqNum too low, expecting 4 but received 1")
	x.wantNumbers(4, 5) // The Logout has its number for good.
}

func TestAResentMessageKeepsItsFieldsInOrder(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	x.do(venue.Action{Command: &session.AllowAddressed{On: true}})
	a, b := x.logon(alpha, 1), x.logon(beta, 1)
	b.send("D", sell("b1")+"453=1|448=ALPHA|447=D|452=17|")
	first := a.expect("35=B|34=2|146=1|33=1")
	a.send("2", "7=2|16=2|")
	again := a.expect("35=B|43=Y")
	kept := func(m message) []string {
		return slices.DeleteFunc(m.fields(), func(field string) bool {
			tag, _, _ := strings.Cut(field, "=")
			return slices.Contains([]string{"9", "10", "43", "52", "122"}, tag)
		})
	}
	if !slices.Equal(kept(first), kept(again)) {
		t.Errorf("sent   %s\nresent %s", first, again)
	}
}

func TestASplitInsideADataFieldChangesNothing(t *testing.T) {
	t.Parallel()
	p := newProtocol(t, gateway.Limits{})
	const data = "x|10=000|8=FIX.4.4|9=5|35=5|10=000|"
	for at := 1; ; at++ {
		id := fmt.Sprint(1000 + at)
		input := p.compose("D", fmt.Sprintf("%s354=%d|355=%s|", buy(id), len(data), data)).wire()
		if at >= len(input) {
			break
		}
		if early := p.feed(input[:at]); len(early) != 0 {
			t.Fatalf("%d bytes were taken for a message", at)
		}
		p.wantOrder(p.feed(input[at:]), id)
	}
}

func TestADeadConnectionDoesNotBlockALogon(t *testing.T) {
	t.Parallel()
	x := open(t, setup{nodes: 2, limits: gateway.Limits{Sessions: 1}})
	dead := x.logon(alpha, 1)
	next := x.logon(alpha, 2)
	dead.expectEnd()
	last := x.nodes[1].logon(alpha, 3)
	_, _ = next.Write(next.compose("D", buy("fenced")).wire()) // it may be closed already
	next.expectEnd()
	last.place("a1")
	if x.openOrders() != 1 {
		t.Errorf("%d orders are open, want 1", x.openOrders())
	}
}

func TestANodeThatCannotServeRefusesTCP(t *testing.T) {
	x := open(t, setup{}) // alone, so that no other test takes the port meanwhile
	c := x.logon(alpha, 1)
	x.down.Store(true)
	c.expectEnd()
	if _, err := net.Dial("tcp", x.server.Addr()); !errors.Is(err, syscall.ECONNREFUSED) {
		t.Fatalf("connecting gives %v, want a refusal", err)
	}
	x.down.Store(false)
	x.eventually("the node listens again", x.server.Listening)
	x.logon(alpha, c.next).place("a1")
}

func TestNextExpectedGetsWhatWasMissed(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	a, b := x.logon(alpha, 1), x.logon(beta, 1)
	a.place("a1")
	a.vanish()
	b.send("D", sell("b1"))
	b.expect("150=0")

	a = x.dial(alpha)
	a.next = 3
	a.send("A", greeting+"789=3|")
	a.expect("35=A|34=4|789=4")
	a.expect("35=8|34=3|43=Y|150=F|11=a1")
	a.expect("35=4|34=4|123=Y|36=5")
	a.vanish()

	a = x.dial(alpha)
	a.next = 4
	a.send("A", greeting+"789=5|")
	a.expect("35=A|34=5|789=5")
	a.expectNothing()
}

func TestAClientThatStopsReadingIsDropped(t *testing.T) {
	t.Parallel()
	x := open(t, setup{limits: gateway.Limits{Backlog: 256 << 10}})
	deaf, good := x.logon(alpha, 1), x.logon(beta, 1)
	// Each round draws 170 KB, and the kernel's buffers hold a few megabytes.
	for round := 0; x.gateway.Stats().SlowConsumers == 0; round++ {
		if round == 300 {
			t.Fatal("50 MB of output has piled up")
		}
		var requests []byte
		for range 500 {
			requests = append(requests, deaf.compose("1", "112="+strings.Repeat("x", 256)+"|").wire()...)
		}
		_, _ = deaf.Write(requests) // it fails once the client has been dropped
		good.place(fmt.Sprint(round))
		x.eventually("the requests are read", func() bool { return x.state().Node == 0 || int(x.state().NextIn) == deaf.next })
		x.pass(time.Second / 10)
	}
	x.eventually("its place is free", func() bool { return x.gateway.Stats().Sessions == 1 && x.state().Node == 0 })
	good.place("last")
}

func TestRealEnginesSpellingsAreTaken(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	body := "35=D|34=000002|49=TW|56=ISLD|52=" + c.stamp() + ".123456|11=a1|55=USD/AMD|54=1|60=" + c.stamp() +
		".123456789|38=1000.0|40=2|44=387.5000|99=0|"
	c.write(message(fmt.Sprintf("8=FIX.4.4|9=%06d|%s", len(body), body)).summed())
	c.expect("35=8|150=0|38=1000|44=387.50")
}
