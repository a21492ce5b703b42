package dealing

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// Figures are an account's standing, in its own currency.
type Figures struct{ Balance, Equity, Margin money.Amount }

// Free returns the free margin.
func (f Figures) Free() money.Amount { return f.Equity - f.Margin }

// Level returns equity over margin, rounded to two decimals of a per cent. It reports false without margin.
func (f Figures) Level() (money.Percent, bool) {
	if f.Margin <= 0 {
		return 0, false
	}
	const step = money.OnePercent / 100
	return money.Percent(min(max(share(f.Equity, money.Whole/step, f.Margin), -1e12), 1e12)) * step, true
}

// Figures values the account at the last quotes there were.
func (a *Account) Figures() Figures { return Figures{a.balance, a.equity(), a.margin} }

func (a *Account) rate() rate {
	if a.mark == nil {
		return rate{money.Dram, money.AMD.Unit()}
	}
	return rate{a.mark.value, a.Currency.Unit()}
}

// shown returns a mark as the account's entries give it, which is not at all for drams.
func (a *Account) shown(mark money.Price) money.Price {
	if a.mark == nil {
		return 0
	}
	return mark
}

func (a *Account) equity() money.Amount {
	equity, r := a.balance, a.rate()
	for _, p := range a.positions {
		equity = bounded(equity + r.convert(p.floating()))
	}
	return equity
}

// leverage is the account's own, as far as its group allows.
func (a *Account) leverage() Leverage {
	if a.Leverage == 0 {
		return a.group.MaxLeverage
	}
	return min(a.Leverage, a.group.MaxLeverage)
}

// sides is what an account holds in one instrument, by side.
type sides [2]holding

func (s *sides) add(h holding) { s[h.side] = s[h.side].plus(h) }

// held adds up the account's positions in an instrument, but for one.
func (a *Account) held(l *listing, without *position) (s sides) {
	for _, p := range a.positions {
		if p.listing == l && p != without {
			s.add(p.holding)
		}
	}
	return s
}

func (a *Account) marginOf(t *Terms, s sides) money.Amount {
	larger, smaller, percent := s[matching.Buy], s[matching.Sell], t.BuyMargin
	if smaller.qty > larger.qty {
		larger, smaller, percent = smaller, larger, t.SellMargin
	}
	if larger.qty == 0 {
		return 0
	}
	// worth returns some of a holding's lots at its mean price.
	worth := func(h holding, qty money.Qty) fraction {
		if t.Margin == Fixed {
			return whole(h.unitBasis.Big()).times(int64(t.InitialMargin), int64(money.Dram)).times(int64(qty), int64(h.qty))
		}
		return whole(h.basis.Big()).times(int64(qty), int64(h.qty))
	}
	margin := worth(larger, larger.qty-smaller.qty).percent(percent)
	if smaller.qty > 0 {
		margin = margin.plus(worth(larger.plus(smaller), smaller.qty).percent(t.Hedged).percent(t.BuyMargin+t.SellMargin).times(1, 2))
	}
	if t.Margin == Forex {
		margin = margin.times(1, int64(a.leverage()))
	}
	return margin.times(1, fine).up()
}

// marginAlone returns what an order would need as the only position.
func (a *Account) marginAlone(o *order) money.Amount {
	var s sides
	s.add(newHolding(o.Side, o.Qty, money.Cost(o.Qty, o.ownPrice()), rate{o.mark, a.Currency.Unit()}))
	return a.marginOf(o.listing.Terms, s)
}

// hold works out the margin that a pending order holds.
func (a *Account) hold(o *order) {
	if o.margin = 0; a.group.PendingMargin {
		o.margin = a.marginAlone(o)
	}
}

// remargin works out the margin, and the equity at which each of the two levels is reached.
func (a *Account) remargin() {
	a.margin = 0
	for _, l := range a.group.listings {
		a.margin = bounded(a.margin + a.marginOf(l.Terms, a.held(l, nil)))
	}
	for _, o := range a.orders {
		a.margin = bounded(a.margin + o.margin)
	}
	if a.margin > 0 {
		a.callAt, a.stopOutAt = exactly(a.margin).percent(a.group.MarginCall).down(), exactly(a.margin).percent(a.group.StopOut).down()
	}
}

func (a *Account) atCall(equity money.Amount) bool    { return a.margin > 0 && equity <= a.callAt }
func (a *Account) atStopOut(equity money.Amount) bool { return a.margin > 0 && equity <= a.stopOutAt }

// figuresAfter returns the figures as though an order had filled whole at a price.
func (a *Account) figuresAfter(o *order, price money.Price) Figures {
	l, p, now := o.listing, a.target(o), a.Figures()
	f := fill{o.Side, o.Qty, money.Cost(o.Qty, price), a.rate(), l.Commission}
	floating := func(h holding) money.Amount { return f.rate.convert(h.floatingAt(l.quote().For(h.side.Opposite()))) }
	var before holding
	if p != nil {
		before = p.holding
	}
	after, profit := before.after(f)
	held := a.held(l, p)
	held.add(after)
	change := profit - f.charge()
	return Figures{
		Balance: bounded(now.Balance + change),
		Equity:  bounded(now.Equity + change + floating(after) - floating(before)),
		Margin:  bounded(now.Margin - o.margin - a.marginOf(l.Terms, a.held(l, nil)) + a.marginOf(l.Terms, held)),
	}
}
