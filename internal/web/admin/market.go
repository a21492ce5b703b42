package admin

import (
	"cmp"
	"encoding/json"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// Market is what the public knows.
type Market struct {
	Phase       string       `json:"phase"`
	Addressed   bool         `json:"addressed"`
	Instruments []Instrument `json:"instruments"`
	Warnings    []string     `json:"warnings,omitempty"` // for operators and auditors
}

// An Instrument is an instrument's parameters, its day so far and its book. In post-trading that is the two queues.
type Instrument struct {
	Symbol session.Symbol `json:"symbol"`
	Halted bool           `json:"halted"`
	Parameters
	NextDay   *Parameters    `json:"next_day,omitempty"`
	Spread    session.Figure `json:"spread_percent"`
	Band      session.Figure `json:"band_percent"`
	Reference session.Figure `json:"reference_price,omitempty"`
	Mark      session.Figure `json:"mark,omitempty"`
	MarkQty   session.Qty    `json:"mark_qty,omitempty"`
	GuardQty  session.Qty    `json:"guard_qty,omitempty"`

	Trading      Tally          `json:"trading"`
	PostTrading  Tally          `json:"post_trading"`
	PreviousVWAP session.Figure `json:"previous_vwap,omitempty"`
	Bids         []Level        `json:"bids"`
	Asks         []Level        `json:"asks"`
}

// Parameters are those that change only between days.
type Parameters struct {
	Tick        session.Figure `json:"tick"`
	LotMultiple session.Qty    `json:"lot_multiple"`
	MaxQty      session.Qty    `json:"max_qty"`
	Fee         session.Figure `json:"fee_percent"`
}

// A Tally sums up trades.
type Tally struct {
	Trades   uint64         `json:"trades"`
	Open     session.Figure `json:"open,omitempty"`
	High     session.Figure `json:"high,omitempty"`
	Low      session.Figure `json:"low,omitempty"`
	Last     session.Figure `json:"last,omitempty"`
	VWAP     session.Figure `json:"vwap,omitempty"`
	Volume   json.Number    `json:"volume"`
	Turnover session.Figure `json:"turnover"`
}

func tallyOf(t *matching.Tally, i *session.Instrument) Tally {
	price := func(p session.Price) session.Figure { return priceOf(p, i.Decimals()) }
	return Tally{
		t.Trades, price(t.Open), price(t.High), price(t.Low), price(t.Last), price(t.VWAP(i.Tick)),
		json.Number(t.Volume.String()), figure(t.Turnover, money.AMD),
	}
}

// A Level is what is shown at one price.
type Level struct {
	Price  session.Figure `json:"price"`
	Qty    session.Qty    `json:"qty"`
	Orders int            `json:"orders"`
}

const mostLevels = 1000

func (c *call) market() (any, error) {
	standing := c.standingData()
	symbol, err := c.instrument(&standing)
	depth, errDepth := c.number("depth", 10)
	if err = cmp.Or(err, errDepth); err != nil {
		return nil, err
	}
	var m Market
	if c.sees("") {
		m.Warnings = marketfile.Warnings(&standing)
	}
	c.read(func(x *session.Exchange) {
		m.Phase, m.Addressed = x.Phase().String(), x.AddressedOn()
		for _, i := range x.Instruments() {
			if symbol == "" || symbol == i.Symbol {
				m.Instruments = append(m.Instruments, instrumentOf(x, &i, min(depth, mostLevels)))
			}
		}
	})
	return m, nil
}

func instrumentOf(x *session.Exchange, i *session.InstrumentState, depth int) Instrument {
	levels := func(side session.Side) []Level {
		all := []Level{}
		for l := range x.Depth(i.Symbol, side) {
			if len(all) == depth {
				break
			}
			all = append(all, Level{priceOf(l.Price, i.Decimals()), l.Shown, l.Orders})
		}
		return all
	}
	shown := Instrument{
		Symbol: i.Symbol, Halted: i.Halted, Parameters: Parameters{priceOf(i.Tick, 2), i.LotMultiple, i.MaxQty, percentOf(i.Fee)},
		Spread: percentOf(i.Spread), Band: percentOf(i.Band), Reference: priceOf(i.Reference, i.Decimals()),
		Mark: priceOf(i.Mark, i.Decimals()), MarkQty: i.MarkQty, GuardQty: i.GuardQty,
		Trading: tallyOf(&i.Trading, &i.Instrument), PostTrading: tallyOf(&i.PostTrading, &i.Instrument),
		PreviousVWAP: priceOf(i.PreviousVWAP, i.Decimals()), Bids: levels(session.Buy), Asks: levels(session.Sell),
	}
	if next := i.NextDay; next != nil {
		shown.NextDay = &Parameters{priceOf(next.Tick, 2), next.LotMultiple, next.MaxQty, percentOf(next.Fee)}
	}
	return shown
}
