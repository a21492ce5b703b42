package money

import "math/bits"

// A Percent is a percentage with six decimals.
type Percent int64

const (
	percentScale = 6
	// OnePercent is 1%.
	OnePercent Percent = 1_000_000
	// Whole is 100%, the most that a spread, a band or a fee may be.
	Whole = 100 * OnePercent
)

// ParsePercent reads a plain decimal, without a percent sign.
func ParsePercent(text string) (Percent, error) {
	units, err := parse(text, percentScale)
	return Percent(units), err
}

// Append writes p as a plain decimal, without a percent sign.
func (p Percent) Append(dst []byte) []byte { return appendUnits(dst, int64(p), percentScale, 0) }

func (p Percent) String() string { return string(p.Append(nil)) }

// Of returns p of a, rounded half up. p is from 0 to 100%, and a is not negative.
func (p Percent) Of(a Amount) Amount {
	hi, lo := bits.Mul64(uint64(a), uint64(p))
	lo, carry := bits.Add64(lo, uint64(Whole/2), 0)
	share, _ := bits.Div64(hi+carry, lo, uint64(Whole))
	return Amount(share)
}

// Above returns the highest price that is at most p above base. Prices are whole numbers, so comparing
// one with the result is the same as comparing it with the unrounded bound.
func (p Percent) Above(base Price) Price { return base + base*Price(p)/Price(Whole) }

// Below returns the lowest price that is at most p below base.
func (p Percent) Below(base Price) Price { return base - base*Price(p)/Price(Whole) }
