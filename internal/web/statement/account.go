package statement

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/session"
)

type accountPage struct {
	page
	*accountstatement.Statement
	zone *time.Location
}

// Account writes the statement of a dealing account. It marks the deals that have corrections, which are given oldest
// first and may be later than its last day.
func Account(w io.Writer, l Language, s *accountstatement.Statement, corrections []accountstatement.Line) error {
	zone, err := time.LoadLocation(s.Timezone)
	if err != nil {
		return err
	}
	from, _ := money.ParseDate(s.From) // The exchange wrote them.
	to, _ := money.ParseDate(s.To)
	p := &accountPage{page{Language: l, Title: l.say("Statement of account %s", s.Account)}, s, zone}
	p.page.Lines = []string{
		s.Exchange, l.say("Dealer: %s", strings.TrimPrefix(s.Name+" ("+string(s.Dealer)+")", " ")),
		l.say("From %s to %s, in %s. Times are those of %s.", l.day(from), l.day(to), s.Currency, s.Timezone),
	}
	p.balance()
	p.deals(p.marks(corrections))
	p.swaps()
	p.corrections()
	p.access()
	p.Footer = []string{p.say("This page is for reading. The exchange signs the same statement as a file, which anyone can check with: luma dealing verify")}
	return p.write(w)
}

func (p *accountPage) number(f session.Figure) string { return p.figure(string(f)) }

func (p *accountPage) moment(l *accountstatement.Line) string {
	at := l.Time.In(p.zone)
	return strings.ReplaceAll(p.date(at), " ", "\u00a0") + " " + at.Format(time.TimeOnly)
}

// rows adds a row for each entry of some kinds, after its number and its time.
func (p *accountPage) rows(s *section, cells func(*accountstatement.Line) []string, kinds ...string) {
	for i := range p.Statement.Lines {
		l := &p.Statement.Lines[i]
		for _, kind := range kinds {
			if l.Kind == kind {
				s.add(append([]string{fmt.Sprint(l.Entry), p.moment(l)}, cells(l)...)...)
			}
		}
	}
}

// lots returns such words as "buy 10,000 USD/AMD".
func (p *accountPage) lots(l *accountstatement.Line) string {
	if l.Instrument == "" {
		return ""
	}
	return strings.Join([]string{p.say(l.Side), p.figure(l.Qty.String()), string(l.Instrument)}, "\u00a0")
}

func (p *accountPage) balance() {
	sums := map[string]session.Total{}
	add := func(key string, f session.Figure, sign session.Amount) {
		amount, _ := f.In(p.Currency) // The statement has been checked.
		sums[key] = sums[key].Plus(money.TotalOf(sign * amount))
	}
	for _, l := range p.Statement.Lines {
		switch l.Kind {
		case "deal":
			add("profit", l.Profit, 1)
			add("commission", l.Commission, -1)
		case "deposit", "swap":
			add(l.Kind, l.Change, 1)
		case "compensation", "adjustment", "annulment", "repricing":
			add("correction", l.Change, 1)
		}
	}
	sum := func(key string) string { return p.total(sums[key], p.Currency) }
	p.section("Balance", ">Opening balance", ">Paid in, less paid out", ">Closed profit", ">Commission", ">Swaps", ">Corrections", ">Closing balance").
		add(p.number(p.Opening), sum("deposit"), sum("profit"), sum("commission"), sum("swap"), sum("correction"), p.number(p.Closing))
}

// marks returns what is to be said of each corrected deal.
func (p *accountPage) marks(corrections []accountstatement.Line) map[dealing.EntryNumber][]string {
	marks := map[dealing.EntryNumber][]string{}
	for i := range corrections {
		c := &corrections[i]
		day := p.date(c.Time.In(p.zone))
		mark := p.say("Annulled on %s by entry %d.", day, c.Entry)
		if c.Kind == "repricing" {
			mark = p.say("Price corrected to %s on %s by entry %d.", p.number(c.Price), day, c.Entry)
		}
		marks[c.Corrects] = append(marks[c.Corrects], mark)
	}
	return marks
}

func (p *accountPage) deals(marks map[dealing.EntryNumber][]string) {
	s := p.section("Deals", ">No.", "Time", "Deal", "Cause", ">Your price", ">Exchange's bid", ">Exchange's ask", ">Markup", ">Price asked",
		">Slippage, AMD", ">Rate", ">Profit", ">Commission", ">Balance", "Note")
	p.rows(s, func(l *accountstatement.Line) []string {
		notes := marks[l.Entry]
		if l.Equity != "" {
			notes = append(notes, p.say("The equity was %s, and the margin %s.", p.number(l.Equity), p.number(l.Margin)))
		}
		if l.Cause == "client" && l.By != "client" {
			notes = append(notes, p.say("It was entered for you."))
		}
		if l.Earlier {
			notes = append(notes, p.say("There was no quote, so the exchange's prices are the last before."))
		}
		return []string{
			p.lots(l), p.say(causes[l.Cause]), p.number(l.Price), p.number(l.ExchangeBid), p.number(l.ExchangeAsk), p.number(l.Markup),
			p.number(l.Asked), p.number(l.Slippage), p.number(l.Rate), p.number(l.Profit), p.number(l.Commission), p.number(l.Balance),
			strings.TrimSpace(strings.Join(append(notes, l.Text), " ")),
		}
	}, "deal")
	s.note(p.say("You buy at the exchange's ask plus the markup, and sell at its bid less the markup. A large deal may reach further prices."))
	s.note(p.say("Slippage is what the deal gained or lost against the price that was asked: your order's own, your level, or else the quote."))
}

func (p *accountPage) swaps() {
	s := p.section("Swaps", ">No.", "Time", "Position", ">Nights", ">Swap", "Unit", ">Exchange's bid", ">Exchange's ask", ">Markup", ">Rate",
		">Amount", ">Balance", "Note")
	p.rows(s, func(l *accountstatement.Line) []string {
		return []string{
			p.lots(l), fmt.Sprint(l.Nights), p.number(l.SwapRate), p.say(swapUnits[l.SwapUnit]), p.number(l.ExchangeBid), p.number(l.ExchangeAsk),
			p.number(l.Markup), p.number(l.Rate), p.number(l.Change), p.number(l.Balance), l.Text,
		}
	}, "swap")
	s.note(p.say("A swap is charged before trading starts, so the exchange's prices are the last before."))
}

func (p *accountPage) corrections() {
	s := p.section("Money and corrections", ">No.", "Time", "Kind", ">Of entry", "Deal", ">Old price", ">New price", ">Amount", ">Balance", "Note")
	p.rows(s, func(l *accountstatement.Line) []string {
		var of string
		if l.Corrects != 0 {
			of = fmt.Sprint(l.Corrects)
		}
		return []string{p.say(entryKinds[l.Kind]), of, p.lots(l), p.number(l.Was), p.number(l.Price), p.number(l.Change), p.number(l.Balance), l.Text}
	}, "deposit", "compensation", "adjustment", "annulment", "repricing")
}

// access lists what a dealer could use against its client without making an entry.
func (p *accountPage) access() {
	s := p.section("Your login, and orders that found no cover", "Time", "Deal", "Note")
	for i := range p.Statement.Lines {
		if l := &p.Statement.Lines[i]; l.Kind == "login" || l.Reason == session.Reason(dealing.NoCover) {
			s.add(p.moment(l), p.lots(l), l.Text)
		}
	}
}
