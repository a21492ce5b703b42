package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// show prints a command's result: value under --json, and otherwise the tables, a blank line apart.
func (a *app) show(value any, tables ...*table) error {
	if a.json {
		return a.printJSON(value)
	}
	var text []string
	for _, t := range tables {
		text = append(text, t.String())
	}
	_, err := io.WriteString(a.stdout, strings.Join(text, "\n"))
	return err
}

// printJSON prints value as one line of JSON.
func (a *app) printJSON(value any) error {
	enc := json.NewEncoder(a.stdout)
	enc.SetEscapeHTML(false)
	return enc.Encode(value)
}

// table is text in aligned columns.
type table struct {
	title string // a line above the headings, if any
	rows  [][]string
	right []bool
}

// newTable starts a table. A heading that begins with '>' makes a column of figures, aligned to the right.
func newTable(headings ...string) *table {
	t := &table{rows: [][]string{nil}}
	for _, h := range headings {
		name, right := strings.CutPrefix(h, ">")
		t.rows[0] = append(t.rows[0], name)
		t.right = append(t.right, right)
	}
	return t
}

// add appends a row, with one cell for each heading.
func (t *table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	t.rows = append(t.rows, row)
}

func (t *table) String() string {
	widths := make([]int, len(t.right))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var out strings.Builder
	out.WriteString(label(t.title != "", t.title+"\n"))
	for _, row := range t.rows {
		var line strings.Builder
		for i, cell := range row {
			width := widths[i]
			if !t.right[i] {
				width = -width
			}
			fmt.Fprintf(&line, "%*s  ", width, cell)
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return out.String()
}
