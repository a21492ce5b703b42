package daybook

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// An Order is as it stands, or as it ended. A refused one has what it asked for, and no number.
type Order struct {
	Time       time.Time           `json:"time" doc:"of its entry"`
	Member     session.MemberID    `json:"member"`
	Trader     session.TraderID    `json:"trader"`
	ID         session.OrderID     `json:"id"`
	Number     session.OrderNumber `json:"order,omitempty"`
	Client     string              `json:"client,omitempty"`
	LatestID   session.OrderID     `json:"latest_id,omitempty" doc:"if a later request gave it another"`
	Instrument session.Symbol      `json:"instrument"`
	Session    string              `json:"session"`
	Side       string              `json:"side" enum:"buy,sell"`
	Qty        session.Qty         `json:"qty"`
	Filled     session.Qty         `json:"filled"`
	Price      session.Figure      `json:"price,omitempty"`
	AvgPrice   session.Figure      `json:"avg_price,omitempty"`
	Stop       session.Figure      `json:"stop,omitempty"`
	Visible    session.Qty         `json:"visible,omitempty"`
	TIF        string              `json:"tif"`
	To         session.MemberID    `json:"to,omitempty"`
	CloseOut   bool                `json:"close_out,omitempty"`
	Status     string              `json:"status" enum:"resting,waiting,addressed,filled,cancelled,expired,rejected"`
	Reason     session.Reason      `json:"reason,omitempty"`
	Text       string              `json:"text,omitempty"`
}

const rejected = session.StatusExpired + 1

var statuses = append(namesOf(session.StatusExpired), "rejected")

func (o *order) shownStatus() session.Status {
	if o.refused {
		return rejected
	}
	return o.status
}

func (o *order) shownNumber() session.OrderNumber {
	if o.refused {
		return 0
	}
	return o.number
}

// fit returns zero for what a refused order gave in place of a figure.
func fit[T session.Qty | session.Price](n T) T {
	if n == math.MinInt64 || n == math.MaxInt64 {
		return 0
	}
	return n
}

// Orders answers a query. Without a member it must be for both sides, and then gives everybody's.
func (d *Day) Orders(q Query) (*Found[Order], error) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	if err := cmp.Or(oneOf("side", q.Side, sides), oneOf("status", q.Status, statuses)); err != nil {
		return nil, err
	}
	all, passes := slices.Values(d.own(q.Member).orders), d.passes(&q)
	if q.Member == "" && q.BothSides {
		all = upTo(d.orders.count, 1)
	}
	candidates := func(yield func(row) bool) {
		for r := range all {
			if o := d.orders.at(r); passes(o) && (q.Status == "" || statuses[o.shownStatus()] == q.Status) && !yield(r) {
				return
			}
		}
	}
	return find(d, &q, candidates, d.orderColumns(), d.showOrder)
}

func (d *Day) orderColumns() []column {
	at := d.orders.at
	return slices.Concat([]column{
		d.timeColumn(func(r row) session.Time { return at(r).at }),
		d.wordColumn("member", func(r row) word { return at(r).member }),
	}, d.partyColumns("", at), []column{
		d.noteColumn("latest_id", func(r row) note { return at(r).latestID }),
		d.wordColumn("instrument", func(r row) word { return at(r).instrument }),
		choice("session", phases, func(r row) session.Phase { return at(r).phase }),
		choice("side", sides, func(r row) session.Side { return at(r).side }),
		figure("qty", 0, func(r row) session.Qty { return at(r).qty }),
		figure("filled", 0, func(r row) session.Qty { return at(r).filled }),
		figure("price", money.PriceScale, func(r row) session.Price { return at(r).price }),
		figure("avg_price", money.PriceScale, func(r row) session.Price { return at(r).average }),
		figure("stop", money.PriceScale, func(r row) session.Price { return at(r).stop }),
		figure("visible", 0, func(r row) session.Qty { return at(r).visible }),
		choice("tif", namesOf(session.FOK), func(r row) session.TimeInForce { return at(r).tif }),
		d.wordColumn("to", func(r row) word { return at(r).to }),
		flag("close_out", func(r row) bool { return at(r).closeOut }),
		choice("status", statuses, func(r row) session.Status { return at(r).shownStatus() }),
		d.wordColumn("reason", func(r row) word { return at(r).reason }),
		d.noteColumn("text", func(r row) note { return at(r).why }),
	})
}

func (d *Day) showOrder(r row) Order {
	o := d.orders.at(r)
	symbol := session.Symbol(d.words.texts[o.instrument])
	decimals := d.market.Decimals(symbol)
	s := Order{
		Time: timeOf(o.at), Member: d.memberOf(o.member), LatestID: session.OrderID(d.notes.text(o.latestID)),
		Instrument: symbol, Session: phases[o.phase], Side: sides[o.side], Qty: o.qty, Filled: o.filled,
		Price: priceOf(o.price, decimals), AvgPrice: priceOf(o.average, decimals), Stop: priceOf(o.stop, decimals),
		Visible: o.visible, TIF: o.tif.String(), To: d.memberOf(o.to), CloseOut: o.closeOut, Status: statuses[o.shownStatus()],
		Reason: session.Reason(d.words.texts[o.reason]), Text: d.notes.text(o.why),
	}
	s.Trader, s.ID, s.Number, s.Client = d.party(o)
	return s
}
