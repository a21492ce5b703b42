package session_test

import (
	"sync"
	"testing"

	s "github.com/luma-fx/luma/session"
)

// The twin is never asked for a preview, so it also shows that none leaves a trace.
func TestAPreviewIsWhatThenHappens(t *testing.T) {
	const wanted = `Order Amend hold:Order hold:Amend fee edge:band edge:spread most
		Order:band Order:spread Order:funds Order:margin Order:close_only Order:self_match Order:tick Amend:funds Amend:spread`
	eachSeed(t, wanted, func(t *testing.T, g *generator, met tally) {
		x := newChecked(t, g.newMarket())
		g.x, g.services, x.at = x.Exchange, true, morning
		for range commandsPerSeed {
			x.at += s.Time(g.Int64N(int64(30 * second)))
			c := g.next()
			p, previewed := x.previewTogether(c)
			if o, ok := c.(*s.Order); ok {
				x.probeEdges(*o, p, met)
			}
			events := x.apply(c)
			met.add(c, events)
			if previewed {
				x.comparePreview(p, events, met)
			}
		}
	})
}

// previewTogether asks twice at once, for the race detector's sake.
func (x *checked) previewTogether(c s.Command) (p s.Preview, ok bool) {
	ask := func() (s.Preview, bool) {
		switch c := c.(type) {
		case *s.Order:
			return x.PreviewOrder(c), true
		case *s.Amend:
			return x.PreviewAmend(c), true
		}
		return s.Preview{}, false
	}
	var other sync.WaitGroup
	defer other.Wait()
	other.Go(func() { ask() })
	return ask()
}

func (x *checked) comparePreview(p s.Preview, events []s.Event, met tally) {
	var order s.OrderState
	kind := "Order"
	switch e := events[0].(type) {
	case *s.Rejected:
		if p.Refusal == nil || *p.Refusal != *e {
			x.failf("the preview had the refusal %v, and the command %v", p.Refusal, e)
		}
		return
	case *s.Accepted:
		order = e.Order
	case *s.Amended:
		order, kind = e.Order, "Amend"
	}
	if p.Refusal != nil || p.Price != order.Price {
		x.failf("the preview was %+v, and the order became %+v", p, order)
	}
	if len(events) == 1 {
		met["hold:"+kind]++
		for _, b := range x.Balances(order.Member) {
			if b.Currency == p.Currency && b.Free != p.Free+p.Held-p.Hold {
				x.failf("the preview was %+v, and %d is now free", p, b.Free)
			}
		}
	} else if t, ok := events[1].(*s.Trade); ok && t.Qty == order.Left() && t.Price == order.Price {
		met["fee"]++
		if t.Amount != p.Value || t.Fee != p.Fee {
			x.failf("the preview was %+v, and the trade %+v", p, t)
		}
	}
}

// probeEdges holds the figures that a preview offers to its refusals: each edge passes, and a step beyond does not.
func (x *checked) probeEdges(o s.Order, p s.Preview, met tally) {
	if p.Refusal != nil {
		return
	}
	var in s.Instrument
	for _, i := range x.Instruments() {
		if i.Symbol == o.Instrument {
			in = i.Instrument
		}
	}
	reason := func(qty s.Qty, price s.Price) s.Reason {
		o := o
		o.Qty, o.Price = qty, price
		if r := x.PreviewOrder(&o).Refusal; r != nil {
			return r.Reason
		}
		return ""
	}
	for rule, c := range map[s.Reason]s.Corridor{s.ReasonBand: p.Band, s.ReasonSpread: p.Guard} {
		for edge, step := range map[s.Price]s.Price{c.Lowest: -in.Tick, c.Highest: in.Tick} {
			if edge == 0 {
				continue
			}
			if reason(o.Qty, edge) == rule || reason(o.Qty, edge+step) == "" {
				x.failf("%v is not the edge of the %s for %+v", edge, rule, o)
			}
			met["edge:"+string(rule)]++
		}
	}
	if most := reason(p.MostQty, o.Price); p.MostQty < o.Qty || most == s.ReasonFunds || most == s.ReasonMaxQty ||
		reason(p.MostQty+in.LotMultiple, o.Price) == "" {
		x.failf("%d is not the most for %+v", p.MostQty, o)
	}
	met["most"]++
}
