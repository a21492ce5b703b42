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
	for _, b := range l.brokers {
		b.pastCutoff = false
	}
	for _, p := range l.due {
		if p.due.deadline == NextCutoff {
			p.due.deadline = TodaysCutoff
		}
	}
}

// cutOff reports whether a portfolio's cutoff has passed today.
func (l *Ledger) cutOff(p *Portfolio) bool { return l.pastCutoff || p.broker.pastCutoff }

// takeCutoff records each negative PRR2 of some portfolios, and calls time on their close-outs from the day before.
// halted reports whether trading in a currency is halted.
func (l *Ledger) takeCutoff(of func(*Portfolio) bool, halted func(money.Currency) bool) {
	l.record(AtCutoff, of)
	l.callTime(TodaysCutoff, of, halted)
}

func everyone(*Portfolio) bool { return true }

// Settle moves the day's trades into the balances, which changes no planned position.
func (l *Ledger) Settle() {
	for _, p := range l.portfolios {
		for i := range p.holdings {
			h := &p.holdings[i]
			h.balance, h.unsettled = h.balance.Plus(h.unsettled), money.Total{}
		}
	}
	for _, p := range l.due {
		if p.due.word != (word{}) { // The broker named its limit for this day's prices.
			p.due.word = word{}
			l.touch(p)
		}
	}
	l.noteAssets()
}

func (l *Ledger) record(kind Kind, of func(*Portfolio) bool) {
	for _, p := range l.portfolios {
		if p.negative && of(p) {
			l.alert(kind, p, l.value(p, nil))
		}
	}
}

func (l *Ledger) callTime(passed Deadline, of func(*Portfolio) bool, halted func(money.Currency) bool) {
	for _, p := range l.due {
		switch d := p.due; {
		case !of(p):
		case d.deadline == Today && d.any(halted):
			d.deadline = NextCutoff
			l.alert(Postponed, p, l.value(p, nil))
		case d.deadline == passed:
			d.deadline = Missed
			l.alert(Overdue, p, l.value(p, nil))
		}
	}
}
