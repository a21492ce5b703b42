package dealing

import "github.com/luma-fx/luma/internal/service"

// PhaseBegan implements [service.Service].
func (s *Service) PhaseBegan(p service.Phase) {
	s.allStale()
	switch p {
	case service.PreTrading:
		s.openDay()
	case service.PostTrading:
		for _, a := range s.accounts {
			s.carry(a)
		}
	case service.Idle:
		s.swaps = swaps{since: s.exchange.Date()}
	case service.Trading, service.Closed:
	}
}

func (s *Service) openDay() {
	s.renew()
	s.emptyLanes() // What is easiest to cover depends on the lot multiple, which may be new.
	for _, d := range s.dealers {
		d.requests = 0
		for _, g := range d.groups {
			for _, l := range g.listings {
				s.move(&l.last, 0)
			}
		}
	}
	s.takeQuotes() // for the marks
	for _, a := range s.accounts {
		a.usedIDs, a.requests, a.deals = nil, 0, nil
		if to := a.Settings; to.NextLeverage != 0 {
			to.Leverage, to.NextLeverage = to.NextLeverage, 0
			s.Set(a.dealer.id, a.id, to)
		}
		s.chargeSwaps(a)
	}
}

// carry removes what does not outlast the session.
func (s *Service) carry(a *Account) {
	g := a.group
	a.quotes = nil
	s.expireWhere(a, "the session has ended", func(o *order) bool { return g.Carry != GTC || o.Type == Market })
	for _, p := range a.positions {
		if p.Levels != (Levels{}) && (g.Carry == Day || g.Execution == OnExchange) {
			s.setLevels(a, p, Levels{}, Expired)
		}
	}
}
