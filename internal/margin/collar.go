package margin

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A collar is how far from the mark a close-out may trade. It counts quarters of a Percent's unit, so that a quarter
// of a rate is exact.
type collar money.Percent

const (
	quarters       = 4
	unlistedCollar = collar(quarters * money.OnePercent)
)

// collarOf returns the collar for selling or buying a currency.
func (l *Ledger) collarOf(p *Portfolio, a *asset, side matching.Side) collar {
	switch {
	case a == l.base: // Its instrument closes positions in drams, the other way round.
		return l.collarOf(p, l.dram, side.Opposite())
	case !p.broker.lists(a):
		return unlistedCollar
	case a.collar != 0:
		return collar(quarters * a.collar)
	case side == matching.Sell:
		return collar(a.rates[Increased].Long)
	}
	return collar(a.rates[Increased].Short)
}

// around returns the lowest and the highest price within the collar.
func (c collar) around(mark money.Price) (low, high money.Price) {
	width := mark * money.Price(c) / money.Price(quarters*money.Whole)
	return mark - width, mark + width
}

// beyondCollar reports whether a price is worse than the close-out may take. Without a mark, only a limit that the
// broker names lets it trade.
func (c closing) beyondCollar(price money.Price) bool {
	low, high := c.Limit, c.Limit
	switch {
	case c.Limit != 0:
	case c.Collar == 0:
		return false
	default:
		low, high = c.Collar.around(c.instrument.CalmMark())
	}
	return high == 0 || c.Side == matching.Sell && price < low || c.Side == matching.Buy && price > high
}
