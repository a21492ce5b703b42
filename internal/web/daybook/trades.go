package daybook

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Trade is shown either as one side may know it, or with both sides.
type Trade struct {
	Time       time.Time           `json:"time"`
	Number     session.TradeNumber `json:"trade"`
	Instrument session.Symbol      `json:"instrument"`
	Session    string              `json:"session"`
	Price      session.Figure      `json:"price"`
	Qty        session.Qty         `json:"qty"`
	Amount     session.Figure      `json:"amount" doc:"in drams"`
	Fee        session.Figure      `json:"fee" doc:"of each side, in drams"`
	Status     string              `json:"status" enum:"done,busted"`
	Reason     string              `json:"reason,omitempty" doc:"why it was busted"`
	Addressed  bool                `json:"addressed,omitempty"`

	Side         string              `json:"side,omitempty" enum:"buy,sell" doc:"this and the next five are for a member"`
	Trader       session.TraderID    `json:"trader,omitempty"`
	ID           session.OrderID     `json:"id,omitempty"`
	Order        session.OrderNumber `json:"order,omitempty"`
	Client       string              `json:"client,omitempty"`
	Counterparty session.MemberID    `json:"counterparty,omitempty" doc:"of an addressed deal"`

	Incoming   string              `json:"incoming,omitempty" enum:"buy,sell" doc:"this and the rest are for an overseer"`
	Buyer      session.MemberID    `json:"buyer,omitempty"`
	BuyTrader  session.TraderID    `json:"buy_trader,omitempty"`
	BuyID      session.OrderID     `json:"buy_id,omitempty"`
	BuyOrder   session.OrderNumber `json:"buy_order,omitempty"`
	BuyClient  string              `json:"buy_client,omitempty"`
	Seller     session.MemberID    `json:"seller,omitempty"`
	SellTrader session.TraderID    `json:"sell_trader,omitempty"`
	SellID     session.OrderID     `json:"sell_id,omitempty"`
	SellOrder  session.OrderNumber `json:"sell_order,omitempty"`
	SellClient string              `json:"sell_client,omitempty"`
}

// Here a row is a side of a trade: twice the trade's place, plus the side.

func (d *Day) tradeAt(r row) *trade { return d.trades.at(r / 2) }

func (d *Day) orderOf(r row) *order { return d.orders.at(d.tradeAt(r).orders[r%2]) }

func sideOf(r row, side session.Side) row { return r - r%2 + row(side) }

// Trades answers a query. A member that dealt with itself has a row for each side.
func (d *Day) Trades(q Query) (*Found[Trade], error) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	if err := cmp.Or(oneOf("side", q.Side, sides), oneOf("status", q.Status, []string{"done", "busted"})); err != nil {
		return nil, err
	}
	if q.Side != "" && q.Member == "" && q.Trader+q.Client == "" {
		return nil, &Fault{"side", "every trade has both sides, so name a member, a trader or a client too"}
	}
	all := slices.Values(d.own(q.Member).sides)
	unfiltered := q.Instrument+q.Trader+q.Client+q.Side == ""
	if q.Member == "" && q.BothSides {
		if all = upTo(2*d.trades.count, 1); unfiltered {
			all = upTo(d.trades.count, 2)
		}
	}
	passes := d.passes(&q)
	candidates := func(yield func(row) bool) {
		var last *trade
		for r := range all {
			t := d.tradeAt(r)
			if q.BothSides && t == last || q.Status != "" && t.busted != (q.Status == "busted") || !unfiltered && !passes(d.orderOf(r)) {
				continue
			}
			if last = t; !yield(r) {
				return
			}
		}
	}
	return find(d, &q, candidates, d.tradeColumns(q.BothSides), func(r row) Trade { return d.showTrade(r, q.BothSides) })
}

func (d *Day) tradeColumns(bothSides bool) []column {
	at := d.tradeAt
	status := flag("busted", func(r row) bool { return at(r).busted })
	status.key = "status"
	columns := []column{
		d.timeColumn(func(r row) session.Time { return at(r).at }),
		figure("trade", 0, func(r row) session.TradeNumber { return at(r).number }),
		d.wordColumn("instrument", func(r row) word { return d.orderOf(r).instrument }),
		choice("session", phases, func(r row) session.Phase { return at(r).phase }),
		figure("price", money.PriceScale, func(r row) session.Price { return at(r).price }),
		figure("qty", 0, func(r row) session.Qty { return at(r).qty }),
		figure("amount", 2, func(r row) session.Amount { return at(r).amount }),
		figure("fee", 2, func(r row) session.Amount { return at(r).fee }),
		status,
		d.noteColumn("reason", func(r row) note {
			if !at(r).busted {
				return 0
			}
			return d.busts[r/2]
		}),
		flag("addressed", func(r row) bool { return at(r).addressed }),
	}
	if !bothSides {
		columns = append(columns, choice("side", sides, func(r row) row { return r % 2 }))
		columns = append(columns, d.partyColumns("", d.orderOf)...)
		return append(columns, d.wordColumn("counterparty", func(r row) word { return d.orderOf(r).to }))
	}
	columns = append(columns, choice("incoming", sides, func(r row) session.Side { return at(r).incoming }))
	for _, side := range []session.Side{session.Buy, session.Sell} {
		of := func(r row) *order { return d.orderOf(sideOf(r, side)) }
		columns = append(columns, d.wordColumn(side.String()+"er", func(r row) word { return of(r).member }))
		columns = append(columns, d.partyColumns(side.String()+"_", of)...)
	}
	return columns
}

func (d *Day) partyColumns(prefix string, of func(row) *order) []column {
	return []column{
		d.wordColumn(prefix+"trader", func(r row) word { return of(r).trader }),
		d.noteColumn(prefix+"id", func(r row) note { return of(r).id }),
		figure(prefix+"order", 0, func(r row) session.OrderNumber { return of(r).shownNumber() }),
		d.wordColumn(prefix+"client", func(r row) word { return of(r).client }),
	}
}

func (d *Day) party(o *order) (session.TraderID, session.OrderID, session.OrderNumber, string) {
	return session.TraderID(d.words.texts[o.trader]), session.OrderID(d.notes.text(o.id)), o.shownNumber(), d.words.texts[o.client]
}

func (d *Day) memberOf(w word) session.MemberID { return session.MemberID(d.words.texts[w]) }

func (d *Day) showTrade(r row, bothSides bool) Trade {
	t, own := d.tradeAt(r), d.orderOf(r)
	symbol := session.Symbol(d.words.texts[own.instrument])
	s := Trade{
		Time: timeOf(t.at), Number: t.number, Instrument: symbol, Session: phases[t.phase],
		Price: priceOf(t.price, d.market.Decimals(symbol)), Qty: t.qty, Status: "done", Addressed: t.addressed,
		Amount: session.Figure(t.amount.Format(money.AMD)), Fee: session.Figure(t.fee.Format(money.AMD)),
	}
	if t.busted {
		s.Status, s.Reason = "busted", d.notes.text(d.busts[r/2])
	}
	if !bothSides { // The member's own order names the other side only if it is addressed.
		s.Side, s.Counterparty = sides[own.side], d.memberOf(own.to)
		s.Trader, s.ID, s.Order, s.Client = d.party(own)
		return s
	}
	buy, sell := d.orderOf(sideOf(r, session.Buy)), d.orderOf(sideOf(r, session.Sell))
	s.Incoming, s.Buyer, s.Seller = sides[t.incoming], d.memberOf(buy.member), d.memberOf(sell.member)
	s.BuyTrader, s.BuyID, s.BuyOrder, s.BuyClient = d.party(buy)
	s.SellTrader, s.SellID, s.SellOrder, s.SellClient = d.party(sell)
	return s
}

// priceOf returns "" for no price.
func priceOf(p session.Price, decimals int) session.Figure {
	if p == 0 {
		return ""
	}
	return session.Figure(p.Format(decimals))
}
