package report

import (
	"math/big"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var bulletinLayout = layout{
	name: "bulletin", title: "Bulletin",
	columns: "date instrument session vwap change change_percent open close high low demand supply trades volume turnover",
	printed: "instrument session vwap change change_percent open close high low demand supply trades volume turnover",
}

// A BulletinLine is one instrument in one session. Its prices are empty if nothing traded.
type BulletinLine struct {
	Instrument    session.Symbol `json:"instrument"`
	Session       string         `json:"session"`
	VWAP          session.Figure `json:"vwap"`
	Change        session.Figure `json:"change"` // from the latest earlier day's VWAP, if there is one
	ChangePercent session.Figure `json:"change_percent"`
	Open          session.Figure `json:"open"`
	Close         session.Figure `json:"close"`
	High          session.Figure `json:"high"`
	Low           session.Figure `json:"low"`
	Demand        session.Figure `json:"demand"` // lots in accepted buy orders, as last amended
	Supply        session.Figure `json:"supply"`
	Trades        int64          `json:"trades"`
	Volume        session.Figure `json:"volume"`   // in lots
	Turnover      session.Figure `json:"turnover"` // in drams
}

// An instrumentDay is what the bulletin and the chart say of an instrument.
type instrumentDay struct {
	session.Instrument
	previousVWAP         session.Price
	trading, postTrading sessionSums
	chart                chart
}

type sessionSums struct {
	trades                 int64
	open, close, high, low session.Price
	volume, turnover       session.Total
	offered                [2]session.Total // by side
	ticks                  []tick           // in an edition that has busts
}

func (i *instrumentDay) in(p session.Phase) *sessionSums {
	if p == session.PostTrading {
		return &i.postTrading
	}
	return &i.trading
}

func (d *day) offer(o *session.OrderState, more session.Qty) {
	sum := &d.instruments[o.Instrument].in(d.phase).offered[o.Side]
	*sum = sum.Plus(money.TotalOf(more))
}

func (i *instrumentDay) add(at session.Time, t *session.Trade) {
	s := i.in(t.Phase)
	s.volume = s.volume.Plus(money.TotalOf(t.Qty))
	s.turnover.Add(t.Amount)
	i.addPrice(t.Phase, at, t.Price)
}

func (i *instrumentDay) addPrice(p session.Phase, at session.Time, price session.Price) {
	s := i.in(p)
	s.trades++
	if s.trades == 1 {
		s.open, s.low = price, price
	}
	s.close, s.high, s.low = price, max(s.high, price), min(s.low, price)
	if p == session.Trading {
		i.chart.add(at, price)
	}
}

func (i *instrumentDay) vwap(s *sessionSums) session.Price {
	return money.Average(s.turnover, s.volume, i.Tick.Step())
}

func (i *instrumentDay) line(p session.Phase) BulletinLine {
	s := i.in(p)
	vwap := i.vwap(s)
	figure := func(p session.Price) session.Figure { return session.Figure(price(p, i.Decimals()).text) }
	l := BulletinLine{
		Instrument: i.Symbol, Session: p.String(), VWAP: figure(vwap),
		Open: figure(s.open), Close: figure(s.close), High: figure(s.high), Low: figure(s.low),
		Demand: session.Figure(s.offered[session.Buy].String()), Supply: session.Figure(s.offered[session.Sell].String()),
		Trades: s.trades, Volume: session.Figure(s.volume.String()), Turnover: session.Figure(s.turnover.Format(dram)),
	}
	if change := vwap - i.previousVWAP; vwap != 0 && i.previousVWAP != 0 {
		l.Change = session.Figure(change.Format(i.Decimals()))
		l.ChangePercent = percent(big.NewInt(int64(change)), big.NewInt(int64(i.previousVWAP)))
	}
	return l
}

// percent gives two decimals, with halves rounded away from zero.
func percent(part, whole *big.Int) session.Figure {
	share := new(big.Rat).SetFrac(new(big.Int).Mul(part, big.NewInt(100)), whole).FloatString(2)
	if share == "-0.00" {
		return "0.00"
	}
	return session.Figure(share)
}

func (d *day) sumUpInstruments() {
	for _, i := range d.market.Instruments {
		for _, p := range []session.Phase{session.Trading, session.PostTrading} {
			l := d.instruments[i.Symbol].line(p)
			d.Bulletin = append(d.Bulletin, l)
			d.bulletin.add(date(d.Date), text(l.Instrument), word(l.Session), number(l.VWAP), number(l.Change),
				number(l.ChangePercent), number(l.Open), number(l.Close), number(l.High), number(l.Low),
				number(l.Demand), number(l.Supply), count(l.Trades), number(l.Volume), number(l.Turnover))
		}
	}
}
