// Package letters is what Go says of case, spaces and quoting under Unicode 15.0, the edition of Go 1.26.
//
// Go's own tables follow Unicode. Stored keys, replicas and signed reports must not, or two builds would disagree.
package letters

import (
	"cmp"
	"slices"
	"strings"
)

// Capital is [unicode.ToUpper].
func Capital(r rune) rune {
	i, _ := slices.BinarySearchFunc(runs, r, func(n run, r rune) int { return cmp.Compare(n.last, r) })
	if i < len(runs) && r >= runs[i].first && (r-runs[i].first)%runs[i].step == 0 {
		return r + runs[i].shift
	}
	return r
}

// ToUpper is [strings.ToUpper].
func ToUpper(s string) string { return strings.Map(Capital, s) }

// EqualFold is [strings.EqualFold].
func EqualFold(a, b string) bool { return strings.Map(fold, a) == strings.Map(fold, b) }

// oddFolds has the letters that do not compare as their capitals: the dotless i, a second theta, the capital sharp s,
// and the signs for ohm, kelvin and angstrom.
var oddFolds = map[rune]rune{'ı': 'ı', 'ϴ': 'Θ', 'ẞ': 'ß', '\u2126': 'Ω', '\u212a': 'K', '\u212b': 'Å'}

func fold(r rune) rune {
	return cmp.Or(oddFolds[r], Capital(r))
}

const spaces = "\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a" +
	"\u2028\u2029\u202f\u205f\u3000"

// TrimSpace is [strings.TrimSpace].
func TrimSpace(s string) string { return strings.Trim(s, spaces) }
