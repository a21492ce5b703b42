package letters

import (
	"fmt"
	"io"
	"reflect"
	"slices"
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

// Sprintf is [fmt.Sprintf], with [Quote] for the verb %q.
func Sprintf(format string, args ...any) string { return Errorf(format, args...).Error() }

// Errorf is [fmt.Errorf], with [Quote] for the verb %q.
func Errorf(format string, args ...any) error {
	pinned := slices.Clone(args)
	for i, arg := range args {
		_, prints := arg.(fmt.Stringer)
		if v := reflect.ValueOf(arg); v.Kind() == reflect.String && !prints {
			pinned[i] = text(v.String())
		}
	}
	return fmt.Errorf(format, pinned...)
}

type text string

func (t text) Format(f fmt.State, verb rune) {
	s := fmt.Sprintf(fmt.FormatString(f, 's'), string(t))
	if verb == 'q' {
		s = Quote(s)
	}
	_, _ = io.WriteString(f, s) // A State takes everything.
}
