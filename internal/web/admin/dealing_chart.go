package admin

import (
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/session"
)

var _ = declare(Route{
	Method: "GET", Path: "dealing/chart", Roles: keepers, Answer: []PriceBar{}, answer: func(c *call) (any, error) { return c.priceBars() },
	Does:  "List the bars of today's prices on the exchange, oldest first in each instrument",
	Notes: "The bars have no sizes.",
})

var _ = declareTopic("chart", keepers, sharedTopic("chart", 500*time.Millisecond, func(c *call, f *push.Frame) error {
	bars, err := c.priceBars()
	if err == nil {
		push.List(f, "prices", bars, func(b PriceBar) string { return fmt.Sprint(b.Instrument, " ", b.Time.UnixMicro()) })
	}
	return err
}))

// A PriceBar has the prices of the exchange's trades from one moment on. It says nothing of their sizes.
type PriceBar struct {
	Instrument session.Symbol `json:"instrument"`
	Time       time.Time      `json:"time"`
	Millis     float64        `json:"millis" doc:"its width"`
	Open       session.Figure `json:"open"`
	High       session.Figure `json:"high"`
	Low        session.Figure `json:"low"`
	Last       session.Figure `json:"last"`
}

// priceBars has the instruments that some dealer offers.
func (s *Server) priceBars() ([]PriceBar, error) {
	market, bars := s.standingData(), []PriceBar{}
	for _, i := range market.Instruments {
		if !slices.ContainsFunc(market.DealingGroups, func(g session.DealingGroup) bool { return g.Terms(i.Symbol) != nil }) {
			continue
		}
		_, chart, err := s.tape.Read(i.Symbol)
		if err != nil {
			return nil, err
		}
		in := func(p session.Price) session.Figure { return priceOf(p, i.Decimals()) }
		for _, b := range chart.Bars {
			bars = append(bars, PriceBar{i.Symbol, timeOf(b.From), float64(chart.Width) / 1000, in(b.Open), in(b.High), in(b.Low), in(b.Last)})
		}
	}
	return bars, nil
}
