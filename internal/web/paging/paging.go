// Package paging searches, sorts, pages and exports rows that are in memory.
package paging

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// The number of rows on a page.
const (
	DefaultLimit = 100
	MostLimit    = 1000
)

// A Page is some of the rows that match.
type Page[R any] struct {
	Rows  []R `json:"rows"`
	Total int `json:"total"` // that match
}

// A Table says how rows of one type are searched, sorted and exported.
type Table[R any] struct {
	Name    string // of its CSV file
	Columns []Column[R]
}

// Choose returns the rows that have every word of a search in a text or as a figure. The order is a column's key, with a
// minus for descending. Rows that it does not tell apart, and all of them without one, stay as they came.
func (t Table[R]) Choose(rows []R, search, order string) ([]*R, error) {
	key, descending := strings.CutPrefix(order, "-")
	by := slices.IndexFunc(t.Columns, func(c Column[R]) bool { return c.key == key })
	if by < 0 && order != "" {
		return nil, fmt.Errorf("there is no column %.80q, but %s", key, strings.Join(t.keys(), ", "))
	}
	var words []word
	for _, typed := range slices.Compact(slices.Sorted(strings.FieldsSeq(strings.ToLower(search)))) {
		words = append(words, wordOf(typed))
	}
	var chosen []*R
	for i := range rows {
		if t.matches(&rows[i], words) {
			chosen = append(chosen, &rows[i])
		}
	}
	if by >= 0 {
		compare := t.Columns[by].compare
		slices.SortStableFunc(chosen, func(a, b *R) int {
			if descending {
				return compare(b, a)
			}
			return compare(a, b)
		})
	}
	return chosen, nil
}

func (t Table[R]) keys() (keys []string) {
	for _, c := range t.Columns {
		keys = append(keys, c.key)
	}
	return keys
}

func (t Table[R]) matches(row *R, words []word) bool {
	for _, w := range words {
		if !slices.ContainsFunc(t.Columns, func(c Column[R]) bool { return c.has(row, w) }) {
			return false
		}
	}
	return true
}

// Cut returns a page of the rows that were chosen.
func Cut[R any](chosen []*R, offset, limit int) Page[R] {
	page, rest := Page[R]{[]R{}, len(chosen)}, chosen[min(offset, len(chosen)):]
	for _, row := range rest[:min(limit, len(rest))] {
		page.Rows = append(page.Rows, *row)
	}
	return page
}

// WriteCSV writes rows in the manner of the reports' files.
func (t Table[R]) WriteCSV(to io.Writer, rows []*R) error {
	_, err := io.WriteString(to, "\ufeff")
	w, cells := csv.NewWriter(to), t.keys()
	err = cmp.Or(err, w.Write(cells))
	for _, row := range rows {
		if err != nil {
			return err
		}
		for i, c := range t.Columns {
			if cells[i] = c.cell(row); c.kind == text && looksLikeFormula(cells[i]) {
				cells[i] = "'" + cells[i]
			}
		}
		err = w.Write(cells)
	}
	w.Flush()
	return w.Error()
}

func looksLikeFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(text))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}
