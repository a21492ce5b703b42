package period

import (
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// turnovers are what each member bought and sold, in luma.
type turnovers map[session.MemberID]decimal.Decimal

func (t turnovers) add(member session.MemberID, luma session.Total) {
	t[member] = t[member].Add(exact(luma))
}

// A concentration says how much of the turnover a few members have.
type concentration struct {
	members          int
	hhi              figure // the sum of the squares of the shares, in per cent
	top1, top3, top5 figure
}

func (t turnovers) concentration() concentration {
	largest := slices.SortedFunc(maps.Values(t), func(a, b decimal.Decimal) int { return b.Cmp(a) })
	sum := func(n int) decimal.Decimal { return decimal.Sum(decimal.Zero, largest[:min(n, len(largest))]...) }
	whole, squares := sum(len(largest)), decimal.Zero
	for _, own := range largest {
		squares = squares.Add(own.Mul(own))
	}
	return concentration{
		len(largest), ratio(squares.Shift(4), whole.Mul(whole), 0),
		percent(sum(1), whole), percent(sum(3), whole), percent(sum(5), whole),
	}
}

func (c *concentration) row(first ...report.Cell) []report.Cell {
	return append(first, report.Count(c.members), c.hhi.cell(), c.top1.cell(), c.top3.cell(), c.top5.cell())
}

// concentrationTables writes the period's table, which it returns, and that of each day.
func (r *Report) concentrationTables(d *report.Document) report.Table {
	const columns = "instrument members hhi top1_percent top3_percent top5_percent"
	t := d.Table(report.Layout{
		Name: "concentration", Title: "Concentration", Columns: columns,
		Captions: map[string]string{
			"members": "Members that traded", "hhi": "HHI", "top1_percent": "Largest member, %", "top3_percent": "Top 3, %",
			"top5_percent": "Top 5, %",
		},
	})
	add := func(symbol session.Symbol) {
		all := turnovers{}
		for _, s := range r.shares(symbol) {
			all.add(s.ID, s.turnover())
		}
		c := all.concentration()
		t.Add(c.row(report.Text(symbol))...)
	}
	add(wholeMarket)
	for _, listed := range r.market.Instruments {
		add(listed.Symbol)
	}

	daily := d.Table(report.Layout{Name: "concentration-by-day", Columns: "date " + columns})
	for _, day := range r.days {
		daily.Add(day.concentration.row(report.Date(day.date), report.Text(wholeMarket))...)
		for _, i := range day.instruments {
			daily.Add(i.concentration.row(report.Date(day.date), report.Text(i.symbol))...)
		}
	}
	return t
}
