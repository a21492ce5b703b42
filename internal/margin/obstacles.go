package margin

import (
	"cmp"
	"iter"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A closing is a position to be reduced, with where and by whom.
type closing struct {
	Leg
	member     participants.MemberID
	instrument service.Instrument
}

func (s *Supervisor) closing(p *Portfolio, leg candidate) closing {
	return closing{leg.Leg, p.Member(), s.instrumentIn(leg.Currency)}
}

// limit returns the limit price that reaches a resting order, which may be beyond the band on the better side.
func (c closing) limit(price money.Price) money.Price {
	low, high := c.instrument.Band()
	if c.Side == matching.Buy {
		return max(price, low)
	}
	return min(price, high)
}

// firstLeg returns the first position that can be reduced now, or else what is in the way of the first.
func (s *Supervisor) firstLeg(p *Portfolio, legs []candidate) (closing, Obstacle) {
	first := NothingToClose
	for _, leg := range legs {
		c := s.closing(p, leg)
		why := s.inTheWay(c)
		if why == "" {
			return c, ""
		}
		if lasting(first) && (first != Hedged || why != lessThanALot) {
			first = why
		}
	}
	return closing{}, first
}

func (s *Supervisor) inTheWay(c closing) Obstacle {
	lot := c.instrument.LotMultiple()
	if c.Lots < lot {
		return c.tooLittle()
	}
	why := s.inTheMarket(c)
	// Drams that do not come to a lot multiple at the mark are not worth waiting for.
	if why != "" && edition.GuardedCloseOut.In(s.edition) && money.Affordable(c.Drams, c.instrument.Mark()) < lot {
		return c.tooLittle()
	}
	return why
}

func (s *Supervisor) inTheMarket(c closing) Obstacle {
	if why := s.exchange.MayTrade(c.member, c.instrument); why != "" {
		return Obstacle(why)
	}
	best := s.exchange.BestFor(c.member, c.instrument, c.Side)
	if best == 0 {
		return NoLiquidity
	}
	_, why := s.reach(c, best, best)
	return why
}

func (c closing) tooLittle() Obstacle {
	if c.Hedge {
		return Hedged
	}
	return lessThanALot
}

// reach returns the largest order that may reach a price without reversing the position, or what allows none.
func (s *Supervisor) reach(c closing, best, price money.Price) (money.Qty, Obstacle) {
	limit, lot := c.limit(price), c.instrument.LotMultiple()
	most := min(c.Lots, money.Affordable(c.Drams, max(limit, best))) / lot * lot
	room, why := s.exchange.Room(c.member, c.instrument, c.Side, limit, most)
	switch {
	case why != service.Band && c.beyondCollar(price):
		return 0, Collar
	case most == 0 && (why == "" || why == service.Funds):
		return 0, c.tooLittle()
	}
	return min(most, room), Obstacle(why)
}

// depth yields the price of each trade that a close-out may make, with the total that it has traded by then.
func (s *Supervisor) depth(c closing) iter.Seq2[money.Price, money.Qty] {
	return func(yield func(money.Price, money.Qty) bool) {
		var total, most money.Qty
		var best, last money.Price
		for price, offered := range s.exchange.Offers(c.member, c.instrument, c.Side) {
			best = cmp.Or(best, price)
			if price != last {
				most, _ = s.reach(c, best, price)
			}
			if most <= total {
				return
			}
			total, last = min(total+offered, most), price
			if !yield(price, total) {
				return
			}
		}
	}
}
