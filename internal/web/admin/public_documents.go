package admin

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/session"
)

// What is published has types of its own, so that a field which the members' answers gain stays theirs.

// A PublicMarket is the prices of one moment.
type PublicMarket struct {
	Name        string             `json:"name"`
	Phase       string             `json:"phase"`
	Date        string             `json:"date,omitempty" doc:"while idle, the last trading day"`
	Time        time.Time          `json:"time" doc:"when the prices were read"`
	Timezone    string             `json:"timezone"`
	Instruments []PublicInstrument `json:"instruments"`
}

// A PublicInstrument is an instrument's day so far, and its best prices.
type PublicInstrument struct {
	Symbol       session.Symbol `json:"symbol"`
	Halted       bool           `json:"halted"`
	Tick         session.Figure `json:"tick"`
	Reference    session.Figure `json:"reference_price,omitempty"`
	PreviousVWAP session.Figure `json:"previous_vwap,omitempty"`
	Trading      Tally          `json:"trading"`
	PostTrading  Tally          `json:"post_trading"`
	Bids         []PublicLevel  `json:"bids"`
	Asks         []PublicLevel  `json:"asks"`
}

// A PublicLevel is how much is shown at a price.
type PublicLevel struct {
	Price session.Figure `json:"price"`
	Qty   session.Qty    `json:"qty"`
}

const publicDepth = 5

func (s *Server) publicMarket() (PublicMarket, error) {
	m := PublicMarket{Time: timeOf(s.Venue.Now()), Instruments: []PublicInstrument{}}
	var instruments []Instrument
	err := s.Venue.Read(func(x *session.Exchange) {
		standing := x.Market()
		m.Name, m.Timezone, m.Phase, m.Date = standing.Name, standing.Timezone, x.Phase().String(), dateOf(x.Date())
		for _, i := range x.Instruments() {
			instruments = append(instruments, instrumentOf(x, &i, publicDepth))
		}
	})
	for _, i := range instruments {
		m.Instruments = append(m.Instruments, PublicInstrument{
			i.Symbol, i.Halted, i.Tick, i.Reference, i.PreviousVWAP, i.Trading, i.PostTrading, publicLevels(i.Bids), publicLevels(i.Asks),
		})
	}
	return m, err
}

func publicLevels(levels []Level) []PublicLevel {
	shown := []PublicLevel{}
	for _, l := range levels {
		shown = append(shown, PublicLevel{l.Price, l.Qty})
	}
	return shown
}

var tallyColumns = []string{"open", "high", "low", "last", "vwap", "trades", "volume", "turnover"}

func (t *Tally) cells() []string {
	return []string{
		string(t.Open), string(t.High), string(t.Low), string(t.Last), string(t.VWAP),
		strconv.FormatUint(t.Trades, 10), string(t.Volume), string(t.Turnover),
	}
}

// Table has a row for each instrument.
func (m PublicMarket) Table() (file string, rows [][]string) {
	best := func(levels []PublicLevel) []string {
		if len(levels) == 0 {
			return []string{"", ""}
		}
		return []string{string(levels[0].Price), strconv.FormatInt(int64(levels[0].Qty), 10)}
	}
	rows = [][]string{slices.Concat(
		strings.Fields("time date phase instrument halted bid bid_qty ask ask_qty previous_vwap"), tallyColumns,
		strings.Fields("post_trading_volume post_trading_turnover"))}
	for _, i := range m.Instruments {
		halted := "no"
		if i.Halted {
			halted = "yes"
		}
		rows = append(rows, slices.Concat(
			[]string{m.Time.Format(time.RFC3339Nano), m.Date, m.Phase, string(i.Symbol), halted}, best(i.Bids), best(i.Asks),
			[]string{string(i.PreviousVWAP)}, i.Trading.cells(), []string{string(i.PostTrading.Volume), string(i.PostTrading.Turnover)}))
	}
	return "market.csv", rows
}

// A PublicChart is an instrument's trading session of today.
type PublicChart struct {
	Instrument session.Symbol `json:"instrument"`
	BarMillis  float64        `json:"bar_millis" doc:"the width of each bar"`
	Bars       []Bar          `json:"bars"`
}

func (s *Server) publicChart(symbol session.Symbol) (PublicChart, error) {
	_, chart, err := s.tape.Read(symbol)
	answer := PublicChart{symbol, float64(chart.Width) / 1000, []Bar{}}
	for _, i := range s.standingData().Instruments {
		if i.Symbol == symbol {
			answer.Bars = append(answer.Bars, barsOf(chart, &i)...)
		}
	}
	return answer, err
}

// Table has a row for each bar.
func (c PublicChart) Table() (file string, rows [][]string) {
	rows = [][]string{slices.Concat([]string{"time", "instrument"}, tallyColumns)}
	for _, b := range c.Bars {
		rows = append(rows, slices.Concat([]string{b.Time.Format(time.RFC3339Nano), string(c.Instrument)}, b.cells()))
	}
	return "chart-" + string(c.Instrument.Currency()) + ".csv", rows
}

// PublicDays are the settled days, each of which has a bulletin.
type PublicDays struct {
	Dates []string `json:"dates" doc:"newest first"`
}

func (s *Server) publicDays() (PublicDays, error) {
	days, err := s.Venue.Days()
	answer := PublicDays{[]string{}}
	for _, d := range slices.Backward(days) {
		answer.Dates = append(answer.Dates, d.Date.String())
	}
	return answer, err
}

// Table has a row for each day.
func (d PublicDays) Table() (file string, rows [][]string) {
	rows = [][]string{{"date"}}
	for _, date := range d.Dates {
		rows = append(rows, []string{date})
	}
	return "bulletins.csv", rows
}
