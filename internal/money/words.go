package money

import (
	"slices"
	"strings"
)

var (
	smallWords = strings.Fields("zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen " +
		"fifteen sixteen seventeen eighteen nineteen")
	tensWords  = strings.Fields("twenty thirty forty fifty sixty seventy eighty ninety")
	scaleWords = []string{"", " thousand", " million", " billion", " trillion", " quadrillion", " quintillion"}
)

// Words returns the whole units of an amount in English, without a sign: a zero too many is easy to miss in figures.
func (a Amount) Words(c Currency) string {
	units := uint64(a / c.Unit())
	if a < 0 {
		units = -units
	}
	if units == 0 {
		return smallWords[0]
	}
	var groups []string
	for scale := 0; units > 0; scale, units = scale+1, units/1000 {
		if units%1000 > 0 {
			groups = append(groups, hundredsInWords(units%1000)+scaleWords[scale])
		}
	}
	slices.Reverse(groups)
	return strings.Join(groups, " ")
}

func hundredsInWords(n uint64) string {
	var words []string
	if n >= 100 {
		words = append(words, smallWords[n/100], "hundred")
	}
	switch n %= 100; {
	case n == 0:
	case n < 20:
		words = append(words, smallWords[n])
	case n%10 == 0:
		words = append(words, tensWords[n/10-2])
	default:
		words = append(words, tensWords[n/10-2]+"-"+smallWords[n%10])
	}
	return strings.Join(words, " ")
}
