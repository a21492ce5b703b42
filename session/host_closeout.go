package session

import (
	"iter"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// This file is what a close-out could trade, and how its way is cleared of the broker's own orders.

func (x *Exchange) clearsWay() bool { return edition.GuardedCloseOut.In(x.edition) }

// others yields a side's resting orders that are not a member's own, in the sequence in which they would trade.
func (i *instrument) others(m *participants.Member, side Side) iter.Seq[*matching.Order] {
	return func(yield func(*matching.Order) bool) {
		for o := range i.book.Orders(side) {
			if o.Owner != matching.Owner(m.Index) && !yield(o) {
				return
			}
		}
	}
}

func (h host) BestFor(member MemberID, in service.Instrument, side Side) Price {
	i := in.(*instrumentView).i
	if !h.x.clearsWay() {
		return i.book.Best(side.Opposite(), nil)
	}
	for o := range i.others(h.x.register.Member(member), side.Opposite()) {
		return o.Price
	}
	return 0
}

func (h host) Offers(member MemberID, in service.Instrument, side Side) iter.Seq2[Price, Qty] {
	i := in.(*instrumentView).i
	if !h.x.clearsWay() {
		return i.book.Liquidity(side.Opposite())
	}
	return func(yield func(Price, Qty) bool) {
		var icebergs []matching.Order // what is left of them at one price, in the sequence of their next slices
		offer := func(o *matching.Order, qty Qty) bool {
			if qty < o.Open {
				icebergs = append(icebergs, matching.Order{Price: o.Price, Open: o.Open - qty, Slice: o.Slice})
			}
			return yield(o.Price, qty)
		}
		reserves := func(before Price) bool {
			for len(icebergs) > 0 && icebergs[0].Price != before {
				o := icebergs[0]
				icebergs = icebergs[1:]
				if !offer(&o, min(o.Slice, o.Open)) {
					return false
				}
			}
			return true
		}
		for o := range i.others(h.x.register.Member(member), side.Opposite()) {
			if !reserves(o.Price) || !offer(o, o.Shown()) {
				return
			}
		}
		reserves(0)
	}
}

func (h host) Room(member MemberID, in service.Instrument, side Side, price Price, wanted Qty) (Qty, service.Reason) {
	x, i := h.x, in.(*instrumentView).i
	t := ticket{member: x.register.Member(member), instrument: i, side: side, price: price, clearsWay: x.clearsWay()}
	refusal := x.ask(func() bool {
		return x.withinLimits(t.member) && x.onTick(i, "price", price) && x.withinBand(&t) && x.withinSpread(&t) &&
			(t.clearsWay || x.noSelfMatch(&t))
	})
	if refusal == ReasonTick { // A service's price is the book's or the band's, so the band has no tick in it.
		refusal = ReasonBand
	}
	if refusal != "" {
		return 0, service.Reason(refusal)
	}
	account, needed := x.funds(t.member, i, side, min(max(wanted, i.LotMultiple), i.MaxQty), price)
	free := account.Free
	if t.clearsWay && free < needed {
		for _, held := range x.holding(t.member, account) {
			free += held
			if free >= needed {
				break
			}
		}
	}
	funded := Qty(free / i.unit)
	if side == Buy {
		funded = money.Affordable(free, price)
	}
	if funded < i.LotMultiple {
		return 0, service.Funds
	}
	return min(funded, i.MaxQty) / i.LotMultiple * i.LotMultiple, ""
}

// holding yields a member's orders that hold an account's money, each with what it holds: the resting ones and then the
// others, each newest first. Without those others, a stop far from the market could keep a close-out from its funds.
func (x *Exchange) holding(m *participants.Member, account *participants.Account) iter.Seq2[*order, Amount] {
	return func(yield func(*order, Amount) bool) {
		for _, resting := range [...]bool{true, false} {
			for next := x.orders.open[m.Index].newest; next != nil && account.Held > 0; {
				o := next
				next = o.older
				holder, held := x.funds(m, o.instrument, o.Side, o.Open, o.Price)
				if holder == account && (o.status == StatusResting) == resting && !yield(o, held) {
					return
				}
			}
		}
	}
}

// reached returns a member's own orders that an order of a side and a limit would reach, in the book's sequence.
func (i *instrument) reached(m *participants.Member, side Side, limit Price) (own []*matching.Order) {
	owner := matching.Owner(m.Index)
	if i.book.OwnMatch(owner, side, limit) == nil {
		return nil
	}
	for o := range i.book.Orders(side.Opposite()) {
		if side == Buy && o.Price > limit || side == Sell && o.Price < limit {
			break
		}
		if o.Owner == owner {
			own = append(own, o)
		}
	}
	return own
}

// makeWay cancels the broker's resting orders that a close-out would reach, and then any that hold the funds it needs.
func (x *Exchange) makeWay(c service.Order) {
	if !x.clearsWay() {
		return
	}
	m, i := x.register.Member(c.Member), c.Instrument.(*instrumentView).i
	for _, own := range i.reached(m, c.Side, c.Price) {
		host{x}.Cancel(own, service.CloseOut)
	}
	account, needed := x.funds(m, i, c.Side, c.Qty, c.Price)
	if account.Free >= needed {
		return
	}
	for o := range x.holding(m, account) {
		host{x}.Cancel(&o.Order, service.CloseOut)
		if account.Free >= needed {
			return
		}
	}
}
