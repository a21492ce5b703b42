package sheet

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
)

// A Row is one row of a table.
type Row struct {
	Number int // as a spreadsheet or an editor counts, from 1

	table *Table
	cells []cell // one for each of the header's columns

	// These are of a total.
	label string
	whole []cell
}

func (r Row) cell(c *Column) cell {
	if i := r.table.header.find(c); i >= 0 {
		return r.cells[i]
	}
	return cell{}
}

// Failf notes what is wrong with a cell, unless the table has a fault already.
func (r Row) Failf(c *Column, format string, args ...any) {
	t, column := r.table, c.Headings[0]
	if i := t.header.find(c); i >= 0 {
		column = fmt.Sprintf("%s (%s)", letters(t.header[i].index), column)
	}
	if t.err == nil {
		t.err = fmt.Errorf("%s: row %d, column %s: %s", t.name, r.Number, column, fmt.Sprintf(format, args...))
	}
}

// Parse returns what a function makes of a cell's text.
func Parse[T any](r Row, c *Column, parse func(string) (T, error)) T {
	return convert(r, c, func(cell) (T, error) { return parse(r.Text(c)) })
}

func convert[T any](r Row, c *Column, read func(cell) (T, error)) (zero T) {
	if r.cell(c).text == "" {
		return zero
	}
	v, err := read(r.cell(c))
	if err != nil {
		r.Failf(c, "%v", err)
		return zero
	}
	return v
}

// mangled is what a spreadsheet leaves of a long number or a failed formula.
var mangled = regexp.MustCompile(`^(\d[.,]\d+[Ee]\+\d+|\d[Ee]\+\d+|#+|#N/A|#[A-Z/0]+[!?])$`)

// Text returns a cell's text, without the apostrophe or the ="…" that keeps a spreadsheet from changing it.
func (r Row) Text(c *Column) string {
	return convert(r, c, func(cell cell) (string, error) {
		switch text := cell.text; {
		case cell.number:
			return cell.shown()
		case mangled.MatchString(text):
			return "", fmt.Errorf("%.80q is what a spreadsheet left of the value: format the column as text, and enter it again", text)
		case len(text) > 2 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`):
			return text[2 : len(text)-1], nil
		default:
			return strings.TrimPrefix(text, "'"), nil
		}
	})
}

// Figure returns a cell's number as a plain decimal.
func (r Row) Figure(c *Column) money.Figure { return r.figure(c, false) }

// Percent is [Row.Figure] for a percentage, which may have its sign: 50 and 50% are both 50.
func (r Row) Percent(c *Column) money.Figure { return r.figure(c, true) }

func (r Row) figure(c *Column, isPercent bool) money.Figure {
	return convert(r, c, func(cell cell) (_ money.Figure, err error) {
		text := cell.text
		if cell.number {
			text, err = cell.shown()
		}
		switch bare := withoutPercent(text); {
		case err != nil:
			return "", err
		case bare != text && !isPercent:
			return "", fmt.Errorf("%.80q is a percentage, and this column takes none", text)
		case cell.number && cell.format == asTime:
			return "", errDated
		case cell.number:
			return money.Figure(bare), nil
		case mangled.MatchString(text):
			return "", fmt.Errorf("%.80q is what a spreadsheet left of the number: write it in full", text)
		default:
			return r.table.style.Number(bare)
		}
	})
}

func withoutPercent(text string) string { return strings.TrimSpace(strings.TrimSuffix(text, "%")) }

var (
	likeThousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	threeDecimals = regexp.MustCompile(`^[-+]?\d+[.,]\d{3}$`)
	timeOfDay     = regexp.MustCompile(`[T ]\d\d?:\d\d.*$`)
)

// Money is [Row.Figure] for a currency with fewer than three decimals. It refuses 100.000 for a hundred even if the
// file's other numbers have a decimal point, since whoever typed that one probably meant a hundred thousand.
func (r Row) Money(c *Column) money.Figure {
	figure, cell := r.Figure(c), r.cell(c)
	if !cell.number && !r.table.thirdDecimal && likeThousands.MatchString(cell.text) && strings.Contains(string(figure), ".") {
		r.Failf(c, "%q could mean %s or %s: write it with no mark between the thousands, and with two decimals or none",
			cell.text, figure, strings.Replace(string(figure), ".", "", 1))
	}
	return figure
}

// Empty reports whether the row has nothing in a column.
func (r Row) Empty(c *Column) bool { return r.cell(c).text == "" }

// Date returns a cell's date.
func (r Row) Date(c *Column) money.Date {
	return convert(r, c, func(cell cell) (money.Date, error) {
		if date, ok := r.table.epoch.date(cell); ok {
			return date, nil
		}
		return textfile.Date(timeOfDay.ReplaceAllString(cell.text, ""))
	})
}
