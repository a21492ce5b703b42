package demo

import (
	"sync"
	"time"
)

// A stopwatch measures what members feel of a node's death.
type stopwatch struct {
	mu       sync.Mutex
	killedAt time.Time // just before the signal
	deadAt   time.Time // just after it
	pause    time.Duration
	longest  time.Duration
}

// kill notes the time around a function that kills the leader.
func (s *stopwatch) kill(signal func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.killedAt = time.Now()
	err := signal()
	s.deadAt = time.Now()
	return err
}

// start begins timing a request, and returns what to call on its answer.
func (s *stopwatch) start() (answered func()) {
	sentAt := time.Now()
	return func() {
		now := time.Now()
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.deadAt.IsZero() {
			return
		}
		s.longest = max(s.longest, now.Sub(sentAt))
		// An answer to an earlier request may have been on its way already, and proves nothing.
		if s.pause == 0 && sentAt.After(s.deadAt) {
			s.pause = now.Sub(s.killedAt)
		}
	}
}

// read returns the time from the kill to the first answer to a request sent after it, and the longest that any
// request has waited since.
func (s *stopwatch) read() (pause, longest time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pause, s.longest
}
