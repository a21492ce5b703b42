package sheet_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/tests/assert"
)

var (
	who    = &sheet.Column{Headings: []string{"member", "участник"}, Required: true}
	amount = &sheet.Column{Headings: []string{"amount", "sum"}, Required: true, Numeric: true}
	date   = &sheet.Column{Headings: []string{"value date"}}
)

// read returns the table as "member amount date" for each row, or the error.
func read(data string) string {
	t, err := sheet.Read("f", []byte(data), who, amount, date)
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, row := range t.Rows {
		rows = append(rows, strings.TrimSuffix(fmt.Sprint(row.Text(who), " ", row.Figure(amount), " ", row.Date(date)), " 0000-00-00"))
	}
	if t.Err() != nil {
		return t.Err().Error()
	}
	return strings.Join(rows, "; ")
}

func encode(e encoding.Encoding, text string) string {
	encoded, _ := e.NewEncoder().String(text)
	return encoded
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	const plain = "member,amount,value date\nАльфа,1000000.50,2026-12-21\nB,1000,\n"
	for name, text := range map[string]string{
		"plain":          plain,
		"BOM and CRLF":   "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16 tabs":    encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(plain, ",", "\t")),
		"UTF-16, no BOM": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"Windows-1251":   encode(charmap.Windows1251, "Участник;Sum;Value_Date\nАльфа;1\u00a0000\u00a0000,50;21.12.2026\nB;1.000\n"),
		"title":          "sep=,\n\"Deposits, by member\nMember\n\n" + plain + ",,\nTotal:,,\n,,\n",
		"quotes":         "\"MEMBER\" , \"Amount\",Value date\n \"Альфа\" , \"1,000,000.50\" ,21.12.2026\nB,\"1,000\",\n",
		"other columns":  "note,amount,,value date,member\n\"two\nlines\",1000000.50,,2026-12-21,Альфа\n,1000,,,'B\n",
		"header again":   strings.Replace(plain, "B,", "member,amount,value date\nB,", 1),
	} {
		if got, want := read(text), "Альфа 1000000.50 2026-12-21; B 1000"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestDoubtIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"Title\n\nmember;amount\nA;5\nB;1,000":     `f: row 5, column B (amount): "1,000" could mean 1000 or 1.000`,
		"member;amount\nA;1.000":                   `"1.000" could mean 1.000 or 1000`,
		"member;amount\nA;1,000\nB;0,5\nC;0.5":     "row 2, column B (amount)",
		"member,amount\nA,1,000.50":                "row 2, column B (amount): 1,000.50 could be one number or two cells",
		"member,amount,note\nA,1 000,50,":          "1 000,50 could be one number",
		"member,amount,note\nA,1,000.50":           "1,000.50 could be one number",
		"amount,member,note\n1,500,A":              "1,500 could be one number",
		"member,amount,note\nA,1,500.50":           "1,500.50 could be one number",
		"member,amount,\nA,1,500":                  "1,500 could be one number",
		"member;amount\nA;5;6":                     `row 2, column C: "6" is under no heading`,
		"amount,member\n5,\"A\n6,B\n":              "row 2: a double quote is out of place",
		"member,amount\nA,":                        "row 2, column B (amount): it is empty",
		"member,amount\nA,1.2E+07":                 "write it in full",
		"member,amount\n9.0001E+11,5":              "column A (member): \"9.0001E+11\" is what a spreadsheet left",
		"member,amount\n#N/A,5":                    "is what a spreadsheet left",
		"member,amount,value date\nA,5,01/02/2027": "column C (value date)",
		"member,amount,sum\n":                      "row 1: the columns B and C could both be the amount",
		"x\nmember,price\n":                        "row 2: the header has no column for amount",
		"":                                         "f: the file is empty",
		"\n":                                       "none of the first 50 rows is a header with the columns member, amount",
		"\xd0\xcf\x11\xe0":                         "save it as plain .xlsx",
		"PK\x03\x04":                               "the workbook is damaged",
		strings.Repeat(",", 1<<17):                 "row 1 is longer than 64 KiB",
		"member,amount\n" + strings.Repeat("A,5\n", sheet.MaxRows+1): "more than 100,000 rows",
	} {
		if got := read(text); !strings.Contains(got, want) {
			t.Errorf("%.60q: got %.200s, want %s", text, got, want)
		}
	}
}

// workbook returns an xlsx file with a sheet for each table.
func workbook(t testing.TB, from1904 bool, tables ...[][]any) string {
	f := excelize.NewFile()
	assert.OK(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	for n, rows := range tables {
		name := fmt.Sprint("Sheet", n+1)
		_, err := f.NewSheet(name)
		assert.OK(t, err)
		for i, row := range rows {
			assert.OK(t, f.SetSheetRow(name, fmt.Sprint("B", i+1), &row))
		}
	}
	out, err := f.WriteToBuffer()
	assert.OK(t, err)
	return out.String()
}

// edited returns a workbook with its first sheet changed.
func edited(t *testing.T, book string, edit func(string) string) string {
	in, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range in.File {
		r, _ := f.Open()
		part, _ := io.ReadAll(r)
		if f.Name == "xl/worksheets/sheet1.xml" {
			part = []byte(edit(string(part)))
		}
		to, _ := w.CreateHeader(&zip.FileHeader{Name: f.Name}) // stored, which is quick
		_, _ = to.Write(part)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	head, day := []any{" Member", "AMOUNT", "Value date"}, time.Date(2026, 12, 21, 0, 0, 0, 0, time.UTC)
	table := [][]any{{"Deposits"}, {}, head, {"Ալֆա", 1.125, day}, {}, {900010000001, "1 000,5", "21.12.2026"}}
	const rows = "Ալֆա 1.125 2026-12-21; 900010000001 1000.5 2026-12-21"
	long := [][]any{head}
	for range 60 {
		long = append(long, []any{"A", 1})
	}
	one := func(value string) string {
		return edited(t, workbook(t, false, [][]any{head, {"A", 7}}), strings.NewReplacer("<v>7</v>", "<v>"+value+"</v>").Replace)
	}
	for _, c := range [][2]string{
		{workbook(t, false, table), rows},
		{workbook(t, true, [][]any{{"Notes"}}, table, [][]any{head}), rows},
		{workbook(t, false, long), strings.Repeat("A 1; ", 59) + "A 1"},
		{one("1000.1000000000001"), "A 1000.1"},
		{one("7.0000000000000007E-2"), "A 0.07"},
		{one("1E+14"), "A 100000000000000"},
		{one("99999999999999.98"), "f: row 2, column C (amount): 99999999999999.98 has more digits than a workbook keeps"},
		{one("1E+999999999"), `f: row 2, column C (amount): "1E+999999999" is not a number`},
		{workbook(t, false, [][]any{head, {"A", 0.5}, {"B", "1,000"}}), `f: row 3, column C (amount): "1,000" could mean`},
		{workbook(t, false, table, table), `f: the sheets "Sheet1" and "Sheet2" could both be the table`},
		{workbook(t, false, [][]any{{"member"}}), "f: row 1: the header has no column for amount"},
		{
			edited(t, workbook(t, false, table), func(s string) string { return s[:strings.LastIndex(s, "<row")] }),
			`f: sheet "Sheet1": the workbook is damaged`,
		},
		{
			edited(t, workbook(t, false, table), func(s string) string { return s + strings.Repeat(" ", 64<<20) }),
			"f: the workbook unpacks to more than 64 MiB",
		},
	} {
		if got, want := read(c[0]), c[1]; got != want && (!strings.HasPrefix(want, "f: ") || !strings.HasPrefix(got, want)) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// No file may cause a panic, or an error that does not name it.
func FuzzRead(f *testing.F) {
	f.Add("Title\nmember;amount;value date\n\"A\" ;1 000,50;21.12.2026\n")
	f.Add("member,amount,note\nA,1,000.50\n")
	f.Fuzz(readsOrNamesTheFile)
}

// A changed byte of a workbook fails its checksum, so FuzzRead never reaches the cells.
func FuzzCells(f *testing.F) {
	book := workbook(f, false, [][]any{{"member", "amount", "value date"}})
	const head = `<row r="1"><c r="A1" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>`
	f.Add(`<row r="2"><c t="inlineStr"><is><r><t>A</t></r></is></c><c r="B2"><v>7.5E-2</v></c><c><v>46377.5</v></c></row>`)
	f.Add(`<row r="60"><c t="b"><v>1</v></c><c t="str"><v>1 000,5</v></c><c t="d"><v>2026-12-21</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		readsOrNamesTheFile(t, edited(t, book, func(string) string { return "<sheetData>" + head + rows + "</sheetData>" }))
	})
}

func readsOrNamesTheFile(t *testing.T, data string) {
	if _, err := sheet.Read("f", []byte(data), who, amount, date); err != nil && !strings.HasPrefix(err.Error(), "f: ") {
		t.Error(err)
	}
	read(data)
}
