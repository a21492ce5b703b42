package marketmaking_test

import (
	"math/big"
	"slices"

	"github.com/luma-fx/luma/session"
)

// A slot is one maker's window on one day, as the slow model has it.
type slot struct {
	programme *session.Programme
	maker     session.MemberID
	hours     session.Window
	terms     session.WindowTerms
	edition   session.Edition
	present   session.Time
	fees      map[session.TradeNumber]session.Amount
}

func plus(a, b *big.Rat) *big.Rat         { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat        { return new(big.Rat).Sub(a, b) }
func over(a, b *big.Rat) *big.Rat         { return new(big.Rat).Quo(a, b) }
func whole[T ~int | ~int64](n T) *big.Rat { return big.NewRat(int64(n), 1) }

func times(factors ...*big.Rat) *big.Rat {
	product := whole(1)
	for _, f := range factors {
		product.Mul(product, f)
	}
	return product
}

func rounded(luma *big.Rat) int64 {
	up := plus(luma, big.NewRat(1, 2))
	return new(big.Int).Div(up.Num(), up.Denom()).Int64()
}

func sumOf(fees map[session.TradeNumber]session.Amount) (sum session.Amount) {
	for _, fee := range fees {
		sum += fee
	}
	return sum
}

func (s *slot) index() *big.Rat {
	p := big.NewRat(int64(s.present)*100, int64(s.hours.To-s.hours.From)*1e6)
	m, f := big.NewRat(int64(s.terms.MinPresence), 1e6), big.NewRat(int64(s.terms.FullPresence), 1e6)
	switch {
	case p.Cmp(f) >= 0:
		return whole(1)
	case p.Cmp(m) < 0:
		return whole(-1)
	}
	x := over(minus(p, m), minus(f, m))
	return times(x, x, x, x, x)
}

func (s *slot) miss() bool { return s.index().Sign() < 0 }

// A modelMonth is one maker's slots.
type modelMonth []*slot

func (m modelMonth) missedTooOften(p *session.Programme, hours session.Window) bool {
	misses := 0
	for _, s := range m {
		if s.programme == p && s.hours == hours && s.miss() {
			misses++
		}
	}
	return misses > p.AllowedMisses
}

func (m modelMonth) void(s *slot) bool {
	return slices.ContainsFunc(m, func(other *slot) bool {
		together := other.programme == s.programme || s.programme.Group != "" && other.programme.Group == s.programme.Group
		return together && m.missedTooOften(other.programme, s.hours)
	})
}

// earned returns a programme's rebate and fixed pay over some of the month's slots.
func (m modelMonth) earned(p *session.Programme, of func(*slot) bool) (rebate, pay int64) {
	rebates, pays, windows := whole(0), whole(0), 0
	for _, s := range m {
		if s.programme != p || !of(s) {
			continue
		}
		windows++
		if !s.miss() && !m.void(s) {
			rebates = plus(rebates, times(big.NewRat(int64(p.RebateShare), 1e6), whole(sumOf(s.fees)), plus(s.index(), whole(1))))
			pays = plus(pays, plus(whole(p.BasePay), times(s.index(), whole(p.FullPay-p.BasePay))))
		}
	}
	return rounded(rebates), rounded(over(pays, whole(max(windows, 1))))
}

// paid returns the maker's rebate before and after the cap, and its fixed pay.
func (m modelMonth) paid(programmes []session.Programme) (before, rebate, pay int64) {
	var ofEdition1 int64
	for i := range programmes {
		all, fixed := m.earned(&programmes[i], func(*slot) bool { return true })
		early, _ := m.earned(&programmes[i], func(s *slot) bool { return s.edition == session.Edition1 })
		before, pay, ofEdition1 = before+all, pay+fixed, ofEdition1+early
	}
	trades := map[session.TradeNumber]session.Amount{}
	for _, s := range m {
		for trade, fee := range s.fees {
			if s.edition != session.Edition1 {
				trades[trade] = fee
			}
		}
	}
	return before, min(before, ofEdition1+int64(sumOf(trades))), pay
}
