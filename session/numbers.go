package session

import "github.com/luma-fx/luma/internal/wire"

// A gap is numbers that a restore has passed over, in the midst of a day's orders.
type gap struct {
	at    uint32 // the ordinal of the first order after it
	width OrderNumber
}

// number returns the number of the day's order with an ordinal.
func (s *orders) number(ordinal uint32) OrderNumber {
	n := s.before + 1 + OrderNumber(ordinal)
	for _, g := range s.gaps {
		if ordinal >= g.at {
			n += g.width
		}
	}
	return n
}

func (s *orders) ordinal(n OrderNumber) uint32 {
	n -= s.before + 1
	for _, g := range s.gaps {
		if n >= OrderNumber(g.at) {
			n -= g.width
		}
	}
	return uint32(n)
}

// skipTo makes a later number the last that has been used.
func (s *orders) skipTo(last OrderNumber) {
	if s.places.len == 0 {
		s.before = last
		return
	}
	s.gaps = append(s.gaps, gap{s.places.len, last - s.last()})
}

func (s *orders) codeGaps(c *wire.Coder) {
	wire.Slice(c, &s.gaps, func(c *wire.Coder, g *gap) {
		wire.Uint(c, &g.at)
		wire.Uint(c, &g.width)
	})
}
