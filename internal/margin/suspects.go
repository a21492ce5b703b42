package margin

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/service"
)

// Two rules look at a portfolio as a command leaves it, and not after each trade: the one that cancels its orders, and
// the alarm for a negative value. A review only notes whom they may concern.

func (l *Ledger) suspect(p *Portfolio, suspected bool) {
	if suspected && !p.suspect {
		p.suspect, l.suspects = true, append(l.suspects, p)
	}
}

// worstPRR2 returns PRR2 in the worst case of a portfolio's open orders, and those orders. They are nil if none could
// enlarge a position, so that none would be cancelled.
func (l *Ledger) worstPRR2(p *Portfolio) (decimal.Decimal, []pending) {
	if p.oldest == nil || p.category == Special || !edition.WorstOrders.In(l.edition) {
		return decimal.Zero, nil
	}
	orders := p.pending(nil)
	if !slices.Contains(p.onlyReduce(orders, scenario{}), false) {
		return decimal.Zero, nil
	}
	return l.worst(p, orders, scenario{}, half), orders
}

// cancelRiskyOrders cancels the orders that would enlarge a position, of each portfolio whose PRR2 is negative in the
// worst case of its open orders.
func (s *Supervisor) cancelRiskyOrders() {
	if len(s.stale)+len(s.suspects) == 0 || !edition.WorstOrders.In(s.edition) {
		return
	}
	s.review()
	slices.SortFunc(s.suspects, byNumber)
	for _, p := range s.suspects {
		worst, orders := s.worstPRR2(p)
		if worst.Sign() >= 0 {
			continue
		}
		if s.beginsCloseOut(p) {
			s.cancelAll(p)
			continue
		}
		o := p.oldest
		for _, reduces := range p.onlyReduce(orders, scenario{}) {
			open := o.Order
			o = o.newer
			if !reduces {
				s.exchange.Cancel(open, Margin)
			}
		}
	}
	s.review()
}

// beginsCloseOut reports whether a close-out is about to cancel all of a portfolio's orders, for a reason of its own.
func (s *Supervisor) beginsCloseOut(p *Portfolio) bool {
	if p.due == nil || p.Waiting() || s.exchange.Phase() != service.Trading {
		return false
	}
	_, why := s.firstLeg(p, p.due.legs)
	return why == "" || s.cancelsOrders(p, why)
}

// settleSuspects raises the alarm for each portfolio that is left with a negative value, or ends it.
func (s *Supervisor) settleSuspects() {
	if len(s.suspects) == 0 {
		return
	}
	slices.SortFunc(s.suspects, byNumber)
	for _, p := range s.suspects {
		v := s.value(p, nil)
		deficit := p.category != Special && v.value.Sign() < 0
		if deficit && !p.deficit {
			s.deficits++
			s.alert(Deficit, p, v)
		} else if p.deficit && !deficit {
			s.deficits--
		}
		p.deficit, p.suspect = deficit, false
	}
	s.suspects = s.suspects[:0]
	s.review()
}
