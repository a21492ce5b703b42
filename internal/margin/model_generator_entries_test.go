package margin_test

import (
	"fmt"

	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

func (r *modelRun) entry(p *modelPortfolio, account s.PortfolioAccount, a s.Asset, amount exact) *s.BookClient {
	e := s.PortfolioEntry{Portfolio: p.id, Account: account, Asset: a, Amount: amount.figure()}
	if _, priced := p.broker.prices[a]; priced || amount.abs().cmp(whole(1)) < 0 {
		e.Amount = s.Figure(fmt.Sprint(max(amount.abs().floor(), 1) * int64(amount.sign()|1)))
	}
	return &s.BookClient{Member: p.broker.id, PortfolioEntry: e}
}

// someOf returns an asset that is no future, and up to about two million drams' worth of it.
func (r *modelRun) someOf() (s.Asset, exact) {
	a := pick(r, pick(r, runCurrencies...), pick(r, runQuotes[:4]...).Asset)
	if most, ok := map[s.Asset]int{"AMD": 2_000_000, "BOND": 50, "NOTE": 50, "BILL": 200, "SHARE": 200}[a]; ok {
		return a, ratio(r.IntN(100*most), 100)
	}
	return a, ratio(r.IntN(500_000), 100)
}

func (r *modelRun) sale(p *modelPortfolio) s.Command {
	a, qty := r.someOf()
	for try := 0; a == "AMD" || a == r.home() || p.held[a].sign() == 0 && try < 6; try++ {
		a, qty = r.someOf()
	}
	if position := r.state(p).planned[a]; !r.oneIn(5) && position.sign() != 0 {
		qty = position.times(pick(r, whole(1), ratio(1, 2), ratio(1, 30)))
	}
	c := r.entry(p, s.AccountSale, a, qty)
	c.Price, c.Currency = p.broker.prices[a].Price, p.broker.prices[a].Currency
	if in := r.instrument(a); in != nil {
		c.Price, c.Currency = near(in.mark, r.spread(30)), "AMD"
		if len(in.trades) > 0 && r.oneIn(2) {
			c.Price = pick(r, in.trades[max(len(in.trades)-5, 0):]...).Price
		}
	}
	return c
}

// rescue is a broker's attempt to move a close-out on: by naming a limit, by a sale, or with the client's money.
func (r *modelRun) rescue(p *modelPortfolio) s.Command {
	in := r.anyInstrument()
	if positions := r.positions(p, r.state(p)); len(positions) > 0 {
		in = pick(r, positions...).in
	}
	switch r.IntN(4) {
	case 0, 1:
		return &s.StartCloseOut{Member: p.broker.id, Portfolio: p.id, Instrument: in.Symbol, Price: pick(r, 0, near(in.mark, 60), near(in.mark, -60))}
	case 2:
		return r.sale(p)
	}
	return r.entry(p, s.AccountBalance, r.home(), r.now(p).prr1().abs().times(whole(2)))
}

// hedge buys one member of the first set against a loan of the other.
func (r *modelRun) hedge(p *modelPortfolio) s.Command {
	a, other := s.Asset("EUR"), r.rules.Sets[0].Members[0].Asset
	if r.oneIn(2) && other != "AMD" {
		a, other = other, a
	}
	if q := r.state(p).planned[a]; q.sign() > 0 && other != "AMD" {
		return r.entry(p, s.AccountLoans, other, q.times(ratio(1+r.IntN(4), 4)))
	}
	return r.entry(p, s.AccountBalance, a, whole(3000+r.IntN(6000)))
}

func (r *modelRun) clientEntry(p *modelPortfolio) s.Command {
	a, amount := r.someOf()
	f := r.now(p)
	switch n := r.IntN(12); {
	case f.prr2().sign() < 0 && n < 8 || p.started && n < 10: // about enough to bring PRR2 back
		return r.entry(p, s.AccountBalance, r.home(), f.prr2().abs().plus(f.initial.times(pick(r, exact{}, ratio(1, 20), whole(1)))))
	case n < 2:
		return r.entry(p, s.AccountBalance, a, amount)
	case n < 4:
		return r.entry(p, s.AccountBalance, a, amount.neg())
	case n < 5:
		return r.entry(p, s.AccountBalance, r.home(), f.prr1().abs().neg())
	case n < 6:
		return r.entry(p, pick(r, s.AccountLoans, s.AccountTax), a, amount)
	case n < 10 && f.initial.sign() > 0: // a debt that takes it to about the point of close-out
		debt := f.prr2().plus(f.initial.times(ratio(r.IntN(5)-1, 20)))
		return r.entry(p, pick(r, s.AccountFees, s.AccountTax), r.home(), debt.abs())
	}
	future := p.broker.prices[pick(r, runQuotes[4:]...).Asset]
	c := r.entry(p, s.AccountContracts, future.Asset, pick(r, whole(pick(r, -2, -1, 1)), p.held[future.Asset].neg()))
	c.Price = near(future.Price, r.spread(10))
	return c
}

func (r *modelRun) settings(p *modelPortfolio) s.Command {
	setup := s.PortfolioSetup{Portfolio: p.id}
	switch n := r.IntN(6); {
	case p.Individual && n < 4 || n == 0:
		setup.Category = new(pick(r, s.CategoryStandard, s.CategoryIncreased, pick(r, s.CategoryIncreased, s.CategorySpecial)))
	case p.Individual:
		dates := []s.Date{daysBefore(r.date, 3+r.IntN(3)), daysBefore(r.date, 1+r.IntN(2))}
		return &s.SetDaysTraded{Member: p.broker.id, DaysElsewhere: s.DaysElsewhere{Portfolio: p.id, Dates: dates[:r.IntN(3)]}}
	case n == 1:
		rates := pick(r, s.RiskRates{}, s.RiskRates{Long: 35e6}, s.RiskRates{Long: 3e7, Short: 45e6})
		return &s.RaiseRates{Member: p.broker.id, Portfolio: p.id, Asset: pick[s.Asset](r, "USD", "EUR", "BOND"), Rates: rates}
	default:
		setup.CloseOnly, setup.Manual, setup.Sets = new(r.oneIn(6)), new(r.oneIn(6)), new(r.oneIn(2))
		setup.Target = pick[s.Figure](r, "0", "0", "250.50", "40000")
	}
	return &s.SetPortfolio{Member: p.broker.id, PortfolioSetup: setup}
}

func (r *modelRun) brokerCommand(b *modelBroker) s.Command {
	quote := b.prices[pick(r, runQuotes...).Asset]
	quote.Price = near(quote.Price, r.spread(40))
	c := pick(r, runCurrencies...)
	switch n := r.IntN(10); {
	case n < 1:
		excluded := pick(r, nil, nil, []s.Asset{pick[s.Asset](r, "EUR", "BOND", "NOTE", "USDH7", "USD", "AMD")})
		return &s.SetBrokerTerms{Member: b.id, BrokerTerms: s.BrokerTerms{Excluded: &excluded, Cutoff: pick(r, nil, new(st.Clock("13:00")))}}
	case n < 3 && r.free(b, c).sign() > 0:
		return &s.Withdraw{Member: b.id, Currency: s.Currency(c), Amount: r.free(b, c).figure()}
	case n < 5:
		return &s.Deposit{Member: b.id, Currency: s.Currency(c), Amount: pick[s.Figure](r, "5000", "20000000")}
	case n < 6:
		return &s.ClearFuture{Member: b.id, Asset: pick(r, runQuotes[4:]...).Asset}
	case quote.Size != 0:
		return &s.SetFuture{Member: b.id, CollateralPrice: quote}
	}
	return &s.PriceCollateral{Member: b.id, CollateralPrice: quote}
}
