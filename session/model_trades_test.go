package session_test

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/luma-fx/luma/clearing"
	s "github.com/luma-fx/luma/session"
)

// A modelDay is what the model needs to correct the open day. A busted trade is simply struck from its records.
type modelDay struct {
	lastSettled s.Date
	paidBefore  uint64
	busted      []s.TradeNumber
	fixed       map[s.Symbol]s.Price    // post-trading's prices
	replaced    map[s.Symbol]modelClose // the reference prices that the end of trading has replaced
}

func (m *model) beginDay() {
	m.day = modelDay{
		lastSettled: m.date, paidBefore: m.lastPayment, fixed: map[s.Symbol]s.Price{}, replaced: map[s.Symbol]modelClose{},
	}
}

func noReason(reason string) bool { return strings.TrimSpace(reason) == "" || len(reason) > 500 }

func (m *model) bust(c *s.Bust) s.Reason {
	i := slices.IndexFunc(m.trades, func(t s.Trade) bool { return t.Number == c.Trade })
	if r := firstBroken(
		modelRule{"not_allowed", noReason(c.Reason)},
		modelRule{"phase", m.phase == s.Idle},
		modelRule{"too_late", slices.Contains(m.day.busted, c.Trade)},
		modelRule{"unknown_trade", i < 0},
	); r != "" {
		return r
	}
	t := m.trades[i]
	currency, lots := needs(&t.Sell, t.Qty, t.Price)
	has := func(member s.MemberID, c s.Currency) s.Amount {
		return m.balance(member, c).Free + m.balance(member, c).Held
	}
	if has(t.Buy.Member, currency) < s.Amount(lots.Int64()) || has(t.Sell.Member, "AMD") < t.Amount {
		return "funds"
	}
	m.makeFree(t.Buy.Member, currency, s.Amount(lots.Int64()))
	m.makeFree(t.Sell.Member, "AMD", t.Amount)
	m.trades, m.day.busted = slices.Delete(m.trades, i, i+1), append(m.day.busted, t.Number)
	t.Buy, t.Sell = m.unfill(&t, &t.Buy), m.unfill(&t, &t.Sell)
	m.emit(&s.Busted{Trade: t, Reason: c.Reason})

	in := m.instrument(t.Buy.Instrument)
	in.unmoveMark(t.Number)
	if was, decided := m.day.replaced[in.Symbol]; decided {
		m.moveReference(in.Symbol, m.nextReference(in, was))
	}
	if m.phase == s.Closed {
		m.clearAgain(&t)
	}
	return ""
}

func (m *model) unfill(t *s.Trade, side *s.OrderState) s.OrderState {
	o := m.named[modelName{side.Trader, side.ID}]
	o.Filled, o.AvgPrice = o.Filled-t.Qty, 0
	o.paid.Sub(o.paid, product(int64(t.Qty), int64(t.Price)))
	if o.Filled > 0 {
		o.AvgPrice = s.Price(halfUp(o.paid, big.NewInt(int64(o.Filled))))
	}
	if slices.Contains(m.orders, o) {
		o.Qty -= t.Qty
		return o.OrderState
	}
	if o.Status == s.StatusFilled {
		o.Status = s.StatusCancelled
	}
	known := o.OrderState
	known.TimeInForce, known.Stop, known.Visible = s.Day, 0, 0
	return known
}

func (m *model) moveReference(symbol s.Symbol, to s.Price) {
	if m.instrument(symbol).Reference != to {
		m.control(symbol, func(in *modelInstrument) { in.Reference = to })
	}
}

func (m *model) clearAgain(t *s.Trade) {
	members := []s.MemberID{min(t.Buy.Member, t.Sell.Member), max(t.Buy.Member, t.Sell.Member)}
	for _, member := range members {
		for _, c := range []s.Currency{"AMD", foreign(t.Buy.Instrument)} {
			receives, pays := m.gross(member, c)
			m.emit(&s.Obligation{Member: member, Currency: c, Obligation: clearing.Obligation{Receives: wide(receives), Pays: wide(pays)}})
		}
	}
	for _, member := range members {
		if m.instrument(t.Buy.Instrument).Fee != 0 {
			m.emit(&s.Fee{Member: member, Amount: wide(m.fees(member))})
		}
	}
}

func (m *model) fees(member s.MemberID) *big.Int {
	sum := new(big.Int)
	for _, t := range m.trades {
		if t.Buy.Member == member || t.Sell.Member == member {
			sum.Add(sum, big.NewInt(int64(t.Fee)))
		}
	}
	return sum
}

func (m *model) redate(c *s.Redate) s.Reason {
	standing := 0
	for n := m.day.paidBefore + 1; n <= m.lastPayment; n++ {
		if !slices.ContainsFunc(m.voided, func(v s.VoidedPayment) bool { return v.Number == n && !v.Paid }) {
			standing++
		}
	}
	if r := firstBroken(
		modelRule{"not_allowed", noReason(c.Reason)},
		modelRule{"phase", m.phase == s.Idle},
		modelRule{"date", c.Date <= m.day.lastSettled || c.Date == m.date},
		modelRule{"too_late", len(m.trades) > 0 || standing > 0},
	); r != "" {
		return r
	}
	for _, k := range m.claims {
		if k.Date == m.date {
			k.Date = c.Date
		}
	}
	m.emit(&s.Redated{From: m.date, To: c.Date, Reason: c.Reason})
	m.date = c.Date
	return m.enterPhase(m.phase)
}

func (m *model) reopen(c *s.Reopen) s.Reason {
	if r := firstBroken(
		modelRule{"not_allowed", noReason(c.Reason)},
		modelRule{"phase", m.phase != s.PostTrading},
		modelRule{"too_late", slices.ContainsFunc(m.trades, func(t s.Trade) bool { return t.Phase == s.PostTrading })},
	); r != "" {
		return r
	}
	m.cancelWhere("expired", func(*modelOrder) bool { return true })
	m.emit(&s.Reopened{Reason: c.Reason})
	m.enterPhase(s.Trading)
	for _, in := range m.instruments {
		if was, decided := m.day.replaced[in.Symbol]; decided {
			m.moveReference(in.Symbol, was.reference)
		}
	}
	clear(m.day.fixed)
	clear(m.day.replaced)
	return ""
}

// compareFigures holds the trading session's statistics to the trades that stand.
func compareFigures(x *checked, m *model) {
	for n, got := range x.Instruments() {
		in := m.instruments[n]
		var open, high, low, last s.Price
		volume, trades := new(big.Int), m.sessionTrades(in.Symbol)
		for _, t := range trades {
			open, high, low, last = cmp.Or(open, t.Price), max(high, t.Price), min(cmp.Or(low, t.Price), t.Price), t.Price
			volume.Add(volume, big.NewInt(int64(t.Qty)))
		}
		if got.Mark != in.mark.price() || got.Reference != in.Reference {
			x.failf("the mark of %s is %s and its reference %s, and the model has %s and %s, from %+v",
				in.Symbol, got.Mark, got.Reference, in.mark.price(), in.Reference, in.mark)
		}
		day := got.Trading
		if [...]s.Price{day.Open, day.High, day.Low, day.Last, got.VWAP} !=
			[...]s.Price{open, high, low, last, m.vwap(in)} || day.Volume != wide(volume) || int(day.Trades) != len(trades) {
			x.failf("the figures are %+v, and the model has %d trades, %s lots, %s %s %s %s", got, len(trades), volume, open, high, low, last)
		}
	}
}
