package report

import (
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// The tables about dealers' accounts.
const (
	dealsTable = iota
	swapsTable
	entriesTable
	alertsTable
)

// The day has these tables, and each dealer has them again with its own rows. So a row must name no other member.
type dealingTables [len(dealingLayouts)]*table

// A name has one hyphen, so that [Owner] can tell where a dealer's id begins.
var dealingLayouts = [...]layout{
	dealsTable: {
		name: "dealing-deals", title: "Deals of dealers' clients",
		columns: "time member account entry cause id position instrument side qty price amount best_bid best_ask markup asked slippage " +
			"cover covered currency rate profit commission balance equity_before margin_before reason role by approved_by",
		printed:  "time member account cause instrument side qty price best_bid best_ask markup slippage currency profit commission",
		captions: map[string]string{"slippage": "Slippage, AMD"},
	},
	swapsTable: {
		name: "dealing-swaps", title: "Swaps of dealers' clients",
		columns: "time member account entry position instrument side qty cost best_bid best_ask markup nights swap swap_rate " +
			"currency rate amount balance reason",
		printed: "time member account entry instrument side qty nights swap swap_rate currency rate amount balance reason",
	},
	entriesTable: {
		name: "dealing-entries", title: "Deposits and corrections of dealers' clients",
		columns: "time member account entry kind corrects instrument side qty old_price price currency rate profit commission " +
			"amount balance reason role by approved_by",
		printed: "time member account entry kind corrects old_price price currency amount balance reason by approved_by",
	},
	alertsTable: {
		name: "dealing-alerts", title: "Margin calls and alarms of dealers' clients",
		columns: "time member account kind currency balance equity margin level_percent position cause obstacle",
	},
}

func (d *day) startDealing() {
	if d.dealing != nil || len(d.market.DealingGroups) == 0 {
		return
	}
	d.dealing = new(dealingTables)
	for kind, l := range dealingLayouts {
		d.dealing[kind] = d.table(l)
	}
}

func (d *day) ownDealing(dealer *ledger) *dealingTables {
	if dealer.dealing == nil {
		dealer.dealing = new(dealingTables)
		for kind, l := range dealingLayouts {
			l.name += "-" + string(dealer.ID)
			dealer.dealing[kind] = newTable(l, d.edition).toCSV(d.create(l.name + ".csv"))
		}
	}
	return dealer.dealing
}

// finishDealer closes a member's own tables, if it is a dealer, and prints them on its statement.
func (d *day) finishDealer(l *ledger, statement page) {
	if l.dealing == nil && !slices.ContainsFunc(d.market.DealingGroups, func(g session.DealingGroup) bool { return g.Dealer == l.ID }) {
		return
	}
	for _, t := range d.ownDealing(l) {
		t.close()
		if t.rows > 0 {
			statement.section(t, &t.excerpt, "member")
		}
	}
}

func (d *day) dealingRow(kind int, o dealing.Owner, cells ...cell) {
	row := append([]cell{d.when, text(o.Member), text(o.Account)}, cells...)
	d.dealing[kind].add(row...)
	d.ownDealing(d.ledgers[o.Member])[kind].add(row...)
}

func (d *day) accountEntry(e *session.AccountEntry) {
	switch e.Kind {
	case dealing.Deal:
		d.dealRow(&e.Entry)
	case dealing.Swap:
		d.swapRow(&e.Entry)
	case dealing.Deposit, dealing.Compensation, dealing.Adjustment, dealing.Annulment, dealing.Repricing:
		d.entryRow(&e.Entry)
	}
}

func (d *day) dealRow(e *dealing.Entry) {
	c, decimals := e.Currency, d.market.Decimals(e.Instrument)
	var bid, ask session.Price
	if e.Quoted {
		bid, ask = e.Quote.Book()
	}
	role, by, approver := d.author(e.Cause == dealing.ByClient || e.Cause == dealing.ByDealer)
	d.dealingRow(dealsTable, e.Owner, serial(e.Number), word(e.Cause.String()), text(e.Order), text(e.Position), text(e.Instrument),
		word(e.Side.String()), count(e.Qty), price(dealing.MeanPrice(e.Amount, e.Qty), decimals), amount(e.Amount, dram),
		price(bid, decimals), price(ask, decimals), number(e.Quote.Markup.Format(decimals)), price(e.Asked, decimals),
		amount(e.Slippage(), dram), text(e.Cover), qty(e.Covered), text(c), price(e.Rate, 2), amount(e.Profit, c), amount(e.Commission, c),
		amount(e.Balance, c), amount(e.Before.Equity, c), amount(e.Before.Margin, c), text(e.Reason), role, by, approver)
}

func (d *day) swapRow(e *dealing.Entry) {
	c, decimals := e.Currency, d.market.Decimals(e.Instrument)
	bid, ask := e.Quote.Book()
	d.dealingRow(swapsTable, e.Owner, serial(e.Number), text(e.Position), text(e.Instrument), word(e.Side.String()), count(e.Qty),
		amount(e.Amount, dram), price(bid, decimals), price(ask, decimals), number(e.Quote.Markup.Format(decimals)), count(e.Nights),
		word(e.SwapMode.String()), number(e.SwapRate.String()), text(c), price(e.Rate, 2), amount(e.Change, c), amount(e.Balance, c), text(e.Reason))
}

func (d *day) entryRow(e *dealing.Entry) {
	c, decimals := e.Currency, d.market.Decimals(e.Instrument)
	var side, profit, commission cell
	if e.Kind == dealing.Annulment || e.Kind == dealing.Repricing {
		side, profit, commission = word(e.Side.String()), amount(e.Profit, c), amount(e.Commission, c)
	}
	role, by, approver := d.author(e.Kind != dealing.Compensation)
	d.dealingRow(entriesTable, e.Owner, serial(e.Number), word(e.Kind.String()), serial(e.Corrects), text(e.Instrument), side, qty(e.Qty),
		price(dealing.MeanPrice(e.Was, e.Qty), decimals), price(dealing.MeanPrice(e.Amount, e.Qty), decimals), text(c), price(e.Rate, 2),
		profit, commission, amount(e.Change, c), amount(e.Balance, c), text(e.Reason), role, by, approver)
}

// author names whoever asked for an entry. What the rules brought about is the exchange's doing: the command that moved
// the quote may be any member's, and the book is anonymous.
func (d *day) author(asked bool) (role, by, approver cell) {
	if !asked {
		return word(journal.Exchange.String()), cell{}, cell{}
	}
	return word(d.by.Role.String()), text(d.by.Name), text(d.by.Approver)
}

func (d *day) accountAlert(e *session.AccountAlert) {
	c := e.Currency
	var level, cause cell
	if percent, ok := e.Level(); ok {
		level = number(percent.String())
	}
	if e.Kind == dealing.Uncovered {
		cause = word(e.Cause.String())
	}
	d.dealingRow(alertsTable, e.Owner, word(e.Kind.String()), text(c), amount(e.Balance, c), amount(e.Equity, c), amount(e.Margin, c),
		level, text(e.Position), cause, text(e.Obstacle))
}
