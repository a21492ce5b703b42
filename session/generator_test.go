package session_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/money"
	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A generator makes up days of commands from a seed. Most make sense where the exchange stands, and a few in every
// field do not.
type generator struct {
	*rand.Rand
	x        *s.Exchange
	market   s.Market
	services bool // the schedule, market making and client margin too
	dealing  bool // dealers' accounts too
	huge     bool // amounts near their limits
	edition1 bool // instruments, margin rules and portfolios have no key of a later edition
	planned  []s.Command
	deposits []s.Deposit
	ids      int
}

func newGenerator(seed uint64) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, 1)), huge: seed%4 == 3}
}

func oneOf[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// rarely returns what is usual, or now and then something odd.
func rarely[T any](g *generator, usual T, odd ...T) T {
	if g.oneIn(70) {
		return oneOf(g, odd...)
	}
	return usual
}

func (g *generator) newInstrument(symbol s.Symbol) s.Instrument {
	tick := oneOf[s.Price](g, 1, 100, 500, 2500, 10_000)
	in := s.Instrument{
		Symbol: symbol, Tick: tick, LotMultiple: oneOf[s.Qty](g, 1000, 1000, 100),
		MaxQty: 100_000_000, Spread: oneOf[s.Percent](g, 1e6, 1e6, 333_333, 1e8), Band: oneOf[s.Percent](g, 0, 2e6, 5e6),
		Reference: oneOf(g, 4_000_000, 1000*tick, 0), Fee: oneOf[s.Percent](g, 0, 5000, 7531, 1e8),
		MarkQty: oneOf[s.Qty](g, 0, 3000, 7777, 100_000), GuardQty: oneOf[s.Qty](g, 0, 0, 2500, 8000),
	}
	if g.huge {
		in.MaxQty, in.Reference = 1e14, oneOf(g, in.Tick, 4_000_000, 1e9)
		in.MarkQty, in.GuardQty = in.MarkQty*oneOf[s.Qty](g, 1, 1e9), in.GuardQty*oneOf[s.Qty](g, 1, 1e7)
	}
	if g.edition1 {
		in.MarkQty, in.GuardQty = 0, 0
	}
	return in
}

func (g *generator) newMarket() s.Market {
	m := s.Market{MaxOpenOrders: oneOf(g, 8, 1000, 1000), Members: []s.Member{
		{ID: "GAMMA", Traders: []s.TraderID{"G1", "G2"}},
		{ID: "ALPHA", Traders: []s.TraderID{"A1", "A2", "A3"}},
		{ID: "DELTA", Traders: []s.TraderID{"DELTA"}},
		{ID: "BETA", Traders: []s.TraderID{"BETA"}},
	}}
	for _, symbol := range []s.Symbol{"USD/AMD", "JPY/AMD", "KWD/AMD"}[:1+g.IntN(3)] {
		m.Instruments = append(m.Instruments, g.newInstrument(symbol))
	}
	return m
}

func (g *generator) member() s.MemberID {
	return rarely(g, g.listed().ID, "NOBODY", "")
}

// listed favours the members that the market began with, who have money.
func (g *generator) listed() s.Member {
	if m := oneOf(g, g.market.Members...); !m.Retired && g.oneIn(2) {
		return m
	}
	return rarely(g, oneOf(g, g.market.Members[0], g.market.Members[1], g.market.Members[3]), g.market.Members...)
}

// who names a member, a trader or both.
func (g *generator) who() (s.MemberID, s.TraderID) {
	m := g.listed()
	trader := rarely(g, oneOf(g, m.Current()...), "NOBODY", "BETA", m.Traders[0])
	if g.oneIn(3) {
		return "", trader
	}
	return rarely(g, m.ID, "NOBODY"), oneOf(g, trader, "")
}

func (g *generator) instrument() s.Instrument {
	return oneOf(g, g.market.Instruments[0], g.market.Instruments[0], oneOf(g, g.market.Instruments...))
}

func (g *generator) symbol() s.Symbol { return rarely(g, g.instrument().Symbol, "XXX/AMD", "") }

func (g *generator) currency() s.Currency {
	return rarely(g, oneOf(g, "AMD", foreign(g.instrument().Symbol)), "XXX", "")
}

func (g *generator) figure() s.Figure {
	return oneOf[s.Figure](g, "1", "1000", "250000", "1000.50", "7000000.000", "-2000", "-0.01", "0", "0.005", "+3",
		"100000000000000", "99999999999999.99", "92233720368547758.08", "-100000000000000", "", "one")
}

func (g *generator) newID() s.OrderID {
	g.ids++
	return s.OrderID(fmt.Sprint("o", rarely(g, g.ids, g.ids-1, g.ids-2, g.ids-5)))
}

func (g *generator) price(in s.Instrument) s.Price {
	middle := cmp.Or(in.Reference, 4_000_000)
	if g.oneIn(10) { // on, or next to, the edge of the band or of the spread guard
		width := oneOf(g, in.Band, in.Spread)
		from := cmp.Or(oneOf(g, best(g.x, in.Symbol, s.Buy), best(g.x, in.Symbol, s.Sell), 0), middle)
		edge := from + from*s.Price(oneOf(g, width, -width))/1e8
		return (edge/in.Tick + s.Price(g.IntN(3)-1)) * in.Tick
	}
	step := max(middle/1000/in.Tick, 1) * in.Tick
	price := middle/in.Tick*in.Tick + step*s.Price(g.IntN(7)-3)
	return rarely(g, price, price+1, 0, -price, in.Tick, 1e9, 1e9+in.Tick, math.MaxInt64, money.UnfitPrice)
}

func (g *generator) qty(in s.Instrument) s.Qty {
	qty := in.LotMultiple * s.Qty(1+g.IntN(8))
	if g.huge {
		qty *= oneOf[s.Qty](g, 1, 1e5, 1e7, 1e9)
	}
	return rarely(g, qty, qty+1, 0, -qty, in.MaxQty, in.MaxQty+in.LotMultiple, 9e18, money.HugeQty, money.UnfitQty)
}

// openOrder returns an order that is open, or now and then a guess at a recent one.
func (g *generator) openOrder() s.OrderState {
	var open []s.OrderState
	for _, m := range g.market.Members {
		open = slices.AppendSeq(open, g.x.OpenOrders(m.ID))
	}
	if len(open) == 0 || g.oneIn(8) {
		member, trader := g.who()
		if g.oneIn(2) {
			member, trader = oneOf[s.MemberID](g, "ALPHA", "GAMMA", "NOBODY"), ""
		}
		id := s.OrderID(fmt.Sprint("o", g.ids-g.IntN(10)))
		return s.OrderState{Member: member, Trader: trader, ID: id, LatestID: id, Instrument: g.instrument().Symbol}
	}
	return oneOf(g, open...)
}

func (g *generator) order() s.Command {
	in := g.instrument()
	o := &s.Order{
		ID: rarely(g, g.newID(), "", s.OrderID(strings.Repeat("x", 64+g.IntN(2)))), Instrument: rarely(g, in.Symbol, "XXX/AMD"),
		Side: oneOf(g, s.Buy, s.Sell), Qty: g.qty(in), Price: g.price(in), Unsupported: rarely(g, "", "", "", "a peg"),
	}
	o.Member, o.Trader = g.who()
	if g.x.Phase() == s.PostTrading && !g.oneIn(8) {
		o.Price = oneOf(g, 0, 0, g.x.Instruments()[0].VWAP)
	}
	if g.oneIn(2) { // a member that keeps to one side meets itself less often
		o.Member, o.Trader = [...]s.MemberID{"ALPHA", "GAMMA"}[o.Side], ""
	}
	for more := true; more; more = g.oneIn(8) {
		g.vary(o, in)
	}
	if g.oneIn(4) {
		o.Account, o.ForClient = string(g.portfolio()), g.oneIn(20)
	}
	if other := g.openOrder(); other.To != "" && g.oneIn(2) {
		o = &s.Order{
			Member: other.To, To: other.Member, ID: o.ID, Instrument: other.Instrument,
			Side: other.Side ^ 1, Qty: other.Qty, Price: other.Price,
		}
		if g.oneIn(3) { // a second order on the same terms
			o.Member, o.To, o.Side = other.Member, other.To, other.Side
		}
	}
	return o
}

// vary may make an order something other than a plain one.
func (g *generator) vary(o *s.Order, in s.Instrument) {
	switch g.IntN(14) {
	case 0, 1:
		o.TimeInForce = oneOf(g, s.IOC, s.FOK)
	case 2, 3, 4:
		o.Stop = g.price(in)
		if g.oneIn(3) { // a limit that gives more room than the spread guard
			o.Price += o.Price / 70 / in.Tick * in.Tick * [...]s.Price{s.Buy: 1, s.Sell: -1}[o.Side]
		}
	case 5, 6:
		o.Visible = oneOf(g, in.LotMultiple, o.Qty/2, o.Qty, g.qty(in))
	case 7:
		o.To = g.member()
	}
}

func (g *generator) amend() s.Command {
	o := g.openOrder()
	in := g.market.Instruments[slices.IndexFunc(g.market.Instruments, func(in s.Instrument) bool {
		return in.Symbol == o.Instrument
	})]
	return &s.Amend{
		Member: o.Member, Trader: o.Trader, ID: oneOf(g, o.ID, o.LatestID), RequestID: oneOf(g, "", g.newID()),
		Qty:   oneOf(g, 0, g.qty(in), g.qty(in), o.Qty-in.LotMultiple, o.Filled, oneOf(g, o.Visible*1001, o.Qty*50)),
		Price: oneOf(g, 0, o.Price, g.price(in)), Unsupported: rarely(g, "", "changing the side"),
	}
}

func (g *generator) cancel() s.Command {
	o := g.openOrder()
	if g.oneIn(10) {
		return &s.CancelAll{
			Member: o.Member, Trader: oneOf(g, "", o.Trader), Instrument: oneOf(g, "", g.symbol()),
			OneSide: g.oneIn(2), Side: o.Side, Disconnected: g.oneIn(2),
		}
	}
	return &s.Cancel{Member: o.Member, Trader: o.Trader, ID: oneOf(g, o.ID, o.LatestID), RequestID: oneOf(g, "", g.newID())}
}

func (g *generator) deposit() s.Deposit {
	return s.Deposit{Member: g.member(), Currency: g.currency(), Amount: g.figure(), Reference: oneOf(g, "", "ref")}
}

func (g *generator) markPayment() s.MarkPayment {
	owed := g.x.Payments()
	owed = append(owed[:min(len(owed), 4)], settlement.Payment{Reference: "P0"})
	state := oneOf(g, settlement.Issued, settlement.Confirmed, settlement.Failed)
	return s.MarkPayment{Reference: oneOf(g, owed...).Reference, State: state, Note: oneOf(g, "", "closed account")}
}

func (g *generator) setBand() s.SetBand {
	in := g.instrument()
	return s.SetBand{
		Instrument: rarely(g, in.Symbol, ""), SetPercent: !g.oneIn(3),
		Percent: oneOf[s.Percent](g, 0, 200_000, 3e6, 3e6, 1e8, 1e8+1, -1), Reference: oneOf(g, 0, 0, g.price(in)),
	}
}

func (g *generator) funds() s.Command {
	return oneOf[s.Command](g,
		g.remember(new(g.deposit())),
		&s.Import{Deposits: []s.Deposit{g.deposit(), g.deposit()}},
		&s.Withdraw{Member: g.member(), Currency: g.currency(), Amount: g.figure()},
		&s.Transfer{Member: g.member(), Market: "bonds", Amount: g.figure()},
		&s.ShowBalance{Member: g.member(), Currency: g.currency()},
		new(g.markPayment()),
		&s.Together{Payments: []s.MarkPayment{g.markPayment()}, Bands: []s.SetBand{g.setBand()}})
}

// control bars a member or an instrument only for a few commands, so that trading goes on.
func (g *generator) control() s.Command {
	switch g.IntN(5) {
	case 0:
		symbol := g.symbol()
		g.planned = append(g.planned, g.order(), g.amend(), g.cancel(), &s.Halt{Instrument: symbol, Lift: true})
		return &s.Halt{Instrument: symbol}
	case 1:
		member := g.member()
		g.planned = append(g.planned, g.order(), g.funds(), g.order(), &s.Suspend{Member: member, Lift: true})
		return &s.Suspend{Member: member}
	case 2:
		return &s.AllowAddressed{On: !g.oneIn(4)}
	case 3:
		return new(g.setBand())
	}
	return oneOf[s.Command](g, &s.Open{Date: g.x.Date()}, &s.Advance{To: s.Phase(g.IntN(5))}, &s.Settle{})
}

func (g *generator) administration() s.Command {
	_, trader := g.who()
	fresh := oneOf[s.TraderID](g, "T1", "T2", "T3", "T4", "T5", "G2")
	return oneOf[s.Command](g,
		&s.Admit{Member: s.Member{ID: oneOf[s.MemberID](g, "BETA", "AYB", "ZETA"), Traders: []s.TraderID{fresh}}},
		&s.ChangeMember{ID: g.member(), Name: oneOf(g, "", "Այբ"), Kind: oneOf(g, "", "bank")},
		&s.Retire{Member: oneOf[s.MemberID](g, "DELTA", "ZETA")},
		&s.AddTrader{Member: g.member(), Trader: fresh},
		&s.RemoveTrader{Trader: trader},
		&s.AddInstrument{Instrument: g.newInstrument(oneOf[s.Symbol](g, "EUR/AMD", "JPY/AMD"))},
		&s.ChangeInstrument{
			Symbol: g.symbol(), Tick: oneOf[s.Price](g, 0, 1, 100), LotMultiple: oneOf[s.Qty](g, 0, 10, 1000),
			MaxQty: oneOf[s.Qty](g, 0, 0, 500, 1e6, 1e14), Spread: oneOf[s.Percent](g, 0, 2e6),
			Fee: oneOf(g, nil, new(s.Percent(125))),
		},
		&s.ChangeInstrument{Symbol: g.symbol(), MarkQty: g.threshold(), GuardQty: g.threshold()},
		&s.Note{Text: oneOf(g, "", "a password was changed")})
}

// threshold returns a new mark_qty or guard_qty, or nil.
func (g *generator) threshold() *s.Qty {
	return oneOf(g, nil, new(s.Qty(0)), new(s.Qty(5000)), new(s.Qty(12_345)), new(oneOf(g, -1, 1, s.MaxQty, s.MaxQty+1)))
}

// step moves the day on. A day starts with money for everyone.
func (g *generator) step() s.Command {
	switch phase := g.x.Phase(); phase {
	case s.Idle:
		drams, others := oneOf[s.Figure](g, "30000000", "900000000"), oneOf[s.Figure](g, "60000", "2000000")
		if g.huge {
			drams, others = "25000000000000", "25000000000000"
		}
		for _, m := range g.market.Members {
			g.planned = append(g.planned, &s.Deposit{Member: m.ID, Currency: "AMD", Amount: drams})
			for _, in := range g.market.Instruments {
				g.planned = append(g.planned, &s.Deposit{Member: m.ID, Currency: foreign(in.Symbol), Amount: others})
			}
		}
		g.planned = append(g.planned, &s.AllowAddressed{On: !g.oneIn(5)})
		last := cmp.Or(g.x.Date(), 2026_12_20).In(time.UTC)
		return &s.Open{Date: money.DateOf(last.AddDate(0, 0, oneOf(g, 1, 1, 3, 30))), OnSchedule: g.oneIn(2)}
	case s.Closed:
		return &s.Settle{}
	default:
		return &s.Advance{To: phase + 1}
	}
}

// phaseLengths are about how many commands each phase lasts.
var phaseLengths = [...]int{s.Idle: 3, s.PreTrading: 3, s.Trading: 250, s.PostTrading: 40, s.Closed: 3}

func (g *generator) next() (c s.Command) {
	g.market = g.x.Market()
	switch n := g.IntN(100); {
	case len(g.planned) > 0:
		c, g.planned = g.planned[0], g.planned[1:]
		return g.remember(c)
	case g.oneIn(25), g.x.Phase() == s.Idle && g.oneIn(4):
		return g.backOffice()
	case g.x.Phase() == s.Idle && g.x.Date() != 0 && g.oneIn(4):
		return &s.Open{Date: oneOf(g, g.x.Date(), 2026_12_01)}
	case g.oneIn(min(40, phaseLengths[g.x.Phase()])):
		return g.correction()
	case g.oneIn(phaseLengths[g.x.Phase()]):
		return g.step()
	case g.dealing && g.oneIn(2):
		return g.dealer()
	case g.services && g.oneIn(4):
		return g.service()
	case n < 66:
		return g.order()
	case n < 81:
		return g.amend()
	case n < 87:
		return g.cancel()
	case n < 95:
		return g.funds()
	case n < 98:
		return g.control()
	}
	return g.administration()
}
