package margin

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/service"
)

// today places a time of day on the clock's own day, since the trading day's date is only a label.
func (s *Supervisor) today(clock calendar.Clock) calendar.Time {
	zone := s.exchange.Zone()
	return zone.At(zone.Date(s.exchange.Now()), clock)
}

func (s *Supervisor) planCutoffs() {
	s.cutoffAt = s.today(s.rules.Cutoff)
	for _, b := range s.brokers {
		b.cutoffAt = s.today(b.cutoff)
	}
	s.findEarliestCutoff()
}

// findEarliestCutoff spares each command a look at every broker.
func (s *Supervisor) findEarliestCutoff() {
	s.earliestCutoff = s.cutoffAt
	for _, b := range s.brokers {
		if b.cutoff != 0 && !b.pastCutoff {
			s.earliestCutoff = min(s.earliestCutoff, b.cutoffAt)
		}
	}
}

func (s *Supervisor) cutoffDue(now calendar.Time) bool {
	return !s.pastCutoff && now >= s.earliestCutoff && s.exchange.Phase() == service.Trading
}

// takeDueCutoffs takes the market's cutoff if it has come, or else those of brokers.
func (s *Supervisor) takeDueCutoffs(now calendar.Time) {
	if now >= s.cutoffAt {
		s.takeMarketCutoff()
		return
	}
	for _, b := range s.brokers {
		if b.cutoff != 0 && !b.pastCutoff && now >= b.cutoffAt {
			b.pastCutoff = true
			s.takeCutoff(func(p *Portfolio) bool { return p.broker == b }, s.halted)
		}
	}
	s.findEarliestCutoff()
}

func (s *Supervisor) takeMarketCutoff() {
	s.pastCutoff = true
	s.takeCutoff(func(p *Portfolio) bool { return !p.broker.pastCutoff }, s.halted)
}
