package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// This file is the book as a dealer's liquidity: the prices that it quotes from, and what its cover would trade.

func (h host) Seat(member MemberID) service.Seat {
	return service.Seat(h.x.register.Member(member).Index)
}

func (v *instrumentView) BestOfOthers(seat service.Seat) (bid, ask Price) {
	x, i := v.x, v.i
	switch {
	case x.phase != Trading || i.halted || x.today.pausedUntil != 0:
		return 0, 0
	case i.GuardQty == 0 && x.orders.open[seat].count == 0:
		return i.book.Best(Buy, nil), i.book.Best(Sell, nil)
	}
	m := x.register.Members()[seat]
	return i.guardPriceOfOthers(m, Buy), i.guardPriceOfOthers(m, Sell)
}

func (h host) Reach(c service.Order) (service.Sweep, service.Reason) {
	x, i := h.x, c.Instrument.(*instrumentView).i
	t := ticket{member: x.register.Member(c.Member), instrument: i, side: c.Side, clearsWay: c.CloseOut}
	wanted, sweep := min(c.Qty, i.MaxQty/i.LotMultiple*i.LotMultiple), service.Sweep{Order: c}
	sweep.Qty, sweep.Price = 0, 0
	var obstacle Reason
	for o := range i.others(t.member, c.Side.Opposite()) {
		if sweep.Qty == wanted || c.Price != 0 && (c.Side == Buy && o.Price > c.Price || c.Side == Sell && o.Price < c.Price) {
			break
		}
		if t.price = o.Price; o.Price != sweep.Price {
			obstacle = x.ask(func() bool { return x.withinBand(&t) && x.withinSpread(&t) && (t.clearsWay || x.noSelfMatch(&t)) })
		}
		if obstacle != "" {
			break
		}
		qty := min(o.Open, wanted-sweep.Qty)
		sweep.Qty, sweep.Price, sweep.Amount = sweep.Qty+qty, o.Price, sweep.Amount+money.Cost(qty, o.Price)
	}
	if sweep.Qty == 0 {
		return sweep, cmp.Or(service.Reason(obstacle), service.Illiquid)
	}
	t.open, t.price = sweep.Qty, sweep.Price
	obstacle = x.ask(func() bool {
		return (c.CloseOut && x.fundedByMakingWay(&t) || x.funded(&t)) && x.withinLimits(t.member)
	})
	return sweep, cmp.Or(h.MayTrade(c.Member, c.Instrument), service.Reason(obstacle))
}

// fundedByMakingWay reports whether an order lacks funds that makeWay would find.
func (x *Exchange) fundedByMakingWay(t *ticket) bool {
	account, needed := x.funds(t.member, t.instrument, t.side, t.open, t.price)
	lack := needed - account.Free
	if lack <= 0 || lack > account.Held {
		return false
	}
	for _, held := range x.holding(t.member, account) {
		if lack -= held; lack <= 0 {
			return true
		}
	}
	return false
}
