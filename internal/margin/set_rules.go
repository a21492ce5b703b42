package margin

import (
	"errors"
	"slices"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// A Set is assets whose prices move with an indicator's, so that their risks offset one another.
type Set struct {
	Indicator Asset // its rates are the set's
	Members   []SetMember
}

// A SetMember is an asset's part in a set.
type SetMember struct {
	Asset   Asset
	Basis   money.Percent // how far its price may stray from the indicator's
	Share   money.Percent // how much of a position is in the set
	Against bool          // it falls when the indicator rises
}

const (
	maxSets = 100
	// maxCurrencySets is low because each such set doubles the work of finding the worst case of open orders.
	maxCurrencySets = 6
)

// hasCurrency reports whether a member is a currency, or may become one when an instrument is added.
func (s *Set) hasCurrency() bool {
	return slices.ContainsFunc(s.Members, func(m SetMember) bool { return money.Currency(m.Asset).Valid() })
}

func (r *Rules) checkSets() error {
	listed, shares, withCurrency := map[Asset]bool{}, map[Asset]money.Percent{}, 0
	for _, l := range r.Liquid {
		listed[l.Asset] = true
	}
	for i := range r.Sets {
		s := &r.Sets[i]
		if err := s.check(listed, shares); err != nil {
			return letters.Errorf("set %q: %w", s.Indicator, err)
		}
		if s.hasCurrency() {
			withCurrency++
		}
	}
	if len(r.Sets) > maxSets || withCurrency > maxCurrencySets {
		return errors.New("there may be 100 sets, and 6 of them may have a member with a currency's three-letter name")
	}
	return nil
}

func (s *Set) check(listed map[Asset]bool, shares map[Asset]money.Percent) error {
	switch {
	case !listed[s.Indicator]:
		return errors.New("indicator must be on the liquid list")
	case len(s.Members) == 0:
		return errors.New("it has no members")
	}
	seen := map[Asset]bool{}
	for _, m := range s.Members {
		var problem string
		switch {
		case !listed[m.Asset]:
			problem = "it must be on the liquid list"
		case seen[m.Asset]:
			problem = "it is listed twice"
		case m.Basis < 0 || m.Basis >= money.Whole:
			problem = "basis_percent must be from 0 to below 100"
		case m.Share <= 0 || m.Share > money.Whole-shares[m.Asset]:
			problem = "share_percent must be above 0, and its shares in all sets at most 100"
		}
		if problem != "" {
			return letters.Errorf("member %q: %s", m.Asset, problem)
		}
		seen[m.Asset] = true
		shares[m.Asset] += m.Share
	}
	return nil
}

func codeSet(c *wire.Coder, s *Set) {
	f := c.Begin()
	defer c.End(f)
	wire.String(c, &s.Indicator)
	wire.Slice(c, &s.Members, func(c *wire.Coder, m *SetMember) {
		f := c.Begin()
		defer c.End(f)
		wire.String(c, &m.Asset)
		wire.Int(c, &m.Basis)
		wire.Int(c, &m.Share)
		wire.Bool(c, &m.Against)
	})
}
