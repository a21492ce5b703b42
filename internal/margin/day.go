package margin

import (
	"cmp"

	"github.com/luma-fx/luma/internal/money"
)

// Open starts a trading day.
func (l *Ledger) Open(date money.Date) {
	if l.date == 0 {
		for _, p := range l.portfolios {
			p.client.since = cmp.Or(p.client.since, date)
		}
	}
	l.date, l.pastCutoff = date, false
	l.forgetToday()
	for _, p := range l.due {
		if p.due.deadline == NextCutoff {
			p.due.deadline = TodaysCutoff
		}
	}
}

// Cutoff records each negative PRR2, and calls time on the close-outs that were left from the day before.
// halted reports whether trading in a currency is halted.
func (l *Ledger) Cutoff(halted func(money.Currency) bool) {
	l.pastCutoff = true
	l.record(AtCutoff)
	l.callTime(TodaysCutoff, halted)
}

// EndTrading calls time on the day's close-outs. The cutoff has been.
func (l *Ledger) EndTrading(halted func(money.Currency) bool) { l.callTime(Today, halted) }

// Close records each negative PRR2.
func (l *Ledger) Close() { l.record(AtDayEnd) }

// Settle moves the day's trades into the balances, which changes no planned position.
func (l *Ledger) Settle() {
	for _, p := range l.portfolios {
		for i := range p.holdings {
			h := &p.holdings[i]
			h.balance, h.unsettled = h.balance.Plus(h.unsettled), money.Total{}
		}
	}
}

func (l *Ledger) record(kind Kind) {
	for _, p := range l.portfolios {
		if p.negative {
			l.alert(kind, p, l.value(p, nil))
		}
	}
}

func (l *Ledger) callTime(passed Deadline, halted func(money.Currency) bool) {
	for _, p := range l.due {
		switch d := p.due; {
		case d.deadline == Today && d.any(halted):
			d.deadline = NextCutoff
			l.alert(Postponed, p, l.value(p, nil))
		case d.deadline == passed:
			d.deadline = Missed
			l.alert(Overdue, p, l.value(p, nil))
		}
	}
}
