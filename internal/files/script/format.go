package script

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/luma-fx/luma/session"
)

// Format returns a command as a line. One that no line can give, such as an import, is summed up in the same manner.
//
// Reports quote these lines, and audits compare them years later: the line of a given command must never change.
func Format(c session.Command) string {
	v := verbOf(c)
	if v == nil {
		return summary(c)
	}
	var f form
	v.keys(&f, c)
	words := []string{v.Name}
	for _, key := range f.keys {
		switch {
		case key.Bare:
			words = append(words, key.value)
		case key.value != "":
			words = append(words, key.Name+"="+quote(key.value))
		}
	}
	return strings.Join(words, " ")
}

func quote(value string) string {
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

func summary(command session.Command) string {
	switch c := command.(type) {
	case *session.Import:
		return fmt.Sprintf("import deposits=%d", len(c.Deposits))
	case *session.ImportClients:
		return fmt.Sprintf("import-clients member=%s portfolios=%d entries=%d prices=%d",
			quote(string(c.Member)), len(c.Portfolios), len(c.Entries), len(c.Prices))
	case *session.Together:
		return fmt.Sprintf("import payments=%d prices=%d", len(c.Payments), len(c.Bands))
	case *session.SetSchedule:
		if s := c.Schedule; s != nil {
			return fmt.Sprintf("set-schedule open=%s trading=%s post-trading=%s close=%s settle=%s holidays=%d working-days=%d",
				s.Open, s.Trading, s.PostTrading, s.Close, s.Settle, len(s.Holidays), len(s.WorkingDays))
		}
		return "set-schedule none"
	case *session.SetProgramme:
		return "set-programme id=" + quote(string(c.Programme.ID))
	case *session.SetMargin:
		return fmt.Sprintf("set-margin currency=%s cutoff=%s assets=%d", quote(string(c.Rules.Currency)), c.Rules.Cutoff, len(c.Rules.Liquid))
	}
	return "tick"
}
