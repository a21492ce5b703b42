package margin

import (
	"iter"
	"strconv"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// closeOutTurns bounds one command's close-outs. The rest go on with the next command.
const closeOutTurns = 16

// closeOut gives the portfolios that are due their turns, lowest PRR2 first.
//
// It ends, because every turn cancels orders or trades at least one lot of a position that no turn enlarges.
func (s *Supervisor) closeOut() {
	s.closingOut = false
	for turn := 0; len(s.due) > 0 && s.exchange.Phase() == service.Trading && !s.stillBlocked(); turn++ {
		ready := s.readyForCloseOut()
		s.review()
		if len(ready) == 0 {
			s.noteBlockage()
			return
		}
		s.blockage.revision = 0
		s.closingOut = turn == closeOutTurns
		if s.closingOut || !s.takeTurn(s.Lowest(ready)) {
			return
		}
	}
}

// readyForCloseOut returns the portfolios for which a turn would do something, and raises the alarm for the others.
func (s *Supervisor) readyForCloseOut() []*Portfolio {
	s.ready = append(s.ready[:0], s.due...)
	ready := s.ready[:0]
	for _, p := range s.ready {
		if p.Waiting() {
			continue
		}
		_, why := s.firstLeg(p)
		switch {
		case why == "" || p.oldest != nil && s.cancelsOrders(p, why):
			ready = append(ready, p)
		case why == NothingToClose || why == lessThanALot:
			s.Exhaust(p, why)
		default:
			s.Block(p, why)
		}
	}
	return ready
}

const lessThanALot = Obstacle(service.LotSize)

// cancelsOrders reports whether a close-out that cannot trade cancels the portfolio's orders all the same. It does
// when it begins, and whenever they may be what is in its way: or else a client could fend it off with an order.
func (s *Supervisor) cancelsOrders(p *Portfolio, why Obstacle) bool {
	for _, leg := range p.due.legs {
		switch service.Reason(s.inTheWay(s.closing(p, leg))) {
		case service.Funds, service.SelfMatch, service.Limit:
			return true
		}
	}
	begun := p.due.obstacle != "" && tradingAllows(p.due.obstacle)
	return tradingAllows(why) && !begun
}

// tradingAllows reports whether a close-out with this obstacle may begin, by cancelling the portfolio's orders.
func tradingAllows(why Obstacle) bool {
	return why != Obstacle(service.Halted) && why != Obstacle(service.Suspended)
}

// takeTurn cancels a portfolio's orders, and sends one order for it if the rules allow any.
// It reports whether the next may have its turn.
func (s *Supervisor) takeTurn(p *Portfolio) bool {
	for p.oldest != nil {
		s.exchange.Cancel(p.oldest.Order, service.CloseOut)
	}
	c, why := s.firstLeg(p)
	if why != "" {
		return true
	}
	order := service.Order{Member: c.member, Instrument: c.instrument, Side: c.Side, Account: string(p.id), CloseOut: true}
	order.Qty, order.Price = s.Size(p, c.Leg, c.instrument.LotMultiple(), s.depth(c))
	order.Price = c.limit(order.Price)
	refusal := service.DuplicateID
	for refusal == service.DuplicateID { // a trader may have used the id
		s.closeOuts++
		order.ID = "close-out-" + strconv.FormatUint(s.closeOuts, 10)
		refusal = s.exchange.Send(order)
	}
	if refusal != "" {
		s.Block(p, Obstacle(refusal))
	}
	return refusal == ""
}

// A closing is a position to be reduced, with where and by whom.
type closing struct {
	Leg
	member     participants.MemberID
	instrument service.Instrument
}

func (s *Supervisor) closing(p *Portfolio, leg Leg) closing {
	return closing{leg, p.Member(), s.instrumentIn(leg.Currency)}
}

// best returns the best price on the opposite side.
func (c closing) best() money.Price { return c.instrument.Best(c.Side.Opposite()) }

// limit returns the limit price that reaches a resting order, which may be beyond the band on the better side.
func (c closing) limit(price money.Price) money.Price {
	low, high := c.instrument.Band()
	if c.Side == matching.Buy {
		return max(price, low)
	}
	return min(price, high)
}

// firstLeg returns the first position that can be reduced now, or else what is in the way of the first.
func (s *Supervisor) firstLeg(p *Portfolio) (closing, Obstacle) {
	first := NothingToClose
	for _, leg := range p.due.legs {
		c := s.closing(p, leg)
		why := s.inTheWay(c)
		if why == "" {
			return c, ""
		}
		if first == NothingToClose || first == lessThanALot {
			first = why
		}
	}
	return closing{}, first
}

func (s *Supervisor) inTheWay(c closing) Obstacle {
	if c.Lots < c.instrument.LotMultiple() {
		return lessThanALot
	}
	if why := s.exchange.MayTrade(c.member, c.instrument); why != "" {
		return Obstacle(why)
	}
	if c.best() == 0 {
		return NoLiquidity
	}
	_, why := s.reach(c, c.best())
	return why
}

// reach returns the largest order that may reach a price without reversing the position, or what allows none.
func (s *Supervisor) reach(c closing, price money.Price) (money.Qty, Obstacle) {
	limit, lot := c.limit(price), c.instrument.LotMultiple()
	room, why := s.exchange.Room(c.member, c.instrument, c.Side, limit)
	most := min(c.Lots, money.Affordable(c.Drams, max(limit, c.best()))) / lot * lot
	if most == 0 && (why == "" || why == service.Funds) {
		return 0, lessThanALot
	}
	return min(most, room), Obstacle(why)
}

// depth yields each price that a close-out may reach, with the total that it can trade at that price or better.
func (s *Supervisor) depth(c closing) iter.Seq2[money.Price, money.Qty] {
	return func(yield func(money.Price, money.Qty) bool) {
		var total money.Qty
		for price, resting := range c.instrument.Liquidity(c.Side.Opposite()) {
			most, _ := s.reach(c, price)
			if most <= total {
				return
			}
			total = min(total+resting, most)
			if !yield(price, total) {
				return
			}
		}
	}
}
