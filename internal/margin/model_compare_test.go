package margin_test

import (
	"slices"

	s "github.com/luma-fx/luma/session"
)

// compare holds a portfolio to the model, once a command and its ticks are done.
func (m *model) compare(p *modelPortfolio) {
	f := m.now(p)
	got, _ := m.rig.Portfolio(p.broker.id, p.id)
	if shownBy(got.Risk) != f.shown() {
		m.failf("%s has %v, want %v", p.id, shownBy(got.Risk), f.shown())
	}
	if !slices.Equal(p.got, p.want) || got.Deadline != p.deadline {
		m.failf("%s has the alerts %q and the deadline %q, want %q and %q", p.id, p.got, got.Deadline, p.want, p.deadline)
	}
	p.got, p.want = nil, nil
	deficit := f.value.sign() < 0 && p.Category != s.CategorySpecial
	if deficit && !p.deficit {
		m.failf("%s has a negative value, and no alarm", p.id)
	}
	p.deficit = deficit
	if lost := m.unaffordable(p); lost != nil {
		m.failf("%s cannot afford %s, which is still open", p.id, lost[0].ID)
	}
	if p.due() && !p.waiting() && m.phase == s.Trading {
		m.checkBlocked(p, got.Obstacle)
	}
	m.countValuation(p)
}

func (m *model) countValuation(p *modelPortfolio) {
	m.met["valuation"]++
	for a, q := range p.held {
		_, liquid := m.listed(p.broker, a)
		quote, priced := p.broker.prices[a]
		m.count(q.sign() != 0, map[string]bool{
			"holding priced in a foreign currency": priced && quote.Currency != m.rules.Currency,
			"holding of a future":                  quote.Size != 0,
			"holding off the list":                 !liquid,
			"holding that the broker excludes":     slices.Contains(p.broker.excluded, a),
		})
	}
	for _, set := range m.rules.Sets {
		first, second := set.Members[0], set.Members[1]
		held := p.held[first.Asset].sign() != 0 && p.held[second.Asset].sign() != 0
		m.count(held && m.isLeg(p, first.Asset) && m.isLeg(p, second.Asset), map[string]bool{
			"set of a standard client":   p.Category == s.CategoryStandard,
			"set of an increased client": p.Category == s.CategoryIncreased,
			"set with a member against":  first.Against != second.Against,
			"set with a share":           first.Share != s.HundredPercent,
			"set with a basis":           first.Basis != 0,
		})
	}
}

// count notes the outcomes that are so, if they matter.
func (m *model) count(matter bool, outcomes map[string]bool) {
	for outcome, so := range outcomes {
		if matter && so {
			m.met[outcome]++
		}
	}
}
