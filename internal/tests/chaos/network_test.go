//go:build unix

package chaos

import (
	"net"
	"sync"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// A network has a proxy for each node's way to each other. A node sends Raft messages only over connections that it
// has dialled, so each proxy is one direction.
type network map[way]*proxy

type way struct{ from, to *node }

// wire routes the Raft traffic of nodes that have not started.
func (c *cluster) wire() network {
	c.t.Helper()
	proxies := network{}
	for _, from := range c.Nodes {
		routes := map[string]string{}
		for _, to := range c.Nodes {
			if to == from {
				continue
			}
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			assert.OK(c.t, err)
			p := &proxy{target: c.settings(to).Raft.Listen}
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

func (w network) heal() { w.set(open, func(way) bool { return true }) }

func around(n *node) func(way) bool { return func(w way) bool { return w.from == n || w.to == n } }
func outOf(n *node) func(way) bool  { return func(w way) bool { return w.from == n } }
func into(n *node) func(way) bool   { return func(w way) bool { return w.to == n } }

type proxy struct {
	target string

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

func (p *proxy) relay(to, from net.Conn) {
	defer to.Close()
	defer from.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if !p.passes() || err != nil {
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
