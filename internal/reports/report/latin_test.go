package report

import (
	"testing"
	"unicode"
)

// The first release asked Go's tables, which were those of Unicode 15.0.
func TestLettersAreThoseOfUnicode15(t *testing.T) {
	if unicode.Version != "15.0.0" {
		t.Skip("this Go has Unicode", unicode.Version)
	}
	for r := range rune(0x2200) {
		_, known := latinOf[r]
		letter := (known || r <= unicode.MaxASCII) && unicode.IsLetter(r)
		if isLetter(r) != letter || isSmall(r) != (letter && unicode.IsLower(r)) {
			t.Errorf("%#U: letter %t, small %t", r, isLetter(r), isSmall(r))
		}
	}
}
