// Package sheet reads a table as people save it: text with commas, semicolons or tabs, or an xlsx workbook. Columns
// are found by their headings, under any title. A cell whose meaning is in doubt is refused, never guessed.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/internal/files/textfile"
)

// Limit bounds a file.
const Limit textfile.Limit = 16

// The bounds of a table.
const (
	MaxRows      = 100_000
	maxColumns   = 256
	maxTitleRows = 50
)

// A Column is one that a reader looks for. The table may have others.
type Column struct {
	Headings []string // its name, then others that mean the same
	Required bool     // the header must have it, and no row may leave it empty
	Numeric  bool     // its cells show how the file writes numbers
	OfItem   bool     // a row that has it is no total, whatever it begins with
	Signs    *Signs   // by which a column under another heading is suspected of being this one
}

// A Table is the rows under a header. Its rows' methods return zero for a cell that is empty or cannot be read:
// check [Table.Err] before using what they gave.
type Table struct {
	Rows []Row

	totals   []Row
	unread   map[int]bool // the columns that have cells, and that no reader asked for
	notes    []string
	columns  []*Column
	name     string
	header   header
	headings []cell
	style    textfile.Style
	// thirdDecimal says that the file surely writes some number with three decimals.
	thirdDecimal bool
	epoch        epoch
	err          error
}

// Err returns the first fault that was found in a cell, naming the file, row, column and cause.
func (t *Table) Err() error { return t.err }

// A cell's text has no spaces around it.
type cell struct {
	text   string
	number bool // a workbook holds it as a number, so no style applies
	// These are of a workbook too.
	format      format // of a number
	unknown     bool   // a formula whose result was not saved
	below, next bool   // it is merged with the cell above it, whose text it has, or with the one on its left
}

// Read reads the table that has the required columns.
func Read(name string, data []byte, columns ...*Column) (*Table, error) {
	read := readText
	switch {
	case len(data) == 0:
		return nil, fmt.Errorf("%s: the file is empty", name)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		read = readWorkbook
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, fmt.Errorf("%s: this is an .xls workbook, or one with a password: save it as plain .xlsx or CSV", name)
	}
	t, err := read(data, columns)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t.name = name
	for _, row := range t.Rows {
		for _, p := range t.header {
			switch c := row.cell(p.Column); {
			case p.Required && c.text == "":
				row.Failf(p.Column, "it is empty")
			case p.Numeric && !c.number:
				t.style.Show(withoutPercent(c.text))
				t.thirdDecimal = t.thirdDecimal || threeDecimals.MatchString(c.text) && !likeThousands.MatchString(c.text)
			}
		}
	}
	return t, t.err
}

// A header says where the columns are, from the left.
type header []place

type place struct {
	*Column
	index int
}

// Fold returns text without its letter case, spaces and punctuation, for comparing headings and names.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// headerIn returns the columns that a row would head.
func headerIn(row []cell, columns []*Column) (h header) {
	for i, c := range row {
		text := Fold(strings.ReplaceAll(c.text, "%", "percent")) // "Markup, %" is not the markup.
		for _, column := range columns {
			if text != "" && slices.ContainsFunc(column.Headings, func(heading string) bool { return Fold(heading) == text }) {
				h = append(h, place{column, i})
			}
		}
	}
	return h
}

func (h header) find(c *Column) int {
	return slices.IndexFunc(h, func(p place) bool { return p.Column == c })
}

// lacks returns the names of the required columns that are not in the header.
func (h header) lacks(columns []*Column) (names []string) {
	for _, c := range columns {
		if c.Required && h.find(c) < 0 {
			names = append(names, c.Headings[0])
		}
	}
	return names
}

// A search looks for the header among the first rows, and keeps the likeliest.
type search struct {
	columns []*Column
	best    header
	cells   []cell
	number  int
}

// try reports whether the row is the likeliest so far.
func (s *search) try(number int, row []cell) bool {
	h := headerIn(row, s.columns)
	lacks, lacked := len(h.lacks(s.columns)), len(s.best.lacks(s.columns))
	if lacks > lacked || lacks == lacked && len(h) <= len(s.best) {
		return false
	}
	s.best, s.cells, s.number = h, row, number
	return true
}

func (s *search) found() bool { return len(s.best) > 0 && len(s.best.lacks(s.columns)) == 0 }

// A HeaderError says that a file lacks a required column, and so may be a table of another kind.
type HeaderError string

func (e HeaderError) Error() string { return string(e) }

// table returns an empty table under the header that was found.
func (s *search) table() (*Table, error) {
	switch lacks := strings.Join(s.best.lacks(s.columns), ", "); {
	case len(s.best) == 0:
		return nil, HeaderError(fmt.Sprintf("none of the first %d rows is a header with the columns %s", maxTitleRows, lacks))
	case lacks != "":
		return nil, HeaderError(fmt.Sprintf("row %d: the header has no column for %s", s.number, lacks))
	}
	for i, p := range s.best {
		if first := s.best.find(p.Column); first != i {
			return nil, fmt.Errorf("row %d: the columns %s and %s could both be the %s: keep one",
				s.number, letters(s.best[first].index), letters(p.index), p.Headings[0])
		}
	}
	t := &Table{header: s.best, headings: s.cells, columns: s.columns, unread: map[int]bool{}}
	if s.number > 1 {
		t.notes = []string{fmt.Sprintf("what stands above the header, in row %d, is ignored", s.number)}
	}
	return t, nil
}

// add takes a row under the header, unless it is empty or the header again.
func (t *Table) add(number int, cells []cell) error {
	if i := slices.IndexFunc(cells, func(c cell) bool { return c.unknown }); i >= 0 {
		return fmt.Errorf("row %d, column %s: the result of its formula is not saved: open the workbook in a spreadsheet, and save it again",
			number, letters(i))
	}
	first := slices.IndexFunc(cells, func(c cell) bool { return c.text != "" && !c.below })
	if first < 0 {
		return nil
	}
	row, repeats := Row{Number: number, table: t, cells: make([]cell, len(t.header))}, true
	for i, p := range t.header {
		if p.index < len(cells) {
			row.cells[i] = cells[p.index]
		}
		repeats = repeats && row.cells[i].text == t.headings[p.index].text
	}
	switch row.label = row.totalsLabel(cells[first:]); {
	case repeats:
		return nil
	case len(t.Rows)+len(t.totals) == MaxRows:
		return errors.New("the table has more than 100,000 rows: split it")
	case row.label != "":
		row.whole = slices.Clone(cells)
		t.totals = append(t.totals, row)
		return nil
	}
	for i, p := range t.header {
		if c := row.cells[i]; c.next || c.below && p.Numeric {
			return fmt.Errorf("row %d, column %s (%s): it is merged with another cell, so its value is not known: unmerge them",
				number, letters(p.index), p.Headings[0])
		}
	}
	t.Rows = append(t.Rows, row)
	return t.passOver(number, cells)
}

// letters returns a spreadsheet's name for a column, from 0.
func letters(index int) string {
	if index < 26 {
		return string(rune('A' + index))
	}
	return letters(index/26-1) + letters(index%26)
}
