package marketmaking_test

import (
	"math/rand/v2"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

// shownByEvents follows the rulebook's icebergs from the events alone.
type shownByEvents map[session.OrderNumber]session.Qty

func (s shownByEvents) refill(o *session.OrderState) {
	s[o.Number] = o.Left()
	if o.Visible != 0 {
		s[o.Number] = min(o.Visible, o.Left())
	}
}

func (s shownByEvents) read(events []session.Event) {
	for _, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			s.refill(&e.Order)
		case *session.Amended:
			s[e.Order.Number] = min(s[e.Order.Number], e.Order.Left())
			if !e.KeptPlace {
				s.refill(&e.Order)
			}
		case *session.Trade:
			for _, o := range []*session.OrderState{&e.Buy, &e.Sell} {
				s[o.Number] -= e.Qty
				if o.Side == e.Incoming || s[o.Number] == 0 {
					s.refill(o)
				}
			}
		}
	}
}

// counts says whether an order is one that a programme looks at. Only GAMMA has a portfolio, so another member's
// account is a mere label.
func counts(e session.Edition, p *session.Programme, o *session.OrderState) bool {
	portfolios := o.Member == "GAMMA" && o.Account != ""
	named := p.Traders == nil || slices.Contains(p.Traders, o.Trader)
	return o.Instrument == p.Instrument && named && (!portfolios || e == session.Edition1)
}

// present rebuilds a maker's quote from all of its orders.
func (s shownByEvents) present(r *st.Rig, maker session.MemberID, p *session.Programme, terms session.WindowTerms) bool {
	orders := slices.DeleteFunc(slices.Collect(r.OpenOrders(maker)), func(o session.OrderState) bool {
		return o.Status != session.StatusResting || !counts(r.Edition(), p, &o)
	})
	reference := r.Instruments()[0].Reference
	enough := func(at session.OrderState) bool {
		var sum session.Qty
		for _, o := range orders {
			if o.Side == at.Side && (o.Price == at.Price || o.Price > at.Price == (o.Side == session.Buy)) {
				sum += s[o.Number]
			}
		}
		return sum >= terms.MinQty
	}
	for _, bid := range orders {
		for _, ask := range orders {
			if bid.Side == session.Buy && ask.Side == session.Sell && enough(bid) && enough(ask) &&
				(ask.Price-bid.Price <= terms.MinSpread ||
					int64(ask.Price-bid.Price)*int64(money.Whole) <= int64(reference)*int64(terms.Spread)) {
				return true
			}
		}
	}
	return false
}

func randomCommand(r *st.Rig, random *rand.Rand) session.Command {
	sender := r.Market().Members[random.IntN(3)]
	member := sender.ID
	side, qty := session.Side(random.IntN(2)), session.Qty(1+random.IntN(8))*1000
	price := st.Price("400") + session.Price(random.IntN(9)-2)*st.Price("0.25")*(2*session.Price(side)-1)
	open := slices.Collect(r.OpenOrders(member))
	o := r.Order(member, side, qty, price.String())
	o.Trader = sender.Traders[random.IntN(len(sender.Traders))]
	if random.IntN(3) == 0 {
		o.Account = "c1"
	}
	switch n := random.IntN(20); {
	case n < 6 && len(open) > 0:
		old := open[random.IntN(len(open))]
		return &session.Cancel{Member: member, Trader: old.Trader, ID: old.ID}
	case n < 9 && len(open) > 0:
		old := open[random.IntN(len(open))]
		return &session.Amend{Member: member, Trader: old.Trader, ID: old.ID, Qty: qty, Price: price * session.Price(n%2)}
	case n == 9:
		return &session.SetBand{Instrument: st.USD, Reference: session.Price(200+random.IntN(300)) * money.Dram}
	case n == 10:
		o.Stop = price
	case n == 11:
		o.TimeInForce = session.IOC
	case n < 15:
		o.Qty, o.Visible = 3*qty, qty
	}
	return o
}
