package period

import (
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// clients are the sums of dealers' accounts over the period.
type clients struct {
	accounts map[dealing.Owner]*results
	slippage map[session.MemberID]*slippageByCause
	// A deal can be corrected until the next opening, so it is remembered that long.
	standing map[dealID]deal
}

func newClients() clients {
	return clients{map[dealing.Owner]*results{}, map[session.MemberID]*slippageByCause{}, map[dealID]deal{}}
}

// results are those of one account, or of a dealer's accounts in one currency.
type results struct {
	deals, stopOuts, annulled, repriced int64
	markup                              session.Total // in luma, while the others are in the account's currency
	profit, commission, swaps           session.Total
	compensations, adjustments          session.Total
}

func (r *results) net() session.Total { return r.profit.Minus(r.commission).Plus(r.swaps) }

func (r *results) add(more *results) {
	*r = results{
		r.deals + more.deals, r.stopOuts + more.stopOuts, r.annulled + more.annulled, r.repriced + more.repriced,
		r.markup.Plus(more.markup), r.profit.Plus(more.profit), r.commission.Plus(more.commission), r.swaps.Plus(more.swaps),
		r.compensations.Plus(more.compensations), r.adjustments.Plus(more.adjustments),
	}
}

type dealID struct {
	account *results
	entry   dealing.EntryNumber
}

// A deal is what a correction must be able to take back.
type deal struct {
	cause            dealing.Cause
	asked            session.Price
	markup, slippage session.Amount
}

func (c *clients) account(o dealing.Owner) *results {
	if c.accounts[o] == nil {
		o = dealing.Owner{Member: journal.Clone(o.Member), Account: journal.Clone(o.Account), Currency: journal.Clone(o.Currency)}
		c.accounts[o] = new(results)
		entry(c.slippage, o.Member)
	}
	return c.accounts[o]
}

func (c *clients) note(e *dealing.Entry) {
	if e.Kind == dealing.Deposit {
		return
	}
	a := c.account(e.Owner)
	a.profit.Add(e.Profit)
	a.commission.Add(e.Commission)
	switch e.Kind {
	case dealing.Deal:
		d := deal{e.Cause, e.Asked, money.Cost(e.Qty, e.Quote.Markup), e.Slippage()}
		c.standing[dealID{a, e.Number}] = d
		c.count(e.Owner, d, 1)
	case dealing.Annulment:
		a.annulled++
		c.correct(*e)
	case dealing.Repricing:
		a.repriced++
		c.correct(*e)
	case dealing.Swap:
		a.swaps.Add(e.Change)
	case dealing.Compensation:
		a.compensations.Add(e.Change)
	case dealing.Adjustment:
		a.adjustments.Add(e.Change)
	case dealing.Deposit:
	}
}

// correct takes a deal out of the sums, and puts a repriced one back as it now is.
func (c *clients) correct(e dealing.Entry) {
	id := dealID{c.accounts[e.Owner], e.Corrects}
	d, inPeriod := c.standing[id]
	if !inPeriod {
		return
	}
	c.count(e.Owner, d, -1)
	if e.Kind == dealing.Repricing {
		e.Asked = d.asked
		d.slippage = e.Slippage()
		c.standing[id] = d
		c.count(e.Owner, d, 1)
	}
}

// count adds a deal once, or takes it away with -1.
func (c *clients) count(o dealing.Owner, d deal, times int64) {
	a := c.accounts[o]
	a.deals += times
	a.markup.Add(d.markup * session.Amount(times))
	if d.cause == dealing.ByStopOut {
		a.stopOuts += times
	}
	by := c.slippage[o.Member]
	by.all.count(d.slippage, times)
	by.causes[d.cause].count(d.slippage, times)
}
