package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A tick is what the bulletin's prices and the chart need of a trade, in case another is busted.
type tick struct {
	number session.TradeNumber
	at     session.Time
	price  session.Price
}

// A tally counts a member's busted trades.
type tally struct {
	trades int64
	fees   session.Total
}

// bust shows a cancellation as the trade again, with negative figures, so that every column still adds up.
func (d *day) bust(e *session.Busted) error {
	t, i := e.Trade, d.instruments[e.Trade.Instrument()]
	if i == nil || !i.remove(&t) {
		return fmt.Errorf("trade %d is busted, and the day has no such trade", t.Number)
	}
	d.Trades--
	for _, o := range []*session.OrderState{&t.Buy, &t.Sell} {
		busted := d.busted[o.Member]
		busted.trades++
		busted.fees.Add(t.Fee)
		d.busted[d.ledgers[o.Member].ID] = busted

		currency := i.Symbol.Currency()
		drams, lots := t.Amount, -session.Amount(t.Qty)*currency.Unit()
		if o.Side == session.Sell {
			drams, lots = -drams, -lots
		}
		what := fmt.Sprintf("trade %d", t.Number)
		d.correct(correction{"busted", o.Member, what, currency, lots, e.Reason})
		d.correct(correction{"busted", o.Member, what, dram, drams, e.Reason})
		if t.Fee != 0 {
			d.correct(correction{"busted", o.Member, "fee on " + what, dram, t.Fee, e.Reason})
		}
		d.order("busted", o, session.ReasonCorrection, e.Reason)
	}
	t.Qty, t.Amount, t.Fee = -t.Qty, -t.Amount, -t.Fee
	d.tradeRows(&t, word("busted"))
	return nil
}

// remove leaves a session's figures as if a trade had not been, and reports whether it had the trade.
func (i *instrumentDay) remove(t *session.Trade) bool {
	s := i.in(t.Phase)
	place, found := slices.BinarySearchFunc(s.ticks, t.Number, func(k tick, n session.TradeNumber) int { return cmp.Compare(k.number, n) })
	if !found {
		return false
	}
	*s = sessionSums{
		volume: s.volume.Minus(money.TotalOf(t.Qty)), turnover: s.turnover.Minus(money.TotalOf(t.Amount)),
		offered: s.offered, ticks: slices.Delete(s.ticks, place, place+1),
	}
	if t.Phase == session.Trading {
		i.chart = chart{}
	}
	for _, k := range s.ticks {
		i.addPrice(t.Phase, k.at, k.price)
	}
	return true
}

var feesLayout = layout{
	name: "fees", title: "Fees in AMD, billed monthly",
	columns: "date member name trades turnover amount busted_trades busted_fees",
	printed: "member name trades turnover amount busted_trades busted_fees",
	added:   map[string]edition.Edition{"busted_trades": edition.Second, "busted_fees": edition.Second},
}

// sumUpFees gives the figures of a member's trades that stand, and beside them what was taken off.
func (d *day) sumUpFees(l *ledger) {
	if l.trades == nil {
		return
	}
	busted := d.busted[l.ID]
	var trades, fees cell
	if busted.trades > 0 {
		trades, fees = count(busted.trades), total(busted.fees, dram)
	}
	d.fees.add(date(d.Date), text(l.ID), text(l.Name), count(l.trades.rows-2*busted.trades), total(l.turnover, dram),
		total(l.fees, dram), trades, fees)
}
