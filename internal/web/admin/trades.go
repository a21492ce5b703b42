package admin

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/web/tape"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// Trades are the day's latest, newest first, and with one instrument its chart.
type Trades struct {
	Trades []Trade `json:"trades"`
	// BarMillis is the width of each bar.
	BarMillis float64 `json:"bar_millis,omitempty"`
	Bars      []Bar   `json:"bars,omitempty"`

	// Of a search by member, date or number:
	Date   string           `json:"date,omitempty"`
	Member session.MemberID `json:"member,omitempty"`
	More   bool             `json:"more,omitempty"` // there are earlier ones
}

// A Trade names a member only to whoever may know.
type Trade struct {
	Number     session.TradeNumber `json:"trade"`
	Time       time.Time           `json:"time"`
	Instrument session.Symbol      `json:"instrument"`
	Session    string              `json:"session"`
	Price      session.Figure      `json:"price"`
	Qty        session.Qty         `json:"qty"`
	Incoming   string              `json:"incoming"`
	Addressed  bool                `json:"addressed,omitempty"`
	Buyer      session.MemberID    `json:"buyer,omitempty"`
	Seller     session.MemberID    `json:"seller,omitempty"`
}

// A Bar is the trades of a stretch of the trading session. Its VWAP is the session's, up to its end.
type Bar struct {
	Time time.Time `json:"time"`
	Tally
}

func (c *call) trades() (any, error) {
	if q := c.r.URL.Query(); q.Get("member")+q.Get("date")+q.Get("before") != "" {
		return c.searchTrades()
	}
	market := c.standingData()
	symbol, err := c.instrument(&market)
	limit, errLimit := c.number("limit", 50)
	if err = cmp.Or(err, errLimit); err != nil {
		return nil, err
	}
	answer := Trades{Trades: []Trade{}}
	for _, i := range market.Instruments {
		if symbol != "" && symbol != i.Symbol {
			continue
		}
		trades, chart, err := c.tape.Read(i.Symbol)
		if err != nil {
			return nil, err
		}
		for _, t := range trades[max(len(trades)-limit, 0):] {
			answer.Trades = append(answer.Trades, c.tradeOf(t, i.Decimals()))
		}
		if symbol != "" {
			answer.BarMillis, answer.Bars = float64(chart.Width)/1000, barsOf(chart, &i)
		}
	}
	slices.SortFunc(answer.Trades, func(a, b Trade) int { return cmp.Compare(b.Number, a.Number) })
	answer.Trades = answer.Trades[:min(limit, len(answer.Trades))]
	return answer, nil
}

func (c *call) tradeOf(t tape.Trade, decimals int) Trade {
	shown := Trade{
		Number: t.Number, Time: timeOf(t.At), Instrument: t.Instrument, Session: t.Phase.String(),
		Price: priceOf(t.Price, decimals), Qty: t.Qty, Incoming: t.Incoming.String(), Addressed: t.Addressed,
	}
	if c.sees(t.Buyer) || t.Addressed && c.sees(t.Seller) {
		shown.Buyer = t.Buyer
	}
	if c.sees(t.Seller) || t.Addressed && c.sees(t.Buyer) {
		shown.Seller = t.Seller
	}
	return shown
}

func barsOf(chart tape.Chart, i *session.Instrument) (bars []Bar) {
	var sofar matching.Tally
	for _, b := range chart.Bars {
		sofar.Merge(b.Tally)
		bar := Bar{timeOf(b.From), tallyOf(&b.Tally, i)}
		bar.VWAP = priceOf(sofar.VWAP(i.Tick), i.Decimals())
		bars = append(bars, bar)
	}
	return bars
}
