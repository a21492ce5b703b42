package surveil

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A refusal is an order or an amendment that the spread guard turned away.
type refusal struct {
	Order
	price session.Price
	qty   session.Qty
}

// A lock is the orders from which the guard measured, when it refused others that were nearer to the market.
type lock struct {
	limits       *session.Thresholds
	orders       []*order
	qty          session.Qty
	price, level session.Price // the best of them, and the market's before it came, if there was any
	began, ended moment
	refusals     []refusal
}

func (d *Day) refused(command session.Command, why *session.Rejected) {
	if why.Reason != session.ReasonSpread {
		return
	}
	switch c := command.(type) {
	case *session.Order:
		if i := d.instruments[c.Instrument]; i != nil {
			d.guardRefused(i, refusal{Order{Member: journal.Clone(cmp.Or(c.Member, d.memberOf[c.Trader])), ID: journal.Clone(c.ID)}, c.Price, c.Qty})
		}
	case *session.Amend:
		if o := d.named[orderName{cmp.Or(c.Trader, d.traderOf[c.Member]), c.ID}]; o != nil {
			d.guardRefused(o.instrument, refusal{Order{o.number, o.member.id, o.id}, cmp.Or(c.Price, o.price), cmp.Or(c.Qty, o.qty)})
		}
	}
}

// guardRefused blames the guard's refusal on the orders that set it, unless it is the refused price that is astray.
func (d *Day) guardRefused(i *instrument, r refusal) {
	for _, side := range []session.Side{session.Buy, session.Sell} {
		orders, qty, next := d.blocking(i, side, r.price)
		if len(orders) == 0 || slices.ContainsFunc(orders, func(o *order) bool { return o.member.id == r.Member }) {
			continue
		}
		first := orders[0]
		level := cmp.Or(i.levelBefore(first.entered), next)
		if level != 0 && distance(first.price, level) <= distance(r.price, level) {
			continue
		}
		if first.lock == nil {
			first.lock = &lock{limits: d.limits, qty: qty, price: first.price, level: level, began: d.moment(i)}
			i.locks = append(i.locks, first.lock)
		}
		l := first.lock
		for _, o := range orders {
			if !slices.Contains(l.orders, o) {
				l.orders = append(l.orders, o)
			}
		}
		l.refusals, l.ended = append(l.refusals, r), d.moment(i)
	}
}

// blocking returns the orders on a side without which the guard would take a price, and the price of the next order.
// It returns none if they are many.
func (d *Day) blocking(i *instrument, side session.Side, price session.Price) (orders []*order, qty session.Qty, next session.Price) {
	for resting := range i.book.Orders(side) {
		if side == session.Buy && price >= i.Spread.Below(resting.Price) || side == session.Sell && price <= i.Spread.Above(resting.Price) {
			return orders, qty, resting.Price
		}
		o := d.open[resting.Number]
		if o == nil || len(orders) == deepest {
			return nil, 0, 0
		}
		orders, qty = append(orders, o), qty+resting.Open
	}
	return orders, qty, 0
}

// An order is small beside those that it locked out, if they are so many times larger.
const lockedTimes = 10

func (v *view) guardLocks() (alerts []Alert) {
	next := map[stance]*lock{} // A trade counts only for the latest lock before it.
	for _, l := range slices.Backward(v.locks) {
		var refused, largest session.Qty
		for _, r := range l.refusals {
			refused, largest = refused+r.qty, max(largest, r.qty)
		}
		level := l.level
		if level == 0 {
			level = v.levelAfter(l)
		}
		astray := slices.ContainsFunc(l.refusals, func(r refusal) bool { return distance(l.price, level) > distance(r.price, level) })
		if level == 0 { // With no price to go by, one refused order that is no larger may as well be the stray one.
			level, astray = l.refusals[0].price, len(l.refusals) > 1 || refused > l.qty
		}
		if astray && (v.small(l.qty, l.limits) || atLeast(largest, lockedTimes, l.qty)) {
			key := l.orders[0].stance()
			alerts, next[key] = append(alerts, v.lockAlert(l, next[key], level, refused)), l
		}
	}
	return alerts
}

// levelAfter returns the first price at which other members traded, for a market that had no price before the lock.
func (v *view) levelAfter(l *lock) session.Price {
	for _, t := range v.trading[:min(len(v.trading), deepest)] {
		if !t.has(l.orders[0].member) {
			return t.price
		}
	}
	return 0
}

func (v *view) lockAlert(l, next *lock, level session.Price, refused session.Qty) Alert {
	var members []*member
	for _, o := range l.orders {
		members = append(members, o.member)
	}
	first := l.orders[0]
	a := v.alert(GuardLock, uint64(first.number), l.began, members...)
	a.addOrders(l.orders...)
	for _, r := range l.refusals {
		a.Orders, a.Affected = append(a.Orders, r.Order), append(a.Affected, r.Member)
	}
	slices.Sort(a.Affected)
	a.Affected = slices.Compact(a.Affected)

	// Whoever bids high to shut lower offers out gains by selling, and the reverse.
	side := first.side.Opposite()
	own := first.member.trades[side]
	if next != nil {
		own = own[:from(own, next.began)]
	}
	var gain decimal.Decimal
	for _, t := range own[from(own, l.began):] {
		if !l.ended.within(t.moment, minutes(l.limits.SpoofLifeMinutes), spoofTrades) {
			break
		}
		if !t.busted && beyond(first.side, t.price, level) {
			gain = gain.Add(advantage(side, level, t))
			a.addTrades(t)
		}
	}
	a.Gain = drams(gain)
	a.Figures = map[string]session.Figure{
		"qty": count(l.qty), "price": v.figure(l.price), "market_price": v.figure(level), "off_percent": percentOff(l.price, level),
		"refused_orders": count(len(l.refusals)), "refused_qty": count(refused), "seconds": l.began.secondsTo(l.ended),
	}
	a.Text = sentence("The %s of %v for %v at %v, %v%% from the market at %v, made the spread guard refuse %s of %v, for %v. "+
		"%s gained %v AMD by trading meanwhile.", quoteName[first.side], a.Members, l.qty, v.figure(l.price), a.Figures["off_percent"],
		v.figure(level), counted(len(l.refusals), "order"), a.Affected, refused, first.member.id, a.Gain)
	return a
}
