package surveil

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// A view is one instrument's day as it stands, with the figures that every detector measures against.
type view struct {
	*instrument
	day *Day

	standing []*trade // of both sessions, without the cancelled
	trading  []*trade // those before post-trading
	tally    matching.Tally

	volume  session.Qty
	volumes map[*member]session.Qty
	bought  map[*member]session.Qty // net
	median  session.Qty             // of what each incoming order traded
	rare    session.Qty             // few incoming orders traded as much
}

const (
	// A size is rare if at most so many of the day's orders traded as much, or one in so many.
	rareCount, rareOneIn = 10, 500
	// A day with fewer incoming orders that trade has fewer coincidences, and asks for less in proportion.
	busyDay = 1000
)

func (d *Day) view(i *instrument) *view {
	v := &view{instrument: i, day: d, volumes: map[*member]session.Qty{}, bought: map[*member]session.Qty{}}
	var sizes []session.Qty
	var taker *order
	for _, t := range i.trades {
		if t.busted {
			continue
		}
		v.standing = append(v.standing, t)
		if !t.post {
			v.trading = append(v.trading, t)
			v.tally.Add(t.price, t.qty)
		}
		v.volume += t.qty
		for _, o := range t.orders {
			v.volumes[o.member] += t.qty
			v.bought[o.member] += sign(o.side) * t.qty
		}
		if t.taker() != taker {
			taker, sizes = t.taker(), append(sizes, 0)
		}
		sizes[len(sizes)-1] += t.qty
	}
	if n := len(sizes); n > 0 {
		slices.Sort(sizes)
		v.median, v.rare = sizes[(n-1)/2], sizes[max(n-max(rareCount, n/rareOneIn), 0)]
		v.rare = v.rare / busyDay * session.Qty(min(n, busyDay))
	}
	return v
}

// large reports whether a quantity stands out from the day's usual order.
func (v *view) large(qty session.Qty, limits *session.Thresholds) bool {
	return atLeast(qty, limits.LargeTimes, v.median)
}

// unlikely reports whether a pattern of some size is too quick to be one of a busy day's many coincidences.
// One that took a given span must be of a rare size, and one that took twice as long must be twice that.
func (v *view) unlikely(qty session.Qty, took, span session.Time) bool {
	times := func(q session.Qty, t session.Time) decimal.Decimal {
		return decimal.NewFromInt(int64(q)).Mul(decimal.NewFromInt(int64(t)))
	}
	return times(qty, span).GreaterThanOrEqual(times(v.rare, took))
}

// small reports whether a quantity is a few lot multiples, or little beside the day's usual order.
func (v *view) small(qty session.Qty, limits *session.Thresholds) bool {
	return v.fewMultiples(qty, limits) || atLeast(v.median, limits.LargeTimes, qty)
}

func (i *instrument) fewMultiples(qty session.Qty, limits *session.Thresholds) bool {
	return (qty-1)/i.LotMultiple < session.Qty(limits.SmallMultiples)
}

// latestPrices is how many trades say where the market is.
const latestPrices = 5

// levelBefore returns where the market was before a moment: the median of the latest book trades, or else the
// reference price, which may be zero.
func (i *instrument) levelBefore(m moment) session.Price {
	var prices []session.Price
	for _, t := range slices.Backward(i.trades[max(m.trades-deepest, 0):m.trades]) {
		if t.onBook() && !t.busted && len(prices) < latestPrices {
			prices = append(prices, t.price)
		}
	}
	if len(prices) == 0 {
		return i.reference
	}
	slices.Sort(prices)
	return prices[len(prices)/2]
}

// vouched reports whether somebody else would deal near a price that is high, or else low: a bid that is not the
// buyer's, or an ask that is not the seller's. Then it is the market that has moved.
func (t *trade) vouched(pushing session.Side, within session.Percent) bool {
	other := t.others[pushing]
	return other != 0 && (!beyond(pushing, t.price, other) || !far(t.price, other, within))
}

func findTrade(trades []*trade, n session.TradeNumber) *trade {
	if i, ok := slices.BinarySearchFunc(trades, n, func(t *trade, n session.TradeNumber) int { return cmp.Compare(t.number, n) }); ok {
		return trades[i]
	}
	return nil
}

// from returns the index of the first of some trades that was made at or after a moment.
func from(trades []*trade, m moment) int {
	i, _ := slices.BinarySearchFunc(trades, m.trades, func(t *trade, n int) int { return cmp.Compare(t.trades, n) })
	return i
}

func sum(trades []*trade) (tally matching.Tally, qty session.Qty) {
	for _, t := range trades {
		tally.Add(t.price, t.qty)
		qty += t.qty
	}
	return tally, qty
}

func partiesTo(trades []*trade) (members []*member) {
	for _, t := range trades {
		members = append(members, t.member(session.Buy), t.member(session.Sell))
	}
	return members
}
