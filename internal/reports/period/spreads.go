package period

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

func microseconds(t session.Time) decimal.Decimal { return decimal.NewFromInt(int64(t)) }

// basisPoints is the mean spread as a part of the mean middle price.
func (s *bookSums) basisPoints() figure {
	return ratio(exact(s.spread.Plus(s.spread)).Shift(4), exact(s.middle), 2)
}

// meanLots counts an empty side as zero.
func (s *bookSums) meanLots(sum session.Total) figure {
	return ratio(exact(sum), microseconds(s.open), 0)
}

func (s *instrumentSums) spreadRow(first ...report.Cell) []report.Cell {
	b := &s.book
	// A mean spread is often a tick or two, so it has two more decimals than a price.
	spread := ratio(exact(b.spread).Shift(-money.PriceScale), microseconds(b.twoSided), s.decimals()+2)
	return append(first, ratio(microseconds(b.open), decimal.New(1, 6), 0).cell(),
		percent(microseconds(b.twoSided), microseconds(b.open)).cell(), spread.cell(), b.basisPoints().cell(),
		b.meanLots(b.best[session.Buy]).cell(), b.meanLots(b.best[session.Sell]).cell(),
		b.meanLots(b.near[session.Buy]).cell(), b.meanLots(b.near[session.Sell]).cell())
}

// spreadTables writes the period's table, which it returns, and that of each day.
func (r *Report) spreadTables(d *report.Document) report.Table {
	const columns = "instrument open_seconds two_sided_percent spread spread_bp best_bid_qty best_ask_qty bid_depth ask_depth"
	t := d.Table(report.Layout{
		Name: "spreads", Title: "Spreads and depth", Columns: columns,
		Captions: map[string]string{
			"open_seconds": "Open, seconds", "two_sided_percent": "Two-sided, % of the time", "spread": "Spread, AMD",
			"spread_bp": "Spread, basis points", "best_bid_qty": "At the best bid", "best_ask_qty": "At the best ask",
		},
	})
	for _, listed := range r.market.Instruments {
		t.Add(r.instruments[listed.Symbol].spreadRow(report.Text(listed.Symbol))...)
	}

	daily := d.Table(report.Layout{Name: "spreads-by-day", Columns: "date " + columns})
	for _, day := range r.days {
		for _, i := range day.instruments {
			daily.Add(i.spreadRow(report.Date(day.date), report.Text(i.symbol))...)
		}
	}
	return t
}
