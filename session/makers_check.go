package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/letters"
)

// checkProgrammeAdded checks what edition 2 added to a programme, against the rest of the market.
func (m *Market) checkProgrammeAdded(p *Programme, i *Instrument) error {
	if p.Group != "" && !plainID.MatchString(string(p.Group)) {
		return errors.New("group must be " + plainIDRule)
	}
	for n, terms := range p.WindowTerms {
		if i.Reference == 0 && terms.MinSpread == 0 {
			return fmt.Errorf("windows: %s: %s has no reference_price to measure spread_percent against", p.Windows[n], i.Symbol)
		}
	}
	return m.checkNamedTraders(p)
}

// checkNamedTraders lets a trader stay named once it is removed or its member retires. So neither is ever refused for
// a programme's sake, and neither makes other traders' orders count.
func (m *Market) checkNamedTraders(p *Programme) error {
	if len(p.Traders) == 0 {
		return nil
	}
	for _, id := range p.Traders {
		i := slices.IndexFunc(m.Members, func(member Member) bool { return slices.Contains(member.Traders, id) })
		if i < 0 {
			return letters.Errorf("traders: there is no trader %q", id)
		}
		if member := &m.Members[i]; !member.Retired && !slices.Contains(p.Makers, member.ID) {
			return fmt.Errorf("traders: %s trades for %s, which is not among the makers", id, member.ID)
		}
	}
	named := func(id TraderID) bool { return slices.Contains(p.Traders, id) }
	for _, member := range m.Members {
		if slices.Contains(p.Makers, member.ID) && !slices.ContainsFunc(member.Traders, named) {
			return fmt.Errorf("traders names none of %s, so no order of that maker would count: name at least one", member.ID)
		}
	}
	return nil
}
