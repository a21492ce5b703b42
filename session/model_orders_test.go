package session_test

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	s "github.com/luma-fx/luma/session"
)

func (m *model) where(keep func(*modelOrder) bool) (found []*modelOrder) {
	for _, o := range m.orders {
		if keep(o) {
			found = append(found, o)
		}
	}
	return found
}

// queue returns the resting orders of one side, best price first, then time.
func (m *model) queue(symbol s.Symbol, side s.Side) []*modelOrder {
	q := m.where(func(o *modelOrder) bool { return o.Instrument == symbol && o.Side == side && o.shown > 0 })
	slices.SortFunc(q, func(a, b *modelOrder) int {
		if side == s.Buy {
			return cmp.Or(cmp.Compare(b.Price, a.Price), a.place-b.place)
		}
		return cmp.Or(cmp.Compare(a.Price, b.Price), a.place-b.place)
	})
	return q
}

// reached returns the resting opposite orders that an order's price reaches.
func (m *model) reached(o *s.OrderState) []*modelOrder {
	if o.Side == s.Buy {
		return slices.DeleteFunc(m.queue(o.Instrument, s.Sell), func(r *modelOrder) bool { return r.Price > o.Price })
	}
	return slices.DeleteFunc(m.queue(o.Instrument, s.Buy), func(r *modelOrder) bool { return r.Price < o.Price })
}

// against compares a price with base × (100% + percent), exactly.
func against(price, base s.Price, percent s.Percent) int {
	return product(int64(price), 1e8).Cmp(product(int64(base), 1e8+int64(percent)))
}

func (m *model) outsideBand(o *s.OrderState) bool {
	in := m.instrument(o.Instrument)
	return m.phase == s.Trading && in.Band != 0 && in.Reference != 0 &&
		(against(o.Price, in.Reference, in.Band) > 0 || against(o.Price, in.Reference, -in.Band) < 0)
}

func (m *model) outsideSpread(o *s.OrderState) bool {
	if m.phase != s.Trading || o.Status == s.StatusWaiting {
		return false
	}
	spread := m.instrument(o.Instrument).Spread
	bid, ask := m.guardBest(o, s.Buy), m.guardBest(o, s.Sell)
	return bid != 0 && against(o.Price, bid, -spread) < 0 || ask != 0 && against(o.Price, ask, spread) > 0
}

func (m *model) matchesItself(o *s.OrderState) bool {
	own := func(r *modelOrder) bool { return r.Member == o.Member }
	return o.To == o.Member || o.Status == s.StatusResting && slices.ContainsFunc(m.reached(o), own)
}

func triggers(o *s.OrderState, price s.Price) bool {
	return o.Side == s.Buy && price >= o.Stop || o.Side == s.Sell && price <= o.Stop
}

func (m *model) stopPassed(o *s.OrderState) bool {
	book := slices.DeleteFunc(m.sessionTrades(o.Instrument), func(t *s.Trade) bool { return t.Addressed })
	return o.Stop != 0 && len(book) > 0 && triggers(o, book[len(book)-1].Price)
}

func (m *model) offTick(in *modelInstrument, p s.Price) bool {
	return m.phase == s.Trading && (p <= 0 || p%in.Tick != 0 || p > 100_000*10_000)
}

// short reports whether the owner cannot fund an order, once a hold of so much is freed.
func (m *model) short(o *s.OrderState, freed *big.Int) bool {
	c, hold := needs(o, o.Qty-o.Filled, o.Price)
	return hold.Sub(hold, freed).Cmp(m.free(o.Member, c)) > 0
}

// oddLots lets the largest number pass, since it stands for any quantity that is too large to hold.
func (in *modelInstrument) oddLots(qty s.Qty) bool {
	return qty <= 0 || qty%in.LotMultiple != 0 && qty != math.MaxInt64
}

func overThousandth(qty, visible s.Qty) bool {
	return visible != 0 && product(int64(visible), 1000).Cmp(big.NewInt(int64(qty))) < 0
}

func (m *model) notAllowed(c *s.Order, vwap s.Price) bool {
	plain := c.Stop == 0 && c.TimeInForce == s.Day
	if c.Unsupported != "" || c.ID == "" || len(c.ID) > 64 || c.Visible != 0 && (!plain || c.To != "") {
		return true
	}
	if m.phase == s.PostTrading {
		return c.Stop != 0 || c.TimeInForce == s.FOK || c.To != "" || vwap != 0 && c.Price != 0 && c.Price != vwap
	}
	return c.Price == 0 || c.To != "" && (!m.addressed || !plain || m.member(c.To) == nil || m.member(c.To).Retired)
}

func (m *model) order(c *s.Order) s.Reason {
	member, trader, known := m.who(c.Member, c.Trader)
	in := m.instrument(c.Instrument)
	if r := firstBroken(
		modelRule{"unknown_member", !known},
		modelRule{"duplicate_id", m.named[modelName{trader, c.ID}] != nil},
		modelRule{"unknown_instrument", in == nil},
		modelRule{"phase", m.phase != s.Trading && m.phase != s.PostTrading},
	); r != "" {
		return r
	}
	o := &modelOrder{paid: new(big.Int), OrderState: s.OrderState{
		Number: m.lastOrder + 1, Member: member, Trader: trader, ID: c.ID, LatestID: c.ID, Instrument: c.Instrument,
		Side: c.Side, TimeInForce: c.TimeInForce, Qty: c.Qty, Visible: c.Visible, Price: c.Price, Stop: c.Stop,
		To: c.To, Account: c.Account,
	}}
	switch {
	case m.phase == s.PostTrading:
		o.Price = m.day.fixed[in.Symbol]
	case c.Stop != 0:
		o.Status = s.StatusWaiting
	case c.To != "":
		o.Status = s.StatusAddressed
	}
	if r := m.checkOrder(c, &o.OrderState, in); r != "" {
		return r
	}
	m.lastOrder++
	m.named[modelName{trader, c.ID}] = o
	m.orders = append(m.orders, o)
	m.emit(&s.Accepted{Order: o.OrderState})
	m.enterWithStops(o)
	return ""
}

func (m *model) checkOrder(c *s.Order, o *s.OrderState, in *modelInstrument) s.Reason {
	oddSlice := c.Visible < 0 || c.Visible%in.LotMultiple != 0 || c.Visible > c.Qty
	return firstBroken(
		modelRule{"retired", m.member(o.Member).Retired},
		modelRule{"suspended", m.suspended[o.Member]},
		modelRule{"halted", in.halted},
		modelRule{"not_allowed", m.notAllowed(c, o.Price)},
		modelRule{"no_vwap", o.Price == 0},
		modelRule{"lot_size", in.oddLots(c.Qty)},
		modelRule{"max_qty", c.Qty > in.MaxQty},
		modelRule{"iceberg", oddSlice || overThousandth(c.Qty, c.Visible)},
		modelRule{"tick", m.offTick(in, c.Price) || c.Stop != 0 && m.offTick(in, c.Stop)},
		modelRule{"band", m.outsideBand(o)},
		modelRule{"stop_passed", m.stopPassed(o)},
		modelRule{"spread", m.outsideSpread(o)},
		modelRule{"self_match", m.matchesItself(o)},
		modelRule{"unknown_client", c.ForClient && c.Account != ""},
		modelRule{"funds", m.short(o, new(big.Int))},
		modelRule{"limit", len(m.where(func(r *modelOrder) bool { return r.Member == o.Member })) >= m.maxOpen})
}

// enterWithStops enters an order, and then every stop that follows from it.
func (m *model) enterWithStops(o *modelOrder) {
	for queue := m.enter(o); len(queue) > 0; queue = queue[1:] {
		stop := queue[0]
		m.reprice(stop)
		if r := firstBroken(
			modelRule{"band", m.outsideBand(&stop.OrderState)},
			modelRule{"spread", m.outsideSpread(&stop.OrderState)},
			modelRule{"self_match", m.matchesItself(&stop.OrderState)},
		); r != "" {
			m.end(stop, r, "")
			continue
		}
		m.emit(&s.Activated{Order: stop.OrderState})
		queue = append(queue, m.enter(stop)...)
	}
}

// enter takes an order as far as it goes, and returns the stops that its trades triggered.
func (m *model) enter(o *modelOrder) (stops []*modelOrder) {
	first := len(m.trades)
	m.clock++
	o.place, o.shown = m.clock, 0
	switch o.Status {
	case s.StatusAddressed:
		m.mirror(o)
		return nil
	case s.StatusResting:
		m.match(o)
	}
	for _, t := range m.trades[first:] {
		for _, r := range m.orders {
			if r.Status == s.StatusWaiting && r.Instrument == o.Instrument && triggers(&r.OrderState, t.Price) {
				r.Status = s.StatusResting
				stops = append(stops, r)
			}
		}
	}
	slices.SortFunc(stops, func(a, b *modelOrder) int { return a.place - b.place })
	return stops
}

func (m *model) mirror(o *modelOrder) {
	if mirrors := m.where(func(r *modelOrder) bool {
		return r.Member == o.To && r.To == o.Member && r.Side != o.Side &&
			r.Instrument == o.Instrument && r.Price == o.Price && r.Qty == o.Qty
	}); len(mirrors) > 0 {
		m.trade(o, mirrors[0], o.Qty)
	}
}

func (m *model) match(o *modelOrder) {
	var available s.Qty
	for _, r := range m.reached(&o.OrderState) {
		available += r.Qty - r.Filled
	}
	if o.TimeInForce == s.FOK && available < o.Qty-o.Filled {
		m.end(o, "fok", "")
		return
	}
	for o.Filled < o.Qty && len(m.reached(&o.OrderState)) > 0 {
		r := m.reached(&o.OrderState)[0]
		qty := min(o.Qty-o.Filled, r.shown)
		m.trade(o, r, qty)
		r.shown -= qty
		if r.shown == 0 {
			m.show(r)
		}
	}
	if o.Filled < o.Qty && o.TimeInForce == s.IOC {
		m.end(o, "ioc", "")
		return
	}
	m.show(o)
}

// show puts an order's next slice at the back of its queue.
func (m *model) show(o *modelOrder) {
	m.clock++
	o.place, o.shown = m.clock, min(o.Qty-o.Filled, cmp.Or(o.Visible, o.Qty))
}

func (m *model) trade(incoming, resting *modelOrder, qty s.Qty) {
	value := product(int64(qty), int64(resting.Price))
	for _, o := range []*modelOrder{incoming, resting} {
		o.Filled += qty
		o.AvgPrice = s.Price(halfUp(o.paid.Add(o.paid, value), big.NewInt(int64(o.Filled))))
		if o.Filled == o.Qty {
			m.finish(o, s.StatusFilled)
		}
	}
	amount := halfUp(value, big.NewInt(100))
	fee := halfUp(product(amount, int64(m.instrument(incoming.Instrument).Fee)), big.NewInt(1e8))
	m.lastTrade++
	t := s.Trade{
		Number: m.lastTrade, Phase: m.phase, Price: resting.Price, Qty: qty, Amount: s.Amount(amount), Fee: s.Amount(fee),
		Incoming: incoming.Side, Addressed: incoming.To != "", Buy: incoming.OrderState, Sell: resting.OrderState,
	}
	if incoming.Side == s.Sell {
		t.Buy, t.Sell = t.Sell, t.Buy
	}
	m.trades = append(m.trades, t)
	m.instrument(incoming.Instrument).moveMark(&t)
	m.emit(&t)
}

func (m *model) finish(o *modelOrder, status s.Status) {
	o.Status = status
	m.orders = m.where(func(r *modelOrder) bool { return r != o })
}

// rename gives an order the id of a request, if that has one, and returns the id that it had.
func (m *model) rename(o *modelOrder, request s.OrderID) s.OrderID {
	previous := o.LatestID
	o.LatestID = cmp.Or(request, previous)
	m.named[modelName{o.Trader, o.LatestID}] = o
	return previous
}

func (m *model) end(o *modelOrder, reason s.Reason, request s.OrderID) {
	m.finish(o, s.StatusCancelled)
	if reason == "expired" {
		o.Status = s.StatusExpired
	}
	previous := m.rename(o, request)
	m.emit(&s.Cancelled{Order: o.OrderState, PreviousID: previous, Qty: o.Qty - o.Filled, Reason: reason})
}

func (m *model) cancelWhere(reason s.Reason, chosen func(*modelOrder) bool) {
	for _, o := range m.where(chosen) {
		m.end(o, reason, "")
	}
}

func (m *model) find(member s.MemberID, trader s.TraderID, id, request s.OrderID) (*modelOrder, s.Reason) {
	_, trader, known := m.who(member, trader)
	o := m.named[modelName{trader, id}]
	return o, firstBroken(
		modelRule{"unknown_member", !known},
		modelRule{"duplicate_id", m.named[modelName{trader, request}] != nil},
		modelRule{"unknown_order", o == nil},
		modelRule{"too_late", !slices.Contains(m.orders, o)})
}

func (m *model) cancel(c *s.Cancel) s.Reason {
	o, r := m.find(c.Member, c.Trader, c.ID, c.RequestID)
	if r == "" {
		m.end(o, "requested", c.RequestID)
	}
	return r
}

func (m *model) cancelAll(c *s.CancelAll) s.Reason {
	member, _, known := m.who(c.Member, c.Trader)
	if r := firstBroken(
		modelRule{"unknown_member", !known},
		modelRule{"unknown_instrument", c.Instrument != "" && m.instrument(c.Instrument) == nil},
	); r != "" {
		return r
	}
	reason := s.Reason("requested")
	if c.Disconnected {
		reason = "disconnected"
	}
	m.cancelWhere(reason, func(o *modelOrder) bool {
		return o.Member == member && cmp.Or(c.Trader, o.Trader) == o.Trader &&
			cmp.Or(c.Instrument, o.Instrument) == o.Instrument && (!c.OneSide || c.Side == o.Side)
	})
	return ""
}

func (m *model) amend(c *s.Amend) s.Reason {
	o, r := m.find(c.Member, c.Trader, c.ID, c.RequestID)
	if r != "" {
		return r
	}
	in, old, next := m.instrument(o.Instrument), o.OrderState, o.OrderState
	next.Qty, next.Price = cmp.Or(c.Qty, old.Qty), cmp.Or(c.Price, old.Price)
	anew := next.Price != old.Price || next.Qty > old.Qty
	_, freed := needs(&old, old.Qty-old.Filled, old.Price)
	if r := firstBroken(
		modelRule{"halted", in.halted},
		modelRule{"not_allowed", c.Unsupported != "" || o.To != "" || m.phase == s.PostTrading && next.Price != old.Price},
		modelRule{"lot_size", in.oddLots(next.Qty)},
		modelRule{"max_qty", next.Qty > in.MaxQty},
		modelRule{"below_filled", next.Qty <= o.Filled},
		modelRule{"iceberg", overThousandth(next.Qty, o.Visible)},
		modelRule{"tick", m.offTick(in, next.Price)},
		modelRule{"band", anew && m.outsideBand(&next)},
		modelRule{"spread", anew && m.outsideSpread(&next)},
		modelRule{"self_match", anew && m.matchesItself(&next)},
		modelRule{"funds", anew && m.short(&next, freed)},
	); r != "" {
		return r
	}
	o.OrderState, o.shown = next, min(o.shown, next.Qty-next.Filled)
	previous := m.rename(o, c.RequestID)
	m.emit(&s.Amended{Order: o.OrderState, PreviousID: previous, OldQty: old.Qty, OldPrice: old.Price, KeptPlace: !anew})
	if anew {
		m.enterWithStops(o)
	}
	return ""
}
