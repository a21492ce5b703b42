package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
)

// checkServices checks what runs on top of trading: the schedule, the makers' programmes, client margin, dealing
// groups and surveillance.
func (m *Market) checkServices() error {
	if m.Timezone != "" && len(m.Zone) == 0 && (m.Schedule != nil || len(m.Programmes) > 0 || m.Margin != nil || len(m.DealingGroups) > 0) {
		return fmt.Errorf("the market has no offsets for the time zone %s", m.Timezone)
	}
	session := Window{To: calendar.Midnight}
	if m.Schedule != nil {
		if err := m.Schedule.Check(); err != nil {
			return fmt.Errorf("schedule: %w", err)
		}
		session = Window{From: m.Schedule.Trading, To: m.Schedule.PostTrading}
	}
	for i := range m.Programmes {
		if err := m.checkProgramme(i, session); err != nil {
			return letters.Errorf("programme %q: %w", m.Programmes[i].ID, err)
		}
	}
	if err := m.checkMargin(); err != nil {
		return fmt.Errorf("margin: %w", err)
	}
	for i := range m.DealingGroups {
		if err := m.checkDealingGroup(i); err != nil {
			return letters.Errorf("dealing_group %q: %w", m.DealingGroups[i].ID, err)
		}
	}
	if err := m.Surveillance.Check(); err != nil {
		return fmt.Errorf("surveillance: %w", err)
	}
	return nil
}

func (m *Market) checkProgramme(index int, session Window) error {
	p := &m.Programmes[index]
	i := slices.IndexFunc(m.Instruments, func(i Instrument) bool { return i.Symbol == p.Instrument })
	switch {
	case !plainID.MatchString(string(p.ID)):
		return errors.New("id must be " + plainIDRule)
	case slices.ContainsFunc(m.Programmes[:index], func(other Programme) bool { return other.ID == p.ID }):
		return errors.New("id is listed twice")
	case i < 0:
		return letters.Errorf("instrument: %q is not traded here", p.Instrument)
	case m.Instruments[i].Reference == 0 && p.MinSpread == 0:
		return fmt.Errorf("instrument: %s has no reference_price to measure spread_percent against", p.Instrument)
	}
	for _, id := range p.Makers {
		if !slices.ContainsFunc(m.Members, func(member Member) bool { return member.ID == id && !member.Retired }) {
			return letters.Errorf("makers: there is no member %q", id)
		}
	}
	if err := p.Check(session); err != nil {
		return err
	}
	return m.checkProgrammeAdded(p, &m.Instruments[i])
}

func (m *Market) checkMargin() error {
	if m.Margin == nil {
		return nil
	}
	priced := func(i Instrument) bool { return i.Symbol.Currency() == m.Margin.Currency && i.Reference != 0 }
	if m.Margin.Currency != money.AMD && !slices.ContainsFunc(m.Instruments, priced) {
		return errors.New("currency must be AMD, or that of an instrument with a reference_price")
	}
	return m.Margin.Check()
}

func (m *Market) checkDealingGroup(index int) error {
	g, others := &m.DealingGroups[index], 0
	for _, other := range m.DealingGroups[:index] {
		if other.Dealer != g.Dealer {
			continue
		}
		others++
		if other.ID == g.ID {
			return errors.New("id is listed twice")
		}
	}
	switch {
	case !plainID.MatchString(string(g.ID)):
		return errors.New("id must be " + plainIDRule)
	case !slices.ContainsFunc(m.Members, func(member Member) bool { return member.ID == g.Dealer }):
		return letters.Errorf("dealer: there is no member %q", g.Dealer)
	case others >= dealing.MaxGroups:
		return fmt.Errorf("%s would have more than %d groups, the most for one dealer", g.Dealer, dealing.MaxGroups)
	}
	for _, t := range g.Instruments {
		at := slices.IndexFunc(m.Instruments, func(i Instrument) bool { return i.Symbol == t.Symbol })
		if at < 0 {
			return letters.Errorf("instrument %q: it is not traded here", t.Symbol)
		}
		i := &m.Instruments[at]
		for _, tick := range []Price{i.Tick, cmp.Or(i.NextDay, new(i.parameters())).Tick} {
			if t.Markup%tick != 0 {
				return fmt.Errorf("instrument %q: markup %s is not a multiple of the tick, %s", t.Symbol, t.Markup, tick)
			}
		}
	}
	return g.Check()
}
