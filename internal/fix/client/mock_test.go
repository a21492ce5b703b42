package client

import (
	"context"
	"net"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

const patience = 20 * time.Second

// A node is a listener on loopback whose side of each conversation the test speaks.
type node struct {
	t        *testing.T
	listener *net.TCPListener
}

func newNode(t *testing.T) *node {
	t.Helper()
	l, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return &node{t, l}
}

func configFor(nodes ...*node) Config {
	c := Config{Exchange: "LUMA", Trader: "ALPHA", Password: "secret", Heartbeat: time.Minute}
	for _, n := range nodes {
		c.Addresses = append(c.Addresses, n.listener.Addr().String())
	}
	return c
}

type peer struct {
	t *testing.T
	*connection
}

func (n *node) accept() peer {
	n.t.Helper()
	_ = n.listener.SetDeadline(time.Now().Add(patience))
	socket, err := n.listener.Accept()
	if err != nil {
		n.t.Fatal(err)
	}
	n.t.Cleanup(func() { socket.Close() })
	return peer{n.t, &connection{socket: socket}}
}

// expect reads a message, which must be valid FIX and have the given fields, written "35=A|34=1". "141=" is absent.
func (p peer) expect(fields string) *fix.Message {
	p.t.Helper()
	m, err := p.read(time.Now().Add(patience))
	if err != nil {
		p.t.Fatalf("waiting for %s: %v", fields, err)
	}
	if fault, valid := m.Validate(); !valid {
		p.t.Fatalf("%v: %v", m, fault)
	}
	for tag, want := range split(fields) {
		if m.Get(tag) != want {
			p.t.Fatalf("got %v, want %s", m, fields)
		}
	}
	return m
}

func (p peer) say(seq uint64, msgType fix.MsgType, fields string) {
	p.t.Helper()
	var b fix.Builder
	b.Begin(nil, fix.Header{Type: msgType, Sender: "LUMA", Target: "ALPHA", Seq: seq, Time: now()})
	for tag, value := range split(fields) {
		b.String(tag, value)
	}
	if _, err := p.socket.Write(b.End()); err != nil {
		p.t.Fatal(err)
	}
}

func split(fields string) func(func(fix.Tag, string) bool) {
	return func(yield func(fix.Tag, string) bool) {
		for field := range strings.SplitSeq(fields, "|") {
			tag, value, _ := strings.Cut(field, "=")
			if n, err := strconv.Atoi(tag); err == nil && !yield(fix.Tag(n), value) {
				return
			}
		}
	}
}

// later starts f, and returns a function that waits for its results.
func later[T any](t *testing.T, f func(context.Context) (T, error)) func() (T, error) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	var value T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer cancel()
		value, err = f(ctx)
	}()
	return func() (T, error) {
		<-done
		return value, err
	}
}

// logOn returns a client that has logged on to a node. Each side has used its number 1.
func logOn(t *testing.T, n *node, config Config, handlers Handlers) (*Client, peer) {
	t.Helper()
	dialled := later(t, func(ctx context.Context) (*Client, error) { return Dial(ctx, config, handlers) })
	p := n.accept()
	p.expect("35=A|34=1|49=ALPHA|56=LUMA|141=Y|554=secret")
	p.say(1, fix.Logon, "98=0|108=60|141=Y")
	c, err := dialled()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		c.engine.stop(ErrClosed)
		c.Close()
	})
	return c, p
}
