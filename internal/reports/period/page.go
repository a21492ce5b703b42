package period

import (
	_ "embed" // for pageStyle
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

//go:embed period.css
var pageStyle string

func (r *Report) writePage(d *report.Document, t *tables) {
	d.Page(pageStyle, fmt.Sprint("Trading from ", r.Span), []string{report.ExchangeName(&r.market), r.Coverage(), r.Totals().String()},
		func(p report.Page) {
			p.Section(t.instruments)
			p.Note("Prices are drams per unit of the currency, and volumes are in the currency. Busted trades do not count. " +
				"The VWAP, high and low are those of the trading session, addressed deals included. Times are local.")
			r.printMarket(p, t)
			for _, i := range r.market.Instruments {
				r.printInstrument(p, i.Symbol)
			}
			part(p, "Members and the book", func() { r.printMembers(p, t) })
			if len(r.dealers()) > 0 {
				part(p, "Dealers' clients", func() { printDealers(p, t) })
			}
			part(p, "Corrections, failed payments and alerts", func() { r.printIncidents(p, t) })
			part(p, "Sources", func() { r.printSources(p, t) })
		})
}

// part starts a new sheet of paper.
func part(p report.Page, title string, fill func()) {
	p.Printf(`<div class="part"><h2>%s</h2>`+"\n", report.Escape(title))
	fill()
	p.Printf("</div>\n")
}

func charts(p report.Page, draw func()) {
	p.Printf(`<div class="charts">` + "\n")
	draw()
	p.Printf("</div>\n")
}

func (r *Report) printMarket(p report.Page, t *tables) {
	charts(p, func() {
		r.draw(p, dayChart{title: "Turnover of all instruments, AMD", bars: true, series: []series{
			r.series("", "first", func(d *tradingDay) figure {
				var sum session.Total
				for _, i := range d.instruments {
					sum = sum.Plus(i.all.turnover)
				}
				return drams(sum)
			}),
		}})
		r.draw(p, dayChart{title: "Concentration of all instruments, HHI", fromZero: true, series: []series{
			r.series("", "first", func(d *tradingDay) figure { return d.concentration.hhi }),
		}})
	})
	p.Section(t.concentration)
	p.Note("The HHI is the sum of the squares of the members' shares of turnover, in per cent. A member is on one side of a " +
		"trade, so two members alone give 5,000, and ten equal ones give 1,000. Each day's figures are in concentration-by-day.csv.")
}

// printInstrument prints nothing for one that neither traded nor showed an order.
func (r *Report) printInstrument(p report.Page, symbol session.Symbol) {
	s := r.instruments[symbol]
	if s.all.trades == 0 && s.book.near == [2]session.Total{} {
		return
	}
	daily := func(name, style string, of func(*instrumentDay) figure) series {
		return r.series(name, style, func(d *tradingDay) figure { return of(d.of(symbol)) })
	}
	depth := func(side session.Side) func(*instrumentDay) figure {
		return func(i *instrumentDay) figure { return i.book.meanLots(i.book.near[side]) }
	}
	currency := string(symbol.Currency())
	part(p, string(symbol), func() {
		charts(p, func() {
			r.draw(p, dayChart{title: "Drams per " + currency, series: []series{
				daily("VWAP", "first", (*instrumentDay).vwap),
				r.series("Central bank's rate", "second", func(d *tradingDay) figure {
					rate, _ := r.bankRate(d.date, d.of(symbol))
					return rate
				}),
			}})
			r.draw(p, dayChart{title: "Turnover, AMD", bars: true, series: []series{
				daily("", "first", func(i *instrumentDay) figure { return drams(i.all.turnover) }),
			}})
			r.draw(p, dayChart{title: "Mean spread, basis points", fromZero: true, series: []series{
				daily("", "first", func(i *instrumentDay) figure { return i.book.basisPoints() }),
			}})
			r.draw(p, dayChart{title: "Mean depth, " + currency, bars: true, series: []series{
				daily("Bids", "first", depth(session.Buy)), daily("Asks", "second", depth(session.Sell)),
			}})
		})
		layout := turnoverLayout
		layout.Title = "Turnover and VWAP of " + string(symbol) + ", by day"
		t := report.PageTable(layout)
		for _, day := range r.days {
			if i := day.of(symbol); i.listed() {
				t.Add(r.turnoverRow(day.date, i)...)
			}
		}
		p.Section(t)
		p.Note("The central bank's rate is the one that it gave for that date, and the difference is the VWAP less that. " +
			"A reference price is never shown in its place. turnover.csv names the source of each rate.")
		for _, doubt := range r.doubtsOf(symbol) {
			p.Note(doubt + ".")
		}
	})
}

func (r *Report) printMembers(p report.Page, t *tables) {
	bars := func(symbol session.Symbol, of func(share) figure) (bars []memberBar) {
		for _, s := range r.shares(symbol) {
			bars = append(bars, memberBar{s.ID, of(s)})
		}
		return bars
	}
	charts(p, func() {
		drawMembers(p, "Share of turnover", "%", bars(wholeMarket, func(s share) figure { return s.percent }))
		for _, i := range r.market.Instruments {
			drawMembers(p, "Net purchases of "+string(i.Symbol.Currency()), "", bars(i.Symbol, func(s share) figure { return lots(s.net().volume) }))
		}
	})
	p.Section(t.shares)
	p.Note("A member's turnover is what it bought and what it sold, for itself and its clients. A negative net purchase is a net sale.")
	p.Section(t.purchases)
	p.Section(t.spreads)
	p.Note(fmt.Sprintf("These are means over the time for which the instrument was open and not halted. The spread counts only while "+
		"both sides had an order. The depth is what was shown within %d%% of that side's best price, in the currency: no reserve, "+
		"stop or addressed order. Each day's figures are in spreads-by-day.csv.", nearPercent))
}

func printDealers(p report.Page, t *tables) {
	p.Section(t.accounts)
	p.Section(t.results)
	p.Note("Amounts are in the accounts' currency. The result is closed profit, less commission, plus swaps, and says whether an account " +
		"gained or lost. Open positions are not valued. An annulled deal does not count, and a repriced one counts at its new price.")
	p.Section(t.slippage)
	p.Note("Slippage is measured from the price that the client asked: the order's own, its level, or else the quote.")
}

func (r *Report) printIncidents(p report.Page, t *tables) {
	p.Section(t.corrections)
	p.Section(t.failures)
	if len(r.failures.all) > 0 {
		p.Note("A payment that fails stays owed. It is then reissued and paid, or voided. One with no time had failed before the period.")
	}
	p.Section(t.alerts)
	p.Note("An alert is a lead, and proves nothing by itself. The detectors ran on the journals when this report was made.")
}

func (r *Report) printSources(p report.Page, t *tables) {
	p.Section(t.sources)
	p.Note("The journals' signatures, hashes and chain were checked, and 'luma audit verify' replays them. A day outside the period " +
		"is listed if it gave a rate, the outcome of a payment or the closing of an alert. This report itself is not signed.")
	if len(r.unread) > 0 {
		p.Note(fmt.Sprintf("These days outside the period were damaged, and what they tell of it is not shown: %s.",
			strings.Trim(fmt.Sprint(r.unread), "[]")))
	}
}
