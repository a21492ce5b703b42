package margin_test

import (
	"testing"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

func TestAWrongDateMakesNobodyAnOldClient(t *testing.T) {
	market := sessiontest.Market()
	market.Margin = &session.MarginRules{Currency: "AMD", Cutoff: sessiontest.Clock("16:00")}
	market.Margin.Individuals.LesserAssets, market.Margin.Individuals.DaysAsClient = 100, 180
	r := sessiontest.New(t, market)
	set := func(s session.PortfolioSetup) session.Command {
		return &session.SetPortfolio{Member: "GAMMA", PortfolioSetup: s}
	}
	r.Open(2026_12_21)
	for id, since := range map[session.PortfolioID]session.Date{"recent": 2026_12_01, "old": 2020_01_01} {
		r.Do(set(session.PortfolioSetup{Portfolio: id, Individual: new(true), Since: since}),
			&session.BookClient{Member: "GAMMA", PortfolioEntry: session.PortfolioEntry{Portfolio: id, Asset: "AMD", Amount: "1"}})
	}
	r.Settle()
	r.Do(&session.Open{Date: 2062_12_22}, set(session.PortfolioSetup{Portfolio: "new"}))
	for _, id := range []session.PortfolioID{"recent", "old"} {
		r.Do(set(session.PortfolioSetup{Portfolio: id, Category: new(margin.Increased)}))
	}
	changed := sessiontest.Of[session.PortfolioSet](r.Do(&session.Redate{Date: 2026_12_22, Reason: "a wrong year"}))
	if len(changed) != 1 || changed[0].Portfolio != "recent" || changed[0].Category != margin.Standard {
		t.Errorf("the new date changed %+v", changed)
	}
	again := sessiontest.Of[session.PortfolioSet](r.Do(set(session.PortfolioSetup{Portfolio: "new"})))
	assert.Equal(t, "a client since", again[0].Since, 2026_12_22)
}
