package report

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

var ownTradesLayout = layout{
	title:   "Trades",
	columns: "date time trade instrument session price qty amount fee side trader id order account counterparty correction",
	printed: "time trade instrument session side price qty amount fee id counterparty correction",
	added:   map[string]edition.Edition{"correction": edition.Second},
}

func statementName(member session.MemberID) string { return "statement-" + string(member) }

func (d *day) ownTrades(l *ledger) *table {
	if l.trades == nil {
		l.trades = newTable(ownTradesLayout, d.edition).toCSV(d.create(statementName(l.ID) + ".csv"))
		l.trades.name = statementName(l.ID)
	}
	return l.trades
}

// ownTrade shows a trade to one side, from its own order alone: that names the other side only if it is addressed.
func (d *day) ownTrade(common []cell, t *session.Trade, o *session.OrderState, correction cell) {
	l := d.ledgers[o.Member]
	l.turnover.Add(t.Amount)
	d.ownTrades(l).add(append(common,
		word(o.Side.String()), text(o.Trader), text(o.ID), serial(o.Number), text(o.Account), text(o.To), correction)...)
}

func (d *day) writeStatement(l *ledger) {
	trades := d.ownTrades(l)
	trades.close()

	p := startPage(d.create(statementName(l.ID)+".html"), "Statement for "+d.Date.String(), memberLine(&l.Member), d.exchangeName())
	for _, t := range d.tables {
		if own := t.byMember[string(l.ID)]; own != nil {
			p.section(t, own, "member", "name")
		}
	}
	d.finishDealer(l, p)
	p.section(trades, &trades.excerpt)
	p.note("A positive net is received, and a negative one is paid. The book is anonymous: " +
		"a counterparty is named in addressed deals alone.")
	p.end()

	for _, c := range d.currencies() {
		d.writeAccountStatement(l, c)
	}
}

func memberLine(m *session.Member) string {
	if m.Name == "" {
		return string(m.ID)
	}
	return text(m.Name).text + " (" + string(m.ID) + ")"
}
