package session_test

import (
	"cmp"
	"maps"
	"slices"

	s "github.com/luma-fx/luma/session"
)

func (m *model) administer(command s.Command) s.Reason {
	switch c := command.(type) {
	case *s.Admit:
		return m.admit(c.Member)
	case *s.ChangeMember:
		return m.changeMember(c)
	case *s.Retire:
		return m.retire(c.Member)
	case *s.AddTrader:
		return m.addTrader(c)
	case *s.RemoveTrader:
		return m.removeTrader(c.Trader)
	case *s.AddInstrument:
		return m.addInstrument(c.Instrument)
	case *s.ChangeInstrument:
		return m.changeInstrument(c)
	case *s.Together:
		return m.together(c)
	case *s.Note:
		m.emit(&s.Noted{Text: c.Text})
		return firstBroken(modelRule{"not_allowed", c.Text == ""})
	}
	panic("the model does not know this command")
}

func (m *model) changed(change s.Change, subject string) s.Reason {
	market := s.Market{MaxOpenOrders: m.maxOpen, Members: m.members}
	for _, in := range m.instruments {
		market.Instruments = append(market.Instruments, in.Instrument)
	}
	return m.emit(&s.MarketChanged{Change: change, Subject: subject, Market: market})
}

func (m *model) checkCurrent(id s.MemberID) s.Reason {
	member := m.member(id)
	return firstBroken(modelRule{"unknown_member", member == nil}, modelRule{"retired", member != nil && member.Retired})
}

func (m *model) everUsed(trader s.TraderID) bool {
	return slices.ContainsFunc(m.members, func(x s.Member) bool { return slices.Contains(x.Traders, trader) })
}

func (m *model) admit(member s.Member) s.Reason {
	if r := firstBroken(
		modelRule{"duplicate_id", m.member(member.ID) != nil},
		modelRule{"not_allowed", len(member.Traders) == 0 || slices.ContainsFunc(member.Traders, m.everUsed)},
	); r != "" {
		return r
	}
	member.Traders = slices.Clone(member.Traders)
	m.members = append(m.members, member)
	return m.changed("member-admitted", string(member.ID))
}

func (m *model) changeMember(c *s.ChangeMember) s.Reason {
	member := m.member(c.ID)
	if member == nil {
		return "unknown_member"
	}
	member.Name, member.Kind = cmp.Or(c.Name, member.Name), cmp.Or(c.Kind, member.Kind)
	return m.changed("member-changed", string(c.ID))
}

func (m *model) retire(id s.MemberID) s.Reason {
	if r := m.checkCurrent(id); r != "" {
		return r
	}
	m.member(id).Retired = true
	m.changed("member-retired", string(id))
	m.cancelWhere("suspended", func(o *modelOrder) bool { return o.Member == id })
	return ""
}

func (m *model) addTrader(c *s.AddTrader) s.Reason {
	if r := cmp.Or(m.checkCurrent(c.Member), firstBroken(modelRule{"duplicate_id", m.everUsed(c.Trader)})); r != "" {
		return r
	}
	member := m.member(c.Member)
	member.Traders = append(member.Traders, c.Trader)
	return m.emit(&s.TraderAdded{Member: c.Member, Trader: c.Trader})
}

func (m *model) removeTrader(trader s.TraderID) s.Reason {
	id, _, known := m.who("", trader)
	if !known {
		return "unknown_member"
	}
	member := m.member(id)
	if len(member.Traders)-len(member.Removed) == 1 {
		return "not_allowed"
	}
	member.Removed = append(member.Removed, trader)
	m.changed("trader-removed", string(trader))
	m.cancelWhere("removed", func(o *modelOrder) bool { return o.Trader == trader })
	return ""
}

func (m *model) addInstrument(in s.Instrument) s.Reason {
	if m.instrument(in.Symbol) != nil {
		return "duplicate_id"
	}
	m.instruments = append(m.instruments, &modelInstrument{Instrument: in, mark: modelMark{from: in.Reference}})
	return m.changed("instrument-added", string(in.Symbol))
}

func (in *modelInstrument) take(p s.Parameters) {
	in.Tick, in.LotMultiple, in.MaxQty, in.Fee, in.NextDay = p.Tick, p.LotMultiple, p.MaxQty, p.Fee, nil
}

func (m *model) changeInstrument(c *s.ChangeInstrument) s.Reason {
	in := m.instrument(c.Symbol)
	if in == nil {
		return "unknown_instrument"
	}
	today := s.Parameters{Tick: in.Tick, LotMultiple: in.LotMultiple, MaxQty: max(in.MaxQty, c.MaxQty), Fee: in.Fee}
	was := cmp.Or(in.NextDay, &today)
	next := s.Parameters{
		Tick: cmp.Or(c.Tick, was.Tick), LotMultiple: cmp.Or(c.LotMultiple, was.LotMultiple),
		MaxQty: cmp.Or(c.MaxQty, was.MaxQty), Fee: *cmp.Or(c.Fee, &was.Fee),
	}
	markQty, guardQty := *cmp.Or(c.MarkQty, &in.MarkQty), *cmp.Or(c.GuardQty, &in.GuardQty)
	fraction := int64(next.LotMultiple)*lastDecimal(next.Tick)%100 != 0
	if fraction || next.MaxQty < next.LotMultiple || min(markQty, guardQty) < 0 || max(markQty, guardQty) > s.MaxQty {
		return "not_allowed"
	}
	in.MarkQty, in.GuardQty = markQty, guardQty
	in.Spread, in.MaxQty, in.NextDay = cmp.Or(c.Spread, in.Spread), today.MaxQty, &next
	if m.phase == s.Idle || next == today {
		in.take(next)
	}
	return m.changed("instrument-changed", string(c.Symbol))
}

func (m *model) together(c *s.Together) (r s.Reason) {
	owed, lastPayment := slices.Clone(m.owed), m.lastPayment
	voided, claims := slices.Clone(m.voided), m.claims
	replaced := maps.Clone(m.day.replaced)
	var instruments []*modelInstrument
	for _, in := range m.instruments {
		instruments = append(instruments, new(*in))
	}
	for _, p := range c.Payments {
		r = cmp.Or(r, m.markPayment(&p))
	}
	for _, b := range c.Bands {
		r = cmp.Or(r, m.setBand(&b))
	}
	if r != "" {
		m.owed, m.lastPayment, m.instruments = owed, lastPayment, instruments
		m.voided, m.claims, m.day.replaced = voided, claims, replaced
	}
	return r
}
