package dealingmodel

import (
	"cmp"
	"strings"
	"time"
)

func (m *model) open(l line) reason {
	last := m.day
	m.day = m.moment(l.keys["date"] + "T00:00:00")
	m.now, m.phase = m.day, "pre-trading"
	for _, who := range m.Members {
		who.money, who.orders = map[string]number{}, map[string]*bookOrder{}
	}
	for _, in := range m.Instruments {
		in.last = zero
	}
	for _, a := range m.accounts {
		clear(a.usedIDs)
		a.leverage = cmp.Or(a.nextLeverage, a.leverage)
		for _, p := range a.positions {
			m.chargeSwap(a, p, last)
		}
	}
	return ""
}

func (m *model) chargeSwap(a *account, p *position, since time.Time) {
	t, nights := p.terms, 0
	if a.swapFree {
		m.meet("swap-free night")
		return
	}
	for day := since; day.Before(m.day); day = day.AddDate(0, 0, 1) {
		switch weekday := day.Weekday(); {
		case weekday == time.Saturday || weekday == time.Sunday:
			m.meet("swap over a weekend")
		case strings.EqualFold(weekday.String(), t.TripleDay):
			nights += 3
			m.meet("triple swap")
		default:
			nights++
		}
	}
	night := t.SwapLong
	if p.side == sell {
		night = t.SwapShort
	}
	switch t.Swap {
	case "points":
		night = night.by(p.qty)
	case "money":
		night = night.part(p.qty, t.in.Lot)
	case "percent":
		night = p.cost.percent(night).part(1, 360)
	}
	if total := a.converted(night.by(nights).rounded()).rounded(); !total.isZero() {
		a.balance = a.balance.plus(total)
		m.tell(a, "swap", total)
		m.meet("swap in", t.Swap)
		m.meet("swap in", a.currency)
	}
}

func (m *model) advance(l line) reason {
	if m.phase == "trading" {
		for _, in := range m.Instruments {
			m.closeBook(in)
		}
		for _, a := range m.accounts {
			m.carry(a)
		}
	}
	m.phase = l.keys[""]
	return ""
}

func (m *model) closeBook(in *instrument) {
	for _, o := range in.book {
		m.remove(o)
	}
	switch {
	case in.MarkQty > 0:
		in.Reference = in.mark.halfUp(in.Tick)
	case !in.last.isZero():
		in.Reference = in.last
	}
}

func (m *model) carry(a *account) {
	g := a.group
	for _, o := range a.orders {
		m.meet("order overnight under", g.Carry)
		if g.Carry != "gtc" || o.kind == "market" {
			m.drop(a, o, "expired")
		}
	}
	for _, p := range a.positions {
		m.meetIf(!p.sl.isZero() || !p.tp.isZero(), "levels overnight under", g.Carry)
		if g.Carry == "day" || g.Execution == "exchange" {
			p.levels = levels{}
		}
	}
}

func (m *model) settle(line) reason {
	m.phase = "idle"
	return ""
}
