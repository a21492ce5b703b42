package client

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

func enter(t *testing.T, c *Client, id session.OrderID) func() (Report, error) {
	return later(t, func(ctx context.Context) (Report, error) {
		return c.Enter(ctx, Order{ID: id, Instrument: "USD/AMD", Qty: 5000, Price: 387_5000})
	})
}

func mustAccept(t *testing.T, entered func() (Report, error)) {
	t.Helper()
	if r, err := entered(); err != nil || r.Kind != Accepted {
		t.Fatalf("got %+v, %v", r, err)
	}
}

func TestFailoverFillsTheGapsBothWays(t *testing.T) {
	first, second := newNode(t), newNode(t)
	var told []string
	c, p := logOn(t, first, configFor(first, second), Handlers{
		Report:   func(r Report) { told = append(told, string(r.ID)+" "+r.Kind.String()) },
		Failover: func(string) { told = append(told, "failover") },
	})
	a := enter(t, c, "a")
	p.expect("35=D|34=2|11=a")
	p.say(2, fix.TestRequest, "112=ping")
	p.expect("35=0|34=3|112=ping")
	b := enter(t, c, "b")
	sent := p.expect("35=D|34=4|11=b")
	p.socket.Close() // The log has a, whose report was lost, and nothing after it.

	p = second.accept()
	p.expect("35=A|34=5|141=|789=3")
	p.say(4, fix.Logon, "98=0|108=60")
	p.say(5, fix.ResendRequest, "7=3|16=0") // out of turn
	p.expect("35=4|34=3|43=Y|123=Y|36=4")
	p.expect("35=D|34=4|43=Y|11=b|122=" + sent.Get(fix.SendingTime))
	p.expect("35=4|34=5|123=Y|36=6")
	p.say(3, fix.ExecutionReport, "43=Y|37=1|11=a|150=0")
	p.say(3, fix.ExecutionReport, "43=Y|37=1|11=a|150=0")
	p.say(4, fix.SequenceReset, "43=Y|123=Y|36=6")
	p.say(6, fix.ExecutionReport, "37=2|11=b|150=0")
	mustAccept(t, a)
	mustAccept(t, b)
	if want := []string{"failover", "a accepted", "b accepted"}; !slices.Equal(told, want) {
		t.Errorf("told %q, want %q", told, want)
	}
	c.engine.mu.Lock()
	defer c.engine.mu.Unlock()
	if len(c.engine.kept) != 0 {
		t.Errorf("%d answered messages are still kept", len(c.engine.kept))
	}
}

func TestAGapIsAskedForOnceAndDeliveredInOrder(t *testing.T) {
	n := newNode(t)
	var trades []session.TradeNumber
	c, p := logOn(t, n, configFor(n), Handlers{Report: func(r Report) { trades = append(trades, r.Fill.Trade) }})
	p.say(3, fix.ExecutionReport, "150=F|527=8")
	p.say(4, fix.ExecutionReport, "150=F|527=9")
	p.expect("35=2|34=2|7=2|16=0")
	for i, trade := range []string{"7", "8", "9"} {
		p.say(uint64(2+i), fix.ExecutionReport, "43=Y|150=F|527="+trade)
	}
	a := enter(t, c, "a")
	p.expect("35=D|34=3")
	p.say(5, fix.ExecutionReport, "11=a|150=0")
	mustAccept(t, a)
	if want := []session.TradeNumber{7, 8, 9, 0}; !slices.Equal(trades, want) {
		t.Errorf("trades %v, want %v", trades, want)
	}
}

func TestABoundedResendEndsAtItsBound(t *testing.T) {
	n := newNode(t)
	c, p := logOn(t, n, configFor(n), Handlers{})
	for seq := range uint64(2) {
		p.say(2+seq, fix.TestRequest, "112=x")
		p.expect("35=0")
	}
	enter(t, c, "a")
	p.expect("35=D|34=4")
	p.say(4, fix.ResendRequest, "7=2|16=2")
	p.expect("35=4|34=2|36=3")
	p.say(5, fix.TestRequest, "112=y")
	p.expect("35=0|34=5")
}

func TestASilentNodeGetsHeartbeatsAndIsLeft(t *testing.T) {
	t.Parallel()
	first, second := newNode(t), newNode(t)
	config := configFor(first, second)
	config.Heartbeat = time.Second
	_, p := logOn(t, first, config, Handlers{})
	p.expect("35=0|34=2")
	second.accept().expect("35=A|789=2")
}

func TestALogoutLeadsToTheNextNode(t *testing.T) {
	first, second := newNode(t), newNode(t)
	_, p := logOn(t, first, configFor(first, second), Handlers{})
	p.say(2, fix.Logout, "58=the node is stopping")
	second.accept().expect("35=A|34=2|789=2")
}

func TestASessionThatWasTakenOverEnds(t *testing.T) {
	n := newNode(t)
	c, p := logOn(t, n, configFor(n), Handlers{})
	a := enter(t, c, "a")
	p.expect("35=D")
	p.socket.Close()
	p = n.accept()
	p.expect("35=A")
	p.say(1, fix.Logout, "58=NextExpectedMsgSeqNum too high")
	if _, err := a(); !errors.Is(err, ErrUnknown) || !strings.Contains(err.Error(), "logged on elsewhere") {
		t.Errorf("the order in flight: %v", err)
	}
	if _, err := enter(t, c, "b")(); !errors.Is(err, ErrDenied) || errors.Is(err, ErrUnknown) {
		t.Errorf("an order that was never sent: %v", err)
	}
}

func TestDialTellsAWrongPasswordFromADeadNode(t *testing.T) {
	n := newNode(t)
	config := configFor(n)
	dial := func(ctx context.Context) (*Client, error) { return Dial(ctx, config, Handlers{}) }
	dialled := later(t, dial)
	for range 2 {
		p := n.accept()
		p.expect("35=A|34=1|141=Y")
		p.socket.Close()
	}
	if _, err := dialled(); !errors.Is(err, ErrDenied) {
		t.Errorf("after two hang-ups: %v", err)
	}

	dialled = later(t, dial)
	p := n.accept()
	p.expect("35=A|34=1|141=Y")
	p.say(1, fix.Logout, "58=unknown trader or wrong password")
	if _, err := dialled(); !errors.Is(err, ErrDenied) || !strings.Contains(err.Error(), "wrong password") {
		t.Errorf("after a Logout: %v", err)
	}

	n.listener.Close()
	config.Patience = 50 * time.Millisecond
	if _, err := later(t, dial)(); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), config.Addresses[0]) {
		t.Errorf("with nothing listening: %v", err)
	}
}

func TestCloseLogsOut(t *testing.T) {
	n := newNode(t)
	c, p := logOn(t, n, configFor(n), Handlers{})
	closed := later(t, func(context.Context) (any, error) { c.Close(); return nil, nil })
	p.expect("35=5|34=2")
	p.say(2, fix.Logout, "")
	_, _ = closed()
	if _, err := enter(t, c, "a")(); !errors.Is(err, ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}
