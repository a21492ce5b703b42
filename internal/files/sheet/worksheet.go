package sheet

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

// table returns a sheet's table, or nil if it has no header.
func (b *workbook) table(part string, s *search) (t *Table, err error) {
	type row struct {
		number int
		cells  []cell
	}
	// The first rows wait until the likeliest header among them is known.
	var waiting []row
	flush := func() (err error) {
		if t == nil && s.found() {
			t, err = s.table()
		}
		for _, r := range waiting {
			if err == nil && t != nil && r.number > s.number {
				err = t.add(r.number, r.cells)
			}
		}
		waiting = waiting[:0]
		return err
	}
	hidden, err := b.rows(part, func(number int, cells []cell) error {
		waiting = append(waiting, row{number, cells})
		if number > maxTitleRows {
			return flush()
		}
		s.try(number, cells)
		return nil
	})
	if err == nil {
		err = flush()
	}
	if t != nil && hidden > 0 {
		t.notes = append(t.notes, fmt.Sprintf("hidden rows are read too: %d", hidden))
	}
	return t, err
}

// rows visits a sheet's rows that are not empty, without what lies past maxColumns. It counts the hidden ones.
func (b *workbook) rows(part string, visit func(number int, cells []cell) error) (hidden int, err error) {
	merged, err := b.merges(part)
	if err != nil {
		return 0, err
	}
	var isHidden bool
	var cells []cell
	var number, index int
	endRow := func() error {
		row := cells
		cells, index = nil, -1
		if row == nil {
			return nil
		}
		if isHidden {
			hidden++
		}
		return visit(number, merged.spread(number, row))
	}
	err = b.walk(part, func(d *xml.Decoder, e *xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			err := endRow()
			given, _ := strconv.Atoi(attribute(e, "r"))
			number = max(given, number+1)
			isHidden, _ = strconv.ParseBool(attribute(e, "hidden"))
			return err
		case "c":
			c, err := b.cell(d, e)
			if index = max(columnOf(attribute(e, "r")), index+1); (c.text != "" || c.unknown) && index < maxColumns {
				cells = append(append(cells, make([]cell, index-len(cells))...), c)
			}
			return err
		}
		return nil
	})
	if err == nil {
		err = endRow()
	}
	return hidden, err
}

// columnOf returns the column of a reference such as "C7", from 0. It is -1 for none.
func columnOf(reference string) int {
	column := 0
	for i := 0; i < min(len(reference), 3) && reference[i]-'A' < 26; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1
}

func (b *workbook) cell(d *xml.Decoder, e *xml.StartElement) (cell, error) {
	var c struct {
		Value   *string   `xml:"v"`
		Formula *struct{} `xml:"f"`
		Inline  richText  `xml:"is"`
	}
	if err := d.DecodeElement(&c, e); err != nil {
		return cell{}, fmt.Errorf("the workbook is damaged: %w", err)
	}
	kind, value := cmp.Or(attribute(e, "t"), "n"), *cmp.Or(c.Value, new(""))
	switch {
	case c.Formula != nil && (b.stale || c.Value == nil || value == "" && kind != "str"):
		return cell{unknown: true}, nil
	case kind == "inlineStr":
		value = c.Inline.String()
	case kind == "b":
		value = strconv.FormatBool(value == "1")
	case kind == "s" && value != "":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.shared) {
			return cell{}, fmt.Errorf("the workbook is damaged: the text of cell %.12s is missing", attribute(e, "r"))
		}
		value = b.shared[i]
	}
	return cell{text: strings.TrimSpace(value), number: kind == "n", format: b.format(e)}, nil
}
