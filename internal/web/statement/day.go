package statement

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/session"
)

// printedTrades bounds the table of trades. The sums are of all of them.
const printedTrades = 10_000

type dayPage struct {
	page
	day    *daybook.Day
	member session.MemberID
	zone   session.Zone
}

// Day writes a member's statement of a settled day.
func Day(w io.Writer, l Language, day *daybook.Day, member *session.Member) error {
	market := day.Market()
	p := &dayPage{page{Language: l, Title: l.say("Statement for %s", l.day(day.Date()))}, day, member.ID, market.Zone}
	p.parties(market.Name, member)
	movements := day.Movements(member.ID)
	p.balances(movements)
	p.movements(movements)
	p.obligations()
	p.payments(movements)
	if err := p.trades(movements); err != nil {
		return err
	}
	p.Footer = []string{l.say("Times are the exchange's own. This page is not signed: the day's signed files are the record.")}
	return p.write(w)
}

// clock also gives the date of what happened on another than the trading day.
func (p *dayPage) clock(t time.Time) string {
	date := p.zone.Date(session.Time(t.UnixMicro()))
	local := date.In(time.UTC).Add(t.Sub(time.UnixMicro(int64(p.zone.At(date, 0)))))
	if date == p.day.Date() {
		return local.Format(time.TimeOnly)
	}
	return p.date(local) + " " + local.Format(time.TimeOnly)
}

func (p *dayPage) balances(movements []daybook.Movement) {
	type sums struct{ in, out session.Total }
	accounts := map[session.Currency]sums{}
	for _, m := range movements {
		a := accounts[m.Currency]
		if m.Booked.Hi < 0 {
			a.out = a.out.Minus(m.Booked)
		} else {
			a.in = a.in.Plus(m.Booked)
		}
		accounts[m.Currency] = a
	}
	s := p.section("Balances", "Currency", ">Opening balance", ">Credits", ">Debits", ">Closing balance")
	for _, c := range slices.Sorted(maps.Keys(accounts)) {
		a := accounts[c]
		s.add(string(c), p.total(session.Total{}, c), p.total(a.in, c), p.total(a.out, c), p.total(a.in.Minus(a.out), c))
	}
	s.note(p.say("An account starts each day at zero, and settlement pays out all that is left."))
}

func (p *dayPage) movements(movements []daybook.Movement) {
	s := p.section("Movements", "Time", "Kind", "Currency", ">Amount", "Reference", "Note")
	for _, m := range movements {
		if m.Amount != "" {
			s.add(p.clock(m.Time), p.say(string(m.Kind)), string(m.Currency), p.figure(string(m.Amount)), m.Reference, m.Note)
		}
	}
}

func (p *dayPage) obligations() {
	s := p.section("Obligations", "Currency", ">Receives", ">Pays", ">Net")
	for _, o := range p.day.Obligations(p.member) {
		s.add(string(o.Currency), p.total(o.Receives, o.Currency), p.total(o.Pays, o.Currency), p.total(o.Net(), o.Currency))
	}
	s.note(p.say("A positive net is received, and a negative one is paid."))
}

func (p *dayPage) payments(movements []daybook.Movement) {
	s := p.section("Payments and claims", "Time", "Kind", "Reference", "Currency", ">Amount", "State", "Note")
	for _, m := range movements {
		sum := string(m.Memo)
		if m.Kind == daybook.Withdrawal || m.Kind == daybook.Settlement {
			sum = session.Total{}.Minus(m.Booked).Format(m.Currency)
		}
		if sum != "" && m.Kind != daybook.Fee {
			s.add(p.clock(m.Time), p.say(string(m.Kind)), m.Reference, string(m.Currency), p.figure(sum), p.say(m.State), m.Note)
		}
	}
	s.note(p.say("Each payment's state is as it was when the day was settled."))
}

func (p *dayPage) trades(movements []daybook.Movement) error {
	found, err := p.day.Trades(daybook.Query{Member: p.member, Limit: math.MaxInt})
	if err != nil {
		return err
	}
	fees := p.section("Fees", ">Trades", ">Turnover, AMD", ">Fees, AMD")
	s := p.section("Trades", "Time", ">Trade", "Instrument", "Session", "Side", ">Quantity", ">Price", ">Amount, AMD", ">Fee, AMD",
		"Order", "Portfolio", "Counterparty", "Note")
	var standing int
	var turnover session.Total
	for t := range found.Rows() {
		note := ""
		if t.Status == "busted" {
			note = p.say("Busted: %s", t.Reason)
		} else {
			amount, err := t.Amount.In(money.AMD)
			if err != nil {
				return err
			}
			standing++
			turnover.Add(amount)
		}
		if len(s.Rows) < printedTrades {
			s.add(p.clock(t.Time), fmt.Sprint(t.Number), string(t.Instrument), p.say(t.Session), p.say(t.Side), p.figure(t.Qty.String()),
				p.figure(string(t.Price)), p.figure(string(t.Amount)), p.figure(string(t.Fee)), string(t.ID), t.Client, string(t.Counterparty), note)
		}
	}
	if found.Total > printedTrades {
		s.note(p.say("These are the first %s of %s trades. The CSV export has all.", p.figure(fmt.Sprint(printedTrades)), p.figure(fmt.Sprint(found.Total))))
	}
	s.note(p.say("The book is anonymous: a counterparty is named in addressed deals alone."))
	if found.Total > 0 {
		owed := session.Total{}.Format(money.AMD)
		if i := slices.IndexFunc(movements, func(m daybook.Movement) bool { return m.Kind == daybook.Fee }); i >= 0 {
			owed = string(movements[i].Memo)
		}
		fees.add(p.figure(fmt.Sprint(standing)), p.total(turnover, money.AMD), p.figure(owed))
		fees.note(p.say("Busted trades are not counted. Fees are billed monthly, and never taken from deposits."))
	}
	return nil
}
