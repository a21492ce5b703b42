package session

import (
	"math"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// Each check below is one rule. It changes nothing, and returns false after noting its refusal in x.out.rejected.

// A ticket is the terms to be checked: a new order's, an amendment's, or those of a stop on activation.
type ticket struct {
	id         idKey // of a new order
	member     *participants.Member
	instrument *instrument
	side       Side
	qty, open  Qty // in all, and still to trade
	price      Price
	replaces   *order          // an amended order, which is checked as though it were gone
	activates  *matching.Order // a triggered stop, which its account checks like a new order
	account    service.Account // if a service keeps the one that the order names
	closeOut   bool
	cover      bool
	clearsWay  bool // the member's own orders that it would reach are to be cancelled first
	preview    bool // it is only a question, which others may be asking at the same time
}

// maxSlices is how many slices an iceberg may have, which bounds the trades that it can make.
const maxSlices = 1000

func (x *Exchange) fail(reason Reason, template string, figures ...figure) bool {
	return x.refuse(reason, template, figures...) == nil
}

// failOn is fail for a refusal whose reason does not tell which of an order's keys is at fault.
func (x *Exchange) failOn(key string, reason Reason, template string, figures ...figure) bool {
	return x.fail(reason, template, figures...) || x.blame(key)
}

func (x *Exchange) blame(key string) bool {
	x.out.blamed = key
	return false
}

func (x *Exchange) checkNewID(t *participants.Trader, id OrderID) (idKey, *Rejected) {
	key := x.orders.key(t.Index, string(id))
	if x.orders.entryOf(t.Index, key) != noRef {
		return key, x.refuse(ReasonDuplicateID, `{} has already used the id "{}" today`, word(t.ID), word(id))
	}
	return key, nil
}

func (x *Exchange) sessionOpen() bool {
	return x.phase == Trading || x.phase == PostTrading ||
		x.fail(ReasonPhase, "orders are taken in trading and post-trading, and the phase is {}", word(x.phase.String()))
}

func (x *Exchange) memberActive(m *participants.Member) bool {
	return !m.Suspended ||
		x.notRetired(m) && x.fail(ReasonSuspended, "{} is suspended until the operator reinstates it", word(m.ID))
}

func (x *Exchange) notRetired(m *participants.Member) bool {
	return !x.market.Members[m.Index].Retired || x.fail(ReasonRetired, "{} is no longer a member", word(m.ID))
}

func (x *Exchange) notHalted(i *instrument) bool {
	return !i.halted || x.fail(ReasonHalted, "{} is halted, and takes cancels only", word(i.Symbol))
}

// allowed checks that the order is of a kind that the session takes.
func (x *Exchange) allowed(c *Order, i *instrument) bool {
	switch {
	case c.Unsupported != "":
		return x.fail(ReasonNotAllowed, "the exchange does not offer {}", word(c.Unsupported))
	case c.Side > Sell || c.TimeInForce > FOK:
		return x.fail(ReasonNotAllowed, "an order is a buy or a sell, and day, ioc or fok")
	case c.ID == "" || len(c.ID) > MaxIDLength || len(c.Account) > MaxIDLength:
		return x.failOn("id", ReasonNotAllowed, "an order needs an id, and an id or account has at most {} bytes",
			number(MaxIDLength))
	case c.Visible != 0 && (c.TimeInForce != Day || c.Stop != 0 || c.To != ""):
		return x.failOn("visible", ReasonNotAllowed, "an iceberg is a day order with no stop and no addressee")
	case x.phase == PostTrading && (c.Stop != 0 || c.TimeInForce == FOK || c.To != ""):
		return x.failOn(c.speciality(), ReasonNotAllowed, "post-trading takes no stop, fill-or-kill or addressed order")
	case x.phase == PostTrading:
		return x.atVWAP(i, c.Price)
	case c.Price == 0:
		return x.failOn("price", ReasonNotAllowed, "there are no market orders: give a limit price")
	case c.To == "":
		return true
	case !x.addressedOn:
		return x.failOn("to", ReasonNotAllowed, "addressed deals are switched off")
	case c.TimeInForce != Day || c.Stop != 0:
		return x.failOn("to", ReasonNotAllowed, "an addressed order is a day order with no stop")
	}
	to := x.register.Member(c.To)
	return to != nil && !x.market.Members[to.Index].Retired ||
		x.failOn("to", ReasonNotAllowed, `there is no member "{}" to address`, word(c.To))
}

// speciality returns the key that makes an order more than a plain limit order.
func (c *Order) speciality() string {
	switch {
	case c.Stop != 0:
		return "stop"
	case c.To != "":
		return "to"
	}
	return "tif"
}

func (x *Exchange) atVWAP(i *instrument, price Price) bool {
	return price == 0 || i.vwap == 0 || price == i.vwap ||
		x.failOn("price", ReasonNotAllowed, "post-trading is at the VWAP, {}: give that price or none", i.price(i.vwap))
}

func (x *Exchange) hasVWAP(i *instrument) bool {
	return x.phase == Trading || i.vwap != 0 ||
		x.fail(ReasonNoVWAP, "{} did not trade today, so it has no post-trading session", word(i.Symbol))
}

func (x *Exchange) wholeLots(t *ticket) bool {
	lots := t.instrument.LotMultiple
	switch {
	case t.qty > 0 && t.qty%lots == 0 || t.qty == money.HugeQty:
		return true
	case t.qty == money.UnfitQty:
		return x.fail(ReasonLotSize, "the quantity is zero or a fraction, not a positive multiple of {}", number(lots))
	}
	return x.fail(ReasonLotSize, "{} is not a positive multiple of {}", number(t.qty), number(lots))
}

func (x *Exchange) withinMaxQty(t *ticket) bool {
	switch most := t.instrument.MaxQty; {
	case t.qty <= most:
		return true
	case t.qty == money.HugeQty:
		return x.fail(ReasonMaxQty, "the quantity is above {}, the most for one order", number(most))
	default:
		return x.fail(ReasonMaxQty, "{} is above {}, the most for one order", number(t.qty), number(most))
	}
}

func (x *Exchange) validIceberg(t *ticket, visible Qty) bool {
	switch lots := t.instrument.LotMultiple; {
	case visible == 0:
		return true
	case visible < 0 || visible > t.qty || visible%lots != 0:
		return x.fail(ReasonIceberg, "the visible quantity must be a multiple of {}, from that to the order's {}",
			number(lots), number(t.qty))
	}
	return x.fewSlices(t, visible)
}

func (x *Exchange) fewSlices(t *ticket, visible Qty) bool {
	return visible == 0 || visible*maxSlices >= t.qty ||
		x.fail(ReasonIceberg, "the visible {} is less than a thousandth of {}", number(visible), number(t.qty))
}

func (x *Exchange) onTick(i *instrument, what string, price Price) bool {
	switch {
	case x.phase == PostTrading || price > 0 && price <= money.MaxPrice && price%i.Tick == 0:
		return true
	case price == money.UnfitPrice:
		return x.fail(ReasonTick, "the {} must be a positive multiple of {}, at most 100,000", word(what), i.price(i.Tick))
	}
	return x.fail(ReasonTick, "the {} {} is not a positive multiple of {}, at most 100,000",
		word(what), i.price(price), i.price(i.Tick))
}

func (x *Exchange) withinBand(t *ticket) bool {
	i := t.instrument
	return x.phase == PostTrading || i.Band == 0 ||
		x.within(t, ReasonBand, i.Band, bound{"the reference price", i.Reference}, bound{"the reference price", i.Reference})
}

// A bound is the price from which one edge of a corridor is measured. Zero gives no edge.
type bound struct {
	name  string
	price Price
}

// within checks that the price is at most width below low and at most width above high.
// A refusal names the furthest price on a tick that would pass.
func (x *Exchange) within(t *ticket, reason Reason, width Percent, low, high bound) bool {
	i := t.instrument
	if least := width.Below(low.price); t.price < least {
		return x.fail(reason, "{} is below {}, {} {} less {}", i.price(t.price),
			i.price(i.tickUp(least)), word(low.name), i.price(low.price), percent(width))
	}
	if most := width.Above(high.price); high.price != 0 && t.price > most {
		return x.fail(reason, "{} is above {}, {} {} plus {}", i.price(t.price),
			i.price(i.tickDown(most)), word(high.name), i.price(high.price), percent(width))
	}
	return true
}

func (x *Exchange) stopAhead(t *ticket, stop Price) bool {
	i := t.instrument
	return !i.stops.Passed(t.side, stop) ||
		x.fail(ReasonStopPassed, "the last trade, at {}, would already trigger a {} stop at {}",
			i.price(i.stops.Last()), word(t.side.String()), i.price(stop))
}

func (x *Exchange) noSelfMatch(t *ticket) bool {
	i := t.instrument
	own := i.book.OwnMatch(matching.Owner(t.member.Index), t.side, t.price)
	return own == nil || x.fail(ReasonSelfMatch, "a {} at {} reaches {}'s own {} at {}", word(t.side.String()),
		i.price(t.price), word(t.member.ID), word(own.Side.String()), i.price(own.Price))
}

// knownClient finds the account that an order names, if a service keeps it. Other accounts are only echoed.
func (x *Exchange) knownClient(t *ticket, c *Order) bool {
	if c.Account == "" {
		return true
	}
	var hasAny bool
	t.account, hasAny = x.services.account(t.member.ID, c.Account)
	return t.account != nil || !hasAny && !c.ForClient || x.unknownClient(t.member.ID, c.Account) == nil
}

func (x *Exchange) unknownClient(member MemberID, account string) *Rejected {
	return x.refuse(ReasonUnknownClient, `{} has no portfolio "{}"`, word(member), word(account))
}

func (x *Exchange) accountAllows(t *ticket) bool {
	if t.account == nil || t.closeOut {
		return true
	}
	intent := service.Intent{
		Currency: t.instrument.pool.Currency, Side: t.side, Qty: t.open, Limit: t.price, Activates: t.activates, Preview: t.preview,
	}
	if t.replaces != nil {
		intent.Replaces = &t.replaces.Order
	}
	return x.rejection(t.account.Check(intent)) == nil
}

func (x *Exchange) funded(t *ticket) bool {
	account, needed := x.funds(t.member, t.instrument, t.side, t.open, t.price)
	free := account.Free
	if old := t.replaces; old != nil {
		_, held := x.funds(t.member, t.instrument, t.side, old.Open, old.Price)
		free += held
	}
	if needed <= free {
		return true
	}
	currency := money.AMD
	if t.side == Sell {
		currency = t.instrument.pool.Currency
	}
	template := "the order needs {} {} and {} is free"
	switch {
	case needed == math.MaxInt64:
		template = "the order needs more than {} {} and {} is free"
	case t.replaces != nil:
		template = "the order needs {} {} and {} is free, its present hold included"
	}
	return x.fail(ReasonFunds, template, amount(needed, currency), word(currency), amount(free, currency))
}

func (x *Exchange) withinLimits(m *participants.Member) bool {
	if most := x.market.MaxOpenOrders; x.orders.open[m.Index].count >= most {
		return x.fail(ReasonLimit, "{} has {} open orders, the most for one member", word(m.ID), number(most))
	}
	return x.roomInDay()
}

func (x *Exchange) roomInDay() bool {
	return !x.orders.log.full() || x.fail(ReasonLimit, "the exchange has taken as many orders as one day can hold")
}
