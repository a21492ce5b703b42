package gateway

import (
	"sync"

	"github.com/luma-fx/luma/internal/records/link"
)

// A Router is a node's [link.Outlet]: it passes the venue's answers to their connections, and never waits for one.
// The zero value is ready.
type Router struct {
	mu       sync.RWMutex
	outboxes map[link.Conn]*outbox
}

var _ link.Outlet = (*Router)(nil)

func (s *Router) add(c link.Conn, o *outbox) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.outboxes == nil {
		s.outboxes = map[link.Conn]*outbox{}
	}
	s.outboxes[c] = o
}

func (s *Router) remove(c link.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.outboxes, c)
}

func (s *Router) line(c link.Conn) *outbox {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.outboxes[c]
}

// LoggedOn implements [link.Outlet].
func (s *Router) LoggedOn(c link.Conn, nextIn link.SeqNum) {
	if o := s.line(c); o != nil {
		o.decide(verdict{nextIn: nextIn})
	}
}

// Refused implements [link.Outlet].
func (s *Router) Refused(c link.Conn, nextOut link.SeqNum, quiet bool, why string) {
	if o := s.line(c); o != nil {
		o.decide(verdict{refused: true, nextOut: nextOut, quiet: quiet, why: why})
	}
}

// Deliver implements [link.Outlet].
func (s *Router) Deliver(c link.Conn, messages []byte) {
	if o := s.line(c); o != nil {
		o.add(messages)
	}
}

// Resend implements [link.Outlet].
func (s *Router) Resend(c link.Conn, span link.Span) {
	if o := s.line(c); o != nil {
		o.addSpan(span, false)
	}
}

// Stream implements [link.Outlet].
func (s *Router) Stream(c link.Conn, span link.Span) {
	if o := s.line(c); o != nil {
		o.addSpan(span, true)
	}
}

// Skipped implements [link.Outlet].
func (s *Router) Skipped(c link.Conn, span link.Span, unread link.SeqNum) {
	if o := s.line(c); o != nil {
		o.change(func() { o.news.skipped = skipped{span, unread} }, o.steppable)
	}
}

// Parting implements [link.Outlet].
func (s *Router) Parting(c link.Conn, sent link.Span) {
	if o := s.line(c); o != nil {
		o.part(sent)
	}
}

// Applied implements [link.Outlet].
func (s *Router) Applied(c link.Conn, n int) {
	if o := s.line(c); o != nil {
		o.countApplied(n)
	}
}

// Closed implements [link.Outlet].
func (s *Router) Closed(c link.Conn, why string) {
	if o := s.line(c); o != nil {
		o.close(why)
	}
}
