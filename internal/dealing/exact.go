package dealing

import (
	"math/big"
	"math/bits"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
)

// hugest bounds every amount, so that a few can be added without overflow. It is a hundred times all the drams that
// the exchange can hold, and only a mark next to zero can take a figure there.
const hugest money.Amount = 1e18

func bounded(a money.Amount) money.Amount { return min(max(a, -hugest), hugest) }

// share returns a × num / den, rounded half away from zero. Neither num nor den is negative.
func share[N, D ~int64](a money.Amount, num N, den D) money.Amount {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(num))
	lo, carry := bits.Add64(lo, uint64(den)/2, 0)
	size := uint64(hugest)
	if hi += carry; hi < uint64(den) {
		quotient, _ := bits.Div64(hi, lo, uint64(den))
		size = min(size, quotient)
	}
	if a < 0 {
		return -money.Amount(size)
	}
	return money.Amount(size)
}

// A fraction is an exact number. It is never reduced, since a figure takes only a few steps.
type fraction struct{ num, den *big.Int }

func whole(n *big.Int) fraction { return fraction{n, big.NewInt(1)} }

func exactly[T ~int64](n T) fraction { return whole(big.NewInt(int64(n))) }

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// times multiplies by num / den, where den is positive.
func (f fraction) times(num, den int64) fraction {
	return fraction{product(f.num, big.NewInt(num)), product(f.den, big.NewInt(den))}
}

func (f fraction) percent(p money.Percent) fraction { return f.times(int64(p), int64(money.Whole)) }

func (f fraction) plus(g fraction) fraction {
	return fraction{new(big.Int).Add(product(f.num, g.den), product(g.num, f.den)), product(f.den, g.den)}
}

func (f fraction) floor() *big.Int { return new(big.Int).Div(f.num, f.den) }

func (f fraction) down() money.Amount {
	n := f.floor()
	if !n.IsInt64() {
		return money.Amount(n.Sign()) * hugest
	}
	return bounded(money.Amount(n.Int64()))
}

func (f fraction) up() money.Amount { return -f.times(-1, 1).down() }

// rounded rounds half away from zero.
func (f fraction) rounded() money.Amount {
	if f.num.Sign() < 0 {
		return -f.times(-1, 1).rounded()
	}
	return f.plus(exactly(int64(1)).times(1, 2)).down()
}

// A rate turns luma into the minor units of an account's currency.
type rate struct {
	mark money.Price
	unit money.Amount // of the currency, in its minor units
}

const luma = int64(money.Dram) / 100 // as a price

func (r rate) convert(a money.Amount) money.Amount { return share(a, luma*int64(r.unit), r.mark) }

// gain returns by how much got is better than given, for whoever deals on a side.
func gain[T ~int64](side matching.Side, got, given T) T {
	if side == matching.Buy {
		return given - got
	}
	return got - given
}

// signed is positive for a buy and negative for a sell.
func signed[T ~int64](side matching.Side, v T) T { return gain(side, 0, v) }
