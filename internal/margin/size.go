package margin

import (
	"iter"
	"sort"

	"github.com/luma-fx/luma/internal/money"
)

// size returns the least order that would take a portfolio to its target, or else the largest there can be. depth yields
// at least one trade's price, best first, each with the total so far.
func (c closing) size(p *Portfolio, depth iter.Seq2[money.Price, money.Qty]) (qty money.Qty, limit money.Price) {
	l, lot := p.ledger, c.instrument.LotMultiple()
	traded := &scenario{moved: l.currency(c.Currency), price: c.instrument.Mark()}
	cycle := traded.moved.cycle(lot)
	for price, total := range depth {
		limit = price
		after := func(more money.Qty) *scenario {
			bought := reducible(lots(more), c.Side).Neg()
			s := traded.with(change{traded.moved, bought}, change{l.dram, bought.Neg().Mul(drams(price))})
			s.price = c.instrument.MarkAfter(s.price, price, more) // at which what is left is valued
			return s
		}
		// Rounding to a multiple may undo what one more lot gains, but not what a whole cycle does.
		enough := func(n int) bool {
			for tried := n; tried >= 0 && tried > n-cycle; tried-- {
				if s := after(money.Qty(tried+1) * lot); p.restored(l.value(p, s), s) {
					return true
				}
			}
			return false
		}
		if here := int((total - qty) / lot); enough(here - 1) {
			return qty + money.Qty(sort.Search(here-1, enough)+1)*lot, limit
		}
		traded, qty = after(total-qty), total
	}
	return qty, limit
}

// cycle returns how many lot multiples make a whole number of the asset's own, or maxOutcomes if that is fewer.
func (a *asset) cycle(lot money.Qty) int {
	n := 1
	for a.multiple > 0 && n < maxOutcomes && money.Qty(n)*lot%a.multiple != 0 {
		n++
	}
	return n
}
