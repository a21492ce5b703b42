package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/service/margin"
)

// A stalemate is what was in the way when no close-out could do anything. Thousands of portfolios may wait for one
// empty book, and while that has not changed they need not be looked at. No event depends on having one.
type stalemate struct {
	revision margin.Revision // of the portfolios that were due; zero for no stalemate
	waits    []wait
}

// A wait stands for all the legs that must have the same obstacle.
type wait struct {
	closing
	why margin.Obstacle
}

func (x *Exchange) noteStalemate() {
	s, seen := &x.stalemate, map[closing]bool{}
	s.revision, s.waits = x.margin.Revision(), s.waits[:0]
	for _, p := range x.margin.Due() {
		for _, leg := range p.Legs() {
			c := x.closing(p, leg)
			// All that matters of its size is whether it makes a lot multiple.
			c.Lots = c.instrument.LotMultiple
			if leg.Lots >= c.Lots && !seen[c] {
				seen[c], s.waits = true, append(s.waits, wait{c, x.inTheWay(c)})
			}
		}
	}
}

func (x *Exchange) stalemated() bool {
	return x.stalemate.revision == x.margin.Revision() && !slices.ContainsFunc(x.stalemate.waits, func(w wait) bool {
		w.best = w.instrument.book.Best(w.Side.Opposite(), nil)
		return x.inTheWay(w.closing) != w.why
	})
}
