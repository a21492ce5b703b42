package margin_test

import (
	"cmp"
	"slices"

	s "github.com/luma-fx/luma/session"
)

// The model takes orders and trades from the events: matching has a model of its own, in package session.

type modelOrder struct {
	s.OrderState
	shown     s.Qty
	place     int
	triggered bool
}

func (o *modelOrder) asset() s.Asset { return s.Asset(o.Instrument.Currency()) }

// hold returns what the order holds of its member's deposit.
func (o *modelOrder) hold() (s.Asset, exact) {
	if o.Side == s.Sell {
		return o.asset(), whole(o.Left())
	}
	return "AMD", whole(o.Left()).times(ofPrice(o.Price))
}

func (o *modelOrder) nextSlice() s.Qty { return min(o.Left(), cmp.Or(o.Visible, o.Qty)) }

// reaches reports whether an order on one side, with a limit, would trade at a price.
func reaches(side s.Side, limit, price s.Price) bool {
	return side == s.Buy && price <= limit || side == s.Sell && price >= limit
}

type modelTrade struct {
	s.Trade
	at s.Time
}

type modelInstrument struct {
	s.Instrument
	halted       bool
	mark, anchor s.Price      // the collar is measured from the anchor
	from         [2]s.Price   // both, before the moves
	moves        []modelTrade // the day's trades in the book, since the operator last set the mark
	trades       []modelTrade // all of the day's in the book
}

func (in *modelInstrument) asset() s.Asset { return s.Asset(in.Symbol.Currency()) }

func (in *modelInstrument) moved(mark, price s.Price, qty s.Qty) s.Price {
	if qty >= in.MarkQty {
		return price
	}
	return mark + s.Price(whole(price-mark).times(ratio(qty, int64(in.MarkQty))).halfUp())
}

func (in *modelInstrument) move(t modelTrade) {
	in.mark = in.moved(in.mark, t.Price, t.Qty)
	if !t.Buy.CloseOut && !t.Sell.CloseOut {
		in.anchor = in.mark
	}
}

func (in *modelInstrument) restart(mark, anchor s.Price) {
	in.mark, in.anchor, in.from, in.moves = mark, anchor, [...]s.Price{mark, anchor}, nil
}

func (in *modelInstrument) strike(number s.TradeNumber) {
	busted := func(t modelTrade) bool { return t.Number == number }
	in.trades, in.moves = slices.DeleteFunc(in.trades, busted), slices.DeleteFunc(in.moves, busted)
	in.mark, in.anchor = in.from[0], in.from[1]
	for _, t := range in.moves {
		in.move(t)
	}
}

func (m *model) instrument(a s.Asset) *modelInstrument {
	for _, in := range m.instruments {
		if in.asset() == a {
			return in
		}
	}
	return nil
}

func (m *model) where(keep func(*modelOrder) bool) []*modelOrder {
	return slices.DeleteFunc(slices.Clone(m.orders), func(o *modelOrder) bool { return !keep(o) })
}

func (m *model) ordersOf(p *modelPortfolio) []*modelOrder {
	return m.where(func(o *modelOrder) bool { return m.portfolio(o.Member, o.Account) == p })
}

// queue returns the resting orders of one side, best price first, then time.
func (m *model) queue(in *modelInstrument, side s.Side) []*modelOrder {
	q := m.where(func(o *modelOrder) bool {
		return o.Instrument == in.Symbol && o.Side == side && o.Status == s.StatusResting
	})
	slices.SortFunc(q, func(a, b *modelOrder) int {
		if side == s.Buy {
			return cmp.Or(cmp.Compare(b.Price, a.Price), a.place-b.place)
		}
		return cmp.Or(cmp.Compare(a.Price, b.Price), a.place-b.place)
	})
	return q
}

// update takes an order as an event gives it.
func (m *model) update(state s.OrderState) *modelOrder {
	i := slices.IndexFunc(m.orders, func(o *modelOrder) bool { return o.Number == state.Number })
	if i < 0 {
		m.orders, i = append(m.orders, &modelOrder{}), len(m.orders)
	}
	o := m.orders[i]
	o.OrderState = state
	if !state.Status.Open() {
		m.orders = slices.Delete(m.orders, i, i+1)
	}
	return o
}

// show puts an order's next slice at the back of its queue.
func (m *model) show(o *modelOrder) {
	m.places++
	o.place, o.shown, o.triggered = m.places, o.nextSlice(), false
}

func (m *model) free(b *modelBroker, c s.Asset) exact {
	free := b.deposit[c]
	for _, o := range m.orders {
		if held, amount := o.hold(); o.Member == b.id && held == c {
			free = free.minus(amount)
		}
	}
	return free
}

func (m *model) trade(t *s.Trade) {
	in := m.instrument(s.Asset(t.Instrument().Currency()))
	for _, state := range []s.OrderState{t.Buy, t.Sell} {
		m.exchange(&state, signed(state.Side, t.Qty), t.Price)
		if p := m.portfolio(state.Member, state.Account); p != nil {
			p.client.traded[m.date]++
		}
		o := m.update(state)
		o.shown -= t.Qty
		if o.Side == t.Incoming || o.shown <= 0 {
			m.show(o)
		}
	}
	if t.Addressed || t.Phase != s.Trading {
		return
	}
	record := modelTrade{*t, m.rig.Time}
	in.trades, in.moves = append(in.trades, record), append(in.moves, record)
	in.move(record)
	for _, o := range m.orders {
		if o.Status == s.StatusWaiting && o.Instrument == in.Symbol && reaches(o.Side.Opposite(), o.Stop, t.Price) {
			o.triggered = true
		}
	}
}

// exchange gives an order's member, and its portfolio, lots for drams.
func (m *model) exchange(o *s.OrderState, lots exact, price s.Price) {
	a, drams := s.Asset(o.Instrument.Currency()), lots.times(ofPrice(-price))
	if b := m.brokers[o.Member]; b != nil {
		b.deposit[a], b.deposit["AMD"] = b.deposit[a].plus(lots), b.deposit["AMD"].plus(drams)
	}
	if p := m.portfolio(o.Member, o.Account); p != nil {
		p.add(a, lots, price)
		p.add("AMD", drams, 0)
	}
}

func (m *model) bust(t *s.Trade) {
	a := s.Asset(t.Instrument().Currency())
	for _, state := range []s.OrderState{t.Buy, t.Sell} {
		state.Account = m.accounts[state.Number]
		m.exchange(&state, signed(state.Side.Opposite(), t.Qty), t.Price)
		m.update(state)
		if p := m.portfolio(state.Member, state.Account); p != nil {
			p.client.traded[m.date]--
			p.cost[a] = 0
			m.met["bust of a client's trade"]++
		}
	}
	m.instrument(a).strike(t.Number)
}
