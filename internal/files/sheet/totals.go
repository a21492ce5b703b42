package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"
)

var totalWords = []string{"total", "totals", "subtotal", "grandtotal", "итого", "всего", "ընդամենը"}

// totalsLabel returns the text that makes a row the sum of others, or "". The cells start with its first that has text.
func (r Row) totalsLabel(cells []cell) string {
	isTotal := func(c cell) bool { return slices.Contains(totalWords, Fold(c.text)) }
	first, gap, item := cells[0].text, false, false
	for i, p := range r.table.header {
		c := r.cells[i]
		gap = gap || p.Required && Fold(c.text) == ""
		item = item || p.OfItem && Fold(c.text) != "" && c.text != first && !c.below
	}
	// Only a row that lacks something may say more, as "Total in AMD" does.
	if !item && (isTotal(cells[0]) || gap && anyOf(totalWords, wordsOf(first))) {
		return first
	}
	owner := r.cell(r.table.columns[0])
	if i := slices.IndexFunc(cells, isTotal); i >= 0 && gap && (isTotal(owner) || Fold(owner.text) == "") {
		return cells[i].text
	}
	return ""
}

// stated returns the figure under a total's amount or, if there is none, each figure that its other cells have.
func (r Row) stated(amount *Column) (figures []decimal.Decimal) {
	if Fold(r.cell(amount).text) != "" {
		n, _ := decimal.NewFromString(string(r.Figure(amount)))
		return []decimal.Decimal{n}
	}
	for _, c := range r.whole {
		figure, err := r.table.style.Number(strings.TrimFunc(c.text, func(r rune) bool { return unicode.IsLetter(r) || isSeparator(r) }))
		if c.number {
			figure, err = stored(c.text)
		}
		// A total may count the rows instead.
		if n, bad := decimal.NewFromString(string(figure)); err == nil && bad == nil && !n.Equal(decimal.NewFromInt(int64(len(r.table.Rows)))) {
			figures = append(figures, n)
		}
	}
	return figures
}

var currencyLike = regexp.MustCompile(`^[A-Z]{3}$`)

// unitOf returns the unit that a total names, or "".
func (r Row) unitOf(unit *Column, used map[string]sums, isZero bool) (named string) {
	for _, word := range strings.FieldsFunc(r.label+" "+r.cell(unit).text, isSeparator) {
		if _, isUnit := used[strings.ToUpper(word)]; isUnit || isZero && currencyLike.MatchString(word) {
			named = strings.ToUpper(word)
		}
	}
	return named
}

// A Share says how a row counts towards a total, in each way that the total may have been made: 1, 0 or -1. The first
// two ways count every row.
type Share [5]int64

type sums [len(Share{})]decimal.Decimal

// CheckTotals holds each total row against the rows, so that a file which has lost one is refused. A total is of all
// rows, or of those since the last total. If it names a unit, such as a currency, it is of the rows in that unit.
// With a nil share, a row counts as it is written.
func (t *Table) CheckTotals(amount, unit *Column, share func(Row) Share) {
	if len(t.totals) == 0 {
		return
	}
	all, since := map[string]sums{}, map[string]sums{}
	add := func(to map[string]sums, row Row) {
		n, _ := decimal.NewFromString(string(row.Figure(amount)))
		s := Share{1, 1, 1, 1, 1}
		if share != nil {
			s = share(row)
		}
		for _, key := range slices.Compact([]string{"", strings.ToUpper(row.Text(unit))}) {
			sum := to[key]
			for i := range sum {
				sum[i] = sum[i].Add(n.Mul(decimal.NewFromInt(s[i])))
			}
			to[key] = sum
		}
	}
	for _, row := range t.Rows {
		add(all, row)
	}
	rest := t.Rows
	for _, total := range t.totals {
		if len(rest) > 0 && rest[0].Number < total.Number {
			since = map[string]sums{}
		}
		for ; len(rest) > 0 && rest[0].Number < total.Number; rest = rest[1:] {
			add(since, rest[0])
		}
		figures := total.stated(amount)
		if figures == nil {
			continue
		}
		key := total.unitOf(unit, all, figures[0].IsZero())
		whole, part := all[key], since[key]
		agrees := func(stated decimal.Decimal) bool {
			if stated.IsZero() { // as a sum of no row is
				return slices.ContainsFunc(slices.Concat(whole[:2], part[:2]), stated.Equal)
			}
			return slices.ContainsFunc(slices.Concat(whole[:], part[:]), stated.Equal)
		}
		if !slices.ContainsFunc(figures, agrees) {
			total.Failf(amount, "the total is %s, and the rows add up to %s: a row is missing or wrong, or else the total is", figures[0], whole[0])
		}
	}
}

func isSeparator(r rune) bool { return strings.ContainsRune(" \u00a0,:()", r) }
