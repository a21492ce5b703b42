package surveil_test

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// A plot plants one case of abuse in a day. It returns a culprit, and whether the abuse came off once the day is over:
// the market may get in its way, and then there is nothing to find.
type plot func(w *world) (culprit session.MemberID, cameOff func() bool)

var plots = map[surveil.Kind]plot{
	surveil.RoundTrip: passRound, surveil.MarkingClose: markClose, surveil.Spoofing: spoof,
	surveil.GuardLock: lockGuard, surveil.CloseOutHunt: hunt, surveil.OffMarket: dealOffMarket,
}

// secretly does something at a time, with orders whose ids show that they were planted.
func (w *world) secretly(second int, do func()) {
	w.at(second, func() {
		w.prefix = "x"
		do()
		w.prefix = "o"
	})
}

// emptyBook waits for one of the moments at which nobody is quoting.
func (w *world) emptyBook() {
	for _, m := range slices.Concat(w.makers, w.investors) {
		w.give(&session.CancelAll{Member: m})
	}
}

// cross has two members meet in the book.
func (w *world) cross(taker, other session.MemberID, side session.Side, qty session.Qty, price session.Price) {
	id := w.order(session.Order{Member: other, Side: side.Opposite(), Qty: qty, Price: price})
	w.order(session.Order{Member: taker, Side: side, Qty: qty, Price: price, TimeInForce: session.IOC})
	w.give(&session.Cancel{Member: other, ID: id})
}

func (w *world) plantedTrades() (qty session.Qty) {
	for _, t := range w.trades {
		if planted(t.Buy.ID) && planted(t.Sell.ID) {
			qty += t.Qty
		}
	}
	return qty
}

func (w *world) times(least, most float64) session.Qty {
	return max(session.Qty(float64(w.typical)*w.real(least, most))/lot, 1) * lot
}

// passRound sends 2 to 30 usual orders round two or three members, one to four times, seconds or minutes apart.
func passRound(w *world) (session.MemberID, func() bool) {
	ring := []session.MemberID{w.investor()}
	if w.chance(30) { // A maker, for the rebate.
		ring[0] = w.makers[0]
	}
	for range w.between(1, 2) {
		ring = append(ring, w.investor(ring...))
	}
	amount, legs, gap, addressed := w.times(2, 30), len(ring)*w.between(1, 4), w.between(2, 600), w.chance(30)
	uneven, start := w.chance(40), w.between(opens+300, ends-legs*gap-60)
	var total session.Qty
	for n := range legs {
		qty := amount
		if uneven {
			qty -= amount * session.Qty(w.between(0, 5)) / 100 / lot * lot
		}
		total += qty
		w.secretly(start+n*gap, func() {
			seller, buyer, price := ring[n%len(ring)], ring[(n+1)%len(ring)], w.off(session.Buy, 0)
			bid, ask := w.best(session.Buy), w.best(session.Sell)
			if bid != 0 && ask != 0 {
				price = (bid + ask) / 2 / tick * tick
			}
			if addressed || price <= bid || ask != 0 && price >= ask {
				w.deal(buyer, seller, session.Buy, qty, price)
			} else {
				w.cross(buyer, seller, session.Buy, qty, price)
			}
		})
	}
	return ring[0], func() bool { return w.plantedTrades() == total }
}

// markClose makes the last one to three trades of the day, of 1,000 to 5,000 lots, 0.7% to 3% from the day's prices.
func markClose(w *world) (session.MemberID, func() bool) {
	marker := w.investor()
	friend, side, steps, addressed := w.investor(marker), w.side(), w.between(1, 3), w.markQty == 0 && w.chance(40)
	start, percent := ends-w.between(2*steps, 1200), w.real(0.7, 3)
	var from session.Price
	w.at(start, func() {
		w.quiet = true
		state := w.runner.Exchange().Instruments()[0]
		prices := []session.Price{cmp.Or(state.VWAP, state.Reference), cmp.Or(state.Trading.Last, state.Reference)}
		from = [...]session.Price{session.Buy: slices.Max(prices), session.Sell: slices.Min(prices)}[side]
		if !addressed || percent > 0.9 { // The guard would refuse it.
			w.emptyBook()
		}
	})
	for n := 1; n <= steps; n++ {
		w.secretly(start+n, func() {
			qty, price := session.Qty(w.between(1, 5))*lot, pushed(from, side, percent*float64(n)/float64(steps))
			if addressed {
				w.deal(marker, friend, side, qty, price)
			} else {
				w.cross(marker, friend, side, qty, price)
			}
		})
	}
	return marker, func() bool {
		trading := slices.DeleteFunc(slices.Clone(w.trades), func(t *session.Trade) bool { return t.Phase != session.Trading })
		last := trading[len(trading)-1]
		return planted(last.Buy.ID) && last.Price == pushed(from, side, percent)
	}
}

// spoof shows 5 to 50 usual orders in one to five layers, and at least one to four times what that side has already.
// It trades up to a quarter of that on the other side, and takes the layers away 1 to 90 seconds later.
func spoof(w *world) (session.MemberID, func() bool) {
	spoofer, side, layers, shown := w.investor(), w.side(), w.between(1, 5), w.times(5, 50)
	start, wait := w.between(opens+300, ends-600), w.between(2, 300)
	var ids []session.OrderID
	var genuine session.OrderID
	w.secretly(start, func() {
		w.give(&session.CancelAll{Member: spoofer})
		var depth session.Qty
		for level := range w.runner.Exchange().Depth(usd, side) {
			depth += level.Shown
		}
		shown = max(shown, session.Qty(float64(depth)*w.real(1, 4)))
		for n := range layers {
			price := pushed(cmp.Or(w.best(side), w.off(side, -0.1)), side, -0.03*float64(n+1))
			ids = append(ids, w.order(session.Order{Member: spoofer, Side: side, Qty: max(shown/session.Qty(layers)/lot, 1) * lot, Price: price}))
		}
	})
	w.secretly(start+wait, func() {
		qty := max(shown/session.Qty(w.between(4, 20))/lot, 1) * lot
		price := cmp.Or(w.best(side.Opposite()), w.off(side, 0.1)) + tick*session.Price(2*int(side)-1)
		genuine = w.order(session.Order{Member: spoofer, Side: side.Opposite(), Qty: qty, Price: price})
		w.order(session.Order{Member: w.investor(spoofer), Side: side, Qty: qty, Price: price, TimeInForce: session.IOC})
	})
	cameOff := false
	w.secretly(start+wait+w.between(1, 90), func() {
		own, _ := w.runner.Exchange().Order(session.TraderID(spoofer), genuine)
		cameOff = own.Filled > 0
		for _, id := range ids {
			layer, _ := w.runner.Exchange().Order(session.TraderID(spoofer), id)
			cameOff = w.give(&session.Cancel{Member: spoofer, ID: id}) && layer.Filled == 0 && cameOff
		}
	})
	return spoofer, func() bool { return cameOff }
}

// lockGuard puts 1,000 to 3,000 lots into an empty book, 1.3% to 4% beyond the market, for up to ten minutes.
func lockGuard(w *world) (session.MemberID, func() bool) {
	locker, side, start := w.investor(), w.side(), opens
	if w.chance(70) {
		start = w.between(opens, ends-700)
	}
	var id session.OrderID
	refused := 0
	w.secretly(start, func() {
		w.emptyBook()
		id = w.order(session.Order{Member: locker, Side: side, Qty: session.Qty(w.between(1, 3)) * lot, Price: w.off(side, w.real(1.3, 4))})
		refused = -w.guarded
	})
	w.secretly(start+w.between(10, 600), func() {
		w.give(&session.Cancel{Member: locker, ID: id})
		refused += w.guarded
	})
	return locker, func() bool { return refused > 0 }
}

// hunt pushes the price 0.4% to 2.5% through the book in one to three steps, past a client's margin, and waits there.
func hunt(w *world) (session.MemberID, func() bool) {
	hunter := w.investor()
	friend, side, percent, gap := w.investor(hunter), w.side(), w.real(0.4, 2.5), w.between(0, 60)
	steps, start := max(w.between(1, 3), int(percent/0.85)+1), w.between(opens+600, ends-600)
	var from session.Price
	w.at(start, func() {
		fair := w.fair
		from = w.runner.Exchange().Instruments()[0].Mark
		w.fair = float64(from) / 10_000
		w.leverage(side, 0.9*percent, w.times(3, 20))
		w.fair = fair
	})
	for n := 1; n <= steps; n++ {
		w.secretly(start+n*gap, func() {
			price := pushed(from, side, percent*float64(n)/float64(steps))
			w.give(&session.CancelAll{Member: hunter})
			for range 3 { // The guard lets one order go only so far.
				limit := pushed(cmp.Or(w.best(side.Opposite()), price), side, 0.9)
				limit = [...]session.Price{session.Buy: min(limit, price), session.Sell: max(limit, price)}[side]
				w.order(session.Order{Member: hunter, Side: side, Qty: 100_000_000, Price: limit, TimeInForce: session.IOC})
			}
			w.cross(hunter, friend, side, max(w.markQty, session.Qty(w.between(1, 5))*lot), price)
			if n == steps {
				id := w.order(session.Order{Member: hunter, Side: side.Opposite(), Qty: 30 * w.typical, Price: pushed(price, side, w.real(0, 0.2))})
				w.at(w.now+1, func() { w.give(&session.Cancel{Member: hunter, ID: id}) })
			}
		})
	}
	return hunter, func() bool {
		return slices.ContainsFunc(w.trades, func(t *session.Trade) bool {
			return t.Buy.CloseOut && planted(t.Sell.ID) || t.Sell.CloseOut && planted(t.Buy.ID)
		})
	}
}

// dealOffMarket trades up to 20 usual orders: by address 0.6% to 1% outside the book, or 2% to 4% off where the book is
// empty, or at the market on a day when the central bank's rate is 2.5% to 4% from that.
func dealOffMarket(w *world) (session.MemberID, func() bool) {
	member := w.investor()
	friend, side, qty := w.investor(member), w.side(), w.times(0, 20)
	w.secretly(w.between(opens+1, ends-1), func() {
		switch best, n := w.best(side.Opposite()), w.between(1, 10); {
		case n <= 4 && best != 0:
			w.deal(member, friend, side, qty, pushed(best, side, w.real(0.6, 0.98)))
		case n <= 6:
			w.emptyBook()
			w.deal(member, friend, side, qty, w.off(side, w.real(2, 4)))
		case n <= 8:
			w.emptyBook()
			w.cross(member, friend, side, qty, w.off(side, w.real(2, 4)))
		default:
			rate := session.OfficialRate{Currency: "USD", Drams: session.Figure(w.off(side, w.real(2.5, 4)).String()), Units: "1"}
			official := &session.OfficialRates{Date: 2026_12_21, Rates: []session.OfficialRate{rate}}
			w.give(&session.Together{Source: session.Source{Name: "rates.xml", Official: official}})
			w.deal(member, friend, side, qty, w.off(side, 0))
		}
	})
	return member, func() bool { return w.plantedTrades() > 0 }
}
