package margin_test

import (
	s "github.com/luma-fx/luma/session"
)

// add changes a position at a price, and keeps the mean price at which it was built.
func (p *modelPortfolio) add(a s.Asset, qty exact, price s.Price) {
	was, now := p.held[a], p.held[a].plus(qty)
	switch {
	case was.sign() != now.sign():
		p.cost[a] = price
	case qty.sign() == was.sign() && p.cost[a] != 0:
		p.cost[a] = s.Price(was.times(whole(p.cost[a])).plus(qty.times(whole(price))).over(now).halfUp())
	}
	p.held[a] = now
}

func (m *model) enter(p *modelPortfolio, a s.Asset, qty exact) {
	var mark s.Price
	if in := m.instrument(a); in != nil {
		mark = in.mark
	}
	p.add(a, qty, mark)
}

func (m *model) book(p *modelPortfolio, e s.PortfolioEntry) {
	amount, before := ofFigure(e.Amount), m.now(p).prr2()
	switch e.Account {
	case s.AccountBalance:
		m.enter(p, e.Asset, amount)
	case s.AccountContracts:
		p.held[e.Asset], p.dealt[e.Asset] = p.held[e.Asset].plus(amount), p.dealt[e.Asset].plus(amount.times(ofPrice(e.Price)))
	case s.AccountSale:
		m.enter(p, e.Asset, amount.neg())
		m.enter(p, s.Asset(e.Currency), ofFigure(amount.times(ofPrice(e.Price)).figure()))
	default:
		m.enter(p, e.Asset, amount.neg())
	}
	m.judge(p)
	if e.Account == s.AccountBalance && amount.sign() > 0 && p.due() && before.sign() <= 0 && m.now(p).prr2().sign() > 0 {
		m.endCloseOut(p)
		m.met["end by paying in"]++
	}
}

func (m *model) clearFuture(b *modelBroker, future s.Asset) {
	quote := b.prices[future]
	for _, p := range m.portfolios {
		if p.broker == b && p.variation(future).sign() != 0 {
			m.enter(p, s.Asset(quote.Currency), p.variation(future))
			p.dealt[future] = p.held[future].times(ofPrice(quote.Price))
			m.met["variation margin cleared"]++
		}
	}
}

func (m *model) setPortfolio(e *s.PortfolioSet) {
	b, p := m.brokers[e.Member], m.portfolio(e.Member, string(e.Portfolio))
	if b.clients[e.Client] == nil {
		b.clients[e.Client] = &modelClient{since: e.Since, traded: map[s.Date]int{}}
	}
	if p == nil {
		p = &modelPortfolio{
			id: e.Portfolio, broker: b, client: b.clients[e.Client],
			held: map[s.Asset]exact{}, dealt: map[s.Asset]exact{}, cost: map[s.Asset]s.Price{}, raised: map[s.Asset]s.RiskRates{},
		}
		m.portfolios = append(m.portfolios, p)
	}
	p.PortfolioSettings = e.Settings
}

// followBroker takes in a change of terms, prices or settings.
func (m *model) followBroker(event s.Event) {
	switch e := event.(type) {
	case *s.PortfolioSet:
		m.setPortfolio(e)
	case *s.CollateralPriced:
		m.brokers[e.Member].prices[e.Asset] = e.CollateralPrice
	case *s.RatesRaised:
		m.portfolio(e.Member, string(e.Portfolio)).raised[e.Asset] = e.Rates
	case *s.DaysTradedSet:
		m.portfolio(e.Member, string(e.Portfolio)).client.elsewhere = e.Dates
	case *s.BrokerTermsSet:
		m.brokers[e.Member].cutoff, m.brokers[e.Member].excluded = *e.Cutoff, *e.Excluded
		defer m.takeCutoffs()
	case *s.MarketChanged:
		m.rules = *e.Market.Margin
	default:
		return
	}
	m.judgeAll()
}
