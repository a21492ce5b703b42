package marketmaking

import (
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// An eve is what the last day left, from which a correction works today out again.
type eve struct {
	date    money.Date
	month   records
	periods map[ProgrammeID]period // from the close, which replaces them
}

// setDate starts from the misses of the date's month, with the windows of its weekday.
func (m *Monitor) setDate(date money.Date) {
	m.date, m.month = date, nil
	if date/100 == m.eve.date/100 {
		m.month = slices.Clone(m.eve.month)
	}
	m.chooseWindows()
}

// Busted takes back a maker's fee. On a closed day it also puts the closing price right.
func (f *Follower) Busted(t service.Trade, at calendar.Time) {
	symbol := t.Instrument.Symbol()
	if f.counts(t) {
		f.Took(at, t, -t.Fee)
	}
	if !f.closed {
		return
	}
	if prices := f.prices[symbol]; len(prices) > 0 {
		f.prices[symbol] = prices[:len(prices)-1]
	}
	f.Closing(symbol, t.Instrument.Reference())
	f.decideVolatility()
	for i := range f.duties {
		if d := &f.duties[i]; f.counts(t) && d.is(t.Taker, symbol) {
			for _, result := range f.results(d) {
				f.announce(result)
			}
		}
	}
}

// Redated counts the day in its new month, with the new weekday's windows. Their hours stay on the clock's day.
func (f *Follower) Redated(money.Date) {
	f.setDate(f.exchange.Date())
	if f.closed {
		f.close()
	}
}

// Reopened has nothing to do: the windows run on, and a maker is present again once it quotes.
func (*Follower) Reopened() {}

// CodeToday writes or reads what the last day left.
func (m *Monitor) CodeToday(c *wire.Coder) {
	wire.Int(c, &m.eve.date)
	m.eve.month.code(c)
	m.eve.month.codeGroups(c)
	codeMap(c, &m.eve.periods, codePeriod)
}
