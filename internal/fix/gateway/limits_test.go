package gateway_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

func TestMessageSize(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	padded := func(n int) message { return c.compose("D", buy("a1")+"58="+strings.Repeat("x", n)+"|") }
	room := 65536 - (len(padded(60000)) - 60000)
	c.next--
	c.write(padded(room))
	c.expect("35=8|150=0")
	c.write(padded(room + 1)[:30]) // the refusal does not wait for the body
	c.expect("35=5|58=limit: message is larger than 65536 bytes")
	c.expectEnd()

	stranger := x.dial(alpha)
	stranger.write("8=FIX.4.4|9=999999999|")
	stranger.expectEnd()
}

func TestIDLength(t *testing.T) {
	t.Parallel()
	c := open(t, setup{}).logon(alpha, 1)
	c.place(strings.Repeat("x", 64))
	c.send("D", buy(strings.Repeat("x", 65)))
	if text := c.expect("35=8|150=8").get("58"); !strings.Contains(text, "64") {
		t.Errorf("%q does not give the limit", text)
	}
	c.send("D", buy(strings.Repeat("x", 257)))
	c.expect("35=3|371=11|373=5|58=Value is incorrect (out of range) for this tag: it has more than 256 bytes")
}

func TestTimeToLogOn(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	idle, slow := x.dial(alpha), x.dial(alpha)
	x.logon(beta, 1) // connections are accepted in order, so the time of those two is running
	idle.write("8=FIX.4.4|9=70|35=A|")
	x.pass(9 * time.Second)
	slow.send("A", greeting)
	slow.expect("35=A")
	x.pass(time.Second)
	idle.expectEnd()
	slow.expectNothing()
}

func TestSessionsPerNode(t *testing.T) {
	t.Parallel()
	x := open(t, setup{limits: gateway.Limits{Sessions: 1}})
	first, second := x.logon(beta, 1), x.dial(alpha)
	second.send("A", greeting)
	second.expect("35=5|58=limit: a node takes 1 sessions")
	second.expectEnd()
	first.Close()
	x.eventually("the place is free", func() bool { return x.gateway.Stats().Sessions == 0 })
	x.logon(alpha, 1)
}

func TestOpenOrdersPerMember(t *testing.T) {
	t.Parallel()
	c := open(t, setup{market: func(m *session.Market) { m.MaxOpenOrders = 1 }}).logon(alpha, 1)
	c.place("a1")
	c.send("D", buy("a2"))
	c.expect("35=8|150=8|58=limit:")
}

func TestMessagesASecond(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{RateLimit: 10}})
	c := x.logon(alpha, 1)
	for i := range 10 {
		c.place(fmt.Sprint(i))
	}
	c.send("D", buy("over"))
	c.expect("35=j|379=over|380=0|58=limit: more than 10 messages a second")
	c = x.logon(alpha, c.next)
	c.send("D", buy("over"))
	c.expect("35=j|379=over")
	c.send("D", c.repeated()+buy("resent"))
	c.expect("35=8|150=0|11=resent")
	x.pass(time.Second / 10)
	c.place("over")
	if x.gateway.Stats().RateRefusals != 2 {
		t.Errorf("the counts are %+v, want 2 refusals", x.gateway.Stats())
	}
}

// The clock stands still, so the whole flood falls within one second.
func TestAFloodStaysInItsSendersSocket(t *testing.T) {
	t.Parallel()
	for name, piece := range map[string]func(c *client) message{
		"orders":  func(c *client) message { return c.compose("D", buy(fmt.Sprint(c.next))) },
		"rubbish": func(*client) message { return message(strings.Repeat("8=FIX", 200)) },
		"a gap":   func(c *client) message { c.next++; return c.compose("0", "112="+strings.Repeat("x", 9000)+"|") },
	} {
		t.Run(name, func(t *testing.T) {
			x := open(t, setup{raft: true})
			flooder, good := x.logon(alpha, 1), x.logon(beta, 1)
			go io.Copy(io.Discard, flooder.Conn) //nolint:errcheck // it ends with the connection
			for sent := 0; ; {
				var burst []byte
				for len(burst) < 256<<10 {
					burst = append(burst, piece(flooder).wire()...)
				}
				x.must(flooder.SetWriteDeadline(time.Now().Add(time.Second / 2)))
				_, err := flooder.Write(burst)
				good.place(fmt.Sprint(sent))
				if errors.Is(err, os.ErrDeadlineExceeded) {
					break
				}
				x.must(err)
				sent += len(burst)
				if sent > 100<<20 {
					t.Fatal("the gateway has read 100 MiB")
				}
			}
			if s := x.state(); s.NextIn > 2+2*link.DefaultRateLimit || x.openOrders() > link.DefaultRateLimit {
				t.Errorf("%d messages reached the log, and %d orders the book", s.NextIn-1, x.openOrders())
			}
		})
	}
}

func TestALargeResendStreamsPastTheBacklogLimit(t *testing.T) {
	t.Parallel()
	const orders, burst, backlog = 10_000, 100, 128 << 10
	x := open(t, setup{access: link.Access{RateLimit: 2 * orders}, limits: gateway.Limits{Backlog: backlog}})
	c := x.logon(alpha, 1)
	c.unchecked = true
	for i := 0; i < orders; i += burst {
		var input message
		for j := range burst {
			input += c.compose("D", buy(fmt.Sprint(i+j)))
		}
		c.write(input)
		for range burst {
			c.expect("150=0")
		}
	}
	c.send("2", "7=2|16=0|")
	c.send("D", buy("after"))
	x.logon(beta, 1).place("meanwhile")
	size := 0
	for i := range orders {
		size += len(c.expect(message(fmt.Sprintf("35=8|43=Y|34=%d|11=%d", i+2, i))))
	}
	c.expect("35=8|43=|11=after")
	if size < 10*backlog {
		t.Errorf("the resend was only %d bytes", size)
	}
}

func TestAResendReachesBackFiveSettledDays(t *testing.T) {
	t.Parallel()
	x := open(t, setup{})
	c := x.logon(alpha, 1)
	c.place("a1")
	c.vanish()
	for day := range session.Date(6) {
		x.reopen(20261222 + day)
		c = x.logon(alpha, c.next)
		c.send("2", "7=2|16=2|")
		if day < 5 {
			c.expect("35=8|34=2|11=a1")
		} else {
			c.expect("35=4|34=2|123=Y|36=3")
		}
		c.vanish()
	}
}

func TestCancelsAreNotRefusedForTheirRate(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{RateLimit: 3}})
	c := x.logon(alpha, 1)
	for i := range 3 {
		c.place(fmt.Sprint(i))
	}
	c.send("D", buy("over"))
	c.send("F", cancel("c0", "0"))
	c.send("F", cancel("c1", "1"))
	c.send("q", "11=all|530=7|"+now)
	c.expectAll("35=j|379=over", "150=4|41=0", "150=4|41=1")
	assert.Equal(t, "open orders while the mass cancel waits", x.openOrders(), 1)
	x.pass(time.Second / 2)
	c.expectAll("150=4|11=2", "35=r|533=1")
}

func TestFIXAndHTTPShareARateLimit(t *testing.T) {
	t.Parallel()
	x := open(t, setup{access: link.Access{RateLimit: 3}})
	c := x.logon(alpha, 1)
	charge := func(cancel bool) error { return x.gateway.Charge(alpha, cancel, x.now().UnixMicro()) }
	c.place("1")
	assert.OK(t, charge(false))
	c.place("3")
	assert.Fails(t, charge(false), "limit: more than 3 messages a second")
	assert.OK(t, charge(true))
	c.send("D", buy("over"))
	c.expect("35=j|379=over")
	x.pass(time.Second / 2)
	assert.OK(t, charge(false))
}

func TestTheExpiryOfManyOrdersKeepsTheConnection(t *testing.T) {
	t.Parallel()
	const orders, burst = 100_000, 1000
	x := open(t, setup{access: link.Access{RateLimit: 2 * orders}})
	c := x.logon(alpha, 1)
	c.unchecked = true
	for i := 0; i < orders; i += burst {
		var input []byte
		for j := range burst {
			input = append(input, c.compose("D", buy(fmt.Sprint(i+j))).wire()...)
		}
		c.write(message(input))
		for range burst {
			c.expect("150=0")
		}
	}
	x.do(venue.Action{Command: &session.Advance{To: session.PostTrading}})
	for i := range orders {
		c.expect(message(fmt.Sprintf("150=C|43=|34=%d|11=%d", orders+2+i, i)))
	}
	c.expect("35=h")
	c.expectNothing()
}
