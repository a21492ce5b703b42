package session

import (
	"iter"
	"strconv"

	"github.com/luma-fx/luma/internal/core/money"
	"github.com/luma-fx/luma/internal/service/margin"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// closeOutTurns bounds one command's close-outs. The rest go on with the next command, or a [Tick].
const closeOutTurns = 16

// closeOut gives the portfolios that are due their turns, lowest PRR2 first.
//
// It ends, because every turn cancels orders or trades at least one lot of a position that no turn enlarges.
func (x *Exchange) closeOut() {
	x.closingOut = false
	for turn := 0; x.phase == Trading && len(x.margin.Due()) > 0 && !x.stalemated(); turn++ {
		ready := x.readyForCloseOut()
		x.review()
		if len(ready) == 0 {
			x.noteStalemate()
			return
		}
		x.stalemate.revision = 0
		x.closingOut = turn == closeOutTurns
		if x.closingOut || !x.takeTurn(x.margin.Lowest(ready)) {
			return
		}
	}
}

// readyForCloseOut returns the portfolios for which a turn would do something, and raises the alarm for the others.
func (x *Exchange) readyForCloseOut() []*margin.Portfolio {
	x.due = append(x.due[:0], x.margin.Due()...)
	ready := x.due[:0]
	for _, p := range x.due {
		if p.Waiting() {
			continue
		}
		_, why := x.firstLeg(p)
		switch {
		case why == "" || p.Oldest() != nil && x.cancelsOrders(p, why):
			ready = append(ready, p)
		case why == margin.NothingToClose || why == obstacle(ReasonLotSize):
			x.margin.Exhaust(p, why)
		default:
			x.margin.Block(p, why)
		}
	}
	return ready
}

func obstacle(r Reason) margin.Obstacle { return margin.Obstacle(r) }

// cancelsOrders reports whether a close-out that cannot trade cancels the portfolio's orders all the same. It does
// when it begins, and whenever they may be what is in its way: or else a client could fend it off with an order.
func (x *Exchange) cancelsOrders(p *margin.Portfolio, why margin.Obstacle) bool {
	for _, leg := range p.Legs() {
		switch Reason(x.inTheWay(x.closing(p, leg))) {
		case ReasonFunds, ReasonSelfMatch, ReasonLimit:
			return true
		}
	}
	begun := p.Obstacle() != "" && tradingAllows(p.Obstacle())
	return tradingAllows(why) && !begun
}

// tradingAllows reports whether a close-out with this obstacle may begin, by cancelling the portfolio's orders.
func tradingAllows(why margin.Obstacle) bool {
	return why != obstacle(ReasonHalted) && why != obstacle(ReasonSuspended)
}

// takeTurn cancels a portfolio's orders, and sends one order for it if the rules allow any.
// It reports whether the next may have its turn.
func (x *Exchange) takeTurn(p *margin.Portfolio) bool {
	for open := p.Oldest(); open != nil; open = p.Oldest() {
		o := x.orders.of(open.Order)
		x.takeOut(o)
		x.cancel(o, ReasonCloseOut)
	}
	c, why := x.firstLeg(p)
	if why != "" {
		return true
	}
	order := Order{
		Member: c.member.ID, Instrument: c.instrument.Symbol, Side: c.Side, TimeInForce: IOC, Account: string(p.ID()),
	}
	order.Qty, order.Price = x.margin.Size(p, c.Leg, c.instrument.LotMultiple, x.depth(c))
	order.Price = c.limit(order.Price)
	for order.ID == "" || x.orders.used(c.member.First(), order.ID) {
		x.closeOuts++
		order.ID = OrderID("close-out-" + strconv.FormatUint(x.closeOuts, 10))
	}
	// The order was made to fit the rules, but it is their checks that bind it, like any other.
	if refusal := x.submit(&order, true); refusal != nil {
		x.margin.Block(p, obstacle(refusal.Reason))
		return false
	}
	return true
}

// A closing is a position to be reduced, with where and by whom.
type closing struct {
	margin.Leg
	member     *participants.Member
	instrument *instrument
	best       Price // on the opposite side
}

func (x *Exchange) closing(p *margin.Portfolio, leg margin.Leg) closing {
	i := x.instrumentIn(leg.Currency)
	return closing{leg, x.register.Member(p.Member()), i, i.book.Best(leg.Side.Opposite(), nil)}
}

// firstLeg returns the first position that can be reduced now, or else what is in the way of the first.
func (x *Exchange) firstLeg(p *margin.Portfolio) (closing, margin.Obstacle) {
	first := margin.NothingToClose
	for _, leg := range p.Legs() {
		c := x.closing(p, leg)
		why := x.inTheWay(c)
		if why == "" {
			return c, ""
		}
		if first == margin.NothingToClose || first == obstacle(ReasonLotSize) {
			first = why
		}
	}
	return closing{}, first
}

func (x *Exchange) inTheWay(c closing) margin.Obstacle {
	switch {
	case c.Lots < c.instrument.LotMultiple:
		return obstacle(ReasonLotSize)
	case c.member.Suspended:
		return obstacle(ReasonSuspended)
	case c.instrument.halted:
		return obstacle(ReasonHalted)
	case c.best == 0:
		return margin.NoLiquidity
	case x.orders.open[c.member.Index].count >= x.market.MaxOpenOrders || x.orders.log.full():
		return obstacle(ReasonLimit)
	}
	_, why := x.reach(c, c.best)
	return obstacle(why)
}

// band returns the lowest and the highest price on a tick that an order may have.
func (i *instrument) band() (low, high Price) {
	low, high = i.Tick, money.MaxPrice
	if i.Band != 0 && i.Reference != 0 {
		low, high = max(low, i.Band.Below(i.Reference)), min(high, i.Band.Above(i.Reference))
	}
	return (low + i.Tick - 1) / i.Tick * i.Tick, high / i.Tick * i.Tick
}

// limit returns the limit price that reaches a resting order, which may be beyond the band on the better side.
func (c closing) limit(price Price) Price {
	low, high := c.instrument.band()
	if c.Side == Buy {
		return max(price, low)
	}
	return min(price, high)
}

// reach returns the largest order that the rules allow to reach a price, or the rule that allows none.
func (x *Exchange) reach(c closing, price Price) (Qty, Reason) {
	i, limit := c.instrument, c.limit(price)
	low, high := i.band()
	account, _ := x.funds(c.member, i, c.Side, 0, limit)
	funded := Qty(account.Free / i.unit)
	if c.Side == Buy {
		funded = money.Affordable(account.Free, limit)
	}
	most := min(c.Lots, i.MaxQty, money.Affordable(c.Drams, max(limit, c.best)))
	switch {
	case limit < low || limit > high:
		return 0, ReasonBand
	case limit < i.Spread.Below(c.best) || limit > i.Spread.Above(c.best):
		return 0, ReasonSpread
	case i.book.OwnMatch(matching.Owner(c.member.Index), c.Side, limit) != nil:
		return 0, ReasonSelfMatch
	case most < i.LotMultiple:
		return 0, ReasonLotSize
	case funded < i.LotMultiple:
		return 0, ReasonFunds
	}
	return min(most, funded) / i.LotMultiple * i.LotMultiple, ""
}

// depth yields each price that a close-out may reach, with the total that it can trade at that price or better.
func (x *Exchange) depth(c closing) iter.Seq2[Price, Qty] {
	return func(yield func(Price, Qty) bool) {
		var total Qty
		for price, resting := range c.instrument.book.Liquidity(c.Side.Opposite()) {
			most, _ := x.reach(c, price)
			if most <= total {
				return
			}
			if total = min(total+resting, most); !yield(price, total) {
				return
			}
		}
	}
}
