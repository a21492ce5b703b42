package session_test

import (
	"testing"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// A bust or a reopening would leave portfolios valued in a currency that has no price.
func TestNoRuleRestsOnAFirstPriceThatACorrectionCanTakeBack(t *testing.T) {
	market := sessiontest.Market()
	market.Instruments[0].Reference, market.Instruments[0].Band, market.Programmes, market.Margin = 0, 0, nil, nil
	r := sessiontest.New(t, market)
	r.Open(2026_12_21)
	r.Do(scripted(t, `order member=ALPHA id=a instrument=USD/AMD side=buy qty=1000 price=400
		order member=BETA id=b instrument=USD/AMD side=sell qty=1000 price=400
		phase post-trading`)...)
	inDollars := &s.SetMargin{Rules: s.MarginRules{Currency: "USD", Cutoff: margin.DefaultCutoff}}
	r.Refuse(s.ReasonNotAllowed, inDollars)
	r.Do(&s.SetBand{Instrument: sessiontest.USD, Reference: sessiontest.Price("400")}, inDollars, &s.Bust{Trade: 1, Reason: "a slip"})
}
