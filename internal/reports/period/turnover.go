package period

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

func (s *instrumentSums) vwap() figure { return price(s.trading.average(s.step), s.decimals()) }

func (s *instrumentSums) highAndLow() (high, low report.Cell) {
	return report.Price(s.high, s.decimals()), report.Price(s.low, s.decimals())
}

// turnover returns that of all instruments, in luma.
func (r *Report) turnover() (sum session.Total) {
	for _, s := range r.instruments {
		sum = sum.Plus(s.all.turnover)
	}
	return sum
}

func (r *Report) instrumentsTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "instruments", Title: "The period in brief",
		Columns: "instrument days trades volume turnover share_percent vwap high low first_vwap last_vwap change_percent addressed_percent",
		Captions: map[string]string{
			"days": "Days with trades", "first_vwap": "First day's VWAP", "last_vwap": "Last day's VWAP",
			"addressed_percent": "Addressed, % of volume",
		},
	})
	for _, listed := range r.market.Instruments {
		s, days := r.instruments[listed.Symbol], 0
		var first, last figure
		for _, day := range r.days {
			i := day.of(listed.Symbol)
			if i.all.trades > 0 {
				days++
			}
			if i.trading.trades > 0 {
				last = i.vwap()
			}
			if !first.known {
				first = last
			}
		}
		high, low := s.highAndLow()
		t.Add(report.Text(listed.Symbol), report.Count(days), report.Count(s.all.trades), lots(s.all.volume).cell(),
			drams(s.all.turnover).cell(), percent(exact(s.all.turnover), exact(r.turnover())).cell(), s.vwap().cell(), high, low,
			first.cell(), last.cell(), percent(last.value.Sub(first.value), first.value).cell(),
			percent(exact(s.addressed.volume), exact(s.all.volume)).cell())
	}
	return t
}

var turnoverLayout = report.Layout{
	Name: "turnover",
	Columns: "date instrument trades volume turnover vwap bank_rate difference difference_percent high low addressed_volume " +
		"post_trading_volume rate_source",
	Printed:  "date trades volume turnover vwap bank_rate difference difference_percent high low addressed_volume",
	Captions: map[string]string{"bank_rate": "Central bank's rate"},
}

func (r *Report) turnoverTable(d *report.Document) {
	t := d.Table(turnoverLayout)
	for _, day := range r.days {
		for _, i := range day.instruments {
			t.Add(r.turnoverRow(day.date, &i)...)
		}
	}
}

// bankRate returns the central bank's rate for that very day, and where it came from.
func (r *Report) bankRate(date session.Date, i *instrumentDay) (rate figure, source string) {
	found, ok := r.rates.On(i.symbol.Currency(), date)
	switch {
	case !ok:
		return figure{}, ""
	case found.Imported:
		source = "journal: "
	default:
		source = "file: "
	}
	return atLeast(found.Exact, i.decimals()), source + found.File
}

func (r *Report) turnoverRow(date session.Date, i *instrumentDay) []report.Cell {
	vwap := i.vwap()
	rate, source := r.bankRate(date, i)
	var difference, relative figure
	if vwap.known && rate.known {
		difference = atLeast(vwap.value.Sub(rate.value), i.decimals())
		relative = percent(difference.value, rate.value)
	}
	high, low := i.highAndLow()
	return []report.Cell{
		report.Date(date), report.Text(i.symbol), report.Count(i.all.trades), lots(i.all.volume).cell(), drams(i.all.turnover).cell(),
		vwap.cell(), rate.cell(), difference.cell(), relative.cell(), high, low, lots(i.addressed.volume).cell(),
		lots(i.all.volume.Minus(i.trading.volume)).cell(), report.Text(source),
	}
}

// doubtfulRates says, once for each instrument, where a rate is lacking, disputed, or likely to be for other units.
func (r *Report) doubtfulRates() (doubts []string) {
	for _, listed := range r.market.Instruments {
		doubts = append(doubts, r.doubtsOf(listed.Symbol)...)
	}
	return doubts
}

// unitsFactor is how many times a rate may be the VWAP, or the reverse, before its units are doubted. The bank quotes
// some currencies for 10 or 100.
var unitsFactor = decimal.NewFromInt(5)

func (r *Report) doubtsOf(symbol session.Symbol) (doubts []string) {
	var lacking, disputed, far []session.Date
	for _, day := range r.days {
		vwap := day.of(symbol).vwap()
		rate, known := r.rates.On(symbol.Currency(), day.date)
		if imported, ok := r.rates.Imported(symbol.Currency(), day.date); ok && !imported.Exact.Equal(rate.Exact) {
			disputed = append(disputed, day.date)
		}
		switch {
		case !vwap.known:
		case !known:
			lacking = append(lacking, day.date)
		case rate.Exact.GreaterThan(vwap.value.Mul(unitsFactor)) || vwap.value.GreaterThan(rate.Exact.Mul(unitsFactor)):
			far = append(far, day.date)
		}
	}
	doubt := func(dates []session.Date, format string) {
		switch len(dates) {
		case 0:
		case 1:
			doubts = append(doubts, fmt.Sprintf(format, symbol, dates[0]))
		default:
			doubts = append(doubts, fmt.Sprintf(format, symbol, fmt.Sprintf("%d days, from %s on", len(dates), dates[0])))
		}
	}
	doubt(lacking, "%s traded with no known rate of the central bank on %s: the rate is left empty, and --rates can give it")
	doubt(disputed, "%s has another rate in the journal than in the given file on %s: the file's is shown")
	doubt(far, "%s has a rate far from its VWAP on %s: see for how many units it is quoted")
	return doubts
}
