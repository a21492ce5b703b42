package money

import (
	"math/big"
	"math/bits"
)

// A Total is a signed 128-bit sum of amounts or quantities.
// Balances are bounded, but the same money can turn over without limit.
type Total struct {
	Hi int64
	Lo uint64
}

// TotalOf returns v as a Total.
func TotalOf[T Amount | Qty](v T) Total { return Total{Hi: int64(v) >> 63, Lo: uint64(v)} }

// Plus returns t + u.
func (t Total) Plus(u Total) Total {
	lo, carry := bits.Add64(t.Lo, u.Lo, 0)
	return Total{Hi: t.Hi + u.Hi + int64(carry), Lo: lo}
}

// Minus returns t − u.
func (t Total) Minus(u Total) Total {
	lo, borrow := bits.Sub64(t.Lo, u.Lo, 0)
	return Total{Hi: t.Hi - u.Hi - int64(borrow), Lo: lo}
}

// Add adds a to t.
func (t *Total) Add(a Amount) { *t = t.Plus(TotalOf(a)) }

// IsZero reports whether t is zero.
func (t Total) IsZero() bool { return t == Total{} }

// Big returns t as a big integer.
func (t Total) Big() *big.Int {
	n := big.NewInt(t.Hi)
	return n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(t.Lo))
}

// String returns t as a whole number, as suits a sum of quantities.
func (t Total) String() string { return t.Big().String() }

// Format returns a sum of amounts as a plain decimal of the currency.
func (t Total) Format(c Currency) string {
	var dst []byte
	n := t.Big()
	if n.Sign() < 0 {
		dst = append(dst, '-')
	}
	return string(appendDigits(dst, n.Abs(n).Append(nil, 10), c.Decimals(), c.Decimals()))
}

// Average returns the price at which lots cost luma, rounded half up to a multiple of step. It is zero for no lots.
func Average(luma, lots Total, step Price) Price {
	if lots.IsZero() {
		return 0
	}
	if luma.Hi == 0 && luma.Lo < 1<<55 && lots.Hi == 0 && lots.Lo < 1<<47 && step <= Dram {
		divisor := lots.Lo * uint64(step)
		return Price((2*pricePerLuma*luma.Lo+divisor)/(2*divisor)) * step
	}
	divisor := lots.Big()
	divisor.Mul(divisor, big.NewInt(int64(step)))
	n := luma.Big()
	n.Add(n.Mul(n, big.NewInt(2*pricePerLuma)), divisor)
	return Price(n.Quo(n, divisor.Lsh(divisor, 1)).Int64()) * step
}
