package daybook

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// A column is how rows are sorted and searched by one field, without making the rows.
type column struct {
	key string // the field's name in JSON
	// ranks returns a number for each row to sort by. Ids have none, and are sorted by their text.
	ranks func() func(row) int64
	text  func(row) string
	// find returns whether a row has a word of a search. It is nil if none can.
	find func(paging.Word) func(row) bool
}

// choice is a column with few values, each of which is one of names.
func choice[T ~uint8 | ~uint32](key string, names []string, value func(row) T) column {
	return column{
		key: key,
		ranks: func() func(row) int64 {
			sorted, rank := slices.Sorted(slices.Values(names)), make([]int, len(names))
			for i, name := range names {
				rank[i], _ = slices.BinarySearch(sorted, name)
			}
			return func(r row) int64 { return int64(rank[value(r)]) }
		},
		find: func(w paging.Word) func(row) bool {
			has := make([]bool, len(names))
			for i, name := range names {
				has[i] = contains(name, w.Text)
			}
			if !slices.Contains(has, true) {
				return nil
			}
			return func(r row) bool { return has[value(r)] }
		},
	}
}

// flag is a column that says yes or no. A search finds a yes by the column's name.
func flag(key string, value func(row) bool) column {
	return choice(key, []string{"", key}, func(r row) uint8 {
		if value(r) {
			return 1
		}
		return 0
	})
}

func (d *Day) wordColumn(key string, value func(row) word) column {
	return choice(key, d.words.texts, value)
}

func (d *Day) noteColumn(key string, value func(row) note) column {
	text := func(r row) string { return d.notes.text(value(r)) }
	return column{key: key, text: text, find: func(w paging.Word) func(row) bool {
		return func(r row) bool { return contains(text(r), w.Text) }
	}}
}

// contains ignores letter case. It allocates nothing for the ASCII of most ids.
func contains(s, term string) bool {
	var short [64]byte
	if len(s) > len(short) {
		return strings.Contains(strings.ToLower(s), term)
	}
	for i := range len(s) {
		switch c := s[i]; {
		case c >= 0x80:
			return strings.Contains(strings.ToLower(s), term)
		case 'A' <= c && c <= 'Z':
			short[i] = c + 'a' - 'A'
		default:
			short[i] = c
		}
	}
	return strings.Contains(string(short[:len(s)]), term)
}

// figure is a column of numbers with so many decimals. As in any table, one typed without a minus is found with either sign.
func figure[T ~int64 | ~uint64](key string, decimals int32, value func(row) T) column {
	rank := func(r row) int64 { return int64(value(r)) }
	return column{key: key, ranks: func() func(row) int64 { return rank }, find: func(w paging.Word) func(row) bool {
		if w.Figures == nil {
			return nil
		}
		grouped, pointed, signed := scaled(w.Figures[0], decimals), scaled(w.Figures[1], decimals), w.Text[0] == '-'
		return func(r row) bool {
			n := rank(r)
			if n < 0 && !signed {
				n = -n
			}
			return n == grouped || n == pointed
		}
	}}
}

// scaled returns a number that no row has for what is no figure, or zero, which is shown as nothing.
func scaled(text string, decimals int32) int64 {
	n, err := decimal.NewFromString(text)
	if n = n.Shift(decimals); err != nil || n.IsZero() || !n.IsInteger() || !n.BigInt().IsInt64() {
		return math.MinInt64
	}
	return n.IntPart()
}

// timeColumn is searched by a local minute or second, such as 11:30.
func (d *Day) timeColumn(value func(row) session.Time) column {
	rank := func(r row) int64 { return int64(value(r)) }
	return column{key: "time", ranks: func() func(row) int64 { return rank }, find: func(w paging.Word) func(row) bool {
		layout, span := "15:04", 60*calendar.Second
		if strings.Count(w.Text, ":") == 2 {
			layout, span = time.TimeOnly, calendar.Second
		}
		t, err := time.Parse(layout, w.Text)
		if err != nil {
			return nil
		}
		clock := calendar.Clock((t.Hour()*60+t.Minute())*60 + t.Second())
		var midnight, from session.Time // of the last row's day, since a rehearsal may trade another date than the clock's
		return func(r row) bool {
			at := value(r)
			if at < midnight || at >= midnight+24*60*60*calendar.Second {
				date := d.market.Zone.Date(at)
				midnight, from = d.market.Zone.At(date, 0), d.market.Zone.At(date, clock)
			}
			return from <= at && at < from+span
		}
	}}
}

// namesOf lists the names of an enumeration up to its last value.
func namesOf[T interface {
	~uint8
	String() string
}](last T) (names []string) {
	for v := T(0); v <= last; v++ {
		names = append(names, v.String())
	}
	return names
}

var (
	sides  = namesOf(session.Sell)
	phases = namesOf(session.Closed)
)
