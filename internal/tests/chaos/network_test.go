//go:build unix

package chaos

import (
	"bytes"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// A network has a proxy for each node's way to each other. A node sends Raft messages only over connections that it
// has dialled, so each proxy is one direction.
type network map[way]*proxy

type way struct{ from, to *node }

// wire routes the Raft traffic of nodes that have not started.
func (c *cluster) wire() network { return c.wireAt("127.0.0.1", everywhere) }

func (c *cluster) wireAt(host string, which func(way) bool) network {
	c.t.Helper()
	proxies := network{}
	for _, from := range c.Nodes {
		routes := map[string]string{}
		for _, to := range c.Nodes {
			if to == from || !which(way{from, to}) {
				continue
			}
			listener, err := net.Listen("tcp", host+":0")
			assert.OK(c.t, err)
			s := c.settings(to)
			p := &proxy{target: s.Raft.Members[slices.IndexFunc(s.Raft.Members, func(m deploy.Peer) bool { return m.ID == s.ID })].Address}
			p.changed.L = &p.mu
			go p.serve(listener)
			c.t.Cleanup(func() {
				listener.Close()
				p.set(broken)
			})
			proxies[way{from, to}], routes[p.target] = p, listener.Addr().String()
		}
		c.configure(from, func(s *deploy.Node) { s.Raft.Routes = routes })
	}
	return proxies
}

// A condition is what a proxy does with traffic.
type condition int

const (
	open    condition = iota
	stalled           // bytes wait, as with lost packets, and arrive late once the way is open
	broken            // connections are closed, and their bytes lost
)

func (w network) set(to condition, which func(way) bool) {
	for way, p := range w {
		if which(way) {
			p.set(to)
		}
	}
}

func (w network) heal() { w.set(open, everywhere) }

// delay makes bytes take that long, in each direction of a connection.
func (w network) delay(by time.Duration, which func(way) bool) {
	for way, p := range w {
		if which(way) {
			p.delay.Store(int64(by))
		}
	}
}

func everywhere(way) bool { return true }

func around(n *node) func(way) bool { return func(w way) bool { return w.from == n || w.to == n } }
func outOf(n *node) func(way) bool  { return func(w way) bool { return w.from == n } }
func into(n *node) func(way) bool   { return func(w way) bool { return w.to == n } }

type proxy struct {
	target string
	delay  atomic.Int64 // a time.Duration

	mu        sync.Mutex
	changed   sync.Cond
	condition condition
}

func (p *proxy) set(to condition) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.condition = to
	p.changed.Broadcast()
}

// passes waits out a stall, and reports whether the way is open.
func (p *proxy) passes() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.condition == stalled {
		p.changed.Wait()
	}
	return p.condition == open
}

func (p *proxy) serve(listener net.Listener) {
	for {
		near, err := listener.Accept()
		if err != nil {
			return
		}
		go func() {
			defer near.Close()
			if far, err := net.Dial("tcp", p.target); err == nil {
				go p.relay(near, far)
				p.relay(far, near)
			}
		}()
	}
}

// A packet is bytes on their way. One without any is the end of the connection.
type packet struct {
	data []byte
	due  time.Time
}

func (p *proxy) relay(to, from net.Conn) {
	packets := make(chan packet, 256)
	go p.read(from, packets)
	for next := range packets {
		time.Sleep(time.Until(next.due))
		if !p.passes() || len(next.data) == 0 {
			break
		}
		if _, err := to.Write(next.data); err != nil {
			break
		}
	}
	to.Close()
	from.Close()
	for range packets { // The reader must not be left waiting for room.
	}
}

func (p *proxy) read(from net.Conn, packets chan<- packet) {
	defer close(packets)
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		packets <- packet{bytes.Clone(buffer[:n]), time.Now().Add(time.Duration(p.delay.Load()))}
		if err != nil {
			return
		}
	}
}
