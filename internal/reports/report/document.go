package report

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

// PeriodName is that of the document which covers a period.
const PeriodName = "period"

// A Document is another report in the forms of a day's: tables as CSV files, a workbook of them, and a printable page.
// It is not signed, so its bytes may change with the release.
type Document struct {
	name   string
	disk   *folder
	files  files
	book   *workbook
	tables []*table
}

// WriteDocument has fill make a document in dir, which is new, empty, or holds the same files already. Its workbook and
// its page have its name. Widths, by heading, are those of the workbook's columns that need more room than most.
func WriteDocument(dir, name string, widths map[string]int, fill func(*Document)) (written []File, err error) {
	err = deliver(dir, "this report", func(stage string) error {
		d := &Document{name: name, disk: &folder{path: stage}}
		d.book = &workbook{create: func(part string) *file { return d.files.start(d.disk.Part(part)) }, sheetRows: sheetRows, widths: widths}
		defer d.files.abandon()
		fill(d)
		for _, t := range d.tables {
			t.close()
		}
		d.book.close()
		if d.files.err != nil {
			return d.files.err
		}
		err := d.disk.zipWorkbook(name + ".xlsx")
		written = d.disk.list()
		return err
	})
	return written, err
}

// A Layout describes a table of a [Document].
type Layout struct {
	Name     string // of its CSV file and its sheet
	Title    string
	Columns  string            // a space apart
	Printed  string            // the columns that a page has room for, if not all
	Captions map[string]string // head columns on a page, where the heading's own words will not do
}

// A Table takes rows, and keeps the first for a page.
type Table struct{ table *table }

// PageTable starts a table that is in no file of its own.
func PageTable(l Layout) Table {
	return Table{newTable(layout{name: l.Name, title: l.Title, columns: l.Columns, printed: l.Printed, captions: l.Captions}, edition.Newest)}
}

// Table starts a CSV file and a sheet.
func (d *Document) Table(l Layout) Table {
	t := PageTable(l).table.toCSV(d.files.start(d.disk.File(l.Name + ".csv")))
	t.sheet = d.book.sheet(t.name, t.headings)
	d.tables = append(d.tables, t)
	return Table{t}
}

// Add adds a row, with a cell for each column.
func (t Table) Add(cells ...Cell) { t.table.add(cells...) }

// A Page is a document's printable page.
type Page struct{ page }

// Page writes the page. Its style is that of a day's page, and then its own.
func (d *Document) Page(style, title string, lines []string, fill func(Page)) {
	p := startStyledPage(d.files.start(d.disk.File(d.name+".html")), pageStyle+style, title, lines...)
	fill(Page{p})
	p.end()
}

// Section prints a table under its title, without the columns that are empty throughout.
func (p Page) Section(t Table) { p.section(t.table, &t.table.excerpt) }

// Note prints a remark.
func (p Page) Note(s string) { p.note(text(s).text) }

// Printf writes HTML. What a user chose must go through [Escape].
func (p Page) Printf(format string, args ...any) { p.printf(format, args...) }

// Style returns the style sheet of the reports' pages.
func Style() string { return pageStyle }

// Escape keeps text as text in HTML.
func Escape[T ~string](s T) string { return escape(text(s).text) }

// A Cell is a value that knows what it is. The zero Cell is empty.
type Cell = cell

// CSV returns the cell as a field of a CSV file.
func (c cell) CSV() string { return csvField(c) }

// Text makes a cell of words, whoever chose them.
func Text[T ~string](s T) Cell { return text(s) }

// Number makes a cell of a plain decimal, or an empty one of "".
func Number[T ~string](plain T) Cell { return number(plain) }

// Count makes a cell of a whole number.
func Count[T ~int | ~int64](n T) Cell { return count(n) }

// Serial makes a cell of a number that names something. It is empty for zero.
func Serial[T ~uint64](n T) Cell { return serial(n) }

// Price makes a cell of a price, which is empty for zero.
func Price(p session.Price, decimals int) Cell { return price(p, decimals) }

// Date makes a cell of a date, which is empty for zero.
func Date(d session.Date) Cell { return date(d) }

// Moment makes a cell of a time in the market's zone.
func Moment(t session.Time, zone session.Zone) Cell { return moment(t, zone) }

// ExchangeName returns what a page calls the exchange.
func ExchangeName(m *session.Market) string { return exchangeName(m.Name) }
