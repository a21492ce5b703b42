// Package gateway is the FIX session layer of one node.
//
// The protocol is a [Conn] per connection: bytes, the venue's answers and the time go in, and commands for the log and
// bytes come out. It has no goroutine, socket or clock, so a simulation can drive it as the [Server] does.
// What must outlive the node is the venue's: see package link.
//
//	router := new(gateway.Router) // the venue's link.Outlet
//	g := gateway.New(gateway.Config{Router: router, Directory: directory, Feed: feed})
//	server, err := gateway.Serve(g, gateway.ServerConfig{Address: address, TLS: certificates, Replica: replica})
package gateway

import (
	"cmp"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// FeedSuffix follows the exchange's CompID in the TargetCompID of a market-data session.
const FeedSuffix = "-MD"

// Config is what a node's connections have in common.
type Config struct {
	// Router is the one that the node's venue answers through.
	Router    *Router
	Directory link.Directory
	// Feed serves market-data sessions. Without one they are refused.
	Feed   Feed
	Limits Limits
	// Logger hears of each logon, refusal and end of a session. The default is silence.
	Logger *slog.Logger
}

// Stats counts a gateway's sessions, and what it has refused since it started.
type Stats struct {
	Sessions      int    // authenticated connections now, market data included
	FailedLogons  uint64 // wrong passwords and unknown traders
	RateRefusals  uint64 // messages over a trader's rate limit
	SlowConsumers uint64 // connections dropped for their backlog
}

// A Gateway makes a node's connections, and holds them to the limits that they share. It is safe for concurrent use.
type Gateway struct {
	config Config

	failedLogons, rateRefusals, slowConsumers atomic.Uint64

	mu       sync.Mutex
	sessions int
	quotas   map[quotaKey]*quota
}

// A quotaKey keeps a trader's market data apart from its trading.
type quotaKey struct {
	trader session.TraderID
	feed   bool
}

// New returns a gateway with no connections.
func New(c Config) *Gateway {
	c.Limits = c.Limits.withDefaults()
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	return &Gateway{config: c, quotas: map[quotaKey]*quota{}}
}

// Connect starts the protocol for a connection that was accepted at now, in Unix microseconds.
// The caller must end it with [Conn.Hangup].
func (g *Gateway) Connect(id link.Conn, now int64) *Conn {
	c := &Conn{gateway: g, id: id, log: g.config.Logger, now: now, since: now}
	c.outbox = newOutbox(g.config.Limits.Backlog)
	c.output.outbox, c.output.directory = c.outbox, g.config.Directory
	g.config.Router.add(id, c.outbox)
	return c
}

// Stats returns the counts so far.
func (g *Gateway) Stats() Stats {
	g.mu.Lock()
	defer g.mu.Unlock()
	return Stats{g.sessions, g.failedLogons.Load(), g.rateRefusals.Load(), g.slowConsumers.Load()}
}

// seat counts in an authenticated connection and returns its trader's quota, or nil if there is no room.
func (g *Gateway) seat(key quotaKey) *quota {
	g.mu.Lock()
	defer g.mu.Unlock()
	q := g.quotaOf(key)
	// A trader's own dead connection must not keep it out, so one that takes a session over may pass the limit.
	takesOver := !key.feed && q.sessions == 1
	if g.sessions >= g.config.Limits.Sessions && !takesOver || q.sessions >= maxTraderSessions {
		return nil
	}
	g.sessions++
	q.sessions++
	return q
}

func (g *Gateway) quotaOf(key quotaKey) *quota {
	q := g.quotas[key]
	if q == nil {
		q = new(quota)
		g.quotas[key] = q
	}
	return q
}

// Charge counts a request that came by another way than FIX against its trader's rate limit, at now in Unix
// microseconds. It returns an error if the request is over the limit, which a cancel never is.
func (g *Gateway) Charge(trader session.TraderID, cancel bool, now int64) error {
	access, _ := g.config.Directory.Trader(trader)
	rate := cmp.Or(access.RateLimit, link.DefaultRateLimit)
	g.mu.Lock()
	q := g.quotaOf(quotaKey{trader: trader})
	g.mu.Unlock()
	if q.requests.take(now, time.Second/time.Duration(rate)) || cancel {
		return nil
	}
	g.rateRefusals.Add(1)
	return errors.New(overRate(rate))
}

func (g *Gateway) unseat(q *quota) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.sessions--
	q.sessions--
}
