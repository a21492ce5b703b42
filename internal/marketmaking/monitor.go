package marketmaking

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A Monitor follows the makers through the days. The zero value is ready.
type Monitor struct {
	date       money.Date
	programmes []Programme // as they stood when the day opened
	duties     []duty
	closed     bool
	capped     bool // the day has programmes, and their rebates are under the cap

	month   records
	periods map[ProgrammeID]period
	prices  map[money.Symbol][]money.Price // reference prices, at the first opening and at each close
	eve     eve
}

// Open starts a day of an edition under these programmes, which it keeps.
func (m *Monitor) Open(date money.Date, e edition.Edition, programmes []Programme) {
	m.eve = eve{date: m.date, month: m.month}
	m.programmes, m.closed = programmes, false
	m.capped = edition.CappedRebates.In(e) && len(programmes) > 0
	m.assign()
	m.setDate(date)
}

func (m *Monitor) assign() {
	m.duties = nil
	for i := range m.programmes {
		p := &m.programmes[i]
		for _, maker := range p.Makers {
			m.duties = append(m.duties, duty{
				programme: p, maker: maker, volatile: m.periods[p.ID].volatile, windows: make([]watch, len(p.Windows)),
			})
		}
	}
}

// chooseWindows marks the windows that fall on the weekday of the day's date.
func (m *Monitor) chooseWindows() {
	for _, d := range m.duties {
		for i := range d.windows {
			d.windows[i].today = d.programme.TermsOf(i).Weekdays.meets(weekdayOf(m.date))
		}
	}
}

// Active reports whether any maker has a duty today. If none has, the monitor need not hear of orders.
func (m *Monitor) Active() bool { return len(m.duties) > 0 }

// StartTrading places the windows on the local day on which trading starts: the day's own date is only a label.
func (m *Monitor) StartTrading(now calendar.Time, zone calendar.Zone) {
	for _, d := range m.duties {
		for i, w := range d.programme.Windows {
			start := zone.At(zone.Date(now), w.From)
			d.windows[i].start, d.windows[i].end = start, start+w.Length()
		}
	}
}

// Reference gives an instrument's reference price: when the day opens, and whenever the operator changes it.
func (m *Monitor) Reference(symbol money.Symbol, price money.Price) {
	for i := range m.duties {
		if d := &m.duties[i]; d.programme.Instrument == symbol {
			d.oblige(price)
		}
	}
}

// Obliged reports whether a member has a duty in an instrument today.
func (m *Monitor) Obliged(member participants.MemberID, symbol money.Symbol) bool {
	for i := range m.duties {
		if m.duties[i].is(member, symbol) {
			return true
		}
	}
	return false
}

func (d *duty) is(member participants.MemberID, symbol money.Symbol) bool {
	return d.maker == member && d.programme.Instrument == symbol
}

// Order says that one of a member's own orders has come or changed, or that an order has gone.
func (m *Monitor) Order(o service.OrderRef, now service.Resting) {
	for i := range m.duties {
		if d := &m.duties[i]; d.is(o.Member, o.Instrument) && (now.Qty == 0 || d.programme.admits(now.Trader)) {
			d.quote.set(o.Number, o.Side, shown{now.Price, now.Qty})
			d.changed = true
		}
	}
}

// Took gives the fee on a book trade in which one of a member's own orders was the incoming one.
func (m *Monitor) Took(at calendar.Time, t service.Trade, fee money.Amount) {
	counted := false
	for i := range m.duties {
		d := &m.duties[i]
		if !d.is(t.Taker, t.Instrument.Symbol()) || !d.programme.admits(t.Trader) {
			continue
		}
		for n := range d.windows {
			// The date cannot change while a trade stands, so another weekday's window has no use for a fee.
			if w := &d.windows[n]; w.today && w.start <= at && at < w.end {
				w.fees.Add(fee)
				if counted && m.capped {
					w.shared.Add(fee)
				}
				counted = true
			}
		}
	}
}

// Judge ends a command: whoever is present now stays so until a later one says otherwise.
func (m *Monitor) Judge(now calendar.Time) {
	for i := range m.duties {
		if d := &m.duties[i]; d.changed {
			d.judge(now)
		}
	}
}

// Opening gives an instrument's reference price when trading starts. Its first return is measured from there.
func (m *Monitor) Opening(symbol money.Symbol, price money.Price) {
	if len(m.prices[symbol]) == 0 {
		m.Closing(symbol, price)
	}
}

// Closing gives an instrument's reference price at the end of the day, before Close.
func (m *Monitor) Closing(symbol money.Symbol, price money.Price) {
	if price == 0 {
		return
	}
	if m.prices == nil {
		m.prices = map[money.Symbol][]money.Price{}
	}
	prices := m.prices[symbol]
	m.prices[symbol] = append(prices[max(len(prices)+1-keptPrices, 0):], price)
}

// Close returns the day's results, and decides whether the next day is volatile. The books are empty by now.
func (m *Monitor) Close() (results []Presence) {
	for i := range m.duties {
		d := &m.duties[i]
		for _, result := range m.results(d) {
			if result.Miss() {
				result.Misses++
			}
			m.month.note(&result)
			results = append(results, result)
		}
	}
	if !m.closed {
		m.eve.periods, m.closed = m.periods, true
		m.decideVolatility()
	}
	return results
}

func (m *Monitor) decideVolatility() {
	m.periods = map[ProgrammeID]period{}
	for _, p := range m.programmes {
		m.periods[p.ID] = m.eve.periods[p.ID].after(m.prices[p.Instrument], p.Volatility)
	}
}

// results returns a duty's result in each of today's windows.
func (m *Monitor) results(d *duty) (all []Presence) {
	for n := range d.windows {
		if w := &d.windows[n]; w.today {
			all = append(all, m.presence(d, n, w))
		}
	}
	return all
}

func (m *Monitor) presence(d *duty, window int, w *watch) Presence {
	p := Presence{
		Date: m.date, Programme: d.programme.ID, Member: d.maker, Window: d.programme.Windows[window],
		Present: w.timeline.Sum(), Fees: w.fees, Volatile: d.volatile, Terms: d.programme.payTerms(window),
		Group: d.programme.Group, Capped: m.capped, SharedFees: w.shared,
	}
	p.Misses = m.month.misses(p.post())
	return p
}

// Code writes or reads the monitor. After reading, tell it of every resting order again.
func (m *Monitor) Code(c *wire.Coder) {
	wire.Int(c, &m.date)
	wire.Bool(c, &m.closed)
	m.month.code(c)
	codeMap(c, &m.periods, codePeriod)
	codeMap(c, &m.prices, func(c *wire.Coder, prices *[]money.Price) {
		wire.Slice(c, prices, wire.Int)
		if slices.ContainsFunc(*prices, func(p money.Price) bool { return p <= 0 }) {
			c.Fail(wire.ErrMalformed)
		}
	})
	wire.Slice(c, &m.programmes, wire.Framed)
	if c.Reading() {
		for i := range m.programmes {
			if err := m.programmes[i].Check(Window{To: calendar.Midnight}); err != nil {
				c.Fail(err)
				return
			}
		}
		m.assign()
		m.chooseWindows()
	}
	for i := range m.duties {
		m.duties[i].code(c)
	}
	if c.Added(edition.Second, m.capped || m.month.voidAGroup()) {
		wire.Bool(c, &m.capped)
		m.month.codeGroups(c)
	}
}

func codePeriod(c *wire.Coder, p *period) {
	wire.Bool(c, &p.volatile)
	wire.Int(c, &p.calm)
}

func codeMap[K ~string, V any](c *wire.Coder, m *map[K]V, code func(*wire.Coder, *V)) {
	if c.Reading() {
		*m = map[K]V{}
	}
	keys := slices.Sorted(maps.Keys(*m))
	wire.Slice(c, &keys, func(c *wire.Coder, key *K) {
		wire.String(c, key)
		value := (*m)[*key]
		code(c, &value)
		if c.Reading() {
			(*m)[*key] = value
		}
	})
}
