package session_test

import (
	"cmp"
	"time"

	"github.com/luma-fx/luma/internal/margin"
	s "github.com/luma-fx/luma/session"
)

const (
	second s.Time  = 1_000_000
	hour   s.Clock = 3600
	// morning is 2026-12-21 at 10:00 UTC.
	morning = 1_797_847_200 * second
)

func (g *generator) portfolio() s.PortfolioID { return oneOf[s.PortfolioID](g, "P1", "P1", "P2") }

func (g *generator) broker() s.MemberID {
	return rarely(g, oneOf[s.MemberID](g, "GAMMA", "DELTA"), "NOBODY")
}

func (g *generator) asset() s.Asset {
	return oneOf(g, s.Asset(g.currency()), s.Asset(g.currency()), "BOND", "EUR")
}

func (g *generator) marginRules() s.MarginRules {
	rules := s.MarginRules{Currency: oneOf[s.Currency](g, "AMD", "AMD", "USD"), Cutoff: oneOf(g, 11*hour, 16*hour)}
	for _, asset := range []s.Asset{"AMD", "USD", "JPY", "BOND"} {
		if asset != s.Asset(rules.Currency) && !g.oneIn(8) {
			rules.Liquid = append(rules.Liquid, s.LiquidAsset{
				Asset: asset, Fall: oneOf[s.Percent](g, 100_000, 5e6), Rise: oneOf[s.Percent](g, 100_000, 5e6), Horizon: 2,
				Multiple: oneOf[s.Qty](g, 0, 10),
			})
		}
	}
	return rules
}

func (g *generator) programme() s.Programme {
	return s.Programme{
		ID: oneOf[s.ProgrammeID](g, "first", "second"), Instrument: g.symbol(), Makers: []s.MemberID{"ALPHA", g.member()},
		Windows: []s.Window{{From: 11 * hour, To: 12 * hour}, {From: 12 * hour, To: 15 * hour}},
		Spread:  1e6, MinSpread: oneOf[s.Price](g, 0, 50_000), MinQty: 1000,
		Terms:      s.ProgrammeTerms{MinPresence: 1e7, FullPresence: 9e7, AllowedMisses: 1},
		Volatility: oneOf(g, nil, &s.Volatility{Threshold: 10_000, Days: 2, SpreadFactor: 2e6, QtyFactor: 500_000}),
	}
}

func (g *generator) setup() s.PortfolioSetup {
	return s.PortfolioSetup{
		Portfolio: g.portfolio(), Client: rarely[margin.ClientID](g, "", "another"), Individual: rarely(g, nil, new(true)),
		Category:  oneOf(g, nil, new(margin.Standard), new(margin.Increased), new(margin.Special)),
		CloseOnly: new(g.oneIn(8)), Manual: new(g.oneIn(4)),
	}
}

func (g *generator) entry() s.PortfolioEntry {
	return s.PortfolioEntry{
		Portfolio: g.portfolio(), Account: oneOf(g, margin.Balance, margin.Balance, margin.Fees, margin.Loans),
		Asset: g.asset(), Amount: oneOf(g, g.figure(), "2000", "400000"),
	}
}

func (g *generator) quotation() s.CollateralPrice {
	return s.CollateralPrice{Asset: oneOf(g, "BOND", g.asset()), Price: g.price(g.instrument()), Currency: g.currency()}
}

func (g *generator) service() s.Command {
	schedule := &s.Schedule{Open: 10 * hour, Trading: 11 * hour, PostTrading: 15 * hour, Close: 16 * hour, Settle: 17 * hour}
	switch {
	case g.market.Margin == nil || g.oneIn(60):
		return &s.SetMargin{Rules: g.marginRules()}
	case g.oneIn(3):
		return &s.BookClient{Member: g.broker(), PortfolioEntry: g.entry()}
	case g.oneIn(10): // a debt that takes a portfolio to about the point of close-out
		member, id := g.broker(), g.portfolio()
		p, _ := g.x.Portfolio(member, id)
		return &s.BookClient{Member: member, PortfolioEntry: s.PortfolioEntry{
			Portfolio: id, Account: margin.Fees, Asset: s.Asset(g.market.Margin.Currency), Amount: cmp.Or(p.Value, "1"),
		}}
	}
	return oneOf[s.Command](g,
		&s.SetSchedule{Schedule: oneOf(g, nil, schedule), Zone: oneOf(g, nil, s.Zone{{Seconds: 4 * 3600}})},
		&s.Extend{By: oneOf(g, -time.Minute, time.Minute, 11*time.Hour)},
		&s.HoldSchedule{Lift: g.oneIn(2)},
		&s.Tick{},
		&s.SetProgramme{Programme: g.programme()},
		&s.EndProgramme{ID: "second"},
		&s.SetPortfolio{Member: g.broker(), PortfolioSetup: g.setup()},
		&s.PriceCollateral{Member: g.broker(), CollateralPrice: g.quotation()},
		&s.ImportClients{
			Member: g.broker(), Prices: oneOf(g, nil, []s.CollateralPrice{g.quotation()}),
			Portfolios: []s.PortfolioSetup{g.setup()}, Entries: []s.PortfolioEntry{g.entry()},
		},
		&s.RaiseRates{Member: g.broker(), Portfolio: g.portfolio(), Asset: g.asset(), Rates: s.RiskRates{Long: 5e7, Short: 2e8}},
		&s.ShowRisk{Member: g.broker(), Portfolio: g.portfolio()},
		&s.StartCloseOut{Member: g.broker(), Portfolio: g.portfolio()})
}
