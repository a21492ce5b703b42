package main

import (
	"math/rand/v2"
	"slices"

	"github.com/luma-fx/luma/session"
)

// mixedWorkload adds icebergs, stops, amendments and sweeps. It is planned on the engine itself, whose rules the
// tests hold to a model; so its check shows only that every timed run made the same trades.
func mixedWorkload(seed uint64, commands int) (*workload, error) {
	const resting = 1000
	w, random := &workload{warm: resting, ops: make([]op, resting+commands)}, rand.New(rand.NewPCG(seed, 1))
	w.name()
	d, err := newDriver(w, market())
	if err != nil {
		return nil, err
	}
	var open []int32
	last := middle
	for n := 0; n < len(w.ops); {
		o := op{member: uint8(random.IntN(members)), side: session.Side(random.IntN(2)), qty: session.Qty(1+random.IntN(10)) * lot}
		o.price = priceAt(o.side, random.IntN(sideLevels))
		switch share := random.IntN(100); {
		case n < resting || share < 36 || len(open) < resting:
			if share%5 == 0 {
				o.qty, o.visible = 4*o.qty, o.qty
			}
		case share < 39:
			o.stop = last + session.Price(1+random.IntN(20))*tick*(1-2*session.Price(o.side))
			o.price = o.stop
		case share < 47:
			o.tif, o.price = session.IOC, d.reach(o.side, o.qty)
		case share < 48:
			o.tif, o.qty = session.IOC, 10*o.qty
			o.price = d.reach(o.side, o.qty)
		default:
			target := open[random.IntN(len(open))]
			o = op{action: cancel, member: w.ops[target].member, side: w.ops[target].side, target: target}
			if share < 65 {
				o.action, o.price = amend, w.ops[target].price+session.Price(random.IntN(11)-5)*tick
			}
		}
		w.ops[n] = o
		events := d.apply(n)
		if _, refused := events[0].(*session.Rejected); refused {
			continue
		}
		if o.action == enter {
			open = append(open, int32(n))
		}
		ended := func(s *session.OrderState) {
			if !s.Status.Open() {
				open = slices.DeleteFunc(open, func(id int32) bool { return w.id(int(id)) == s.ID })
			}
		}
		for _, event := range events {
			switch e := event.(type) {
			case *session.Cancelled:
				ended(&e.Order)
			case *session.Trade:
				w.want.add(e.Price, e.Qty)
				last = e.Price
				ended(&e.Buy)
				ended(&e.Sell)
			}
		}
		n++
	}
	return w, nil
}

// reach returns the price to which an order must go to find so much shown.
func (d *driver) reach(side session.Side, qty session.Qty) (price session.Price) {
	for level := range d.Depth(symbol, side.Opposite()) {
		price, qty = level.Price, qty-level.Shown
		if qty <= 0 {
			break
		}
	}
	return price
}
