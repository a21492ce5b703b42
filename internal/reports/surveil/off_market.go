package surveil

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/session"
)

// A yardstick is the price that a trade was far from.
type yardstick struct {
	key, name string
	price     session.Price
}

// A stray is a run of trades off the market: between the same two members, by one incoming order, or all the
// book's that are far from the central bank's rate and from nothing else.
type stray struct {
	trades []*trade
	sticks []yardstick
}

// A trail is the latest prices that were not off the market.
type trail struct {
	prices    []session.Price
	reference session.Price
	seed      session.Price // stands in for them before the first
	stray     *trade        // the latest that was off
}

func (v *view) offMarket() (alerts []Alert) {
	var strays []*stray
	byPair := map[[2]session.MemberID]*stray{}
	tr := trail{seed: v.middlePrice()}
	for n, t := range v.trading {
		stick, off := tr.judge(t, v.trading[n+1:])
		if !off {
			continue
		}
		var pair [2]session.MemberID // None, where it is the whole book that has left the rate.
		if tr.stray == t || t.addressed {
			pair = [2]session.MemberID(idsOf(partiesTo([]*trade{t})))
		}
		s := byPair[pair]
		if n := len(strays); n > 0 && last(strays[n-1].trades).taker() == t.taker() {
			s = strays[n-1]
		}
		if s == nil {
			s = new(stray)
			strays, byPair[pair] = append(strays, s), s
		}
		s.trades, s.sticks = append(s.trades, t), append(s.sticks, stick)
	}
	for _, s := range strays {
		alerts = append(alerts, v.strayAlert(s))
	}
	return alerts
}

func last[T any](list []T) T { return list[len(list)-1] }

// middlePrice returns the median price of the day's first trades, for a market that has no reference price yet.
func (v *view) middlePrice() session.Price {
	var prices []session.Price
	for _, t := range v.trading[:min(len(v.trading), latestPrices)] {
		prices = append(prices, t.price)
	}
	if len(prices) < 3 { // Of two, nobody can say which is off.
		return 0
	}
	slices.Sort(prices)
	return prices[len(prices)/2]
}

// judge returns what the next trade is far from, if anything.
func (tr *trail) judge(t *trade, later []*trade) (yardstick, bool) {
	if t.reference != tr.reference && len(tr.prices) > 0 { // The operator has moved it.
		tr.prices = append(tr.prices, t.reference)
	}
	tr.reference = t.reference
	stick, off := tr.offBook(t)
	if !off {
		stick, off = tr.offPrices(t, later)
	}
	if off {
		tr.stray = t
		return stick, true
	}
	tr.prices = append(tr.prices[max(len(tr.prices)+1-latestPrices, 0):], t.price)
	return yardstick{"rate", "the central bank's rate", t.rate}, far(t.price, t.rate, t.limits.OffRate)
}

// offBook measures from the best price that the gaining side would have found. An order that eats into the book is
// only off it where it also leaves the latest prices, since the best quote may have been a few lots inside the rest.
func (tr *trail) offBook(t *trade) (yardstick, bool) {
	for side, best := range t.found {
		if !beyond(session.Side(side).Opposite(), t.price, best) || !far(t.price, best, t.limits.OffBook) {
			continue
		}
		if t.addressed || len(tr.prices) == 0 || far(t.price, nearest(tr.prices, t.price), t.limits.OffBook) {
			return yardstick{"best_" + quoteName[side], "the best " + quoteName[side], best}, true
		}
	}
	return yardstick{}, false
}

// offPrices measures from the latest prices, where the book was empty, wide, or the two members' own.
func (tr *trail) offPrices(t *trade, later []*trade) (yardstick, bool) {
	stick, limit := yardstick{"first_prices", "the day's first prices", tr.seed}, t.limits.OffPrice
	switch {
	case len(tr.prices) > 0:
		stick = yardstick{"latest_price", "the latest prices", nearest(tr.prices, t.price)}
		if less := limit * 2 / 3; far(t.price, stick.price, less) && (t.addressed || comesBack(t, stick.price, later)) {
			limit = less
		}
	case t.rate != 0:
		stick, limit = yardstick{"rate", "the central bank's rate", t.rate}, t.limits.OffRate
	case t.reference != 0:
		stick, limit = yardstick{"reference_price", "the reference price", t.reference}, t.limits.OffRate
	}
	return stick, far(t.price, stick.price, limit) && !t.vouched(pusher(t.price, stick.price), t.limits.OffBook) && !tr.confirms(t)
}

// comesBack reports whether the next book trade of another order is nearer to the price before a trade than to its own.
// Then the market had not moved.
func comesBack(t *trade, before session.Price, later []*trade) bool {
	for _, next := range later[:min(len(later), deepest)] {
		if next.onBook() && next.taker() != t.taker() && next.compelled == nil {
			return distance(next.price, before) < distance(next.price, t.price)
		}
	}
	return false
}

// confirms reports whether another member trades in the book where the last stray trade was: the market has gone there.
func (tr *trail) confirms(t *trade) bool {
	s := tr.stray
	return s != nil && t.onBook() && t.taker() != s.taker() && t.taker().forced == nil && !far(t.price, s.price, t.limits.OffBook) &&
		(!s.has(t.member(session.Buy)) || !s.has(t.member(session.Sell)))
}

// nearest returns the price within the range of some prices that is nearest to p.
func nearest(prices []session.Price, p session.Price) session.Price {
	return min(max(p, slices.Min(prices)), slices.Max(prices))
}

func (v *view) strayAlert(s *stray) Alert {
	a := v.alert(OffMarket, uint64(s.trades[0].number), s.trades[0].moment, principals(s.trades)...)
	a.Affected = coveredBy(s.trades)
	a.addTrades(s.trades...)
	var gain decimal.Decimal
	worst := 0
	for n, t := range s.trades {
		gain = gain.Add(worth(t.qty, distance(t.price, s.sticks[n].price)))
		if distance(t.price, s.sticks[n].price) > distance(s.trades[worst].price, s.sticks[worst].price) {
			worst = n
		}
	}
	t, stick := s.trades[worst], s.sticks[worst]
	_, qty := sum(s.trades)
	a.Gain = drams(gain)
	a.Figures = map[string]session.Figure{
		"qty": count(qty), "price": v.figure(t.price), stick.key: v.figure(stick.price), "off_percent": percentOff(t.price, stick.price),
	}
	how, pushing := "in the book", pusher(t.price, stick.price)
	if t.addressed {
		how = "in an addressed deal"
	}
	a.Text = sentence("%s sold %v to %s at %v %s, %v%% %s %s, %v.", t.orders[session.Sell].whose(), t.qty, t.orders[session.Buy].whose(),
		v.figure(t.price), how, a.Figures["off_percent"], direction[pushing], stick.name, v.figure(stick.price))
	if len(s.trades) == 1 {
		a.Text += sentence(" %s gained %v AMD by that.", t.orders[pushing.Opposite()].whose(), a.Gain)
	} else {
		a.Text += sentence(" It is the furthest of %s for %v, in which the better side gained %v AMD.", counted(len(s.trades), "trade"), qty, a.Gain)
	}
	return a
}
