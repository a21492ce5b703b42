package report

import (
	"archive/zip"
	"errors"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/session"
)

var noticesLayout = layout{
	name:    "notices",
	columns: "notice date time member client portfolio currency value initial_margin minimum_margin prr1 prr2",
}

// Notices writes a journal of margin notices as a workbook, with times in the market's zone.
func Notices(w io.Writer, zone session.Zone, notices []margin.DatedNotice) error {
	var all files
	archive := zip.NewWriter(w)
	// With a single table, each part is finished before the next begins.
	book := &workbook{sheetRows: sheetRows, create: func(name string) *file {
		part, err := archive.CreateHeader(partHeader(name))
		return all.start(unclosed{part}, err)
	}}
	t := newTable(noticesLayout, edition.Newest)
	t.sheet = book.sheet(t.name, t.headings)
	for _, n := range notices {
		t.add(serial(n.Number), date(n.Date), moment(n.At, zone), text(n.Member), text(n.Client), text(n.Portfolio),
			text(n.Currency), number(n.Value), number(n.InitialMargin), number(n.MinimumMargin), number(n.PRR1), number(n.PRR2))
	}
	t.close()
	book.close()
	return errors.Join(all.err, archive.Close())
}
