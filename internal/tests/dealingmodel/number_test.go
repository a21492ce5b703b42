package dealingmodel

import (
	"fmt"
	"math/big"
	"strings"
)

// A number is an exact fraction that never changes. Its zero value is 0.
type number struct{ exact *big.Rat }

var (
	zero    number
	luma    = decimal("0.01")
	hundred = whole(100)
)

func whole(n int) number { return number{big.NewRat(int64(n), 1)} }

// decimal reads a figure, or gives 0 for a key that was left out.
func decimal(text string) number {
	if text == "" {
		return zero
	}
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a number: " + text)
	}
	return number{r}
}

func (a *number) UnmarshalText(text []byte) error {
	*a = decimal(string(text))
	return nil
}

func (a number) rat() *big.Rat {
	if a.exact == nil {
		return new(big.Rat)
	}
	return a.exact
}

func (a number) plus(b number) number    { return number{new(big.Rat).Add(a.rat(), b.rat())} }
func (a number) minus(b number) number   { return number{new(big.Rat).Sub(a.rat(), b.rat())} }
func (a number) times(b number) number   { return number{new(big.Rat).Mul(a.rat(), b.rat())} }
func (a number) over(b number) number    { return number{new(big.Rat).Quo(a.rat(), b.rat())} }
func (a number) percent(p number) number { return a.times(p).over(hundred) }
func (a number) by(n int) number         { return a.times(whole(n)) }
func (a number) part(n, of int) number   { return a.times(number{big.NewRat(int64(n), int64(of))}) }
func (a number) neg() number             { return number{new(big.Rat).Neg(a.rat())} }
func (a number) cmp(b number) int        { return a.rat().Cmp(b.rat()) }
func (a number) sign() int               { return a.rat().Sign() }
func (a number) isZero() bool            { return a.sign() == 0 }
func (a number) equals(b number) bool    { return a.cmp(b) == 0 }
func (a number) below(b number) bool     { return a.cmp(b) < 0 }
func (a number) above(b number) bool     { return a.cmp(b) > 0 }

func (a number) isMultipleOf(step number) bool { return a.over(step).rat().IsInt() }

// or stands in a default for a key that was left out.
func (a number) or(otherwise number) number {
	if a.exact == nil {
		return otherwise
	}
	return a
}

func (a number) floor() number {
	return number{new(big.Rat).SetInt(new(big.Int).Div(a.rat().Num(), a.rat().Denom()))}
}

func (a number) count() int { return int(a.floor().rat().Num().Int64()) }

func (a number) halfUp(step number) number {
	return a.over(step).plus(number{big.NewRat(1, 2)}).floor().times(step)
}

// rounded goes to the luma, half away from zero.
func (a number) rounded() number {
	if a.sign() < 0 {
		return a.neg().halfUp(luma).neg()
	}
	return a.halfUp(luma)
}

func (a number) roundedUp() number { return a.neg().over(luma).floor().times(luma).neg() }

// String has no trailing zeros, so that equal figures have equal texts.
func (a number) String() string {
	return strings.TrimSuffix(strings.TrimRight(a.rat().FloatString(8), "0"), ".")
}

// A side is also the sign of the position that it opens.
type side int

const (
	buy  side = 1
	sell side = -1
)

func (s side) String() string { return map[side]string{buy: "buy", sell: "sell"}[s] }

// worse says by how much a price is worse than another, for one who deals on this side.
func (s side) worse(price, than number) number {
	if s == buy {
		return price.minus(than)
	}
	return than.minus(price)
}

// worsen moves a price against one who deals on this side.
func (s side) worsen(price, by number) number {
	if s == buy {
		return price.plus(by)
	}
	return price.minus(by)
}

func words(parts ...any) string { return strings.TrimSuffix(fmt.Sprintln(parts...), "\n") }
