package marketmaking_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/calendar"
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

// present rebuilds a maker's quote from all of its orders.
func (s shownByEvents) present(r *st.Rig, maker session.MemberID, p session.Programme) bool {
	orders := slices.DeleteFunc(slices.Collect(r.OpenOrders(maker)), func(o session.OrderState) bool {
		return o.Status != session.StatusResting || o.Instrument != p.Instrument
	})
	enough := func(at session.OrderState) bool {
		var sum session.Qty
		for _, o := range orders {
			if o.Side == at.Side && (o.Price == at.Price || o.Price > at.Price == (o.Side == session.Buy)) {
				sum += s[o.Number]
			}
		}
		return sum >= p.MinQty
	}
	for _, bid := range orders {
		for _, ask := range orders {
			if bid.Side == session.Buy && ask.Side == session.Sell && enough(bid) && enough(ask) &&
				int64(ask.Price-bid.Price)*int64(money.Whole) <= int64(r.Instruments()[0].Reference)*int64(p.Spread) {
				return true
			}
		}
	}
	return false
}

func randomCommand(r *st.Rig, random *rand.Rand) session.Command {
	member := r.Market().Members[random.IntN(3)].ID
	side, qty := session.Side(random.IntN(2)), session.Qty(1+random.IntN(8))*1000
	price := st.Price("400") + session.Price(random.IntN(9)-2)*st.Price("0.25")*(2*session.Price(side)-1)
	open := slices.Collect(r.OpenOrders(member))
	o := r.Order(member, side, qty, price.String())
	switch n := random.IntN(20); {
	case n < 6 && len(open) > 0:
		return &session.Cancel{Member: member, ID: open[random.IntN(len(open))].ID}
	case n < 9 && len(open) > 0:
		return &session.Amend{Member: member, ID: open[random.IntN(len(open))].ID, Qty: qty, Price: price * session.Price(n%2)}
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

func TestPresenceEqualsASlowModel(t *testing.T) {
	var present, absent calendar.Time
	for seed := range uint64(20) {
		random, p := rand.New(rand.NewPCG(seed, 0)), programme()
		p.Makers, p.MinQty = []session.MemberID{"ALPHA", "BETA"}, 9000
		p.Windows = []session.Window{{From: st.Clock("11:10"), To: st.Clock("12:00:07")}, {From: st.Clock("13:00"), To: st.Clock("15:00")}}
		r, shown := newRig(t, p), shownByEvents{}
		r.Open(2026_12_01)
		want := map[session.MemberID]map[session.Window]calendar.Time{"ALPHA": {}, "BETA": {}}
		for range 300 {
			shown.read(r.Try(randomCommand(r, random)))
			from := r.Time
			r.Time += calendar.Time(random.Int64N(int64(90 * calendar.Second)))
			for maker, sums := range want {
				for _, w := range p.Windows {
					if zone := r.Market().Zone; shown.present(r, maker, p) {
						sums[w] += max(min(r.Time, zone.At(r.Date(), w.To))-max(from, zone.At(r.Date(), w.From)), 0)
					}
				}
			}
		}
		for _, got := range st.Of[session.Presence](r.Settle()) {
			if got.Present != want[got.Member][got.Window] {
				t.Errorf("seed %d: %s was present in %s for %d µs, want %d", seed, got.Member, got.Window, got.Present, want[got.Member][got.Window])
			}
			present, absent = present+got.Present, absent+got.Window.Length()-got.Present
		}
	}
	if present < absent/10 || absent < present/10 {
		t.Errorf("the days test too little: present for %d µs, absent for %d", present, absent)
	}
}
