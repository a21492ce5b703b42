package margin

import (
	"strconv"

	"github.com/luma-fx/luma/internal/service"
)

// closeOutTurns bounds one command's close-outs. The rest go on with the next command.
const closeOutTurns = 16

// closeOut gives the portfolios that are due their turns, lowest PRR2 first.
//
// It ends, because every turn cancels orders or trades at least one lot of a position that no turn enlarges.
func (s *Supervisor) closeOut() {
	s.closingOut = false
	s.cancelRiskyOrders()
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
		s.cancelRiskyOrders()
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
		_, why := s.firstLeg(p, p.due.legs)
		switch {
		case why == "" || p.oldest != nil && s.cancelsOrders(p, why):
			ready = append(ready, p)
		case lasting(why):
			s.Exhaust(p, why)
		default:
			s.Block(p, why)
		}
	}
	return ready
}

const lessThanALot = Obstacle(service.LotSize)

// lasting reports whether an obstacle lies in the portfolio itself, so that no change in the book would end it.
func lasting(why Obstacle) bool { return why == NothingToClose || why == lessThanALot || why == Hedged }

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
	s.cancelAll(p)
	c, why := s.firstLeg(p, s.legsInTurn(p))
	if why != "" {
		return true
	}
	order := service.Order{Member: c.member, Instrument: c.instrument, Side: c.Side, Account: string(p.id), CloseOut: true}
	p.due.started, p.due.obstacle = true, ""
	order.Qty, order.Price = c.size(p, s.depth(c))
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

func (s *Supervisor) cancelAll(p *Portfolio) {
	for p.oldest != nil {
		s.exchange.Cancel(p.oldest.Order, service.CloseOut)
	}
}
