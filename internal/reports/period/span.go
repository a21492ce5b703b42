package period

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Span is the dates of a period, the first and the last included.
type Span struct{ From, To session.Date }

func (s Span) String() string { return fmt.Sprintf("%s to %s", s.From, s.To) }

func (s Span) has(d session.Date) bool { return s.From <= d && d <= s.To }

var months = regexp.MustCompile(`(?i)^([1-9]\d{3})(?:-(0[1-9]|1[0-2])|-?Q([1-4]))$`)

// Months reads a month such as 2026-12, or a quarter such as 2026-Q4.
func Months(text string) (Span, bool) {
	m := months.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return Span{}, false
	}
	year, _ := strconv.Atoi(m[1])
	last, _ := strconv.Atoi(m[2] + m[3])
	first := last
	if m[3] != "" {
		first, last = 3*last-2, 3*last
	}
	day := func(month, day int) session.Date {
		return money.DateOf(time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC))
	}
	return Span{day(first, 1), day(last+1, 0)}, true
}

// Between returns the span from the start of one date, month or quarter to the end of another.
func Between(from, to string) (Span, error) {
	var ends [2]Span
	for i, text := range [...]string{from, to} {
		var ok bool
		if ends[i], ok = Months(text); ok {
			continue
		}
		date, err := textfile.Date(text)
		if err != nil {
			return Span{}, fmt.Errorf("%w; a month is written as 2026-12, and a quarter as 2026-Q4", err)
		}
		ends[i] = Span{date, date}
	}
	s := Span{ends[0].From, ends[1].To}
	if s.From > s.To {
		return Span{}, fmt.Errorf("the period ends on %s, before it begins on %s: swap the two", s.To, s.From)
	}
	return s, nil
}
