package report

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

var (
	ordersLayout = layout{
		name: "orders", title: "Orders",
		columns: "time event member trader id latest_id order instrument session side qty filled price stop visible tif " +
			"to account close_out by request reason text",
		printed: "time event trader id instrument side qty price reason",
	}
	tradesLayout = layout{
		name: "trades", title: "Trades",
		columns: "date time trade instrument session price qty amount fee buyer seller buy_id sell_id " +
			"buy_trader sell_trader buy_order sell_order incoming addressed correction",
		printed: "time trade instrument session price qty amount buyer seller buy_id sell_id correction",
		added:   map[string]edition.Edition{"correction": edition.Second},
	}
)

func (d *day) order(event string, o *session.OrderState, reason session.Reason, why string) {
	d.orderRow(event, o, "", reason, why)
}

func (d *day) orderRow(event string, o *session.OrderState, request string, reason session.Reason, why string) {
	decimals := d.market.Decimals(o.Instrument)
	var side, timeInForce, filled cell
	if o.Number != 0 || request == "order" {
		side, timeInForce = word(o.Side.String()), word(o.TimeInForce.String())
	}
	if o.Number != 0 {
		filled = count(o.Filled)
	}
	d.orders.add(d.when, word(event), text(o.Member), text(o.Trader), text(o.ID), text(o.LatestID), serial(o.Number),
		text(o.Instrument), word(d.phase.String()), side, qty(o.Qty), filled, price(o.Price, decimals),
		price(o.Stop, decimals), qty(o.Visible), timeInForce, text(o.To), text(o.Account), yesNo(o.CloseOut),
		text(d.by.Name), word(request), text(reason), text(why))
}

// refusal lists a refused request about an order, with what it asked for. Other refusals are among the actions.
func (d *day) refusal(e *session.Rejected) {
	var o session.OrderState
	var request string
	switch c := d.command.(type) {
	case *session.Order:
		request, o = "order", session.OrderState{
			Member: c.Member, Trader: c.Trader, ID: c.ID, Instrument: c.Instrument, Side: c.Side,
			TimeInForce: c.TimeInForce, Qty: c.Qty, Visible: c.Visible, Price: c.Price, Stop: c.Stop, To: c.To,
			Account: c.Account,
		}
	case *session.Amend:
		request, o = "amend", session.OrderState{
			Member: c.Member, Trader: c.Trader, ID: c.ID, LatestID: c.RequestID, Qty: c.Qty, Price: c.Price,
		}
	case *session.Cancel:
		request, o = "cancel", session.OrderState{Member: c.Member, Trader: c.Trader, ID: c.ID, LatestID: c.RequestID}
	default:
		return
	}
	d.attribute(&o)
	d.orderRow("rejected", &o, request, e.Reason, e.Text)
}

// attribute fills in the member or the trader, where a request names only the other.
func (d *day) attribute(o *session.OrderState) {
	if l := d.ledgers[o.Member]; l != nil && o.Trader == "" {
		o.Trader = l.Current()[0]
	}
	for i := 0; o.Member == "" && i < len(d.market.Members); i++ {
		if m := &d.market.Members[i]; slices.Contains(m.Traders, o.Trader) {
			o.Member = m.ID
		}
	}
}

func (d *day) trade(t *session.Trade) {
	d.Trades++
	i := d.instruments[t.Instrument()]
	i.add(d.at, t)
	if s := i.in(t.Phase); edition.Corrections.In(d.edition) {
		s.ticks = append(s.ticks, tick{t.Number, d.at, t.Price})
	}
	d.tradeRows(t, cell{})
}

func (d *day) tradeRows(t *session.Trade, correction cell) {
	i := d.instruments[t.Instrument()]
	common := []cell{
		date(d.Date), d.when, serial(t.Number), text(i.Symbol), word(t.Phase.String()), price(t.Price, i.Decimals()),
		count(t.Qty), amount(t.Amount, dram), amount(t.Fee, dram),
	}
	d.trades.add(append(common,
		text(t.Buy.Member), text(t.Sell.Member), text(t.Buy.ID), text(t.Sell.ID), text(t.Buy.Trader), text(t.Sell.Trader),
		serial(t.Buy.Number), serial(t.Sell.Number), word(t.Incoming.String()), yesNo(t.Addressed), correction)...)
	d.ownTrade(common, t, &t.Buy, correction)
	d.ownTrade(common, t, &t.Sell, correction)
}
