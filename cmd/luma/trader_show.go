package main

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// ownOrder is an order as 'luma trader' prints it.
type ownOrder struct {
	ID         session.OrderID     `json:"id"`
	Number     session.OrderNumber `json:"number"`
	Instrument session.Symbol      `json:"instrument"`
	Side       string              `json:"side"`
	Qty        session.Qty         `json:"qty"`
	Price      string              `json:"price"`
	Stop       string              `json:"stop,omitempty"`
	Visible    session.Qty         `json:"visible,omitempty"`
	To         session.MemberID    `json:"to,omitempty"`
	Client     string              `json:"client,omitempty"`
	Status     string              `json:"status"`
	Reason     string              `json:"reason,omitempty"`
	Filled     session.Qty         `json:"filled"`
	Left       session.Qty         `json:"left"`
	AvgPrice   string              `json:"avg_price,omitempty"`
	Fills      []ownFill           `json:"fills,omitempty"`
}

type ownFill struct {
	Trade session.TradeNumber `json:"trade"`
	Qty   session.Qty         `json:"qty"`
	Price string              `json:"price"`
	Fee   string              `json:"fee"`
}

func ownOrderOf(r client.Report) ownOrder {
	o := ownOrder{
		ID: client.FirstID(r.ID), Number: r.Number, Instrument: r.Instrument, Side: r.Side.String(), Qty: r.Qty,
		Price: priceIfAny(r.Price), Stop: priceIfAny(r.Stop), Visible: r.Visible, To: r.To, Client: r.Account,
		Status: r.State.String(), Filled: r.Filled, Left: r.Left, AvgPrice: priceIfAny(r.AvgPrice),
	}
	if r.Kind == client.Cancelled {
		o.Reason = r.Text
	}
	return o
}

func priceIfAny(p session.Price) string {
	if p == 0 {
		return ""
	}
	return p.String()
}

func lots(q session.Qty) string { return money.Grouped(q.String()) }

// showOwnOrder shows an order as the last of its reports leaves it, and the fills among them.
func (t *terminal) showOwnOrder(reports []client.Report) error {
	o := ownOrderOf(reports[len(reports)-1])
	fills := newTable(">TRADE", ">QTY", ">PRICE", ">FEE, AMD")
	for _, r := range reports {
		if f := r.Fill; r.Kind == client.Traded || r.Kind == client.Busted {
			if r.Kind == client.Busted { // As in a statement, it is the fill again, negated.
				f.Qty, f.Fee = -f.Qty, -f.Fee
			}
			fee := f.Fee.Format(money.AMD)
			o.Fills = append(o.Fills, ownFill{f.Trade, f.Qty, f.Price.String(), fee})
			fills.add(f.Trade, lots(f.Qty), f.Price, money.Grouped(fee))
		}
	}
	if o.Fills == nil {
		return t.show(o, ownOrderTable(o))
	}
	return t.show(o, ownOrderTable(o), fills)
}

func (t *terminal) showOwnOrders(reports []client.Report) error {
	orders := make([]ownOrder, len(reports))
	for i, r := range reports {
		orders[i] = ownOrderOf(r)
	}
	return t.show(orders, ownOrderTable(orders...))
}

func ownOrderTable(orders ...ownOrder) *table {
	list := newTable("ID", "INSTRUMENT", "SIDE", ">QTY", ">PRICE", ">FILLED", ">AVERAGE", "STATUS")
	for _, o := range orders {
		status := []string{o.Status}
		if o.Reason != "" {
			status[0] += " (" + o.Reason + ")"
		}
		if o.Stop != "" {
			status = append(status, "stop at "+o.Stop)
		}
		if o.Visible != 0 {
			status = append(status, "shows "+lots(o.Visible))
		}
		if o.To != "" {
			status = append(status, "to "+string(o.To))
		}
		if o.Client != "" {
			status = append(status, "for "+o.Client)
		}
		list.add(o.ID, o.Instrument, o.Side, lots(o.Qty), o.Price, lots(o.Filled), o.AvgPrice, strings.Join(status, ", "))
	}
	return list
}
