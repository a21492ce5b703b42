package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

// A layout describes a table.
type layout struct {
	name    string // of its CSV file and its sheet
	title   string
	columns string // a space apart
	printed string // the columns that a page has room for, if not all
	// added gives the edition that brought a column. A row always has all the cells, and an older day drops those.
	added map[string]edition.Edition
	// captions head columns on a page, where the heading's own words will not do.
	captions map[string]string
}

// A table passes each row on to wherever it is wanted, and keeps only the first for printing.
type table struct {
	layout
	headings []string
	dropped  []bool // by column of the layout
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

// newTable returns a table with the columns of an edition.
func newTable(l layout, e edition.Edition) *table {
	later := func(column string) bool { return l.added[column] > e }
	t := &table{layout: l, headings: slices.DeleteFunc(strings.Fields(l.columns), later)}
	t.printed = strings.Join(slices.DeleteFunc(strings.Fields(l.printed), later), " ")
	for _, column := range strings.Fields(l.columns) {
		t.dropped = append(t.dropped, later(column))
	}
	return t
}

const byteOrderMark = "\uFEFF"

func (t *table) toCSV(f *file) *table {
	t.csv = f
	f.put(byteOrderMark, strings.Join(t.headings, ","), "\r\n")
	return t
}

func (t *table) add(cells ...cell) {
	if len(cells) != len(t.dropped) {
		panic(fmt.Sprintf("report: a row of %s has %d cells for %d columns", t.name, len(cells), len(t.dropped)))
	}
	if len(cells) > len(t.headings) {
		cells = t.kept(cells)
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

func (t *table) kept(cells []cell) []cell {
	kept := make([]cell, 0, len(t.headings))
	for i, c := range cells {
		if !t.dropped[i] {
			kept = append(kept, c)
		}
	}
	return kept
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

// has reports whether the edition has a table, and it has a row of a member's.
func (t *table) has(member session.MemberID) bool {
	return t != nil && t.byMember[string(member)] != nil
}
