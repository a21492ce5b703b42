package gateway

import (
	"sync"

	"github.com/luma-fx/luma/internal/records/link"
)

// A Switchboard is a node's [link.Outlet]: it passes the venue's answers to their connections, and never waits for one.
// The zero value is ready.
type Switchboard struct {
	mu    sync.RWMutex
	lines map[link.Conn]*outbox
}

var _ link.Outlet = (*Switchboard)(nil)

func (s *Switchboard) plug(c link.Conn, o *outbox) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lines == nil {
		s.lines = map[link.Conn]*outbox{}
	}
	s.lines[c] = o
}

func (s *Switchboard) unplug(c link.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.lines, c)
}

func (s *Switchboard) line(c link.Conn) *outbox {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.lines[c]
}

// LoggedOn implements [link.Outlet].
func (s *Switchboard) LoggedOn(c link.Conn, nextIn link.SeqNum) {
	if o := s.line(c); o != nil {
		o.decide(verdict{nextIn: nextIn})
	}
}

// Refused implements [link.Outlet].
func (s *Switchboard) Refused(c link.Conn, nextOut link.SeqNum, quiet bool, why string) {
	if o := s.line(c); o != nil {
		o.decide(verdict{refused: true, nextOut: nextOut, quiet: quiet, why: why})
	}
}

// Deliver implements [link.Outlet].
func (s *Switchboard) Deliver(c link.Conn, messages []byte) {
	if o := s.line(c); o != nil {
		o.add(messages)
	}
}

// Resend implements [link.Outlet].
func (s *Switchboard) Resend(c link.Conn, span link.Span) {
	if o := s.line(c); o != nil {
		o.addResend(span)
	}
}

// Applied implements [link.Outlet].
func (s *Switchboard) Applied(c link.Conn, n int) {
	if o := s.line(c); o != nil {
		o.countApplied(n)
	}
}

// Closed implements [link.Outlet].
func (s *Switchboard) Closed(c link.Conn, why string) {
	if o := s.line(c); o != nil {
		o.close(why)
	}
}
