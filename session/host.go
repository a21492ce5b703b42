package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A host is the exchange as its services see it.
type host struct{ x *Exchange }

func (h host) Now() Time                         { return h.x.now }
func (h host) Date() Date                        { return h.x.date }
func (h host) Phase() service.Phase              { return service.Phase(h.x.phase) }
func (h host) Zone() Zone                        { return h.x.market.Zone }
func (h host) Edition() Edition                  { return h.x.edition }
func (h host) Instruments() []service.Instrument { return h.x.views }

func (h host) MayTrade(member MemberID, in service.Instrument) service.Reason {
	x := h.x
	refusal := x.ask(func() bool {
		return x.memberActive(x.register.Member(member)) && x.notHalted(in.(*instrumentView).i) && x.notPaused()
	})
	if refusal == ReasonRetired {
		return service.Suspended // for good
	}
	return service.Reason(refusal)
}

func (h host) Free(member MemberID, c Currency) Amount {
	return h.x.register.Member(member).Account(h.x.register.Pool(c)).Free
}

// ask returns the reason for which checks fail, or "". It writes no sentence, since nobody would read it.
func (x *Exchange) ask(checks func() bool) Reason {
	x.sentences.off = true
	passed := checks()
	x.sentences.off = false
	if passed {
		return ""
	}
	return x.out.rejected.Reason
}

func (h host) Send(o service.Order) service.Reason {
	order := Order{
		Member: o.Member, ID: OrderID(o.ID), Instrument: o.Instrument.Symbol(), Side: o.Side, TimeInForce: IOC,
		Qty: o.Qty, Price: o.Price, Account: o.Account,
	}
	if o.CloseOut {
		h.x.makeWay(o)
	}
	if refusal := h.x.submit(&order, &ticket{closeOut: o.CloseOut, cover: o.Cover}); refusal != nil {
		return service.Reason(refusal.Reason)
	}
	return ""
}

func (h host) Cancel(open *matching.Order, reason service.Reason) {
	o := h.x.orders.of(open)
	h.x.takeOut(o)
	h.x.cancel(o, Reason(reason))
}

// An instrumentView is an instrument as the services see it.
type instrumentView struct {
	x *Exchange
	i *instrument
}

func (v *instrumentView) Symbol() Symbol     { return v.i.Symbol }
func (v *instrumentView) Currency() Currency { return v.i.pool.Currency }
func (v *instrumentView) LotMultiple() Qty   { return v.i.LotMultiple }
func (v *instrumentView) Tick() Price        { return v.i.Tick }
func (v *instrumentView) MaxQty() Qty        { return v.i.MaxQty }
func (v *instrumentView) Last() Price        { return v.i.lastOnBook }
func (v *instrumentView) Halted() bool       { return v.i.halted }
func (v *instrumentView) Reference() Price   { return v.i.Reference }
func (v *instrumentView) Mark() Price        { return v.x.markOf(v.i) }
func (v *instrumentView) CalmMark() Price    { return v.i.marks.calm }

func (v *instrumentView) MarkAfter(from, price Price, qty Qty) Price {
	m := mark{price: from}
	m.move(price, qty, v.i.MarkQty, false)
	return m.price
}

func (v *instrumentView) TradedSince(from Time) (low, high Price) {
	for t := range v.x.standingTrades() {
		if t.instrument == v.i.index && t.onBook() && t.at >= from {
			low, high = min(cmp.Or(low, t.price), t.price), max(high, t.price)
		}
	}
	return low, high
}

func (v *instrumentView) Band() (low, high Price) {
	i := v.i
	low, high = i.Tick, money.MaxPrice
	if i.Band != 0 && i.Reference != 0 {
		low, high = max(low, i.Band.Below(i.Reference)), min(high, i.Band.Above(i.Reference))
	}
	return (low + i.Tick - 1) / i.Tick * i.Tick, high / i.Tick * i.Tick
}
