// Package paging searches, sorts, pages and exports rows that are in memory.
package paging

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/reports/report"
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
	words := Words(search)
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

func (t Table[R]) matches(row *R, words []Word) bool {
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
	return WriteCSV(to, t.keys(), slices.Values(rows), func(line []byte, row *R) []byte {
		for _, c := range t.Columns {
			cell := c.cell(row)
			if c.kind.isText() {
				cell = report.Text(cell).CSV()
			}
			line = append(append(line, cell...), ',')
		}
		return line
	})
}

// WriteCSV streams a file of any rows. appendRow adds a row's cells to a line, each with a comma after it.
func WriteCSV[R any](to io.Writer, keys []string, rows iter.Seq[R], appendRow func([]byte, R) []byte) error {
	w := bufio.NewWriterSize(to, 1<<16)
	_, _ = w.WriteString("\ufeff" + strings.Join(keys, ",") + "\r\n") // Flush tells.
	for row := range rows {
		line := appendRow(w.AvailableBuffer(), row)
		if _, err := w.Write(append(line[:len(line)-1], '\r', '\n')); err != nil {
			return err
		}
	}
	return w.Flush()
}
