package report

import (
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A cell is a value that knows what it is, so that no format has to guess from its looks. The zero cell is empty.
type cell struct {
	kind  cellKind
	text  string // as CSV has it
	local int64  // of a date or a time: microseconds since 1970 on the local clock
}

type cellKind uint8

const (
	textCell   cellKind = iota
	numberCell          // a plain decimal
	serialCell          // a number that names something, and is shown without commas
	dateCell
	timeCell
)

// longestText is within what a workbook's cell holds.
const longestText = 32_000

// text makes a cell of anything that a user chose. Control characters become their pictures, such as ␊, and broken
// UTF-8 becomes U+FFFD: XML has no place for either, and each row stays on one line.
func text[T ~string](v T) cell {
	s := string(v)
	if len(s) > longestText {
		s = s[:longestText] + "…"
	}
	return cell{text: strings.Map(func(r rune) rune {
		switch {
		case r < ' ':
			return '␀' + r
		case r == 0xFFFE || r == 0xFFFF:
			return utf8.RuneError
		}
		return r
	}, s)}
}

// word makes a cell of one of the exchange's own words.
func word(s string) cell { return cell{text: s} }

func yesNo(yes bool) cell {
	if yes {
		return word("yes")
	}
	return word("no")
}

func number[T ~string](plain T) cell { return cell{kind: numberCell, text: string(plain)} }

func count[T ~int | ~int64](n T) cell { return number(strconv.FormatInt(int64(n), 10)) }

// serial is empty for zero.
func serial[T ~uint64](n T) cell {
	if n == 0 {
		return cell{}
	}
	return cell{kind: serialCell, text: strconv.FormatUint(uint64(n), 10)}
}

func amount(a session.Amount, c session.Currency) cell { return number(a.Format(c)) }

func total(t session.Total, c session.Currency) cell { return number(t.Format(c)) }

// qty is empty for none, and for what a refused order gave in place of a quantity.
func qty(q session.Qty) cell {
	if q == 0 || q == money.UnfitQty || q == money.HugeQty {
		return cell{}
	}
	return count(q)
}

// price is empty for none, and for what a refused order gave in place of a price.
func price(p session.Price, decimals int) cell {
	if p == 0 || p == money.UnfitPrice {
		return cell{}
	}
	return number(p.Format(decimals))
}

func date(d session.Date) cell {
	if d == 0 {
		return cell{}
	}
	return cell{dateCell, d.String(), d.In(time.UTC).UnixMicro()}
}

// moment gives a time in the market's zone, as in 2026-12-21T11:30:00.000000+04:00.
func moment(t session.Time, zone session.Zone) cell {
	seconds := 0
	for i, offset := range zone {
		if i == 0 || offset.From <= t {
			seconds = int(offset.Seconds)
		}
	}
	shown := time.UnixMicro(int64(t)).In(time.FixedZone("", seconds)).Format("2006-01-02T15:04:05.000000-07:00")
	return cell{timeCell, shown, int64(t) + int64(seconds)*1_000_000}
}

// clock formats a date or a time for people.
func (c cell) clock(layout string) string { return time.UnixMicro(c.local).UTC().Format(layout) }

// escape keeps text as text in HTML and XML, attributes included.
var escape = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&#39;").Replace
