package demo

import (
	"errors"
	"sync"
	"time"
)

// A stopwatch kills the leader among the members' requests, and measures what they feel of it.
type stopwatch struct {
	mu        sync.Mutex
	countdown int
	kill      func() error
	err       error

	killedAt       time.Time // just before the signal
	pause, longest time.Duration
}

// killAt has kill called as the nth request from now sets out.
func (s *stopwatch) killAt(n int, kill func() error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.countdown, s.kill = n, kill
}

// start begins timing a request, and returns what to call on its answer.
func (s *stopwatch) start() (answered func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	// An answer to an earlier request may be on its way already, and proves nothing. Nor does one to this request,
	// which races with the signal.
	sentAt, afterKill := time.Now(), !s.killedAt.IsZero()
	s.countdown--
	if s.countdown == 0 {
		s.killedAt = sentAt
		s.err = s.kill()
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if !s.killedAt.IsZero() {
			s.longest = max(s.longest, time.Since(sentAt))
		}
		if afterKill && s.pause == 0 {
			s.pause = time.Since(s.killedAt)
		}
	}
}

// read returns the time from the kill to the first answer to a request sent after it, and the longest that any
// request has waited since.
func (s *stopwatch) read() (pause, longest time.Duration, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pause == 0 && s.err == nil {
		return 0, 0, errors.New("the session ended before the leader was killed")
	}
	return s.pause, s.longest, s.err
}
