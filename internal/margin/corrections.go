package margin

import (
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
)

// Unfill takes back one of today's trades. Without any, the day is not one on which the client traded.
func (p *Portfolio) Unfill(currency money.Currency, side matching.Side, qty money.Qty, price money.Price) {
	h, reversal := p.book(p.ledger.currency(currency), side.Opposite(), qty, price)
	h.unaverage(reversal, price)
	c := p.client
	c.fills--
	if c.fills == 0 && c.lastTraded != 0 {
		c.traded = slices.DeleteFunc(c.traded, func(d money.Date) bool { return d == c.lastTraded })
		c.lastTraded, c.daysTraded = 0, c.daysTraded-1
	}
	p.ledger.touch(p)
}

// Busted values the portfolios at the mark that is left.
func (s *Supervisor) Busted(t service.Trade, _ calendar.Time) { s.Traded(t) }

// Redated moves the clients who came today to the new date. An individual who became increased today is judged again,
// since its days are counted back from the date. Deadlines stay: they follow the clock and the phases.
func (s *Supervisor) Redated(was money.Date) {
	if s.date != was { // The ledger was started after trading had ended.
		return
	}
	s.date = s.exchange.Date()
	for _, p := range s.portfolios {
		if p.client.since == was {
			p.client.since = s.date
		}
		if p.promoted && s.qualify(p.client, p.client.since) != nil {
			settings := p.settings()
			settings.Category = Standard
			s.tell.Demote(p, settings)
		}
	}
}

// Reopened gives back the time that the end of trading took from close-outs, and the cutoff if that is still to come.
func (s *Supervisor) Reopened() {
	if s.date != s.exchange.Date() {
		s.Open(s.exchange.Date())
	} else {
		s.reopen(s.exchange.Now())
	}
	s.findEarliestCutoff()
	s.reprice()
}

func (s *Supervisor) reopen(now calendar.Time) {
	s.pastCutoff = now >= s.cutoffAt
	for _, b := range s.brokers {
		b.pastCutoff = b.cutoff != 0 && now >= b.cutoffAt
	}
	for _, p := range s.due {
		d, beforeCutoff := p.due, !s.cutOff(p)
		deadline := d.deadline
		switch {
		case d.inTrading == Today, beforeCutoff && d.inTrading == NoDeadline:
			deadline = Today
		case beforeCutoff && d.inTrading == TodaysCutoff:
			deadline = TodaysCutoff
		}
		if deadline != d.deadline {
			d.deadline = deadline
			s.alert(Due, p, s.value(p, nil))
		}
	}
}

// CodeToday writes or reads what the portfolios remember of the open day.
func (l *Ledger) CodeToday(c *wire.Coder) {
	for _, p := range l.portfolios {
		wire.Int(c, &p.client.fills)
		wire.Bool(c, &p.promoted)
		if p.due != nil {
			wire.Enum(c, &p.due.inTrading, Missed)
		}
	}
}

// forgetToday starts afresh what CodeToday codes, which the snapshot of an idle exchange lacks.
func (l *Ledger) forgetToday() {
	for _, p := range l.portfolios {
		p.client.fills, p.promoted = 0, false
		if p.due != nil {
			p.due.inTrading = NoDeadline
		}
	}
}
