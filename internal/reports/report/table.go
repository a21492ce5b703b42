package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A layout describes a table.
type layout struct {
	name    string // of its CSV file and its sheet
	title   string
	columns string // a space apart
	printed string // the columns that a page has room for, if not all
}

// A table passes each row on to wherever it is wanted, and keeps only the first for printing.
type table struct {
	layout
	headings []string
	csv      *file  // or nil
	sheet    *sheet // or nil
	excerpt
	byMember map[string]*excerpt // for statements; nil if the table is in none
}

// printedRows bounds a table on a page.
const printedRows = 1000

// An excerpt is the first rows of a table, and how many it has in all.
type excerpt struct {
	whole bool // it keeps every row
	first [][]cell
	rows  int64
}

func (e *excerpt) add(cells []cell) {
	e.rows++
	if e.whole || len(e.first) < printedRows {
		kept := slices.Clone(cells)
		for i := range kept {
			kept[i].text = strings.Clone(kept[i].text) // The journal's strings last for one record.
		}
		e.first = append(e.first, kept)
	}
}

func newTable(l layout) *table { return &table{layout: l, headings: strings.Fields(l.columns)} }

const byteOrderMark = "\uFEFF"

func (t *table) toCSV(f *file) *table {
	t.csv = f
	f.put(byteOrderMark, strings.Join(t.headings, ","), "\r\n")
	return t
}

func (t *table) add(cells ...cell) {
	if len(cells) != len(t.headings) {
		panic(fmt.Sprintf("report: a row of %s has %d cells for %d columns", t.name, len(cells), len(t.headings)))
	}
	t.excerpt.add(cells)
	if t.byMember != nil {
		member := cells[slices.Index(t.headings, "member")].text
		if t.byMember[member] == nil {
			t.byMember[strings.Clone(member)] = new(excerpt)
		}
		t.byMember[member].add(cells)
	}
	if t.sheet != nil {
		t.sheet.add(cells)
	}
	if t.csv != nil {
		for i, c := range cells {
			if i > 0 {
				t.csv.put(",")
			}
			t.csv.put(csvField(c))
		}
		t.csv.put("\r\n")
	}
}

func csvField(c cell) string {
	s := c.text
	if c.kind != textCell {
		return s
	}
	if first, _ := utf8.DecodeRuneInString(strings.TrimLeft(s, " ")); strings.ContainsRune("=+-@＝＋－＠", first) {
		s = "'" + s
	}
	if strings.ContainsAny(s, `,";`) {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

func (t *table) close() {
	if t.csv != nil {
		t.csv.close()
	}
	if t.sheet != nil {
		t.sheet.close()
	}
}
