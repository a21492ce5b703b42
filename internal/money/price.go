package money

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// A Price is drams per lot, in ten-thousandths of a dram.
type Price int64

// A Qty is a number of lots. A lot is one unit of a currency.
type Qty int64

const (
	// PriceScale is the number of decimals in a Price.
	PriceScale = 4
	// Dram is a price of one dram a lot.
	Dram Price = 10_000
	// MaxPrice is the highest price that an order may have.
	MaxPrice = 100_000 * Dram
	// MaxQty is as many lots as can be on deposit.
	MaxQty Qty = maxUnits

	// UnfitPrice stands for a figure in an order that no price can be: zero, too fine or too large.
	// It lets the rules refuse that order in their own sequence, while zero means that no price was given.
	UnfitPrice Price = math.MinInt64
	// UnfitQty is the same for a quantity that is zero or a fraction.
	UnfitQty Qty = math.MinInt64
	// HugeQty stands for a quantity that is too large to hold.
	HugeQty Qty = math.MaxInt64

	pricePerLuma = 100
)

// ParsePrice reads a plain decimal.
func ParsePrice(text string) (Price, error) {
	units, err := parse(text, PriceScale)
	return Price(units), err
}

// ParseQty reads a plain whole number.
func ParseQty(text string) (Qty, error) {
	lots, err := parse(text, 0)
	return Qty(lots), err
}

// OrderPrice reads a price in an order. It fails only where text is no number: see [UnfitPrice].
func OrderPrice(text string) (Price, error) {
	p, err := ParsePrice(text)
	switch {
	case errors.Is(err, ErrSyntax):
		return 0, err
	case err != nil || p == 0:
		return UnfitPrice, nil
	}
	return p, nil
}

// OrderQty reads a quantity in an order. It fails only where text is no number: see [UnfitQty] and [HugeQty].
func OrderQty(text string) (Qty, error) {
	lots, err := parse(text, 0)
	switch {
	case errors.Is(err, ErrSyntax):
		return 0, err
	case errors.Is(err, ErrTooLarge) && !strings.HasPrefix(text, "-"):
		return HugeQty, nil
	case err != nil || lots == 0:
		return UnfitQty, nil
	}
	return Qty(lots), nil
}

// Append writes p with at least the given number of decimals, and more where it has them.
func (p Price) Append(dst []byte, decimals int) []byte {
	return appendUnits(dst, int64(p), PriceScale, decimals)
}

// Format returns p with at least the given number of decimals.
func (p Price) Format(decimals int) string { return string(p.Append(nil, decimals)) }

// String returns p with at least two decimals.
func (p Price) String() string { return p.Format(2) }

// Decimals returns how many decimals p needs.
func (p Price) Decimals() int {
	decimals := PriceScale
	for ; decimals > 0 && p%10 == 0; p /= 10 {
		decimals--
	}
	return decimals
}

// Step returns the smallest price that has as many decimals as p.
func (p Price) Step() Price { return Price(powersOfTen[PriceScale-p.Decimals()]) }

func (q Qty) String() string { return strconv.FormatInt(int64(q), 10) }

// Cost returns what qty lots come to at price, in luma. Neither is negative.
// A cost too large to hold comes back as the largest Amount, which no balance can cover.
func Cost(qty Qty, price Price) Amount {
	hi, lo := bits.Mul64(uint64(qty), uint64(price))
	if hi == 0 {
		return Amount(lo / pricePerLuma)
	}
	if hi >= pricePerLuma/2 {
		return math.MaxInt64
	}
	luma, _ := bits.Div64(hi, lo, pricePerLuma)
	return Amount(luma)
}

// Affordable returns how many lots an amount of luma pays for at a price, up to MaxQty. Both are positive or zero.
func Affordable(luma Amount, price Price) Qty {
	hi, lo := bits.Mul64(uint64(luma), pricePerLuma)
	if hi >= uint64(price) {
		return MaxQty
	}
	lots, _ := bits.Div64(hi, lo, uint64(price))
	return Qty(min(lots, uint64(MaxQty)))
}

// WholeLuma reports whether every multiple of qty costs whole luma at every multiple of price.
func WholeLuma(qty Qty, price Price) bool {
	return int64(qty%pricePerLuma)*int64(price%pricePerLuma)%pricePerLuma == 0
}

// Blend returns the mean of two prices by their weights, rounded half up. Nothing is negative, a weight is below 2^62,
// and not both are zero.
func Blend(p Price, weight Qty, q Price, other Qty) Price {
	all := uint64(weight + other)
	hi, lo := bits.Mul64(uint64(p), uint64(weight))
	moreHi, moreLo := bits.Mul64(uint64(q), uint64(other))
	sum := Total{int64(hi), lo}.Plus(Total{int64(moreHi), moreLo}).Plus(Total{Lo: all / 2})
	mean, _ := bits.Div64(uint64(sum.Hi), sum.Lo, all)
	return Price(mean)
}
