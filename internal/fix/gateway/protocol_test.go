package gateway_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A protocol is a logged-on Conn with no socket, whose commands go nowhere.
type protocol struct {
	*client
	router *gateway.Router
	conn   *gateway.Conn
}

const connID = 1

func newProtocol(t *testing.T, limits gateway.Limits) *protocol {
	x := open(t, setup{})
	p := &protocol{client: &client{x: x, trader: alpha, next: 1}, router: new(gateway.Router)}
	g := gateway.New(gateway.Config{Router: p.router, Directory: x.venue, Limits: limits})
	p.conn = g.Connect(connID, x.now().UnixMicro())
	p.feed(p.compose("A", greeting).wire())
	p.conn.Authenticate(gateway.Proof{Match: true})
	p.router.LoggedOn(connID, 2)
	p.router.Applied(connID, len(p.conn.Proposals()))
	p.feed(nil)
	return p
}

// feed gives input, and returns the commands that come of it.
func (p *protocol) feed(input []byte) [][]byte {
	p.conn.Receive(input)
	p.conn.Step(p.x.now().UnixMicro())
	return p.conn.Proposals()
}

func (p *protocol) wantOrder(commands [][]byte, id string) {
	p.x.t.Helper()
	if len(commands) != 1 {
		p.x.t.Fatalf("%d commands, want 1", len(commands))
	}
	command, err := new(link.Codec).Read(commands[0])
	p.x.must(err)
	if o, ok := command.Request.(*session.Order); !ok || string(o.ID) != id || int(command.NextIn) != p.next {
		p.x.t.Fatalf("the command is %+v, want order %s", command, id)
	}
}

func TestTheInboundPathDoesNotAllocate(t *testing.T) {
	const runs = 500
	p := newProtocol(t, gateway.Limits{})
	var inputs [][]byte
	for i := range runs + 1 {
		inputs = append(inputs, (p.compose("D", buy(fmt.Sprint(i))+"1=client|111=1000|59=0|453=1|448=BETA|447=D|452=17|") +
			p.compose("G", "41=a|"+buy("b")) + p.compose("F", "41=b|11=c|55=USD/AMD|54=1|60=20261221-08:00:00|")).wire())
	}
	trades := 0
	allocations := testing.AllocsPerRun(runs, func() {
		commands := p.feed(inputs[0])
		for _, command := range commands {
			if link.Kind(command[0]) == link.Trade {
				trades++
			}
		}
		p.router.Applied(connID, len(commands))
		inputs = inputs[1:]
	})
	if allocations != 0 || trades != 3*(runs+1) {
		t.Errorf("%v allocations for an order, an amendment and a cancel; %d requests of %d", allocations, trades, 3*(runs+1))
	}
}

func TestReadingStopsWhileTheLogIsBehind(t *testing.T) {
	t.Parallel()
	p := newProtocol(t, gateway.Limits{InFlight: 10})
	var input message
	for i := range 13 {
		input += p.compose("D", buy(fmt.Sprint(i)))
	}
	if n := len(p.feed(input.wire())); n != 10 || p.conn.WantsInput() {
		t.Fatalf("%d commands are in flight, and WantsInput is %t", n, p.conn.WantsInput())
	}
	p.router.Applied(connID, 10)
	if n := len(p.feed(nil)); n != 3 || !p.conn.WantsInput() {
		t.Fatalf("%d more commands, and WantsInput is %t", n, p.conn.WantsInput())
	}
}

func TestRequestsWithLongAnswersArePaced(t *testing.T) {
	t.Parallel()
	for msgType, fields := range map[string]string{"AF": "584=s|585=7|", "2": "7=1|16=0|"} {
		p := newProtocol(t, gateway.Limits{})
		var input message
		for range 100 {
			input += p.compose(msgType, fields)
		}
		atOnce := len(p.feed(input.wire()))
		p.x.pass(time.Second)
		if later := len(p.feed(nil)); atOnce != 20 || later != 20 {
			t.Errorf("35=%s: %d at once and %d a second later, want 20 and 20", msgType, atOnce, later)
		}
	}
}

// damaged is a directory whose archive cannot be read.
type damaged struct{ link.Directory }

func (damaged) Sent(link.Span, func(link.SeqNum, []byte) bool) error { return errors.New("bad block") }

func TestADamagedArchiveIsNotGapFilled(t *testing.T) {
	t.Parallel()
	x, router := open(t, setup{}), new(gateway.Router)
	conn := gateway.New(gateway.Config{Router: router, Directory: damaged{x.venue}}).Connect(connID, 0)
	router.Resend(connID, link.Span{Trader: alpha, From: 1, To: 5})
	p := protocol{client: &client{x: x, trader: alpha, next: 1}, conn: conn}
	p.feed(p.compose("A", greeting).wire())
	conn.Authenticate(gateway.Proof{Match: true})
	if data, open := conn.Output(0); len(data) != 0 || open {
		t.Errorf("the output is %q, and open is %t", data, open)
	}
}

func TestAResendIsReadInPieces(t *testing.T) {
	t.Parallel()
	const orders = 2000
	p := newProtocol(t, gateway.Limits{})
	c := p.x.logon(alpha, 1)
	for i := range orders {
		c.place(fmt.Sprint(i))
	}
	p.router.Resend(connID, link.Span{Trader: alpha, From: 2, To: orders + 1})
	repeats := 0
	for data, _ := p.conn.Output(0); len(data) > 0; data, _ = p.conn.Output(0) {
		repeats += bytes.Count(data, []byte("\x0143=Y\x01"))
		if len(data) > 65<<10 {
			t.Fatalf("a piece has %d bytes", len(data))
		}
	}
	if repeats != orders {
		t.Errorf("%d messages were resent, want %d", repeats, orders)
	}
}

func TestAClockThatStepsBackRefusesNoOrder(t *testing.T) {
	t.Parallel()
	p := newProtocol(t, gateway.Limits{})
	for _, id := range []string{"a1", "a2", "a3"} {
		p.wantOrder(p.feed(p.compose("D", buy(id)).wire()), id)
		p.x.elapsed.Add(-int64(time.Minute))
	}
}
