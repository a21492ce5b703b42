package gateway_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

const now = "60=20261221-08:00:00|"

func withdrawal(id string) string { return "902=" + id + "|895=4|903=3|" + now + "15=AMD|53=100|" }

func (x *exchange) settle() {
	for _, command := range []session.Command{
		&session.Advance{To: session.PostTrading}, &session.Advance{To: session.Closed}, &session.Settle{},
	} {
		x.do(venue.Action{Command: command})
	}
}

// reopen settles, and funds and opens another day.
func (x *exchange) reopen(date session.Date) {
	x.settle()
	x.openDay(date)
}

// resent returns a message as an engine repeats it.
func (c *client) resent(m message) message {
	first := m.get("52")
	_, body, _ := strings.Cut(string(m[:len(m)-len("10=000|")]), "|52="+first+"|")
	c.next, _ = strconv.Atoi(m.get("34"))
	return c.compose(m.get("35"), "43=Y|122="+first+"|"+body)
}

// An engine with a weekly session is reset on Tuesday, and is asked for all of Monday again.
func TestAResetReplaysNothing(t *testing.T) {
	t.Parallel()
	resets := map[string]func(x *exchange){
		"by the operator": func(x *exchange) { x.do(venue.Action{ResetSequence: alpha}) },
		"by another program": func(x *exchange) {
			other := x.dial(alpha)
			other.send("A", greeting+"141=Y|")
			other.expect("35=A")
			other.vanish()
		},
	}
	for name, reset := range resets {
		for _, skew := range []time.Duration{-100 * time.Second, 0, 100 * time.Second} {
			t.Run(fmt.Sprint(name, ", with a clock off by ", skew), func(t *testing.T) {
				x := open(t, setup{})
				c := x.dial(alpha)
				c.skew = skew
				c.send("A", greeting)
				c.send("0", "")
				monday := []message{c.compose("D", buy("a1")), c.compose("AY", withdrawal("w1"))}
				c.write(monday[0] + monday[1])
				c.expectAll("35=A", "150=0", "905=1")
				c.vanish()
				x.pass(2 * time.Second)
				monday = append(monday, c.compose("D", buy("queued")))
				x.pass(2 * time.Second)
				x.reopen(20261222)
				reset(x)
				x.pass(2 * time.Second)

				from := x.state().NextIn
				c = x.dial(alpha)
				c.skew, c.next = skew, 6
				c.send("A", greeting)
				c.expectAll("35=A", message(fmt.Sprint("35=2|7=", from)))
				c.next = int(from)
				c.send("4", c.repeated()+"123=Y|36=3|")
				for _, m := range monday {
					c.write(c.resent(m))
				}
				c.expectAll("150=8|11=a1|103=8|58=stale:", "35=AZ|905=3|58=stale:", "150=8|11=queued|103=8")
				c.next = 7
				c.place("a1")
			})
		}
	}
}

func TestWhatIsQueuedBeforeTheOpeningIsStale(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.vanish()
	queued := []message{
		c.compose("D", buy("old")), c.compose("q", "11=m1|530=7|"+now), c.compose("F", cancel("c1", "new")),
		c.compose("BB", "909=b|"),
	}
	x.pass(time.Second)
	x.reopen(20261222)
	queued = append(queued, c.compose("D", buy("new")))
	c = x.logon(alpha, c.next)
	c.expect("35=2|7=2")
	for _, m := range queued {
		c.write(c.resent(m))
	}
	c.expectAll("150=8|11=old|103=8", "35=r|531=0|58=stale:", "35=9|58=stale:", "35=BA", "35=BA", "35=BA|912=Y", "150=0|11=new")

	c.next++
	c.send("D", "97=Y|"+buy("yesterday")) // Its TransactTime is all that dates it.
	c.expect("150=8|103=8")
}

func TestAWithdrawalOfASettledDayIsKnownByItsID(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.send("AY", withdrawal("w1"))
	c.expect("905=1")
	c.vanish()
	x.reopen(20261222)
	x.reopen(20261223)
	x.pass(5 * time.Second)
	c = x.logon(alpha, c.next)
	for _, id := range []string{"w1", "w2"} {
		c.send("AY", "97=Y|"+string(message(withdrawal(id)).set("60", c.stamp())))
	}
	c.send("AY", withdrawal("w1")) // An id may be used again for a new one.
	c.expectAll("902=w1|905=3|58=stale:", "902=w2|905=1", "902=w1|905=1")
}

func TestNoResentWithdrawalIsPaidWhileDaysOfEdition1AreInReach(t *testing.T) {
	t.Parallel()
	x := open(t, setup{edition: session.Edition1})
	x.settle()
	x.do(venue.Action{Command: &session.Upgrade{To: session.Edition2}})
	for day := range session.Date(6) {
		x.openDay(20261222 + day)
		x.pass(5 * time.Second)
		c := x.logon(alpha, int(x.state().NextIn))
		c.send("AY", "97=Y|"+string(message(withdrawal("w1")).set("60", c.stamp())))
		c.send("AY", withdrawal("new"))
		c.expectAll(map[bool]message{true: "905=3|58=stale:", false: "905=1"}[day < 5], "902=new|905=1")
		c.vanish()
		x.settle()
	}
}

func TestAStalePasswordChangeHasNoEffect(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	queued := c.compose("BE", "923=u|924=3|553=TW|554="+secret+"|925="+chosen+"|")
	c.vanish()
	x.pass(2 * time.Second)
	x.do(venue.Action{ResetSequence: alpha})
	c = x.logon(alpha, 1)
	c.write(c.resent(queued))
	c.expect("35=BF|926=6")
	x.logon(alpha, c.next)
}

func TestAStaleRepeatOfALiveOrderHasItsState(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	first := c.compose("D", buy("a1"))
	c.write(first)
	c.expect("150=0")
	x.do(venue.Action{ResetSequence: alpha})
	c.expectParting("")
	c = x.logon(alpha, 1)
	c.write(c.resent(first))
	c.expect("150=8|103=8|39=0|151=1000|37=1")
}

func TestARequestSentAfterAResetLogonIsNotStale(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	x.pass(time.Hour + time.Second/2)
	c := x.dial(alpha)
	c.skew = -time.Minute
	c.send("A", greeting+"141=Y|")
	c.expect("35=A")
	c.write(c.resent(c.compose("D", buy("a1"))))
	c.expect("150=0")
}

func TestWeeklyReset(t *testing.T) {
	t.Parallel()
	var access link.Access
	assert.OK(t, access.ScheduleReset("", "sun 12:00"))
	x := open(t, setup{access: access})
	c := x.logon(alpha, 1)
	for range 5 { // from Monday noon
		x.elapsed.Add(int64(24 * time.Hour))
		c.expectNothing()
	}
	x.elapsed.Add(int64(24*time.Hour - 2*time.Second))
	x.pass(time.Second)
	c.expectNothing()
	x.pass(time.Second)
	c.expectParting("58=sequence numbers are reset at this time each week")
	x.wantNumbers(1, 1)
}

func TestTheTerminalLeavesTheEnginesSessionAlone(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{CancelOnDisconnect: true, Grace: time.Second}})
	engine := x.logon(alpha, 1)
	engine.place("e1")
	terminal := x.dial(alpha)
	terminal.send("A", "57=TERMINAL|"+greeting+"141=Y|")
	terminal.expect("35=A|34=1")
	terminal.place("t1")
	terminal.send("BB", "909=b|")
	terminal.send("2", "7=2|16=2|")
	terminal.expectAll("35=BA", "35=BA", "35=BA", "34=2|43=Y|11=t1")
	terminal.send("5", "")
	terminal.expect("35=5")
	engine.expect("34=3|150=0|11=t1") // so that it is booked
	x.pass(5 * time.Second)
	engine.expectNothing()
	assert.Equal(t, "open orders", x.openOrders(), 2)
}

func TestATerminalStopsOnlyTheGraceThatATerminalStarted(t *testing.T) {
	t.Parallel()
	const terminal, engine = "57=TERMINAL|", ""
	for first, left := range map[string]int{terminal: 1, engine: 0} {
		x := open(t, setup{access: link.Access{CancelOnDisconnect: true, Grace: time.Second}})
		c := x.dial(alpha)
		c.send("A", first+greeting)
		c.expect("35=A")
		c.place("a1")
		c.send("5", "")
		c.expect("35=5")
		c.expectEnd()
		x.pass(time.Second / 2)
		c = x.dial(alpha)
		c.send("A", terminal+greeting+"141=Y|")
		c.expect("35=A")
		x.pass(2 * time.Second)
		assert.Equal(t, "open orders", x.openOrders(), left)
	}
}
