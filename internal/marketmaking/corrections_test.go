package marketmaking_test

import (
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

func makersRig(t *testing.T) *sessiontest.Rig {
	market := sessiontest.Market()
	market.Programmes = []session.Programme{{
		ID: "usd", Instrument: "USD/AMD", Makers: []session.MemberID{"GAMMA"},
		Windows: []session.Window{{From: sessiontest.Clock("11:00"), To: sessiontest.Clock("13:00")}},
		Spread:  1e6, MinQty: 1000, Terms: session.ProgrammeTerms{MinPresence: 1e7, FullPresence: 9e7, AllowedMisses: 5},
		Volatility: &session.Volatility{Threshold: 1e6, Days: 2, SpreadFactor: 2e6, QtyFactor: 1e6},
	}}
	return sessiontest.New(t, market)
}

var closing = []session.Command{&session.Advance{To: session.PostTrading}, &session.Advance{To: session.Closed}}

func TestABustedClosingPriceStartsNoVolatilePeriod(t *testing.T) {
	for _, busted := range []bool{false, true} {
		r := makersRig(t)
		r.Open(2026_12_21)
		r.Settle()
		r.Open(2026_12_22)
		r.Print("440")
		r.Do(closing...)
		if busted {
			r.Do(&session.Bust{Trade: 1, Reason: "a wrong price"})
		}
		r.Do(&session.Settle{})
		r.Open(2026_12_23)
		assert.Equal(t, "volatile", r.Makers(r.Time)[0].Volatile, !busted)
	}
}

func TestMissesCountInTheMonthOfTheNewDate(t *testing.T) {
	r := makersRig(t)
	r.Open(2026_12_21)
	r.Settle()
	r.Open(2027_01_22)
	misses := func(events []session.Event) int { return sessiontest.Of[session.Presence](events)[0].Misses }
	assert.Equal(t, "in January", misses(r.Do(closing...)), 1)
	assert.Equal(t, "in December", misses(r.Do(&session.Redate{Date: 2026_12_22, Reason: "a slip"})), 2)
	assert.Equal(t, "in February", misses(r.Do(&session.Redate{Date: 2027_02_01, Reason: "another"})), 1)
}
