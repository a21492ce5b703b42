package session

import (
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// withinSpread is the spread guard.
func (x *Exchange) withinSpread(t *ticket) bool {
	if x.phase == PostTrading {
		return true
	}
	i := t.instrument
	bid, ask := bound{"the best bid", t.guardPrice(Buy)}, bound{"the best ask", t.guardPrice(Sell)}
	if i.GuardQty != 0 {
		bid.name, ask.name = "the best bid in size,", "the best ask in size,"
	}
	return x.within(t, ReasonSpread, i.Spread, bid, ask)
}

// guardPrice returns the price of a side from which the guard measures: the best at which GuardQty is shown, counting
// the better prices too. It is zero if there is none.
func (t *ticket) guardPrice(side Side) Price {
	i := t.instrument
	var gone *matching.Order
	if old := t.replaces; old != nil && old.status == StatusResting && old.Side == side {
		gone = &old.Order
	}
	if t.clearsWay && side != t.side {
		return i.guardPriceOfOthers(t.member, side)
	}
	if i.GuardQty == 0 {
		return i.book.Best(side, gone)
	}
	var shown Qty
	for level := range i.book.Levels(side) {
		shown += level.Shown
		if gone != nil && gone.Price == level.Price {
			shown -= gone.Shown()
		}
		if shown >= i.GuardQty {
			return level.Price
		}
	}
	return 0
}

func (i *instrument) guardPriceOfOthers(m *participants.Member, side Side) Price {
	var shown Qty
	for o := range i.others(m, side) {
		shown += o.Shown()
		if shown >= i.GuardQty {
			return o.Price
		}
	}
	return 0
}

// guardedPrice returns the ticket's limit, or the last tick within the guard if it gives more room than that.
func (t *ticket) guardedPrice() Price {
	i, from := t.instrument, t.guardPrice(t.side.Opposite())
	switch {
	case from == 0:
		return t.price
	case t.side == Buy:
		return min(t.price, i.tickDown(i.Spread.Above(from)))
	}
	return max(t.price, i.tickUp(i.Spread.Below(from)))
}

func (i *instrument) tickDown(p Price) Price { return p / i.Tick * i.Tick }

func (i *instrument) tickUp(p Price) Price { return i.tickDown(p + i.Tick - 1) }
