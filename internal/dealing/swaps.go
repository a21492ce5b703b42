package dealing

import (
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// swaps is what the open day's were worked out from, so that a change of its date can work them out again.
type swaps struct {
	since   money.Date // the last day that was settled
	carried []carried
}

// carried is a position as the opening found it.
type carried struct {
	account     *Account
	position    PositionID
	instrument  money.Symbol
	side        matching.Side
	qty         money.Qty
	cost        money.Amount
	lotMultiple money.Qty
	terms       SwapTerms
	quote       Quote
	mark        money.Price
	charged     money.Amount
}

func (t *SwapTerms) rate(side matching.Side) SwapRate {
	if side == matching.Buy {
		return t.Long
	}
	return t.Short
}

// nights counts each Monday to Friday from one day up to another, and the triple day three times.
func (t *SwapTerms) nights(from, to money.Date) int {
	start := from.In(time.UTC)
	days := int((to.In(time.UTC).Unix() - start.Unix()) / (24 * 60 * 60))
	nights := days / 7 * 7
	for n := range days % 7 {
		switch (start.Weekday() + time.Weekday(n)) % 7 {
		case time.Saturday, time.Sunday:
		case t.TripleDay:
			nights += 3
		default:
			nights++
		}
	}
	return nights
}

// worth is in luma.
func (c *carried) worth(nights int) money.Amount {
	all := exactly(c.terms.rate(c.side)).times(int64(nights), swapUnit)
	switch c.terms.Mode {
	case InPoints:
		all = all.times(int64(money.Cost(c.qty, money.Dram)), 1)
	case InMoney:
		all = all.times(int64(money.Cost(c.qty, money.Dram)), int64(c.lotMultiple))
	case InPercent:
		all = all.times(int64(c.cost), 100*360)
	}
	return all.rounded()
}

func (s *Service) chargeSwaps(a *Account) {
	for _, p := range a.positions {
		l := p.listing
		if a.SwapFree || l.Swap.rate(p.side) == 0 {
			continue
		}
		c := carried{a, p.id, l.Symbol, p.side, p.qty, p.cost, l.feed.source.LotMultiple(), l.Swap, l.quote(), a.rate().mark, 0}
		s.charge(&c, 0, "")
		s.swaps.carried = append(s.swaps.carried, c)
	}
}

// charge posts what a position's swap for the open day has beyond what it has been charged, for so many nights.
func (s *Service) charge(c *carried, counted int, reason string) {
	a, nights := c.account, c.terms.nights(s.swaps.since, s.exchange.Date())
	total := rate{c.mark, a.Currency.Unit()}.convert(c.worth(nights))
	if total == c.charged {
		return
	}
	e := Entry{
		Kind: Swap, Instrument: c.instrument, Position: c.position, Side: c.side, Qty: c.qty, Amount: c.cost, Quote: c.quote,
		Nights: nights - counted, SwapMode: c.terms.Mode, SwapRate: c.terms.rate(c.side), Rate: a.shown(c.mark), Reason: reason,
	}
	s.post(a, e, total-c.charged)
	c.charged = total
}

// Redated implements [service.Service].
func (s *Service) Redated(was money.Date) {
	for i := range s.swaps.carried {
		c := &s.swaps.carried[i]
		s.charge(c, c.terms.nights(s.swaps.since, was), "the day's date was corrected from "+was.String())
	}
}
