package margin

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
)

// A position's cost decides which of two equally liquid currencies is closed first.

// size returns the magnitude of t, kept within what [money.Blend] takes.
func size(t money.Total) money.Qty {
	const most = 1<<62 - 1
	if t.Hi < 0 {
		t = negated(t)
	}
	if t.Hi > 0 {
		return most
	}
	return money.Qty(min(t.Lo, most))
}

// average takes into a holding's cost what has just been added to it at a price. What reduces a position leaves its
// cost as it is.
func (l *Ledger) average(h *holding, added money.Total, price money.Price) {
	after := h.planned()
	if !edition.GuardedCloseOut.In(l.edition) || added.IsZero() || after.IsZero() || (after.Hi < 0) != (added.Hi < 0) {
		return
	}
	if kept := size(after) - size(added); kept > 0 && h.cost != 0 {
		price = money.Blend(h.cost, kept, price, size(added))
	}
	h.cost = price
}

// unaverage takes out of a holding's cost a cancelled trade, whose reversal has just been added to it.
func (h *holding) unaverage(reversal money.Total, price money.Price) {
	left := h.planned()
	if left.IsZero() || (left.Hi < 0) == (reversal.Hi < 0) { // The trade had reduced the position.
		return
	}
	paid := units(left.Minus(reversal)).Mul(drams(h.cost)).Add(units(reversal).Mul(drams(price)))
	cost := paid.DivRound(units(left), money.PriceScale).Shift(money.PriceScale)
	h.cost = min(money.Price(whole(decimal.Max(cost, one))), money.MaxPrice)
}

// loss returns how many drams a portfolio's position in a currency has lost against its cost.
func (p *Portfolio) loss(a *asset) decimal.Decimal {
	if h := p.find(a); h != nil && h.cost != 0 && a != p.ledger.dram {
		return units(h.planned()).Mul(drams(h.cost - a.price))
	}
	return decimal.Zero
}

// assumeCosts gives each position the present price as its cost.
func (l *Ledger) assumeCosts() {
	for _, p := range l.portfolios {
		for i := range p.holdings {
			p.holdings[i].cost = p.holdings[i].asset.price
		}
	}
}
