package surveil

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

// A feed is the book's prices from which a dealer quotes one instrument, as they went through the day.
type feed struct {
	maxSpread session.Percent // the widest at which any of its groups has a quote
	quotes    []quote
}

// A quote is the best bid and ask of the members other than a dealer, after one of the two has changed.
type quote struct {
	moment
	prices [2]session.Price
	owners [2]*member // of the orders that set them
	holds  bool       // the dealer's clients can deal at it
	mover  *order     // whose entry, amendment or cancellation made the change
	chosen bool       // the mover was no close-out, forced cover or triggered stop
}

func (d *Day) adoptDealers() {
	for _, g := range d.market.DealingGroups {
		for _, terms := range g.Instruments {
			i := d.instruments[terms.Symbol]
			if i == nil {
				continue
			}
			dealer := i.member(g.Dealer)
			if !slices.Contains(i.dealers, dealer) {
				i.dealers = append(i.dealers, dealer)
			}
			dealer.feed.maxSpread = max(dealer.feed.maxSpread, terms.MaxSpread)
		}
	}
}

// stir notes an order that may move its instrument's quotes. Of several that go together, the first answers for all.
func (d *Day) stir(o *order) {
	if len(o.instrument.dealers) > 0 && !slices.ContainsFunc(d.movers, func(m *order) bool { return m.instrument == o.instrument }) {
		d.movers = append(d.movers, o)
	}
}

// takeQuotes notes what the movers have done, when a command ends or the next order enters.
func (d *Day) takeQuotes() {
	for _, o := range d.movers {
		for _, dealer := range o.instrument.dealers {
			q, f := quote{moment: d.moment(o.instrument), mover: o, chosen: o.forced == nil && o.stopped == nil}, &dealer.feed
			for _, side := range [...]session.Side{session.Buy, session.Sell} {
				q.prices[side], q.owners[side] = d.bestOfOthers(o.instrument, side, dealer, o.instrument.GuardQty)
			}
			bid, ask := q.prices[session.Buy], q.prices[session.Sell]
			q.holds = bid != 0 && ask != 0 && ask <= f.maxSpread.Above(bid)
			if len(f.quotes) == 0 || last(f.quotes).prices != q.prices {
				f.quotes = append(f.quotes, q)
			}
		}
	}
	d.movers = d.movers[:0]
}
