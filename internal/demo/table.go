package demo

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A table is a CSV file: rows whose cells are found by their column's heading.
type table struct {
	path     string
	headings []string
	rows     [][]string
}

// readTable reads a file that must have the given columns.
func readTable(path string, columns ...string) (*table, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\uFEFF")))).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t := &table{path: path}
	if len(rows) > 0 {
		t.headings, t.rows = rows[0], rows[1:]
	}
	for _, name := range columns {
		if t.column(name) < 0 {
			return nil, fmt.Errorf("%s has no column %q: its first row must name %s", path, name, list(columns))
		}
	}
	return t, nil
}

func (t *table) column(name string) int {
	return slices.IndexFunc(t.headings, func(h string) bool { return strings.EqualFold(strings.TrimSpace(h), name) })
}

func (t *table) cell(row int, name string) string {
	return strings.TrimSpace(t.rows[row][t.column(name)])
}

// errorf names a row as a spreadsheet does.
func (t *table) errorf(row int, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", t.path, row+2, fmt.Errorf(format, args...))
}
