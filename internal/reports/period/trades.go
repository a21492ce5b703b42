package period

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A flow sums trades.
type flow struct {
	trades           int64
	volume, turnover session.Total // in lots, and in luma
}

func (f *flow) add(g flow) {
	*f = flow{f.trades + g.trades, f.volume.Plus(g.volume), f.turnover.Plus(g.turnover)}
}

func (f flow) average(step session.Price) session.Price {
	return money.Average(f.turnover, f.volume, step)
}

// A position is a member's trades in an instrument, by side.
type position [2]flow

func (p *position) turnover() session.Total {
	return p[session.Buy].turnover.Plus(p[session.Sell].turnover)
}

func (p *position) trades() int64 { return p[session.Buy].trades + p[session.Sell].trades }

// net returns what was bought less what was sold.
func (p *position) net() flow {
	bought, sold := p[session.Buy], p[session.Sell]
	return flow{volume: bought.volume.Minus(sold.volume), turnover: bought.turnover.Minus(sold.turnover)}
}

func (p *position) add(q *position) {
	for side := range p {
		p[side].add(q[side])
	}
}

// dayTrades are the trades of one instrument that stand.
type dayTrades struct {
	all, trading, addressed flow
	positions               map[session.MemberID]*position
	// prices counts the trading session's trades at each, since a bust may take the highest or the lowest away.
	prices map[session.Price]int64
}

// count adds a trade if the sign is 1, and takes it back if it is -1.
func (d *dayTrades) count(t *session.Trade, sign int64) {
	if d.prices == nil {
		d.positions, d.prices = map[session.MemberID]*position{}, map[session.Price]int64{}
	}
	f := flow{sign, money.TotalOf(session.Qty(sign) * t.Qty), money.TotalOf(session.Amount(sign) * t.Amount)}
	d.all.add(f)
	if t.Addressed {
		d.addressed.add(f)
	}
	if t.Phase == session.Trading {
		d.trading.add(f)
		d.prices[t.Price] += sign
	}
	for _, o := range [...]*session.OrderState{&t.Buy, &t.Sell} {
		p := d.positions[o.Member]
		if p == nil {
			p = entry(d.positions, journal.Clone(o.Member))
		}
		p[o.Side].add(f)
		if p.trades() == 0 {
			delete(d.positions, o.Member)
		}
	}
}

func (d *dayTrades) sums(step session.Price) instrumentSums {
	s := instrumentSums{step: step, all: d.all, trading: d.trading, addressed: d.addressed}
	for price, trades := range d.prices {
		if trades > 0 {
			s.high, s.low = max(s.high, price), lower(s.low, price)
		}
	}
	return s
}
