package sheet

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

var totalWords = []string{"total", "totals", "subtotal", "grandtotal", "итого", "всего", "ընդամենը"}

// isTotal reports whether a row that begins with a text sums others up.
func (r Row) isTotal(first string) bool {
	gap := false
	for i, p := range r.table.header {
		if text := r.cells[i].text; p.OfItem && text != "" && text != first && !r.cells[i].below {
			return false
		}
		gap = gap || p.Required && r.cells[i].text == ""
	}
	// Only a row that lacks something may say more, as "Total in AMD" does.
	return slices.Contains(totalWords, Fold(first)) || gap && anyOf(totalWords, wordsOf(first))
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
		if total.Empty(amount) {
			continue
		}
		var key string
		for _, word := range strings.FieldsFunc(strings.ToUpper(total.label+" "+total.cell(unit).text), isSeparator) {
			if _, isUnit := all[word]; isUnit {
				key = word
			}
		}
		stated, _ := decimal.NewFromString(string(total.Figure(amount)))
		whole, part := all[key], since[key]
		readings := slices.Concat(whole[:], part[:])
		if stated.IsZero() { // as a sum of no row is
			readings = slices.Concat(whole[:2], part[:2])
		}
		if !slices.ContainsFunc(readings, stated.Equal) {
			total.Failf(amount, "the total is %s, and the rows add up to %s: a row is missing or wrong, or else the total is", stated, whole[0])
		}
	}
}

func isSeparator(r rune) bool { return strings.ContainsRune(" \u00a0,:()", r) }
