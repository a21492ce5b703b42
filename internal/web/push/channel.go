package push

import (
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/host/panics"
)

// A Topic is something to look at.
type Topic struct {
	// Key is equal for listeners that may see the same. They share the first one's Draw.
	Key string
	// Pace is the least time between two drawings.
	Pace time.Duration
	// Draw puts the topic's parts into the frame. A part that it leaves out stays as it was. It is never called twice
	// at once. An error ends the listeners' streams.
	Draw func(*Frame) error
}

// A channel is a topic that has listeners.
type channel struct {
	Topic
	hub    *Hub
	users  int // under the hub's lock
	unused chan struct{}

	mu        sync.Mutex
	frame     Frame
	listeners map[*listener]bool
}

func newChannel(h *Hub, t Topic) *channel {
	return &channel{Topic: t, hub: h, unused: make(chan struct{}), listeners: map[*listener]bool{}}
}

func (c *channel) run(turn <-chan struct{}) {
	for c.await(turn) {
		turn = c.hub.nextTurn() // Taken before the drawing, so that no change falls between two.
		rested := make(chan struct{})
		time.AfterFunc(c.Pace, func() { close(rested) })
		c.mu.Lock()
		_ = c.publish(c.hub.turn.Load()) // It has told the listeners.
		c.mu.Unlock()
		if !c.await(rested) {
			return
		}
	}
}

func (c *channel) await(event <-chan struct{}) bool {
	select {
	case <-event:
		return true
	case <-c.unused:
	case <-c.hub.stopped:
	}
	return false
}

// publish draws the topic, and sends what has changed.
func (c *channel) publish(turn uint64) error {
	c.frame.turn = turn
	err := c.draw()
	changes := c.frame.takeChanges()
	for l := range c.listeners {
		if err != nil {
			l.end(err)
		} else if changes != nil {
			l.send(changes)
		}
	}
	return err
}

// draw lets a fault in a view end its streams, as it would end a request, and not the node.
func (c *channel) draw() (err error) {
	defer panics.Catch(&err)
	if err := c.Draw(&c.frame); err != nil {
		return err
	}
	return c.frame.err
}

// join adds to whole all that the topic shows now. The listener gets every change after that.
func (c *channel) join(l *listener, whole Update) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.publish(c.hub.turn.Add(1)); err != nil {
		return err
	}
	c.frame.addWhole(whole)
	c.listeners[l] = true
	return nil
}

func (c *channel) drop(l *listener) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.listeners, l)
}
