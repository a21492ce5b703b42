package letters

import (
	"strconv"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/rangetable"
)

var assigned = rangetable.Assigned("15.0.0")

// Quote is [strconv.Quote], and so the verb %q. It goes on escaping the characters that Unicode adds.
func Quote(s string) string {
	quoted := []byte{'"'}
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		quote := strconv.QuoteToASCII
		if unicode.Is(assigned, r) {
			quote = strconv.Quote
		}
		character := quote(s[:size])
		quoted, s = append(quoted, character[1:len(character)-1]...), s[size:]
	}
	return string(quoted) + `"`
}
