package dealing

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// A PositionID names a position: by its instrument under netting, and by its order under hedging.
type PositionID string

// Levels close a position. Zero is none.
type Levels struct{ StopLoss, TakeProfit money.Price }

type position struct {
	id      PositionID
	listing *listing
	holding
	Levels
	first  EntryNumber // of the deal that opened it
	opened calendar.Time
}

func (p *position) stopLoss() trigger   { return trigger{p.side.Opposite(), p.StopLoss, true} }
func (p *position) takeProfit() trigger { return trigger{p.side.Opposite(), p.TakeProfit, false} }

// floating is in luma, at the last quote there was.
func (p *position) floating() money.Amount {
	return p.floatingAt(p.listing.quote().For(p.side.Opposite()))
}

// A holding is lots on one side, and what they cost.
type holding struct {
	side matching.Side
	qty  money.Qty
	cost money.Amount
	// Margin is worked out at the rate of each deal. So these are in the account's currency: the cost, and what the
	// lots would have cost at one dram each.
	basis, unitBasis money.Total
}

// fine is the parts of a minor unit in which a basis is kept, so that only the margin itself is rounded to any effect.
const fine = 1e15

func (h holding) floatingAt(price money.Price) money.Amount {
	return gain(h.side.Opposite(), money.Cost(h.qty, price), h.cost)
}

func newHolding(side matching.Side, qty money.Qty, amount money.Amount, r rate) holding {
	basis := func(a money.Amount) money.Total {
		return money.TotalOfBig(exactly(a).times(luma*int64(r.unit), int64(r.mark)).times(fine, 1).floor())
	}
	return holding{side, qty, amount, basis(amount), basis(money.Cost(qty, money.Dram))}
}

func (h holding) plus(more holding) holding {
	return holding{more.side, h.qty + more.qty, h.cost + more.cost, h.basis.Plus(more.basis), h.unitBasis.Plus(more.unitBasis)}
}

// less returns what is left when some of the lots have been closed.
func (h holding) less(qty money.Qty) holding {
	if qty == h.qty {
		return holding{}
	}
	part := func(t money.Total, num, den int64) money.Total {
		return money.TotalOfBig(whole(t.Big()).times(num, max(den, 1)).floor())
	}
	left, cost := h.qty-qty, h.cost-share(h.cost, qty, h.qty)
	return holding{h.side, left, cost, part(h.basis, int64(cost), int64(h.cost)), part(h.unitBasis, int64(left), int64(h.qty))}
}

// A fill is a deal's terms.
type fill struct {
	side       matching.Side
	qty        money.Qty
	amount     money.Amount // in luma
	rate       rate
	commission money.Percent
}

// charge is the commission, in the account's currency.
func (f fill) charge() money.Amount { return f.rate.convert(f.commission.Of(f.amount)) }

// after returns the holding as a deal leaves it, and the profit in the account's currency.
func (h holding) after(f fill) (holding, money.Amount) {
	if h.qty == 0 || h.side == f.side {
		return h.plus(newHolding(f.side, f.qty, f.amount, f.rate)), 0
	}
	closed := min(f.qty, h.qty)
	proceeds, left := share(f.amount, closed, f.qty), h.less(closed)
	profit := f.rate.convert(gain(f.side, proceeds, h.cost-left.cost))
	if closed < f.qty {
		left = newHolding(f.side, f.qty-closed, f.amount-proceeds, f.rate)
	}
	return left, profit
}
