package session_test

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A model is the rulebook, written out slowly. It borrows the engine's commands and events as plain data and calls
// none of its code. It keeps no running totals: balances, holds and the VWAP are summed afresh from the day's records.
type model struct {
	members     []s.Member
	instruments []*modelInstrument
	maxOpen     int
	suspended   map[s.MemberID]bool
	addressed   bool
	phase       s.Phase
	date        s.Date

	orders    []*modelOrder // the open ones
	named     map[modelName]*modelOrder
	trades    []s.Trade
	movements []modelMovement
	owed      []settlement.Payment
	day       modelDay
	modelOffice

	lastOrder   s.OrderNumber
	lastTrade   s.TradeNumber
	lastPayment uint64
	clock       int // gives out places in queues
	events      []s.Event
}

type modelInstrument struct {
	s.Instrument
	halted bool
	mark   modelMark
}

type modelName struct {
	trader s.TraderID
	id     s.OrderID
}

type modelOrder struct {
	s.OrderState
	place int
	shown s.Qty
	paid  *big.Int // the sum of price × quantity over its fills
}

func newModel(market s.Market) *model {
	m := &model{maxOpen: market.MaxOpenOrders, suspended: map[s.MemberID]bool{}, named: map[modelName]*modelOrder{}}
	for _, member := range market.Members {
		member.Traders = slices.Clone(member.Traders)
		m.members = append(m.members, member)
	}
	for _, in := range market.Instruments {
		m.instruments = append(m.instruments, &modelInstrument{Instrument: in, mark: modelMark{from: in.Reference}})
	}
	return m
}

// apply returns a command's events, without their sentences.
func (m *model) apply(c s.Command) []s.Event {
	m.events = nil
	if reason := m.dispatch(c); reason != "" {
		return []s.Event{&s.Rejected{Reason: reason}}
	}
	return m.events
}

func (m *model) dispatch(command s.Command) s.Reason {
	switch c := command.(type) {
	case *s.Open:
		return m.open(c)
	case *s.Advance:
		return m.advance(c)
	case *s.Settle:
		return m.settle()
	case *s.Bust:
		return m.bust(c)
	case *s.Redate:
		return m.redate(c)
	case *s.Reopen:
		return m.reopen(c)
	case *s.Deposit:
		return m.deposit(*c)
	case *s.Import:
		return m.deposit(c.Deposits...)
	case *s.Withdraw:
		return m.withdraw(c)
	case *s.Transfer:
		return m.transfer(c)
	case *s.ShowBalance:
		return m.showBalance(c)
	case *s.MarkPayment:
		return m.markPayment(c)
	case *s.Order:
		return m.order(c)
	case *s.Amend:
		return m.amend(c)
	case *s.Cancel:
		return m.cancel(c)
	case *s.CancelAll:
		return m.cancelAll(c)
	case *s.Halt:
		return m.control(c.Instrument, func(in *modelInstrument) { in.halted = !c.Lift })
	case *s.SetBand:
		return m.setBand(c)
	case *s.Suspend:
		return m.suspend(c)
	case *s.AllowAddressed:
		m.addressed = c.On
		return m.emit(&s.AddressedChanged{On: c.On})
	}
	return m.backOffice(command)
}

func (m *model) emit(e s.Event) s.Reason {
	m.events = append(m.events, e)
	return ""
}

// A modelRule is a reason, and whether it applies.
type modelRule struct {
	reason s.Reason
	broken bool
}

func firstBroken(rules ...modelRule) s.Reason {
	for _, r := range rules {
		if r.broken {
			return r.reason
		}
	}
	return ""
}

func (m *model) member(id s.MemberID) *s.Member {
	if i := slices.IndexFunc(m.members, func(x s.Member) bool { return x.ID == id }); i >= 0 {
		return &m.members[i]
	}
	return nil
}

func (m *model) instrument(symbol s.Symbol) *modelInstrument {
	if i := slices.IndexFunc(m.instruments, func(x *modelInstrument) bool { return x.Symbol == symbol }); i >= 0 {
		return m.instruments[i]
	}
	return nil
}

// who completes a member and trader of which one may be missing.
func (m *model) who(member s.MemberID, trader s.TraderID) (s.MemberID, s.TraderID, bool) {
	for _, x := range m.members {
		for _, id := range x.Traders {
			named := id == trader && cmp.Or(member, x.ID) == x.ID || trader == "" && member == x.ID
			if named && !slices.Contains(x.Removed, id) {
				return x.ID, id, true
			}
		}
	}
	return "", "", false
}

func (m *model) open(c *s.Open) s.Reason {
	if r := firstBroken(modelRule{"phase", m.phase != s.Idle}, modelRule{"date", c.Date <= m.date}); r != "" {
		return r
	}
	m.beginDay()
	m.date = c.Date
	m.enterPhase(s.PreTrading)
	m.returnVoided()
	for _, in := range m.instruments {
		in.mark = modelMark{from: in.mark.price()}
		if in.NextDay != nil {
			in.take(*in.NextDay)
			m.changed("parameters-in-force", string(in.Symbol))
		}
	}
	return ""
}

func (m *model) enterPhase(p s.Phase) s.Reason {
	m.phase = p
	return m.emit(&s.PhaseChanged{Date: m.date, Phase: p})
}

func (m *model) advance(c *s.Advance) s.Reason {
	if m.phase == s.Idle || m.phase == s.Closed || c.To != m.phase+1 {
		return "phase"
	}
	m.cancelWhere("expired", func(*modelOrder) bool { return true })
	m.enterPhase(c.To)
	if c.To == s.Closed {
		m.clear()
	}
	for _, in := range m.instruments {
		if c.To != s.PostTrading {
			break
		}
		m.day.replaced[in.Symbol] = modelClose{in.Reference, in.MarkQty != 0}
		in.Reference = m.nextReference(in, m.day.replaced[in.Symbol])
		if len(m.sessionTrades(in.Symbol)) > 0 {
			m.day.fixed[in.Symbol] = m.vwap(in)
			m.emit(&s.VWAP{Instrument: in.Symbol, Price: m.vwap(in)})
		}
	}
	return ""
}

func (m *model) sessionTrades(symbol s.Symbol) (trades []*s.Trade) {
	for i := range m.trades {
		if t := &m.trades[i]; t.Buy.Instrument == symbol && t.Phase == s.Trading {
			trades = append(trades, t)
		}
	}
	return trades
}

func (m *model) vwap(in *modelInstrument) s.Price {
	value, lots := new(big.Int), new(big.Int)
	for _, t := range m.sessionTrades(in.Symbol) {
		value.Add(value, product(int64(t.Price), int64(t.Qty)))
		lots.Add(lots, big.NewInt(int64(t.Qty)))
	}
	if lots.Sign() == 0 {
		return 0
	}
	step := lastDecimal(in.Tick)
	return s.Price(step * halfUp(value, lots.Mul(lots, big.NewInt(step))))
}

// lastDecimal returns what one in a tick's last decimal place is worth.
func lastDecimal(tick s.Price) int64 {
	step := int64(10_000)
	for int64(tick)%step != 0 {
		step /= 10
	}
	return step
}

func (m *model) control(symbol s.Symbol, change func(*modelInstrument)) s.Reason {
	in := m.instrument(symbol)
	if in == nil {
		return "unknown_instrument"
	}
	change(in)
	return m.emit(&s.InstrumentChanged{Instrument: symbol, Halted: in.halted, Band: in.Band, Reference: in.Reference})
}

func (m *model) setBand(c *s.SetBand) s.Reason {
	if r := firstBroken(
		modelRule{"unknown_instrument", m.instrument(c.Instrument) == nil},
		modelRule{"band", c.SetPercent && (c.Percent < 0 || c.Percent > 1e8)},
		modelRule{"tick", c.Reference < 0 || c.Reference > 1e9},
	); r != "" {
		return r
	}
	return m.control(c.Instrument, func(in *modelInstrument) {
		if c.SetPercent {
			in.Band = c.Percent
		}
		if c.Reference != 0 {
			in.Reference, in.mark = c.Reference, modelMark{from: c.Reference}
			delete(m.day.replaced, in.Symbol)
		}
	})
}

func (m *model) suspend(c *s.Suspend) s.Reason {
	if r := m.checkCurrent(c.Member); r != "" {
		return r
	}
	m.suspended[c.Member] = !c.Lift
	m.emit(&s.MemberChanged{Member: c.Member, Suspended: !c.Lift})
	m.cancelWhere("suspended", func(o *modelOrder) bool { return m.suspended[o.Member] })
	return ""
}

func foreign(symbol s.Symbol) s.Currency {
	return s.Currency(strings.TrimSuffix(string(symbol), "/AMD"))
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

// halfUp returns a/b, rounded half up.
func halfUp(a, b *big.Int) int64 {
	r := new(big.Rat).SetFrac(a, b)
	r.Add(r, big.NewRat(1, 2))
	return new(big.Int).Div(r.Num(), r.Denom()).Int64()
}
