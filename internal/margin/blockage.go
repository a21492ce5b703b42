package margin

import "slices"

// A blockage is what was in the way when no close-out could do anything. Thousands of portfolios may wait for one
// empty book, and while that has not changed they need not be looked at. No event depends on having one.
type blockage struct {
	revision uint64 // the ledger's; zero for no blockage
	waits    []wait
}

// A wait stands for all the legs that must have the same obstacle.
type wait struct {
	closing
	why Obstacle
}

func (s *Supervisor) noteBlockage() {
	b, seen := &s.blockage, map[closing]bool{}
	b.revision, b.waits = s.revision, b.waits[:0]
	for _, p := range s.due {
		for _, leg := range p.due.legs {
			c := s.closing(p, leg)
			c.Lots = c.instrument.LotMultiple() // All that matters of its size is whether it makes a lot multiple.
			if leg.Lots >= c.Lots && !seen[c] {
				seen[c] = true
				b.waits = append(b.waits, wait{c, s.inTheWay(c)})
			}
		}
	}
}

func (s *Supervisor) stillBlocked() bool {
	return s.blockage.revision == s.revision &&
		!slices.ContainsFunc(s.blockage.waits, func(w wait) bool { return s.inTheWay(w.closing) != w.why })
}
