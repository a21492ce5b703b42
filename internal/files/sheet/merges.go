package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// A merge is a block of cells that a spreadsheet shows as one, with the value of its first.
type merge struct {
	top, bottom, left, right int
	value                    cell
}

// merges are those of a sheet, whose rows are then spread from the top.
type merges struct {
	coming []*merge
	active [maxColumns]*merge
	width  int // of the columns that any has reached
}

func (b *workbook) merges(part string) (*merges, error) {
	m := new(merges)
	err := b.walk(part, func(_ *xml.Decoder, e *xml.StartElement) error {
		if e.Name.Local != "mergeCell" {
			return nil
		}
		from, to, _ := strings.Cut(strings.ReplaceAll(attribute(e, "ref"), "$", ""), ":")
		to = cmp.Or(to, from)
		block := &merge{top: rowOf(from), bottom: rowOf(to), left: columnOf(from), right: min(columnOf(to), maxColumns-1)}
		switch {
		case block.left < 0 || block.top < 1 || block.bottom < block.top:
			return errors.New("the workbook is damaged: a range of merged cells cannot be read")
		case len(m.coming) == 4*MaxRows:
			return errors.New("it has too many merged cells: unmerge them")
		}
		m.coming = append(m.coming, block)
		return nil
	})
	slices.SortStableFunc(m.coming, func(a, b *merge) int { return cmp.Compare(a.top, b.top) })
	return m, err
}

// rowOf returns the row of a reference such as "C7", or zero.
func rowOf(reference string) int {
	row, _ := strconv.Atoi(strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	return row
}

// spread returns a row as it is shown. What a merged cell covers is not shown, even if the file has kept it.
func (m *merges) spread(number int, row []cell) []cell {
	for ; len(m.coming) > 0 && m.coming[0].top <= number; m.coming = m.coming[1:] {
		block := m.coming[0]
		if block.top == number && block.left < len(row) {
			block.value = row[block.left]
		}
		for i := block.left; i <= block.right && block.bottom >= number; i++ {
			m.active[i], m.width = block, max(m.width, i+1)
		}
	}
	for i, block := range m.active[:m.width] {
		if block == nil || block.bottom < number {
			continue
		}
		row = append(row, make([]cell, max(0, i+1-len(row)))...)
		row[i] = cell{next: block.value.text != ""}
		if i == block.left {
			row[i] = block.value
			row[i].below = number > block.top && block.value.text != ""
		}
	}
	return row
}
