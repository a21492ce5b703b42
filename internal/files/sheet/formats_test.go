package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// formatted returns a workbook whose one amount has a format.
func formatted(t *testing.T, value any, format excelize.Style) []byte {
	f := excelize.NewFile()
	style, err := f.NewStyle(&format)
	assert.OK(t, err)
	assert.OK(t, f.SetSheetRow("Sheet1", "A1", &[]any{"member", "amount"}))
	assert.OK(t, f.SetSheetRow("Sheet1", "A2", &[]any{"A", value}))
	assert.OK(t, f.SetCellStyle("Sheet1", "B2", "B2", style))
	out, err := f.WriteToBuffer()
	assert.OK(t, err)
	return out.Bytes()
}

func TestANumberIsReadAsItIsShown(t *testing.T) {
	const percentage, dated = "this column takes none", "holds it as a date or a time"
	code := func(text string) excelize.Style { return excelize.Style{CustomNumFmt: &text} }
	for i, c := range []struct {
		file                  []byte
		text, figure, percent string // or the errors
	}{
		{formatted(t, 0.5, excelize.Style{NumFmt: 9}), "50%", percentage, "50"},
		{formatted(t, 0.00002, code("0.000%;[Red]-0.000%")), "0.002%", percentage, "0.002"},
		{[]byte("member;amount\nA;0,5 %"), "0,5 %", percentage, "0.5"},
		{formatted(t, 0.5, code(`0.0"%"`)), "0.5", "0.5", "0.5"},
		{formatted(t, 0.5, code(`0.0\%`)), "0.5", "0.5", "0.5"},
		{formatted(t, 1500, code(`#,##0.00\ [$AMD-42B];[Red]-#,##0.00 "drams"`)), "1500", "1500", "1500"},
		{formatted(t, 1500, code(`[Red]General`)), "1500", "1500", "1500"},
		{formatted(t, 110.0/1440, excelize.Style{NumFmt: 20}), "01:50", dated, dated},
		{formatted(t, 110.0/1440, code("[h]:mm")), "01:50", dated, dated},
		{formatted(t, 46143, excelize.Style{NumFmt: 16}), dated, dated, dated}, // 1.5, typed where the mark is a comma
		{formatted(t, 46143, code("dd.mm.yyyy")), dated, dated, dated},
	} {
		check := func(want string, read func(sheet.Row) any) {
			table, err := sheet.Read("f", c.file, who, amount)
			assert.OK(t, err)
			got := fmt.Sprint(read(table.Rows[0]))
			if err := table.Err(); err == nil && got != want || err != nil && (got != "" || !strings.Contains(err.Error(), " "+want)) {
				t.Errorf("case %d: got %q, %v; want %s", i, got, err, want)
			}
		}
		check(c.text, func(r sheet.Row) any { return r.Text(amount) })
		check(c.figure, func(r sheet.Row) any { return r.Figure(amount) })
		check(c.percent, func(r sheet.Row) any { return r.Percent(amount) })
	}
}
