package margin_test

import (
	"maps"
	"slices"

	s "github.com/luma-fx/luma/session"
)

// shortfalls returns each deposit that would not cover the close-outs that are due, if they traded at the mark.
// It also reports whether the rules leave the figures open.
func (m *model) shortfalls() (found []s.CloseOutShortfall, open bool) {
	for _, member := range slices.Sorted(maps.Keys(m.brokers)) {
		b, needed := m.brokers[member], map[s.Asset]exact{}
		for _, p := range m.portfolios {
			if p.broker == b && p.due() {
				open = m.addNeeds(p, needed) || open || m.sequenceIsOpen(p)
			}
		}
		for _, c := range slices.Sorted(maps.Keys(needed)) {
			if free := m.free(b, c); needed[c].cmp(free) > 0 {
				found = append(found, s.CloseOutShortfall{
					Member: member, Currency: s.Currency(c),
					Needed: s.Amount(needed[c].times(whole(100)).halfUp()), Free: s.Amount(free.times(whole(100)).halfUp()),
				})
			}
		}
	}
	return found, open
}

// addNeeds closes a portfolio out on paper, each time in the first position that can still be closed. It reports
// whether the rules leave the figures open: if it closes drams which its own trades have moved, or a leg of a set may
// stop anywhere in a range.
func (m *model) addNeeds(p *modelPortfolio, needed map[s.Asset]exact) (open bool) {
	var traded bool
	for at := m.state(p); !p.restored(m.figures(p, at)); {
		positions := m.positions(p, at)
		open = open || slices.ContainsFunc(positions, func(c modelPosition) bool {
			room := m.room(p, at, c, c.in.mark)
			return room.least != room.most
		})
		i := slices.IndexFunc(positions, func(c modelPosition) bool { return m.room(p, at, c, c.in.mark).least > 0 })
		if i < 0 {
			break
		}
		c := positions[i]
		open, traded = open || traded && c.asset == "AMD", true
		lot := modelOrder{OrderState: s.OrderState{Instrument: c.in.Symbol, Side: c.side, Qty: c.in.LotMultiple, Price: c.in.mark}}
		held, amount := lot.hold()
		for left := m.room(p, at, c, c.in.mark).least; left > 0 && !p.restored(m.figures(p, at)); left -= lot.Qty {
			at, needed[held] = at.after(c.in.asset(), signed(c.side, lot.Qty), lot.Price), needed[held].plus(amount)
		}
	}
	return open
}

// checkShortfalls holds the warnings before trading to the deposits that fall short.
func (m *model) checkShortfalls(command s.Command, events []s.Event) {
	var warned, want []s.CloseOutShortfall
	for _, event := range events {
		if e, ok := event.(*s.CloseOutUnfunded); ok {
			warned = append(warned, e.Shortfall)
		}
	}
	_, opens := command.(*s.Open)
	_, advances := command.(*s.Advance)
	if m.phase == s.PreTrading {
		was := m.short
		short, open := m.shortfalls()
		if open {
			short = m.rig.CloseOutShortfalls()
		}
		m.short = short
		m.count(!open, map[string]bool{"unfunded": len(short) > 0})
		want = slices.DeleteFunc(slices.Clone(m.short), func(now s.CloseOutShortfall) bool {
			return !opens && slices.ContainsFunc(was, func(old s.CloseOutShortfall) bool {
				return old.Member == now.Member && old.Currency == now.Currency && old.Needed >= now.Needed
			})
		})
		if got := m.rig.CloseOutShortfalls(); !sameShortfalls(got, m.short) {
			m.failf("the shortfalls are %+v, want %+v", got, m.short)
		}
	} else if advances && m.phase == s.Trading {
		want = m.short
	}
	if !sameShortfalls(warned, want) {
		m.failf("the warnings are %+v, want %+v", warned, want)
	}
}

// sequenceIsOpen reports whether the rules leave it open which position a close-out that is due takes first.
func (m *model) sequenceIsOpen(p *modelPortfolio) bool {
	positions := m.positions(p, m.state(p))
	for i := 1; i < len(positions); i++ {
		if p.unordered(positions[i-1], positions[i]) {
			return true
		}
	}
	return false
}

func sameShortfalls(a, b []s.CloseOutShortfall) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(x s.CloseOutShortfall) bool { return !slices.Contains(b, x) })
}
