// Package push sends browsers what they look at as it changes, as server-sent events.
//
// The goroutine that applies the log only rings a bell. Each topic is then drawn on a goroutine of its own, once for
// all of its listeners, and what differs from its last drawing is sent. So changes that come faster than a topic's
// pace are sent as one, and a listener that starts again needs nothing but the whole drawing.
package push

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

const (
	// shortestTurn bounds how often topics are woken.
	shortestTurn = 5 * time.Millisecond
	// longestTurn is for what changes with no command, such as the leader.
	longestTurn = time.Second
)

// A Hub has one node's listeners. It is the venue's Observer: with no listener, observing costs one load.
type Hub struct {
	listening atomic.Bool
	recorded  bool // in this batch; only the goroutine that applies the log uses it
	bell      chan struct{}
	turn      atomic.Uint64
	stopped   chan struct{}
	stop      func()
	work      sync.WaitGroup

	mu        sync.Mutex
	next      chan struct{} // closed by the next turn
	channels  map[string]*channel
	listeners map[string][]*listener // by owner, oldest first
}

// New returns a hub, which runs until it is closed.
func New() *Hub {
	h := &Hub{
		bell: make(chan struct{}, 1), stopped: make(chan struct{}), next: make(chan struct{}),
		channels: map[string]*channel{}, listeners: map[string][]*listener{},
	}
	h.stop = sync.OnceFunc(func() { close(h.stopped) })
	h.work.Go(h.takeTurns)
	return h
}

// Close ends every stream, and returns once nothing is being drawn.
func (h *Hub) Close() {
	h.mu.Lock()
	h.stop()
	h.mu.Unlock()
	h.work.Wait()
}

// Recorded notes that there is something new.
func (h *Hub) Recorded(*session.Exchange, *journal.Record) { h.recorded = true }

// Applied wakes the topics, if the batch had a command.
func (h *Hub) Applied(*session.Exchange, session.Time) {
	if h.recorded {
		h.recorded = false
		h.ring()
	}
}

// Restored wakes the topics.
func (h *Hub) Restored(*session.Exchange) { h.ring() }

func (h *Hub) ring() {
	if h.listening.Load() {
		select {
		case h.bell <- struct{}{}:
		default:
		}
	}
}

func (h *Hub) takeTurns() {
	tick := time.NewTicker(longestTurn)
	defer tick.Stop()
	for {
		select {
		case <-h.bell:
		case <-tick.C:
		case <-h.stopped:
			return
		}
		h.turn.Add(1)
		h.mu.Lock()
		close(h.next)
		h.next = make(chan struct{})
		h.mu.Unlock()
		time.Sleep(shortestTurn)
	}
}

func (h *Hub) nextTurn() <-chan struct{} {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.next
}

// enter counts a listener in, and returns the channels of its topics. It has none if the hub is closed.
func (h *Hub) enter(l *listener, topics []Topic) (channels []*channel) {
	h.mu.Lock()
	defer h.mu.Unlock()
	select {
	case <-h.stopped:
		return nil
	default:
	}
	h.listening.Store(true)
	h.listeners[l.owner] = append(h.listeners[l.owner], l)
	held := h.listeners[l.owner]
	for _, old := range held[:max(len(held)-MostStreams, 0)] {
		old.end(ErrDisplaced)
	}
	for _, t := range topics {
		c := h.channels[t.Key]
		if c == nil {
			c = newChannel(h, t)
			h.channels[t.Key] = c
			next := h.next
			h.work.Go(func() { c.run(next) })
		}
		c.users++
		channels = append(channels, c)
	}
	return channels
}

func (h *Hub) leave(l *listener, channels []*channel) {
	for _, c := range channels {
		c.drop(l)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, c := range channels {
		c.users--
		if c.users == 0 {
			close(c.unused)
			delete(h.channels, c.Key)
		}
	}
	h.listeners[l.owner] = slices.DeleteFunc(h.listeners[l.owner], func(other *listener) bool { return other == l })
	if len(h.listeners[l.owner]) == 0 {
		delete(h.listeners, l.owner)
	}
	h.listening.Store(len(h.listeners) > 0)
}
