package surveil_test

import (
	"fmt"
	"math"

	"github.com/luma-fx/luma/session"
)

// live fills the day with honest trading.
func (w *world) live() {
	w.drift()
	for _, maker := range w.makers {
		w.makeMarket(maker)
	}
	for range w.arrivals {
		w.at(w.between(opens+1, ends-1), w.invest)
	}
	for range w.between(0, 2) {
		w.buyThenSell()
	}
	for range w.between(0, 3) { // Small orders come at the end too.
		w.at(ends-w.between(1, 600), func() { w.take(w.investor(), w.side(), session.Qty(w.between(1, 3))*lot) })
	}
	for range w.between(0, 3) {
		w.at(w.between(opens+60, ends-1), w.mistype)
	}
	for range w.between(0, 3) { // Some of these are closed out on a day that goes against them.
		w.leverage(w.side(), w.real(0.3, 2), session.Qty(w.between(20, 200))*lot)
	}
}

// drift moves the fair price at random. One day in five also has a trend, and one in ten a piece of news.
func (w *world) drift() {
	const step, steps = 10, (ends - opens) / 10
	volatility, trend := w.real(0.1, 0.6)/100/math.Sqrt(steps), 0.0
	if w.chance(20) {
		trend = w.real(-2, 2) / 100 / steps
	}
	for at := opens; at < ends; at += step {
		w.at(at, func() { w.fair *= 1 + trend + volatility*w.random.NormFloat64() })
	}
	if w.chance(10) {
		w.at(w.between(opens, ends), func() { w.fair *= 1 + w.real(-1, 1)/100 })
	}
}

// makeMarket quotes both sides all day, at one to three prices, by amending or by cancelling and entering anew.
func (w *world) makeMarket(maker session.MemberID) {
	half, size, rungs := w.real(0.02, 0.15), w.typical*session.Qty(w.between(2, 15)), w.between(1, 3)
	amends, pace := w.chance(40), w.between(w.pace/2, 2*w.pace)
	quotes := map[[2]int]session.OrderID{}
	requote := func() {
		if !amends {
			w.give(&session.CancelAll{Member: maker})
		}
		for rung := range rungs {
			for _, side := range w.awayFirst(maker) {
				key, price := [2]int{rung, int(side)}, w.off(side.Opposite(), half*float64(1+rung))
				old, _ := w.runner.Exchange().Order(session.TraderID(maker), quotes[key])
				if old.Left() > 0 && old.Number != 0 && w.give(&session.Amend{Member: maker, ID: old.ID, Price: price, Qty: old.Filled + size}) {
					continue
				}
				w.give(&session.Cancel{Member: maker, ID: quotes[key]})
				quotes[key] = w.order(session.Order{Member: maker, Side: side, Qty: size, Price: price})
			}
		}
	}
	for at, leaves := opens+w.between(1, 120), ends-w.between(0, 300); at < leaves; at += pace {
		w.at(at, func() { w.unlessQuiet(requote) })
	}
	for range w.arrivals / 20 { // It lays off its position with others.
		w.at(w.between(opens, ends-1), func() { w.take(maker, w.side(), w.size()) })
	}
}

// awayFirst returns the sides in the sequence that keeps a maker's new quotes clear of its old ones.
func (w *world) awayFirst(maker session.MemberID) []session.Side {
	for o := range w.runner.Exchange().OpenOrders(maker) {
		if o.Side == session.Buy && o.Price >= w.off(session.Buy, 0) {
			return []session.Side{session.Buy, session.Sell}
		}
	}
	return []session.Side{session.Sell, session.Buy}
}

// size is skewed as real orders are, and half the time a round number.
func (w *world) size() session.Qty {
	qty := session.Qty(float64(w.typical) * math.Exp(0.9*w.random.NormFloat64()))
	if w.chance(50) {
		for _, round := range []session.Qty{500_000, 200_000, 100_000, 50_000, 20_000, 10_000, 5000} {
			if qty >= round {
				return round
			}
		}
	}
	return max(qty/lot, 1) * lot
}

func (w *world) invest() {
	member, side, qty := w.investor(), w.side(), w.size()
	switch n := w.between(1, 100); {
	case w.quiet:
	case n <= 40:
		w.take(member, side, qty)
	case n <= 50: // Somebody takes the whole of what is offered, as people do where orders are few.
		price, other := w.off(side, w.real(-0.05, 0.05)), w.investor(member)
		w.patiently(session.Order{Member: member, Side: side, Qty: qty, Price: price})
		w.at(w.now+w.between(1, 120), func() {
			w.unlessQuiet(func() {
				w.order(session.Order{Member: other, Side: side.Opposite(), Qty: qty, Price: price, TimeInForce: session.IOC})
			})
		})
	case n <= 54: // A ladder of orders, which go together too.
		var ids []session.OrderID
		for rung := range w.between(2, 4) {
			ids = append(ids, w.order(session.Order{Member: member, Side: side, Qty: max(qty/2/lot, 1) * lot, Price: w.off(side, -0.05*float64(rung))}))
		}
		w.at(w.afterAWhile(), func() {
			for _, id := range ids {
				w.give(&session.Cancel{Member: member, ID: id})
			}
		})
	case n <= 88:
		w.patiently(session.Order{Member: member, Side: side, Qty: qty, Price: w.off(side, w.real(-0.3, 0.03))})
	case n <= 92:
		w.patiently(session.Order{Member: member, Side: side, Qty: 5 * qty, Visible: qty, Price: w.off(side, w.real(-0.1, 0))})
	case n <= 97:
		away := w.real(0.2, 0.6)
		w.patiently(session.Order{Member: member, Side: side, Qty: qty, Stop: w.off(side, away), Price: w.off(side, away+0.2)})
	case w.chance(w.deals):
		w.deal(member, w.investor(member), side, 2*qty, w.off(side, w.real(-0.1, 0.1)))
	}
}

// take trades with the book, up to a limit near the fair price.
func (w *world) take(member session.MemberID, side session.Side, qty session.Qty) {
	w.unlessQuiet(func() {
		w.order(session.Order{Member: member, Side: side, Qty: qty, Price: w.off(side, w.real(0.15, 0.5)), TimeInForce: session.IOC})
	})
}

// patiently enters an order, and after a while moves it to the market or cancels it.
func (w *world) patiently(o session.Order) {
	id := w.order(o)
	w.at(w.afterAWhile(), func() {
		if w.quiet || o.Stop != 0 || w.chance(70) || !w.give(&session.Amend{Member: o.Member, ID: id, Price: w.off(o.Side, 0.05)}) {
			w.give(&session.Cancel{Member: o.Member, ID: id})
		}
	})
}

func (w *world) afterAWhile() int { return w.now + 1 + int(600*w.random.ExpFloat64()) }

// buyThenSell is a bank that needs an amount in the morning, and has it to spare in the afternoon.
func (w *world) buyThenSell() {
	bank, qty := w.investor(), w.typical*session.Qty(w.between(2, 10))
	w.at(w.between(opens+120, opens+3600), func() { w.take(bank, session.Buy, qty) })
	w.at(w.between(ends-5400, ends-60), func() { w.take(bank, session.Sell, qty) })
}

// mistype gives a price that the guard should refuse, and takes it back at once if it does not.
func (w *world) mistype() {
	member, side := w.investor(), w.side()
	w.unlessQuiet(func() {
		id := w.order(session.Order{Member: member, Side: side, Qty: w.size(), Price: w.off(side.Opposite(), w.real(1.5, 4))})
		w.give(&session.Cancel{Member: member, ID: id})
	})
}

// leverage gives the broker a client who is closed out once a side has pushed the price by so many per cent.
func (w *world) leverage(pushing session.Side, percent float64, qty session.Qty) {
	w.clients++
	drams := float64(qty) * float64(w.off(pushing, percent)) / 10_000
	holds, owes := fmt.Sprint("USD amount=", qty), fmt.Sprintf("AMD amount=%.0f", 0.905*drams)
	if pushing == session.Buy {
		holds, owes = fmt.Sprintf("AMD amount=%.0f", 1.105*drams), holds
	}
	w.script(fmt.Sprintf("client member=%[1]s id=c%[2]d\nclient-deposit member=%[1]s client=c%[2]d asset=%[3]s\n"+
		"client-loan member=%[1]s client=c%[2]d asset=%[4]s", broker, w.clients, holds, owes))
}

func (w *world) postTrade() {
	for range w.between(0, 8) {
		w.order(session.Order{Member: w.investor(), Side: w.side(), Qty: w.size()})
	}
}
