package session

import (
	"cmp"
	"math"

	"github.com/luma-fx/luma/internal/money"
)

// A Preview is what an order or an amendment would meet now. A figure that its terms do not give is zero.
type Preview struct {
	Refusal *Rejected
	Key     string // of the command, that the refusal concerns; empty if it concerns none

	Instrument Symbol
	Side       Side
	Price      Price // in post-trading, the VWAP

	Currency Currency // that covers the order
	Hold     Amount   // before any of it trades
	Held     Amount   // now, for the order that is to be amended
	Free     Amount
	MostQty  Qty // the largest total that the free money and the instrument allow

	// Value and Fee are in luma, if all that is open trades at Price. A value too large to hold is the largest Amount.
	Value, Fee Amount

	Guard, Band Corridor
	// Market is what Price can be compared with: the other side's best price, or else its own side's, the last trade's
	// or the reference price. For a stop it is the stop price.
	Market Price
}

// A Corridor is the furthest prices on a tick that a rule allows. Zero is no edge.
type Corridor struct{ Lowest, Highest Price }

// PreviewOrder makes an order's checks, and changes nothing. Like every question, it may be asked beside others.
func (x *Exchange) PreviewOrder(c *Order) (p Preview) {
	x = x.withOwnOutcome()
	t := ticket{preview: true}
	_, refusal := x.checkOrder(c, &t)
	if t.instrument != nil && t.side <= Sell {
		p = x.preview(&t, c.Stop)
	}
	return p.refused(refusal, x.out.blamed)
}

// PreviewAmend is [Exchange.PreviewOrder] for an amendment.
func (x *Exchange) PreviewAmend(c *Amend) (p Preview) {
	x = x.withOwnOutcome()
	o, _, refusal := x.findOpenOrder(c.Member, c.Trader, c.ID, c.RequestID)
	if refusal != nil {
		return p.refused(refusal, "id")
	}
	t := c.ticket(o)
	t.preview = true
	if !c.ends(o) && !x.mayAmend(c, &t) {
		refusal = &x.out.rejected
	}
	var stop Price
	if o.status == StatusWaiting {
		stop = o.Stop
	}
	return x.preview(&t, stop).refused(refusal, x.out.blamed)
}

// withOwnOutcome returns an exchange that shares all of x's state, and writes its refusals elsewhere. It is good for
// checks alone.
func (x *Exchange) withOwnOutcome() *Exchange {
	shared := *x
	shared.out, shared.sentences = outcome{}, sentences{}
	return &shared
}

func (x *Exchange) preview(t *ticket, stop Price) Preview {
	i := t.instrument
	p := Preview{Instrument: i.Symbol, Side: t.side, Currency: money.AMD}
	if t.side == Sell {
		p.Currency = i.pool.Currency
	}
	if t.price > 0 && t.price <= money.MaxPrice {
		p.Price = t.price
	}
	var open, filled Qty
	if t.qty > 0 && t.open > 0 && t.open <= money.MaxQty {
		open = t.open
	}
	account, hold := x.funds(t.member, i, t.side, open, p.Price)
	p.Free = account.Free
	if hold != math.MaxInt64 { // which stands for a cost too large to hold
		p.Hold = hold
	}
	if p.Value = money.Cost(open, p.Price); p.Value != math.MaxInt64 {
		p.Fee = i.Fee.Of(p.Value)
	}
	if old := t.replaces; old != nil {
		_, p.Held = x.funds(t.member, i, t.side, old.Open, old.Price)
		filled = old.filled()
	}
	if t.side == Sell {
		p.MostQty = filled + Qty((p.Free+p.Held)/i.unit)
	} else if p.Price != 0 {
		p.MostQty = filled + money.Affordable(p.Free+p.Held, p.Price)
	}
	p.MostQty = min(p.MostQty, i.MaxQty) / i.LotMultiple * i.LotMultiple

	if x.phase == PostTrading {
		p.Market = i.vwap
		return p
	}
	if i.Band != 0 {
		p.Band = i.corridor(i.Band, i.Reference, i.Reference)
	}
	if stop == 0 { // A stop meets the guard when it is triggered.
		p.Guard = i.corridor(i.Spread, t.guardPrice(Buy), t.guardPrice(Sell))
	}
	p.Market = cmp.Or(max(stop, 0), i.book.Best(t.side.Opposite(), nil), i.book.Best(t.side, nil), i.lastOnBook, i.Reference)
	return p
}

func (i *instrument) corridor(width Percent, low, high Price) Corridor {
	return Corridor{i.tickUp(width.Below(low)), i.tickDown(width.Above(high))}
}

// keysAtFault has the key of an order that each reason concerns.
var keysAtFault = map[Reason]string{
	ReasonDuplicateID: "id", ReasonUnknownInstrument: "instrument", ReasonHalted: "instrument", ReasonNoVWAP: "instrument",
	ReasonLotSize: "qty", ReasonMaxQty: "qty", ReasonBelowFilled: "qty", ReasonFunds: "qty", ReasonMargin: "qty",
	ReasonCloseOnly: "qty", ReasonIlliquid: "qty", ReasonIceberg: "visible", ReasonStopPassed: "stop",
	ReasonTick: "price", ReasonBand: "price", ReasonSpread: "price", ReasonSelfMatch: "price", ReasonUnknownClient: "client",
}

func (p Preview) refused(refusal *Rejected, blamed string) Preview {
	if refusal != nil {
		p.Refusal, p.Key = refusal, cmp.Or(blamed, keysAtFault[refusal.Reason])
	}
	return p
}
