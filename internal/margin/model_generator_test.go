package margin_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// A modelRun makes up days of trading from a seed, in which clients gear up and prices run against them.
type modelRun struct {
	*model
	*rand.Rand
	ids   int
	trend s.Price // in thousandths
	vwap  s.Price // the dollar's, in post-trading
}

var (
	runBrokers    = []s.MemberID{"GAMMA", "DELTA"}
	runCurrencies = []s.Asset{"AMD", "USD", "EUR", "CHF"}
	runQuotes     = []s.CollateralPrice{
		{Asset: "BOND", Price: 985_000, Currency: "USD"},
		{Asset: "NOTE", Price: 1_012_345, Currency: "USD"},
		{Asset: "BILL", Price: 95_000_000, Currency: "AMD"},
		{Asset: "SHARE", Price: 251_000, Currency: "EUR"},
		{Asset: "USDH7", Price: 4_020_000, Currency: "AMD", Size: 1000},
		{Asset: "OILM7", Price: 700_000, Currency: "USD", Size: 100},
	}
)

func pick[T any](r *modelRun, choices ...T) T { return choices[r.IntN(len(choices))] }

func (r *modelRun) oneIn(n int) bool { return r.IntN(n) == 0 }

func (r *modelRun) newRules(home s.Currency) s.MarginRules {
	rules := s.MarginRules{Currency: home, Cutoff: st.Clock("15:00")}
	rules.Individuals = s.MarginThresholds{Assets: 3_000_000_00, LesserAssets: 400_000_00, DaysAsClient: 3, DaysTraded: 2}
	if home == "USD" {
		rules.Individuals.Assets, rules.Individuals.LesserAssets = 7500_00, 1000_00
	}
	for _, a := range []s.Asset{"AMD", "USD", "EUR", "CHF", "BOND", "NOTE", "BILL", "USDH7", "OILM7", "SHARE"} {
		if a == s.Asset(home) || (a == "CHF" || a == "OILM7" || a == "SHARE") && r.oneIn(2) {
			continue
		}
		rules.Liquid = append(rules.Liquid, s.LiquidAsset{
			Asset: a, Fall: pick[s.Percent](r, 3e6, 6e6, 10e6), Rise: pick[s.Percent](r, 4e6, 7_250_000, 12e6),
			Horizon: pick(r, 2, 2, 1, 5), Multiple: pick[s.Qty](r, 0, 0, 1, 10), Rank: pick(r, 0, 1, 1),
			Collar: pick[s.Percent](r, 0, 0, 3e6, 300_000),
		})
	}
	if home == "USD" { // The worst case is not exact where the dram has a multiple.
		rules.Liquid[0].Multiple = 0
	}
	member := func(a s.Asset) s.DependentAsset {
		return s.DependentAsset{
			Asset: a, Basis: pick[s.Percent](r, 0, 1_500_000, 333_333), Share: pick[s.Percent](r, 1e8, 1e8, 6e7), Against: r.oneIn(6),
		}
	}
	rules.Sets = []s.DependentSet{
		{Indicator: "USD", Members: []s.DependentAsset{member("USD"), member("EUR"), member("USDH7")}},
		{Indicator: "BOND", Members: []s.DependentAsset{member("BOND"), member("NOTE")}},
	}
	if home == "USD" {
		rules.Sets[0] = s.DependentSet{Indicator: "EUR", Members: []s.DependentAsset{member("AMD"), member("EUR")}}
	}
	return rules
}

func (r *modelRun) newMarket(home s.Currency) s.Market {
	market := st.Market()
	market.Instruments = append(market.Instruments, market.Instruments[1])
	market.Instruments[2].Symbol = "CHF/AMD"
	for i := range market.Instruments {
		in := &market.Instruments[i]
		in.MarkQty, in.GuardQty = pick[s.Qty](r, 0, 7000, 20_000), pick[s.Qty](r, 0, 5000)
		in.Spread, in.Band = pick[s.Percent](r, 1e6, 3e7, 3e7), pick[s.Percent](r, 0, 0, 4e6)
	}
	market.Margin = new(r.newRules(home))
	return market
}

// near returns a price on the tick, so many thousandths from another.
func near(price, thousandths s.Price) s.Price { return max(price*(1000+thousandths)/1000/100*100, 100) }

func (r *modelRun) spread(width int) s.Price { return s.Price(r.IntN(2*width+1) - width) }

func (r *modelRun) newOrder(member s.MemberID, in *modelInstrument, side s.Side, qty s.Qty, price s.Price) *s.Order {
	r.ids++
	return &s.Order{Member: member, ID: s.OrderID(fmt.Sprint("o", r.ids)), Instrument: in.Symbol, Side: side, Qty: qty, Price: price}
}

func (r *modelRun) anyInstrument() *modelInstrument {
	return pick(r, r.instruments[0], r.instruments[1], pick(r, r.instruments...))
}

// quote is an order that is no client's. ALPHA buys, BETA sells, and the brokers do either.
func (r *modelRun) quote() s.Command {
	in, side := r.anyInstrument(), pick(r, s.Buy, s.Sell)
	member := [...]s.MemberID{s.Buy: "ALPHA", s.Sell: "BETA"}[side]
	if r.oneIn(6) {
		member = pick(r, runBrokers...)
	}
	o := r.newOrder(member, in, side, s.Qty(1+r.IntN(15))*1000, near(in.mark, r.trend+r.spread(12)))
	if r.oneIn(4) {
		o.Visible = min(o.Qty, pick[s.Qty](r, 1000, 2000))
	}
	return o
}

func (r *modelRun) clientOrder(p *modelPortfolio) s.Command {
	if open := r.ordersOf(p); len(open) > 3 || len(open) > 0 && r.oneIn(8) {
		o := pick(r, open...)
		if r.oneIn(2) {
			return &s.Amend{Member: o.Member, ID: o.ID, Qty: o.Qty + s.Qty(r.IntN(4))*1000, Price: near(o.Price, r.spread(10))}
		}
		return &s.Cancel{Member: o.Member, ID: o.ID}
	}
	in, side := r.anyInstrument(), pick(r, s.Buy, s.Sell)
	room := [...]s.Price{s.Buy: 1, s.Sell: -1}[side]
	o := r.newOrder(p.broker.id, in, side, s.Qty(1+r.IntN(20))*1000, near(in.mark, 10*room+r.spread(20)))
	o.Account = string(p.id)
	switch r.IntN(6) {
	case 0, 1:
		o.Stop, o.Price = near(in.mark, room*s.Price(3+r.IntN(15))), near(in.mark, room*s.Price(r.IntN(60)))
	case 2, 3:
		o.TimeInForce = s.IOC
	}
	for o.Qty > 1000 && !r.oneIn(8) && r.orderVerdict(p, s.OrderState{Instrument: in.Symbol, Side: side, Qty: o.Qty, Price: o.Price}) != "" {
		o.Qty = o.Qty / 2000 * 1000 // about as much as it can afford
	}
	return o
}

// addressed is one side of a deal between a client and ALPHA.
func (r *modelRun) addressed(p *modelPortfolio, in *modelInstrument) s.Command {
	if open := r.where(func(o *modelOrder) bool { return o.To == "ALPHA" }); len(open) > 0 {
		o := r.newOrder("ALPHA", r.instrument(open[0].asset()), open[0].Side.Opposite(), open[0].Qty, open[0].Price)
		o.To = open[0].Member
		return o
	}
	o := r.newOrder(p.broker.id, in, pick(r, s.Buy, s.Sell), 3000, near(in.mark, r.spread(10)))
	o.Account, o.To = string(p.id), "ALPHA"
	return o
}

func (r *modelRun) operatorCommand() s.Command {
	in := r.anyInstrument()
	if i := slices.IndexFunc(r.instruments, func(in *modelInstrument) bool { return in.halted }); i >= 0 {
		return &s.Halt{Instrument: r.instruments[i].Symbol, Lift: true}
	}
	switch n := r.IntN(12); {
	case n < 5 && len(in.trades) > 0:
		return &s.Bust{Trade: pick(r, in.trades[max(len(in.trades)-4, 0):]...).Number, Reason: "a slip"}
	case n < 7:
		return &s.Halt{Instrument: in.Symbol}
	case n < 8:
		return &s.SetMargin{Rules: r.newRules(r.rules.Currency)}
	}
	return &s.SetBand{Instrument: in.Symbol, Reference: near(in.mark, r.spread(40))}
}

func (r *modelRun) next() s.Command {
	p, in := pick(r, r.portfolios...), r.anyInstrument()
	n := r.IntN(100)
	if r.phase != s.Trading {
		n = 60 + r.IntN(40)
	}
	switch {
	case r.phase == s.PostTrading && r.oneIn(2):
		o := r.newOrder(p.broker.id, r.instruments[0], pick(r, s.Buy, s.Sell), 2000, r.vwap)
		o.Account = string(p.id)
		return o
	case n < 2:
		return r.addressed(p, in)
	case n < 30:
		return r.quote()
	case n < 45 && p.due() && r.oneIn(2):
		return r.rescue(p)
	case n < 58:
		return r.clientOrder(p)
	case n < 60:
		return &s.CancelAll{Member: pick[s.MemberID](r, "ALPHA", "BETA"), Instrument: in.Symbol}
	case n < 76:
		return r.clientEntry(p)
	case n < 85 && p.due() && r.oneIn(2):
		return r.rescue(p)
	case n < 79 && p.Sets:
		return r.hedge(p)
	case n < 81:
		return r.sale(p)
	case n < 87:
		return r.settings(p)
	case n < 95:
		return r.brokerCommand(p.broker)
	}
	return r.operatorCommand()
}
