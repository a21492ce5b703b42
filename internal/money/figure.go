// Package money holds the exchange's fixed-point numbers: prices, quantities, amounts, percentages and totals.
// Nothing here rounds or overflows in silence.
package money

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// The ways in which a text fails to be a number of a given scale.
var (
	ErrSyntax   = errors.New("not a plain decimal number")
	ErrTooFine  = errors.New("too many decimals")
	ErrTooLarge = errors.New("too large")
)

// A Figure is a plain decimal as somebody wrote it, such as "-1000.50", before its currency gives it a scale.
type Figure string

// Valid reports whether f is digits with an optional sign and decimal point.
func (f Figure) Valid() bool {
	_, err := parse(string(f), 0)
	return !errors.Is(err, ErrSyntax)
}

// parse reads a plain decimal as a whole number of units of 10^-scale.
func parse(text string, scale int) (int64, error) {
	negative := strings.HasPrefix(text, "-")
	if negative || strings.HasPrefix(text, "+") {
		text = text[1:]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if len(whole)+len(fraction) == 0 || !digits(whole) || !digits(fraction) {
		return 0, ErrSyntax
	}
	if len(fraction) > scale && strings.TrimRight(fraction[scale:], "0") != "" {
		return 0, ErrTooFine
	}
	var units int64
	for i := range len(whole) + scale {
		var digit int64
		if i < len(whole) {
			digit = int64(whole[i] - '0')
		} else if i-len(whole) < len(fraction) {
			digit = int64(fraction[i-len(whole)] - '0')
		}
		if units >= math.MaxInt64/10 && units > (math.MaxInt64-digit)/10 {
			return 0, ErrTooLarge
		}
		units = units*10 + digit
	}
	if negative {
		return -units, nil
	}
	return units, nil
}

func digits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// appendUnits writes units of 10^-scale, dropping trailing zeros down to the given number of decimals.
func appendUnits(dst []byte, units int64, scale, decimals int) []byte {
	magnitude := uint64(units)
	if units < 0 {
		dst, magnitude = append(dst, '-'), -magnitude
	}
	var buf [20]byte
	return appendDigits(dst, strconv.AppendUint(buf[:0], magnitude, 10), scale, decimals)
}

func appendDigits(dst, digits []byte, scale, decimals int) []byte {
	whole := max(len(digits)-scale, 0)
	if whole == 0 {
		dst = append(dst, '0')
	}
	dst = append(append(dst, digits[:whole]...), '.')
	point := len(dst)
	for range scale - len(digits) {
		dst = append(dst, '0')
	}
	dst = append(dst, digits[whole:]...)
	for len(dst)-point > decimals && dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	if len(dst) == point {
		return dst[:point-1]
	}
	return dst
}

// AppendGrouped writes a plain decimal with commas between its thousands, for people to read.
func AppendGrouped(dst, plain []byte) []byte {
	if len(plain) > 0 && plain[0] == '-' {
		dst, plain = append(dst, '-'), plain[1:]
	}
	whole := 0
	for whole < len(plain) && plain[whole] != '.' {
		whole++
	}
	for i, digit := range plain[:whole] {
		if i > 0 && (whole-i)%3 == 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, digit)
	}
	return append(dst, plain[whole:]...)
}

// Grouped returns a plain decimal with commas between its thousands.
func Grouped(plain string) string { return string(AppendGrouped(nil, []byte(plain))) }
