package surveil

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/session"
)

// A spoof is orders that one member took away from one side, soon after it traded on the other.
type spoof struct {
	limits *session.Thresholds
	orders []*order
	qty    session.Qty
	depth  session.Qty   // the other members', on that side
	trade  *trade        // the member's latest when it took the first away
	began  moment        // when the oldest of the orders entered that was no side of a quote
	price  session.Price // the best on their side before that
	ended  moment
	again  session.Qty // what the member put back on that side at once
	lone   bool        // one of the orders was no side of a quote
}

// Where the clock stands still, so many trades may come between the trade and the cancellation, and in the order's life.
const (
	spoofTrades, spoofLifeTrades         = 5, 20
	thinSpoofTrades, thinSpoofLifeTrades = 2, 5
)

// An order that has traded this part of its size was meant to.
const meantPart = 4

// amendedAway counts an amendment as a cancellation if it takes most of an order away, or moves it well back.
func (d *Day) amendedAway(o *order, e *session.Amended) {
	switch left := shown(&e.Order); {
	case beyond(o.side, e.OldPrice, e.Order.Price) && far(e.Order.Price, e.OldPrice, d.limits.OffBook):
		d.pulled(o, o.size)
	case left <= o.size/2 && e.Order.Qty < e.OldQty:
		d.pulled(o, min(o.size-left, e.OldQty-e.Order.Qty))
	}
}

// pulled notes that a member took so much of an order out of the book. A maker's quote is no spoof, since its other
// side was about as large at some time in its life. It counts only with an order that was not: the first layers of a
// spoof are no larger than the order on the other side.
func (d *Day) pulled(o *order, qty session.Qty) {
	m, other := o.member, o.side.Opposite()
	if qty == 0 || len(m.trades[other]) == 0 || o.filled > o.qty/meantPart || d.phase != session.Trading {
		return
	}
	t, now := last(m.trades[other]), d.moment(o.instrument)
	if t.trades < o.entered.trades || t.orders[other].forced != nil ||
		!t.within(now, session.Time(d.limits.SpoofSeconds)*calendar.Second, spoofTrades) ||
		!o.entered.within(now, minutes(d.limits.SpoofLifeMinutes), spoofLifeTrades) {
		return
	}
	s := m.spoofs[o.side]
	if s == nil || !s.lone && s.again > 0 || o.entered.trades > s.trade.trades || !s.ended.within(now, s.span(), spoofTrades) {
		s = &spoof{limits: d.limits, trade: t}
		m.spoofs[o.side] = s
	}
	switch {
	case o.entry <= t.balanced[other]:
	case !s.lone:
		s.lone, s.trade, s.depth, s.began, s.price = true, t, d.othersDepth(o), o.entered, o.found[o.side]
		if len(s.orders) > 0 && s.orders[0].entered.trades == o.entered.trades { // They came as layers of one.
			s.price = s.orders[0].found[o.side]
		}
		o.instrument.spoofs = append(o.instrument.spoofs, s)
	case o.entered.time < s.began.time || o.entered.trades < s.began.trades:
		s.began, s.price = o.entered, o.found[o.side]
	}
	s.orders, s.qty, s.ended = append(s.orders, o), s.qty+qty, now
}

// requoteTime is how soon a new order takes a cancelled one's place.
const requoteTime = 2 * calendar.Second

// putBack notes a new order that replaces what its member has just cancelled, as a maker's does whose sides are uneven.
func putBack(o *order) {
	if s := o.member.spoofs[o.side]; s != nil && s.ended.within(o.entered, requoteTime, 0) {
		s.again += o.size
	}
}

func (s *spoof) span() session.Time { return session.Time(s.limits.SpoofSeconds) * calendar.Second }

// othersDepth returns what the other members show near the best price on an order's side.
func (d *Day) othersDepth(o *order) (qty session.Qty) {
	book, seen := o.instrument.book, 0
	best := book.Best(o.side)
	for resting := range book.Orders(o.side) {
		seen++
		if seen > deepest || far(resting.Price, best, d.limits.OffBook) {
			break
		}
		if other := d.open[resting.Number]; other != nil && other.member != o.member {
			qty += resting.Shown
		}
	}
	return qty
}

// misleads reports whether the orders were large, and either outweighed the rest of their side or came and went quickly.
func (v *view) misleads(s *spoof) bool {
	quick := s.span() / 4
	return v.large(s.qty, s.limits) && (s.qty >= max(s.depth, v.rare) || v.unlikely(s.qty, max(v.life(s), quick), quick))
}

// A day with no times is taken to have lasted so long, with its orders spread evenly. So many may come in no time at all.
const untimedDay, ordersAtOnce = 240 * minute, 6

// lapse returns the time from one moment to a later one. Where the clock stood still, the orders between them tell,
// leaving out some that are known to have come together.
func (v *view) lapse(from, to moment, together int) session.Time {
	if from.time != to.time {
		return to.time - from.time
	}
	return untimedDay / session.Time(v.entered) * session.Time(max(to.orders-from.orders-together-ordersAtOnce, 0))
}

func (v *view) life(s *spoof) session.Time {
	return v.lapse(s.began, s.ended, len(s.orders)+ordersAtOnce)
}

// brisk reports whether little else came within a spoof for which the clock stood still. A few trades are a long
// time on a thin day, so it allows fewer than the notes were taken with.
func (v *view) brisk(s *spoof, own []*trade) bool {
	if s.began.time != s.ended.time {
		return true
	}
	after, during := s.ended.trades-last(own).trades-1, s.ended.trades-s.began.trades-len(own)
	return after <= max(thinSpoofTrades, len(v.trades)/100) && during <= max(thinSpoofLifeTrades, len(v.trades)/20) &&
		v.lapse(last(own).moment, s.ended, 0) <= s.span() && v.life(s) <= minutes(s.limits.SpoofLifeMinutes)
}

func (v *view) spoofing() (alerts []Alert) {
	named := map[*order]bool{} // An order that is amended away again and again is one alert.
	told := map[stance]int{}   // A trade counts only in the first alert that it could.
	for _, s := range v.spoofs {
		first := s.orders[0]
		side := first.side.Opposite()
		offered := max(min(s.trade.sizes[side], s.trade.orders[side].qty), s.trade.qty)
		if named[first] || 2*s.again >= s.qty || s.qty < s.trade.sizes[side] || !atLeast(s.qty, s.limits.SpoofTimes, offered) || !v.misleads(s) {
			continue
		}
		own := first.member.trades[side]
		end := from(own, s.ended)
		start := min(max(from(own, s.began), told[first.stance()]), end)
		trades := slices.DeleteFunc(slices.Clone(own[start:end]), func(t *trade) bool { return t.busted })
		if len(trades) > 0 && v.brisk(s, trades) {
			named[first], told[first.stance()] = true, end
			alerts = append(alerts, v.spoofAlert(s, trades))
		}
	}
	return alerts
}

func (v *view) spoofAlert(s *spoof, trades []*trade) Alert {
	first := s.orders[0]
	side := first.side.Opposite()
	a := v.alert(Spoofing, uint64(first.number), s.ended, first.member)
	a.addOrders(s.orders...)
	a.addTrades(trades...)
	a.Affected = slices.DeleteFunc(idsOf(partiesTo(trades)), func(id session.MemberID) bool { return id == first.member.id })
	tally, qty := sum(trades)
	before := cmp.Or(s.price, v.levelBefore(s.began), trades[0].price)
	a.Gain = drams(advantage(side, before, trades...))
	a.Figures = map[string]session.Figure{
		"cancelled_qty": count(s.qty), "traded_qty": count(qty), "median_qty": count(v.median), "others_depth": count(s.depth),
		"price":        v.figure(tally.VWAP(1)),
		"price_before": v.figure(before), "seconds_shown": s.began.secondsTo(s.ended), "seconds_after_trade": last(trades).secondsTo(s.ended),
	}
	a.Text = sentence("%s showed %v to %s in %s, %s %v at %v, and took the orders away %v later. "+
		"It gained %v AMD against %v, the price before they came.", first.member.id, s.qty, first.side, counted(len(s.orders), "order"),
		dealt[side], qty, a.Figures["price"], last(trades).until(s.ended), a.Gain, v.figure(before))
	return a
}
