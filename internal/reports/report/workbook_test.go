package report

import (
	"bytes"
	"encoding/csv"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

// The workbooks are read by excelize, which had no part in writing them.

func openBook(t *testing.T, dir string) *excelize.File {
	book, err := excelize.OpenFile(filepath.Join(dir, WorkbookName))
	assert.OK(t, err)
	t.Cleanup(func() { book.Close() })
	return book
}

func wantCell(t *testing.T, book *excelize.File, sheet, at string, isText bool, shown string) {
	t.Helper()
	got, err := book.GetCellValue(sheet, at)
	assert.OK(t, err)
	kind, err := book.GetCellType(sheet, at)
	assert.OK(t, err)
	if formula, _ := book.GetCellFormula(sheet, at); got != shown || (kind == excelize.CellTypeInlineString) != isText || formula != "" {
		t.Errorf("%s!%s is %q of type %d, want %q (text: %t)", sheet, at, got, kind, shown, isText)
	}
}

func TestWorkbookHasRealValues(t *testing.T) {
	w := scriptedDay(t, 1)
	book := openBook(t, w.dir)
	wantCell(t, book, "trades", "A2", false, "2026-12-21")
	wantCell(t, book, "trades", "B2", false, "2026-12-21 11:30:00.000")
	wantCell(t, book, "trades", "H2", false, "4,002,500.00")
	wantCell(t, book, "trades", "L2", true, `<a1>,"_x0041_"`)
	wantCell(t, book, "trades", "M2", true, "=1+1")
	wantCell(t, book, "obligations", "C2", true, "«Ալֆա օրինակ բանկ» ՓԲԸ")
	wantCell(t, book, "obligations", "G2", false, "-5,605,290.00")

	for _, sheet := range book.GetSheetList() {
		want, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(w.read(sheet+".csv"), byteOrderMark))).ReadAll()
		assert.OK(t, err)
		got, err := book.GetRows(sheet)
		assert.OK(t, err)
		if len(got) != len(want) || !slices.Equal(got[0], want[0]) {
			t.Errorf("the sheet %s has %d rows, and its CSV %d", sheet, len(got), len(want))
		}
	}
}

func TestWorkbookSpillsAndNeverRounds(t *testing.T) {
	var all files
	disk := &folder{path: t.TempDir()}
	book := &workbook{sheetRows: 3, create: func(part string) *file { return all.start(disk.Part(part)) }}
	long, short := book.sheet("orders", []string{"amount"}), book.sheet("fees", []string{"id"})
	for _, figure := range []string{"1", "2", "9999999999999.99", "99999999999999.99", "100000000000000.00"} {
		long.add([]cell{number(figure)})
	}
	short.add([]cell{text("007")})
	short.add([]cell{text(" x ")})
	long.close()
	short.close()
	book.close()
	assert.OK(t, all.err)
	assert.OK(t, disk.zipWorkbook(WorkbookName))

	read := openBook(t, disk.path)
	if got, want := read.GetSheetList(), []string{"orders", "orders 2", "orders 3", "fees"}; !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q, want %q", got, want)
	}
	wantCell(t, read, "orders", "A3", false, "2")
	wantCell(t, read, "orders 2", "A1", true, "amount")
	wantCell(t, read, "orders 2", "A2", false, "9,999,999,999,999.99")
	wantCell(t, read, "orders 2", "A3", true, "99999999999999.99")
	wantCell(t, read, "orders 3", "A2", false, "100,000,000,000,000.00")
	wantCell(t, read, "fees", "A2", true, "007")
	wantCell(t, read, "fees", "A3", true, " x ")
}

func TestNotices(t *testing.T) {
	zone := reporttest.Exchange(t).Zone()
	var file bytes.Buffer
	assert.OK(t, Notices(&file, zone, []margin.DatedNotice{{At: zone.At(2026_12_21, 3600), Date: 2026_12_21, Alert: margin.Alert{
		Number: 7, Client: "=c", Risk: margin.Risk{Member: "GAMMA", Portfolio: "p", Value: "1000.50", PRR1: "-0.01"},
	}}}))
	book, err := excelize.OpenReader(&file)
	assert.OK(t, err)
	defer book.Close()
	wantCell(t, book, "notices", "A2", false, "7")
	wantCell(t, book, "notices", "C2", false, "2026-12-21 01:00:00.000")
	wantCell(t, book, "notices", "E2", true, "=c")
	wantCell(t, book, "notices", "H2", false, "1,000.50")
}
