package dealingmodel

// rate is what a unit of the account's currency is worth at this moment.
func (a *account) rate() number {
	if a.rated == nil {
		return whole(1)
	}
	return a.rated.mark
}

func (a *account) converted(drams number) number { return drams.over(a.rate()) }

// floating is in drams.
func (p *position) floating() number {
	return p.side.worse(p.terms.lastQuote.price(-p.side).by(p.qty), p.cost)
}

// Reading: floating profit is converted and rounded for each position.
func (a *account) equity() number {
	equity := a.balance
	for _, p := range a.positions {
		equity = equity.plus(a.converted(p.floating()).rounded())
	}
	return equity
}

// A holding is all of an account's positions on one side of an instrument.
type holding struct {
	qty   int
	basis number
}

func (a *account) holding(t *terms, s side) (h holding) {
	for _, p := range a.positions {
		if p.terms == t && p.side == s {
			h = holding{h.qty + p.qty, h.basis.plus(p.basis)}
		}
	}
	return h
}

// basis is the drams that a deal adds to the figure from which margin is worked out.
// Reading: they are converted exactly, at the rate that the deal's cover has left, or at a pending order's on entry.
func (t *terms) basis(qty int, amount number) number {
	if t.Margin == "fixed" {
		return t.InitialMargin.by(qty)
	}
	return amount
}

func (a *account) instrumentMargin(t *terms, long, short holding) number {
	larger, smaller, percent := long, short, t.BuyMargin
	if short.qty > long.qty {
		larger, smaller, percent = short, long, t.SellMargin
	}
	if larger.qty == 0 {
		return zero
	}
	margin := larger.basis.part(larger.qty-smaller.qty, larger.qty).percent(percent)
	if smaller.qty > 0 {
		hedged := long.basis.plus(short.basis).part(smaller.qty, long.qty+short.qty)
		margin = margin.plus(hedged.percent(t.Hedged).percent(t.BuyMargin.plus(t.SellMargin).part(1, 2)))
	}
	if t.Margin == "forex" {
		margin = margin.part(1, a.leverage)
	}
	return margin.roundedUp()
}

func (a *account) orderMargin(o *order) number {
	if !a.group.PendingMargin {
		return zero
	}
	alone := holding{o.qty, o.terms.basis(o.qty, o.ownPrice().by(o.qty)).over(o.entryRate)}
	if o.side == buy {
		return a.instrumentMargin(o.terms, alone, holding{})
	}
	return a.instrumentMargin(o.terms, holding{}, alone)
}

func (a *account) margin() (sum number) {
	for _, t := range a.group.Terms {
		sum = sum.plus(a.instrumentMargin(t, a.holding(t, buy), a.holding(t, sell)))
	}
	for _, o := range a.orders {
		sum = sum.plus(a.orderMargin(o))
	}
	return sum
}

func (a *account) freeMargin() number { return a.equity().minus(a.margin()) }

func (a *account) levelAtOrBelow(percent number) bool {
	margin := a.margin()
	return margin.sign() > 0 && !a.equity().above(margin.percent(percent))
}

// checkMargin tries an order on a copy of the account.
func (m *model) checkMargin(a *account, o *order, price number) reason {
	trial := *a
	trial.orders, trial.positions = without(a.orders, o), nil
	for _, p := range a.positions {
		trial.positions = append(trial.positions, new(*p))
	}
	trial.book(o, o.qty, price.by(o.qty))
	if trial.freeMargin().sign() >= 0 {
		return ""
	}
	if a.holding(o.terms, -o.side).qty > 0 && !trial.margin().above(a.margin()) {
		m.meet("passed as opposite")
		return ""
	}
	return "margin"
}
