package replication

import (
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A contact is what a node knows of its traffic with one peer. Each sends over a link of its own, so the answers to
// one link arrive on another.
type contact struct {
	links    atomic.Int32 // that are open towards the peer
	dials    atomic.Int64 // how many links the peer has opened for Raft's messages
	tiebreak tiebreak

	mu       sync.Mutex
	asked    time.Time // the first send since the peer's last bytes; zero if there has been none
	seen     time.Time // its last bytes or greeting
	returned time.Time // the first of those after an outage

	certificateEnds, shownAt time.Time
	greetings                []time.Duration // how long the last few took to be answered
}

func (t *transport) contact(address string) *contact {
	c, ok := t.contacts.Load(address)
	if !ok {
		c, _ = t.contacts.LoadOrStore(address, new(contact))
	}
	return c.(*contact)
}

func (c *contact) linked() bool { return c.links.Load() > 0 }

func (c *contact) showed(certificateEnds time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.certificateEnds, c.shownAt = certificateEnds, time.Now()
}

// certificate returns when the peer's ends, and whether it has shown that lately.
func (c *contact) certificate() (ends time.Time, fresh bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.certificateEnds, time.Since(c.shownAt) < 5*time.Second
}

func (c *contact) greeted(took time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.greetings = append(c.greetings[max(len(c.greetings)-4, 0):], took)
}

// distance goes by the shortest of several greetings, since a peer may only have been busy.
func (c *contact) distance() (d distance) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if n := len(c.greetings); n >= 2 {
		d = distance{lately: slices.Min(c.greetings[n-2:]), always: slices.Min(c.greetings)}
	}
	return d
}

func (c *contact) ask() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.asked.IsZero() {
		c.asked = time.Now()
	}
}

func (c *contact) answer() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.asked = time.Time{}
}

func (c *contact) unanswered() time.Duration {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.asked.IsZero() {
		return 0
	}
	return time.Since(c.asked)
}

func (c *contact) see(now time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if now.Sub(c.seen) > outage {
		c.returned = now
	}
	c.seen = now
}

// settled reports that the peer has been back for that long, or was never away.
func (c *contact) settled(d time.Duration) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Since(c.returned) >= d
}

// An ear notes when a link's bytes arrive. It hears bytes and not frames, since a large frame on a slow link is no
// silence.
type ear struct {
	io.Reader
	contact *contact // nil until the peer is known
	raft    bool     // it carries Raft's messages, so its bytes are answers to this node's
	last    time.Time
	gap     bool // there was an outage between two reads
}

func (e *ear) Read(p []byte) (int, error) {
	n, err := e.Reader.Read(p)
	if n > 0 {
		now := time.Now()
		if e.contact != nil {
			e.gap = e.gap || now.Sub(e.last) > outage
			e.contact.see(now)
			if e.raft {
				e.contact.answer()
			}
		}
		e.last = now
	}
	return n, err
}

// late reports whether the frame just read follows an outage, of the network or of this process.
func (e *ear) late() bool {
	late := e.gap || time.Since(e.last) > outage
	e.gap = false
	return late
}
