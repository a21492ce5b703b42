package surveil

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// marks say from where the mark is worked out: the day's opening, or the operator's latest reference price.
type marks struct {
	start session.Price
	after int // trades
}

// A sessionEnd is how things stood when trading ended.
type sessionEnd struct {
	moment
	limits    *session.Thresholds
	spec      session.Instrument
	marks     marks
	reference session.Price
	overruled session.Price // the reference price that the operator set afterwards
}

// nextReference returns the reference price that a session with these trades leaves. No event gives it.
func (e *sessionEnd) nextReference(trades []*trade) session.Price {
	mark := e.marks.start
	for _, t := range trades {
		switch {
		case !t.onBook() || t.trades < e.marks.after:
		case t.qty < t.markQty && mark != 0:
			mark = money.Blend(mark, t.markQty-t.qty, t.price, t.qty)
		default:
			mark = t.price
		}
	}
	switch tick := e.spec.Tick; {
	case e.spec.MarkQty != 0 && mark != 0:
		return min(max((mark+tick/2)/tick*tick, tick), money.MaxPrice/tick*tick)
	case len(trades) > 0:
		return last(trades).price
	}
	return e.reference
}

// longestRamp is how many small trades may walk the price to where it closes.
const longestRamp = 20

// markingClose looks for the shortest run of small last trades that takes the price away from the day's.
func (v *view) markingClose() []Alert {
	trades := v.trading
	if v.end == nil {
		return nil
	}
	if v.end.spec.MarkQty != 0 { // Then addressed deals set nothing.
		trades = slices.DeleteFunc(slices.Clone(trades), func(t *trade) bool { return t.addressed })
	}
	for n := len(trades) - 1; n >= max(len(trades)-longestRamp, 0) && v.couldMark(trades[n:]); n-- {
		if _, off := v.leavesTheDay(trades[:n], last(trades)); !off {
			continue
		}
		for n > 1 && len(trades)-n < longestRamp && v.couldMark(trades[n-1:]) && v.onTheRamp(trades, n-1) {
			n--
		}
		if base, _ := v.leavesTheDay(trades[:n], last(trades)); v.end.nextReference(trades) != v.end.nextReference(trades[:n]) {
			return []Alert{v.markingAlert(trades, n, base)}
		}
		break
	}
	return nil
}

// A closing trade is small if it is at most this part of the day's volume, whatever the usual order is.
const markingPart = 50

// couldMark reports whether the first of the day's last trades is small, near the end, and has a member of the last.
func (v *view) couldMark(run []*trade) bool {
	t, limits := run[0], v.end.limits
	size := t.taker().filled
	if t.taker().forced != nil { // Nobody chose it, so what counts is the order that it found.
		size = t.resting().qty
	}
	return t.within(v.end.moment, minutes(limits.CloseMinutes), longestRamp) &&
		(v.small(size, limits) || atLeast(v.volume, markingPart, size)) &&
		slices.ContainsFunc(principals(run[:1]), func(m *member) bool {
			return !slices.ContainsFunc(run, func(later *trade) bool { return !later.has(m) })
		})
}

// onTheRamp reports whether a trade had already left the prices before it, on the way to the closing one.
func (v *view) onTheRamp(trades []*trade, n int) bool {
	t, closing := trades[n], last(trades)
	base, off := v.leavesTheDay(trades[:n], closing)
	return off && beyond(pusher(closing.price, base), t.price, base) && far(t.price, base, v.end.limits.Close/4)
}

// leavesTheDay reports whether the closing trade is far both from the latest prices and from the VWAP, with nobody else
// quoting near it. So a day that has moved is not taken for one that was marked. It returns the nearest latest price.
func (v *view) leavesTheDay(before []*trade, closing *trade) (base session.Price, off bool) {
	limits := v.end.limits
	base, off = v.end.reference, far(closing.price, v.end.reference, limits.OffPrice)
	if len(before) > 0 {
		var prices []session.Price
		for _, t := range before[max(len(before)-latestPrices, 0):] {
			prices = append(prices, t.price)
		}
		base = nearest(prices, closing.price)
		off = far(closing.price, base, limits.Close)
	}
	if off && len(before) > 0 {
		tally, _ := sum(before)
		off = far(closing.price, tally.VWAP(1), limits.Close)
	}
	return base, off && !closing.vouched(pusher(closing.price, base), limits.Close/2)
}

func (v *view) markingAlert(trades []*trade, first int, base session.Price) Alert {
	run, closing := trades[first:], last(trades)
	a := v.alert(MarkingClose, uint64(closing.number), closing.moment, principals(run)...)
	a.Affected = coveredBy(run)
	a.addTrades(run...)
	_, qty := sum(run)
	with, without := v.end.nextReference(trades), cmp.Or(v.end.nextReference(trades[:first]), base)
	a.Figures = map[string]session.Figure{
		"qty": count(qty), "day_volume": count(v.volume), "price": v.figure(closing.price), "price_before": v.figure(base),
		"off_percent": percentOff(closing.price, base), "seconds_to_end": closing.secondsTo(v.end.moment),
		"next_reference": v.figure(with), "next_reference_without": v.figure(without),
	}
	parties := slices.Clone(a.Members)
	for _, dealer := range a.Affected {
		parties = append(parties, clientOf(dealer))
	}
	a.Text = sentence("%v closed the session at %v with %s for %v, %v%% %s the latest prices, %v. "+
		"That made the next reference price %v, where it would have been %v.", parties, v.figure(closing.price), counted(len(run), "trade"),
		qty, a.Figures["off_percent"], direction[pusher(closing.price, base)], v.figure(base), v.figure(with), v.figure(without))
	if v.end.overruled != 0 {
		a.Figures["operators_reference"] = v.figure(v.end.overruled)
		a.Text += sentence(" The operator has since set it to %v.", v.figure(v.end.overruled))
	}
	var gain decimal.Decimal
	var gainer *member
	for _, m := range principals(run) {
		if revalued := worth(v.bought[m], with-without); gainer == nil || revalued.GreaterThan(gain) {
			gain, gainer = revalued, m
		}
	}
	a.Gain = drams(gain)
	a.Text += sentence(" At that price, %s's net purchases of the day, %v, are worth %v AMD more.", gainer.id, v.bought[gainer], a.Gain)
	return a
}
