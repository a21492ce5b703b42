package certify

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"sync"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/gateway"
)

// A relay stands between the engine and the nodes, with a port for each node.
type relay struct {
	events    chan *event // in the order in which they happened
	listeners []net.Listener

	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu   sync.Mutex
	trap trap
}

// A line is one connection of the engine's.
type line struct {
	node       int
	cut        context.CancelFunc
	marketData bool // is passed on unseen; guarded by the relay's lock
}

// An event is a message on a line, or else the line's end or some trouble with it.
type event struct {
	fix.Message // empty if it is no message
	line        *line
	fromEngine  bool
	first       bool // from its sender, on this line
	lost        bool // to a trap
	ended       bool
	trouble     string
}

// sent and got report whether the engine sent, or was given, a message of the type.

func (e *event) sent(t fix.MsgType) bool { return e.fromEngine && !e.lost && e.Type() == t }
func (e *event) got(t fix.MsgType) bool  { return !e.fromEngine && !e.lost && e.Type() == t }

func (e *event) resent() bool { return e.Bool(fix.PossDupFlag) }
func (e *event) seq() uint64  { return e.number(fix.MsgSeqNum) }

func (e *event) number(tag fix.Tag) uint64 {
	n, _ := e.Uint(tag)
	return n
}

// A trap reports whether a message is to be lost. It is given one at a time.
type trap func(*event) bool

func newRelay() *relay {
	// The buffer lets the session go on while a step is busy with the exchange.
	r := &relay{events: make(chan *event, 256)}
	r.ctx, r.stop = context.WithCancel(context.Background())
	return r
}

func (r *relay) listen(address string) error {
	listener, err := net.Listen("tcp", address)
	if err == nil {
		r.listeners = append(r.listeners, listener)
	}
	return err
}

// serve joins each port to its node.
func (r *relay) serve(nodes []string, security *tls.Config) {
	for i, listener := range r.listeners {
		r.running.Go(func() {
			for {
				engine, err := listener.Accept()
				if err != nil {
					return
				}
				r.running.Go(func() { r.join(engine, security, i, nodes[i]) })
			}
		})
	}
}

func (r *relay) join(engine net.Conn, security *tls.Config, node int, address string) {
	ctx, cut := context.WithCancel(r.ctx)
	defer cut()
	l, socket := &line{node: node, cut: cut}, engine
	context.AfterFunc(ctx, func() { socket.Close() })
	if security != nil {
		secured := tls.Server(engine, security)
		if err := secured.Handshake(); err != nil {
			if !errors.Is(err, io.EOF) { // which is only a look at whether the port is open
				r.report(&event{line: l, trouble: explainHandshake(err)})
			}
			return
		}
		engine = secured
	}
	exchange, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return // The node is not ready, and the engine moves on as it would from a real one.
	}
	context.AfterFunc(ctx, func() { exchange.Close() })
	r.running.Go(func() {
		defer cut()
		r.carry(l, exchange, engine, false)
	})
	r.carry(l, engine, exchange, true)
	r.report(&event{line: l, ended: true})
}

// carry passes messages one way, until their sender hangs up or the line is cut.
func (r *relay) carry(l *line, from, to net.Conn, fromEngine bool) {
	var framer fix.Framer
	for first := true; ; {
		frame, err := framer.Next()
		if frame == nil && err == nil {
			if framer.Fill(from) != nil {
				return
			}
			continue
		}
		e := &event{line: l, fromEngine: fromEngine, first: first}
		if err != nil || e.Parse(bytes.Clone(frame)) != nil {
			r.report(&event{line: l, trouble: garbled})
			if first {
				return // as a node does
			}
			continue
		}
		first = false
		if r.admit(e) {
			_, _ = to.Write(e.Frame()) // If that side has gone, its reader finds out.
		}
	}
}

// admit reports a message, and returns whether to pass it on. The report comes first, so no answer overtakes it.
func (r *relay) admit(e *event) bool {
	r.mu.Lock()
	if e.sent(fix.Logon) && e.Get(fix.TargetCompID) == compID+gateway.FeedSuffix {
		e.line.marketData = true
	}
	if e.line.marketData {
		r.mu.Unlock()
		if e.sent(fix.Logon) {
			r.report(&event{line: e.line, trouble: marketData})
		}
		return true
	}
	if isProbe(e) && !e.resent() {
		makeTestRequest(e)
	}
	e.lost = r.trap != nil && r.trap(e)
	r.mu.Unlock()
	r.report(e)
	return !e.lost
}

func (r *relay) report(e *event) {
	select {
	case r.events <- e:
	case <-r.ctx.Done():
	}
}

// set replaces the trap.
func (r *relay) set(t trap) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.trap = t
}

func (r *relay) close() {
	r.stop()
	for _, listener := range r.listeners {
		listener.Close()
	}
	r.running.Wait()
}
