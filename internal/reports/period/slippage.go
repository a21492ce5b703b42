package period

import (
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// slippage keeps its two directions apart, since a dealer that passes on only the losses may still net to little.
type slippage struct {
	deals         int64
	better, worse slipped // for the client
}

type slipped struct {
	deals int64
	luma  session.Total
}

type slippageByCause struct {
	all    slippage
	causes [dealing.ByDealer + 1]slippage
}

func (s *slippage) count(luma session.Amount, times int64) {
	s.deals += times
	way := &s.better
	if luma < 0 {
		way, luma = &s.worse, -luma
	}
	if luma != 0 {
		way.deals += times
		way.luma.Add(luma * session.Amount(times))
	}
}

func (r *Report) slippageTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "slippage", Title: "Slippage for and against dealers' clients",
		Columns: "member cause deals as_asked for_deals for_amount against_deals against_amount",
		Captions: map[string]string{
			"as_asked": "At the price asked", "for_deals": "Better for the client", "for_amount": "Better by, AMD",
			"against_deals": "Worse for the client", "against_amount": "Worse by, AMD",
		},
	})
	for _, dealer := range r.dealers() {
		add := func(cause string, s slippage) {
			t.Add(report.Text(dealer.ID), report.Text(cause), report.Count(s.deals), report.Count(s.deals-s.better.deals-s.worse.deals),
				report.Count(s.better.deals), drams(s.better.luma).cell(), report.Count(s.worse.deals), drams(s.worse.luma).cell())
		}
		by := r.clients.slippage[dealer.ID]
		add("all", by.all)
		for _, cause := range dealing.Choices(dealing.ByDealer) {
			if s := by.causes[cause]; s.deals > 0 {
				add(cause.String(), s)
			}
		}
	}
	return t
}
