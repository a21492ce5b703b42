package session_test

import (
	"cmp"
	"math"
	"strings"

	s "github.com/luma-fx/luma/session"
)

func (g *generator) portfolio() s.PortfolioID {
	return rarely(g, oneOf[s.PortfolioID](g, "P1", "P1", "P2"), "P3", "")
}

func (g *generator) broker() s.MemberID {
	return rarely(g, oneOf[s.MemberID](g, "GAMMA", "GAMMA", "DELTA"), "NOBODY")
}

func (g *generator) asset() s.Asset {
	usual := oneOf(g, s.Asset(g.currency()), s.Asset(g.currency()), s.Asset(g.currency()), "BOND", "EUR")
	return rarely(g, usual, "USDH7", "BONDM7", s.Asset(strings.Repeat("X", 100)))
}

func (g *generator) future() s.Asset {
	return rarely(g, oneOf[s.Asset](g, "USDH7", "USDH7", "BONDM7"), "USD", "EUR", "BOND", "")
}

// oddPercent returns what is usual, or now and then a percentage on or beyond a limit.
func (g *generator) oddPercent(usual ...s.Percent) s.Percent {
	return rarely(g, oneOf(g, usual...), -1, 1, 1e8, 1e8+1, math.MaxInt64)
}

func (g *generator) marginRules() s.MarginRules {
	rules := s.MarginRules{Currency: oneOf[s.Currency](g, "AMD", "AMD", "USD"), Cutoff: oneOf(g, 11*hour, 16*hour)}
	for _, asset := range []s.Asset{"AMD", "USD", "JPY", "BOND", "USDH7"} {
		if asset != s.Asset(rules.Currency) && !g.oneIn(8) {
			rules.Liquid = append(rules.Liquid, s.LiquidAsset{
				Asset: asset, Fall: oneOf[s.Percent](g, 100_000, 5e6), Rise: oneOf[s.Percent](g, 100_000, 5e6), Horizon: 2,
				Multiple: oneOf[s.Qty](g, 0, 10), Rank: rarely(g, g.IntN(3), -1, math.MaxInt), Collar: g.oddPercent(0, 3e6, 3e6),
			})
		}
	}
	if g.edition1 {
		for i := range rules.Liquid {
			rules.Liquid[i].Rank, rules.Liquid[i].Collar = 0, 0
		}
		return rules
	}
	for n := g.IntN(3); n > 0 && len(rules.Liquid) > 0; n-- {
		rules.Sets = append(rules.Sets, g.dependentSet(rules.Liquid))
	}
	rules.Individuals = oneOf(g, s.MarginThresholds{}, s.MarginThresholds{Assets: 1e8, LesserAssets: 1000, DaysAsClient: 2, DaysTraded: 1})
	return rules
}

func (g *generator) dependentSet(liquid []s.LiquidAsset) s.DependentSet {
	set := s.DependentSet{Indicator: rarely(g, oneOf(g, liquid...).Asset, "EUR", "")}
	for _, l := range liquid {
		if !g.oneIn(3) {
			set.Members = append(set.Members, s.DependentAsset{
				Asset: rarely(g, l.Asset, "USD", "EUR"), Basis: g.oddPercent(0, 15e5), Share: g.oddPercent(5e7, 5e7, 33_333_333, 1e8),
				Against: g.oneIn(4),
			})
		}
	}
	return set
}

func (g *generator) setup() s.PortfolioSetup {
	setup := s.PortfolioSetup{
		Portfolio: g.portfolio(), Client: rarely[s.ClientID](g, "", "another"), Individual: oneOf(g, nil, nil, nil, new(true)),
		Category:  oneOf(g, nil, new(s.CategoryStandard), new(s.CategoryIncreased), new(s.CategorySpecial)),
		CloseOnly: new(g.oneIn(8)), Manual: new(g.oneIn(4)), Sets: oneOf(g, nil, new(true), new(false)),
		Target: oneOf(g, "", "", "0", "1000", g.figure()),
	}
	if g.edition1 {
		setup.Sets, setup.Target = nil, ""
	}
	return setup
}

func (g *generator) entry() s.PortfolioEntry {
	e := s.PortfolioEntry{Portfolio: g.portfolio(), Asset: g.asset(), Amount: oneOf(g, g.figure(), "2000", "400000")}
	e.Account = oneOf(g, s.AccountBalance, s.AccountBalance, s.AccountBalance, s.AccountFees, s.AccountLoans, s.AccountTax,
		s.AccountContracts, s.AccountSale, s.AccountSale)
	switch e.Account {
	case s.AccountContracts:
		e.Asset, e.Amount, e.Price = g.future(), oneOf(g, "10", "-10", "-3", g.figure()), g.price(g.instrument())
	case s.AccountSale:
		e.Amount, e.Price, e.Currency = oneOf(g, "1", "-1", "50", g.figure()), g.price(g.instrument()), oneOf(g, "AMD", g.currency())
	}
	e.Price, e.Currency = rarely(g, e.Price, 0, 1, math.MinInt64), rarely(g, e.Currency, "", "USD")
	return e
}

func (g *generator) quotation() s.CollateralPrice {
	return s.CollateralPrice{
		Asset: oneOf(g, "BOND", g.asset()), Price: g.price(g.instrument()), Currency: g.currency(), Size: rarely[s.Qty](g, 0, 1000, -1),
	}
}

func (g *generator) settlementPrice() s.CollateralPrice {
	return s.CollateralPrice{
		Asset: g.future(), Price: g.price(g.instrument()), Currency: oneOf(g, "", "AMD", g.currency()),
		Size: rarely(g, oneOf[s.Qty](g, 0, 100, 1000, 1000), -1, 1, s.MaxQty, math.MaxInt64),
	}
}

func (g *generator) brokerTerms() s.BrokerTerms {
	return s.BrokerTerms{
		Cutoff:   oneOf(g, nil, new(s.Clock(0)), new(oneOf(g, 10*hour+1800, 12*hour)), new(oneOf(g, -1, 1, 24*hour, 25*hour))),
		Excluded: oneOf(g, nil, new([]s.Asset(nil)), new([]s.Asset{g.asset()}), new([]s.Asset{g.future(), g.asset()})),
	}
}

func (g *generator) daysElsewhere() s.DaysElsewhere {
	days := s.DaysElsewhere{Portfolio: g.portfolio()}
	for range g.IntN(3) {
		days.Dates = append(days.Dates, oneOf(g, g.x.Date(), 2026_12_19, 2026_12_18, oneOf[s.Date](g, 0, 2026_13_01, 9999_12_31)))
	}
	return days
}

// upTo returns at most n things, and nil for none.
func upTo[T any](g *generator, n int, next func() T) (things []T) {
	for range g.IntN(n + 1) {
		things = append(things, next())
	}
	return things
}

func (g *generator) importClients() s.Command {
	return &s.ImportClients{
		Member: g.broker(), Terms: oneOf(g, s.BrokerTerms{}, s.BrokerTerms{}, g.brokerTerms()),
		Prices:     upTo(g, 2, oneOf(g, g.quotation, g.settlementPrice)),
		Portfolios: upTo(g, 1, g.setup), Entries: upTo(g, 2, g.entry),
		Days: upTo(g, g.IntN(2), g.daysElsewhere), Clear: upTo(g, g.IntN(2), g.future),
	}
}

func (g *generator) margin() s.Command {
	member, id := g.broker(), g.portfolio()
	p, open := g.x.Portfolio(member, id)
	switch {
	case g.market.Margin == nil || g.oneIn(50):
		return &s.SetMargin{Rules: g.marginRules()}
	case !open && g.oneIn(2):
		return &s.SetPortfolio{Member: member, PortfolioSetup: g.setup()}
	case g.oneIn(3):
		return &s.BookClient{Member: member, PortfolioEntry: g.entry()}
	case g.oneIn(8): // a debt that takes a portfolio to about the point of close-out
		return &s.BookClient{Member: member, PortfolioEntry: s.PortfolioEntry{
			Portfolio: id, Account: s.AccountFees, Asset: s.Asset(g.market.Margin.Currency),
			Amount: cmp.Or(oneOf(g, p.Value, p.PRR2), "1"),
		}}
	}
	return oneOf[s.Command](g,
		&s.SetPortfolio{Member: member, PortfolioSetup: g.setup()},
		&s.PriceCollateral{Member: member, CollateralPrice: g.quotation()},
		&s.SetFuture{Member: member, CollateralPrice: g.settlementPrice()},
		&s.ClearFuture{Member: member, Asset: g.future()},
		&s.SetBrokerTerms{Member: member, BrokerTerms: g.brokerTerms()},
		&s.SetDaysTraded{Member: member, DaysElsewhere: g.daysElsewhere()},
		g.importClients(),
		g.importClients(),
		&s.RaiseRates{Member: member, Portfolio: id, Asset: g.asset(), Rates: s.RiskRates{Long: 5e7, Short: 2e8}},
		&s.ShowRisk{Member: member, Portfolio: id},
		&s.StartCloseOut{Member: member, Portfolio: id},
		&s.StartCloseOut{Member: member, Portfolio: id, Instrument: g.symbol(), Price: oneOf(g, 0, g.price(g.instrument()))})
}
