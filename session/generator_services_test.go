package session_test

import (
	"time"

	s "github.com/luma-fx/luma/session"
)

const (
	second s.Time  = 1_000_000
	hour   s.Clock = 3600
	// morning is 2026-12-21 at 10:00 UTC.
	morning = 1_797_847_200 * second
)

func (g *generator) programme() s.Programme {
	return s.Programme{
		ID: oneOf[s.ProgrammeID](g, "first", "second"), Instrument: g.symbol(), Makers: []s.MemberID{"ALPHA", g.member()},
		Windows: []s.Window{{From: 11 * hour, To: 12 * hour}, {From: 12 * hour, To: 15 * hour}},
		Spread:  1e6, MinSpread: oneOf[s.Price](g, 0, 50_000), MinQty: 1000,
		Terms:      s.ProgrammeTerms{MinPresence: 1e7, FullPresence: 9e7, AllowedMisses: 1},
		Volatility: oneOf(g, nil, &s.Volatility{Threshold: 10_000, Days: 2, SpreadFactor: 2e6, QtyFactor: 500_000}),
	}
}

func (g *generator) service() s.Command {
	if g.market.Margin == nil || !g.oneIn(5) {
		return g.margin()
	}
	schedule := &s.Schedule{Open: 10 * hour, Trading: 11 * hour, PostTrading: 15 * hour, Close: 16 * hour, Settle: 17 * hour}
	return oneOf[s.Command](g,
		&s.SetSchedule{Schedule: oneOf(g, nil, schedule), Zone: oneOf(g, nil, s.Zone{{Seconds: 4 * 3600}})},
		&s.Extend{By: oneOf(g, -time.Minute, time.Minute, 11*time.Hour)},
		&s.HoldSchedule{Lift: g.oneIn(2)},
		&s.Tick{},
		&s.SetProgramme{Programme: g.programme()},
		&s.EndProgramme{ID: "second"})
}
