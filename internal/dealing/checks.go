package dealing

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// Each check below is one rule. It changes nothing, and may be made even if an earlier one has failed.

func first(refusals ...*service.Refusal) *service.Refusal { return cmp.Or(refusals...) }

func (s *Service) checkAccess(a *Account, l *listing) *service.Refusal {
	if s.exchange.Phase() != service.Trading {
		return refuse(WrongPhase, "accounts deal only during the trading session")
	}
	switch barred := s.barred(l); {
	case barred == service.Suspended:
		return refuse(barred, "the dealer is suspended from the exchange")
	case barred != "":
		return blame("instrument", refuse(barred, "trading in %s is halted", l.Symbol))
	case a.Blocked:
		return refuse(Blocked, "the dealer has blocked the account")
	}
	return nil
}

// checkShape checks that an order has the keys that its type and its group's execution take, and no others.
func (a *Account) checkShape(r *Request) *service.Refusal {
	wrong := func(key, format string, figures ...any) *service.Refusal {
		return blame(key, refuse(NotAllowed, format, figures...))
	}
	pending, execution := r.Type != Market, a.group.Execution
	needsPrice, needsStop := r.Type == Limit || r.Type == StopLimit, r.Type == Stop || r.Type == StopLimit
	switch {
	case r.Side > matching.Sell || r.Type > StopLimit || r.Fill > Return:
		return refuse(NotAllowed, "the order's side, type or filling is none of its choices")
	case r.ID == "" || len(r.ID) > maxIDLength || !utf8.ValidString(string(r.ID)) || strings.ContainsFunc(string(r.ID), unicode.IsControl):
		return wrong("id", "an order needs an id, of at most %d bytes of plain text", maxIDLength)
	case needsPrice && r.Price == 0:
		return wrong("price", "a %s order needs a price", r.Type)
	case needsStop && r.Stop == 0:
		return wrong("stop", "a %s order needs a stop", r.Type)
	case !needsStop && r.Stop != 0:
		return wrong("stop", "a %s order takes no stop", r.Type)
	case r.Type == Stop && r.Price != 0:
		return wrong("price", "a stop order takes no price: make it a stop-limit")
	case !pending && r.Price != 0 && execution != Instant:
		return wrong("price", "under %s execution a market order takes no price: make it a limit order", execution)
	case r.Deviation != 0 && (pending || r.Price == 0):
		return wrong("deviation", "a deviation goes with the price of a market order, under instant execution")
	case r.Quote != "" && (pending || execution != OnRequest):
		return wrong("quote", "only a market order under request execution names a quote")
	case pending && r.Position != "":
		return wrong("position", "only a market order closes a position: give the position a take-profit or a stop-loss")
	case r.Expires.Given && !pending && r.Fill != Return:
		return wrong("expires", "only an order that can stay pending expires")
	}
	return nil
}

func (a *Account) checkClosing(o *order) *service.Refusal {
	if o.Position == "" {
		return nil
	}
	p, why := a.findPosition(o.Position)
	if why == nil && (p.listing != o.listing || p.side == o.Side || o.Qty > p.qty) {
		why = blame("qty", refuse(NotAllowed, "the position is closed by a %s of at most %s of %s", p.side.Opposite(), lots(p.qty), p.listing.Symbol))
	}
	return why
}

// closesWhole reports whether an order closes all of a position at once, which no limit may keep a client from.
func (a *Account) closesWhole(o *order) bool {
	return o.Type == Market && a.reduces(o) && o.Qty == a.target(o).qty
}

func (a *Account) checkQty(o *order) *service.Refusal {
	switch src := o.listing.feed.source; {
	case o.Qty <= 0 || o.Qty%src.LotMultiple() != 0 && o.Qty != money.HugeQty && !a.closesWhole(o):
		return blame("qty", refuse(service.LotSize, "the quantity must be a positive multiple of %s", lots(src.LotMultiple())))
	case o.Qty > min(src.MaxQty(), MaxLots):
		return blame("qty", refuse(MaxQty, "the quantity is above %s, the most for one order", lots(min(src.MaxQty(), MaxLots))))
	}
	return nil
}

func (l *listing) checkTick(key string, p money.Price) *service.Refusal {
	if tick := l.feed.source.Tick(); p < 0 || p > money.MaxPrice || p%tick != 0 {
		return blame(key, refuse(OffTick, "%s must be a positive multiple of %s, at most 100,000", key, l.format(tick)))
	}
	return nil
}

func (l *listing) checkTicks(v Levels) *service.Refusal {
	return first(l.checkTick("sl", v.StopLoss), l.checkTick("tp", v.TakeProfit))
}

func (l *listing) checkQuoted() *service.Refusal {
	if !l.quoted {
		return blame("instrument", refuse(NoQuote, "%s has no quote now: the exchange's prices are missing or too far apart", l.Symbol))
	}
	return nil
}

func (a *Account) checkCloseOnly(o *order) *service.Refusal {
	if (a.CloseOnly || o.listing.CloseOnly) && !a.reduces(o) {
		return refuse(CloseOnly, "the account may only reduce its positions in %s", o.Instrument)
	}
	return nil
}

// levelsFrom is the price from which an order's levels are measured.
func (o *order) levelsFrom() money.Price {
	if o.Type == Market {
		return o.listing.gauge(o.Side.Opposite()).value
	}
	return o.ownPrice()
}

func (o *order) checkDistances() *service.Refusal {
	l := o.listing
	var why *service.Refusal
	switch {
	case o.Type == StopLimit && gain(o.Side, o.Price, o.Stop) < 0:
		why = blame("price", refuse(BadLevels, "a stop-limit's price may be no %s than its stop", [...]string{"higher", "lower"}[o.Side]))
	case o.Type != Limit:
		why = blame("stop", l.checkDistance("stop", o.trigger(), l.gauge(o.Side).value))
	case l.group.Execution != OnExchange:
		why = blame("price", l.checkDistance("price", o.trigger(), l.gauge(o.Side).value))
	}
	return first(why, l.checkLevels(o.Levels, Levels{}, o.Side, o.levelsFrom()))
}

// checkLevels leaves out a level that stays as it was, which the price may have come near to since.
func (l *listing) checkLevels(v, was Levels, held matching.Side, from money.Price) (why *service.Refusal) {
	if v.StopLoss != was.StopLoss {
		why = blame("sl", l.checkDistance("stop-loss", trigger{held.Opposite(), v.StopLoss, true}, from))
	}
	if v.TakeProfit != was.TakeProfit {
		why = first(why, blame("tp", l.checkDistance("take-profit", trigger{held.Opposite(), v.TakeProfit, false}, from)))
	}
	return why
}

func (l *listing) checkDistance(what string, t trigger, from money.Price) *service.Refusal {
	if t.at == 0 || from == 0 || t.distance(from) >= max(l.StopsLevel, 1) {
		return nil
	}
	side := "above"
	if t.falls() {
		side = "below"
	}
	if l.StopsLevel != 0 {
		side = "at least " + l.format(l.StopsLevel) + " " + side
	}
	return refuse(BadLevels, "the %s must be %s %s", what, side, l.format(from))
}

// checkThawed needs no quote: without one, nothing is about to be triggered.
func (l *listing) checkThawed(what string, t trigger) *service.Refusal {
	if from := l.gauge(t.side).value; l.quoted && l.FreezeLevel != 0 && t.at != 0 && from != 0 && t.distance(from) <= l.FreezeLevel {
		return refuse(Frozen, "the %s is within %s of being triggered, and cannot be changed now", what, l.format(l.FreezeLevel))
	}
	return nil
}

func (s *Service) checkNewLevels(a *Account, l *listing, v Levels) *service.Refusal {
	return first(s.checkAccess(a, l), l.checkTicks(v), l.checkQuoted())
}

func (a *Account) checkRoom(o *order) *service.Refusal {
	mayStay := o.Type != Market || o.Fill == Return && a.group.Execution.Covers()
	switch {
	case (mayStay || a.target(o) == nil) && len(a.positions)+len(a.orders) >= a.group.MaxOrders:
		return refuse(service.Limit, "the account has %d positions and pending orders, the most that its group allows", a.group.MaxOrders)
	case a.closesWhole(o) && !mayStay: // One that stays could be cancelled and given again without end.
		return nil
	}
	return a.checkRequests()
}

func (a *Account) lots() (all money.Qty) {
	for _, p := range a.positions {
		all += p.qty
	}
	return all
}

func (a *Account) checkLots(o *order) *service.Refusal {
	if a.lots()+o.Qty > MaxLots && !a.reduces(o) {
		return blame("qty", refuse(service.Limit, "the account's positions would be above %s lots, the most for one account", lots(MaxLots)))
	}
	return nil
}

func (a *Account) checkMargin(o *order, price money.Price) *service.Refusal {
	after := a.figuresAfter(o, price)
	if after.Free() >= 0 || a.held(o.listing, nil)[o.Side.Opposite()].qty > 0 && after.Margin <= a.margin {
		return nil
	}
	return blame("qty", refuse(NoMargin, "the deal would need a margin of %s, and leave an equity of %s", a.format(after.Margin), a.format(after.Equity)))
}

func (a *Account) checkPendingMargin(o *order) *service.Refusal {
	if !a.group.PendingMargin {
		return nil
	}
	if needed, free := a.marginAlone(o), a.Figures().Free(); needed > free {
		return blame("qty", refuse(NoMargin, "the order would hold a margin of %s, and %s is free", a.format(needed), a.format(free)))
	}
	return nil
}

// checkTriggered makes those checks of a pending order that time can have changed.
func (s *Service) checkTriggered(o *order) *service.Refusal {
	a, l := o.account, o.listing
	if o.jumped {
		return refuse(Gap, "the price jumped over both the order's %s and its take-profit", l.format(o.Price))
	}
	return first(s.checkAccess(a, l), a.checkClosing(o), a.checkCloseOnly(o))
}

// checkMeans makes those that any move of a quote can change.
func (a *Account) checkMeans(o *order) *service.Refusal {
	return first(a.checkLots(o), a.checkMargin(o, o.listing.quote().For(o.Side)))
}
