package form

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote returns a value as a line writes it.
func Quote(value string) string {
	var inner strings.Builder
	for rest := value; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		character := rest[:size]
		rest = rest[size:]
		if size == 1 || unicode.Is(unseen, r) {
			quoted := strconv.QuoteToASCII(character)
			character = quoted[1 : len(quoted)-1]
		}
		inner.WriteString(character)
	}
	if strings.ContainsAny(value, " ;=#") || inner.Len() != len(value) {
		return `"` + inner.String() + `"`
	}
	return value
}

// unseen is the spaces and controls beyond ASCII. The list is fixed, where strconv's grows with each edition of Unicode.
var unseen = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x80, Hi: 0xA0, Stride: 1}, {Lo: 0xAD, Hi: 0xAD, Stride: 1}, {Lo: 0x1680, Hi: 0x1680, Stride: 1},
	{Lo: 0x2000, Hi: 0x200F, Stride: 1}, {Lo: 0x2028, Hi: 0x202F, Stride: 1}, {Lo: 0x205F, Hi: 0x206F, Stride: 1},
	{Lo: 0x3000, Hi: 0x3000, Stride: 1}, {Lo: 0xFEFF, Hi: 0xFEFF, Stride: 1}, {Lo: 0xFFFE, Hi: 0xFFFF, Stride: 1},
}}
