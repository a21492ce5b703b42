package period

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A clientele is a dealer's accounts in one currency.
type clientele struct {
	results
	dealt, gained, lost, stoppedOut int
}

func (c *clientele) add(a *results) {
	c.results.add(a)
	if a.deals == 0 {
		return
	}
	c.dealt++
	switch a.net().Big().Sign() {
	case 1:
		c.gained++
	case -1:
		c.lost++
	}
	if a.stopOuts > 0 {
		c.stoppedOut++
	}
}

func (c *clients) of(dealer session.MemberID) map[session.Currency]*clientele {
	all := map[session.Currency]*clientele{}
	for owner, a := range c.accounts {
		if owner.Member == dealer {
			entry(all, owner.Currency).add(a)
		}
	}
	return all
}

// dealers returns the members whose clients have any result, in the market's sequence.
func (r *Report) dealers() []session.Member {
	return slices.DeleteFunc(slices.Clone(r.market.Members), func(m session.Member) bool { return r.clients.slippage[m.ID] == nil })
}

// dealersTables writes one table, which a page has room for only in two parts.
func (r *Report) dealersTables(d *report.Document) (counts, amounts report.Table) {
	layout := report.Layout{
		Name: "dealers", Title: "Accounts and deals",
		Columns: "member name currency accounts gained lost stopped_out deals stop_outs annulled repriced " +
			"profit commission swaps result compensations adjustments markup",
		Printed: "member name currency accounts gained lost stopped_out deals stop_outs annulled repriced",
		Captions: map[string]string{
			"accounts": "Accounts that dealt", "stop_outs": "Stop-outs", "profit": "Closed profit", "markup": "Markup paid, AMD",
		},
	}
	counts = d.Table(layout)
	layout.Title, layout.Printed = "Clients' results", "member currency profit commission swaps result compensations adjustments markup"
	amounts = report.PageTable(layout)
	for _, dealer := range r.dealers() {
		all := r.clients.of(dealer.ID)
		for _, currency := range slices.Sorted(maps.Keys(all)) {
			row := all[currency].row(dealer, currency)
			counts.Add(row...)
			amounts.Add(row...)
		}
	}
	return counts, amounts
}

func (c *clientele) row(dealer session.Member, currency session.Currency) []report.Cell {
	sum := func(t session.Total) report.Cell { return report.Number(t.Format(currency)) }
	return []report.Cell{
		report.Text(dealer.ID), report.Text(dealer.Name), report.Text(currency), report.Count(c.dealt), report.Count(c.gained),
		report.Count(c.lost), report.Count(c.stoppedOut), report.Count(c.deals), report.Count(c.stopOuts), report.Count(c.annulled),
		report.Count(c.repriced), sum(c.profit), sum(c.commission), sum(c.swaps), sum(c.net()), sum(c.compensations),
		sum(c.adjustments), drams(c.markup).cell(),
	}
}
