package demo

import (
	"fmt"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
)

// A table is a sheet whose cells are found by their column's heading.
type table struct {
	*sheet.Table
	path    string
	columns map[string]*sheet.Column
}

// readTable reads a file that must have the given columns. Those named for a currency hold numbers.
func readTable(path string, headings ...string) (*table, error) {
	data, err := textfile.Load(path, sheet.Limit)
	if err != nil {
		return nil, err
	}
	t := &table{path: path, columns: map[string]*sheet.Column{}}
	columns := make([]*sheet.Column, len(headings))
	for i, name := range headings {
		columns[i] = &sheet.Column{Headings: []string{name}, Required: true, Numeric: money.Currency(name).Valid()}
		t.columns[name] = columns[i]
	}
	t.Table, err = sheet.Read(path, data, columns...)
	return t, err
}

func (t *table) cell(row int, name string) string { return t.Rows[row].Text(t.columns[name]) }

func (t *table) errorf(row int, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", t.path, t.Rows[row].Number, fmt.Errorf(format, args...))
}
