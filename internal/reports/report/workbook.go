package report

import (
	"archive/zip"
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// sheetRows is Excel's limit, the heading included.
const sheetRows = 1 << 20

const (
	xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	openXML        = "http://schemas.openxmlformats.org/"
	spreadsheetML  = openXML + "spreadsheetml/2006/main"
	relationships  = openXML + "officeDocument/2006/relationships"
	partType       = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// A workbook writes the parts of an xlsx file as rows come. Strings are inline, so it remembers none.
type workbook struct {
	create    func(part string) *file
	sheetRows int
	sheets    []*sheet
	widths    map[string]int // by heading, in place of the usual ones
}

// A sheet is a table in the workbook. When it is full it spills to "name 2", and so on.
type sheet struct {
	book     *workbook
	name     string
	headings []string
	part     *file
	parts    int
	rows     int // in this part
}

// The styles, by their place in the workbook's list. Numbers with 0 to mostDecimals decimals follow styleNumber.
const (
	styleHeading = 1 + iota
	styleText
	styleDate
	styleTime
	styleSerial
	styleNumber

	mostDecimals = 6
)

// exactDigits is as many as a spreadsheet's number keeps.
const exactDigits = 15

func (b *workbook) sheet(name string, headings []string) *sheet {
	s := &sheet{book: b, name: name, headings: headings}
	b.sheets = append(b.sheets, s)
	s.start()
	return s
}

func columnWidth(heading string) int {
	switch heading {
	case "text", "command":
		return 70
	case "name", "note":
		return 34
	case "time", "reference", "replaces", "amount", "turnover", "receives", "pays", "net", "gross", "saved", "deposits",
		"withdrawals", "transfers", "paid_out", "value", "initial_margin", "minimum_margin", "prr1", "prr2":
		return 24
	}
	return 16
}

func (s *sheet) partName(n int) string { return fmt.Sprintf("worksheets/%s%d.xml", s.name, n) }

func (s *sheet) start() {
	s.parts++
	s.part, s.rows = s.book.create("xl/"+s.partName(s.parts)), 1
	s.part.put(xmlDeclaration, `<worksheet xmlns="`, spreadsheetML, `"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`,
		`<sheetViews><sheetView workbookViewId="0">`,
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for i, h := range s.headings {
		s.part.printf(`<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, cmp.Or(s.book.widths[h], columnWidth(h)))
	}
	s.part.put(`</cols><sheetData><row r="1">`)
	for i, h := range s.headings {
		s.cell(i, "1", styleHeading, h, true)
	}
	s.part.put("</row>\n")
}

func (s *sheet) add(cells []cell) {
	if s.rows == s.book.sheetRows {
		s.close()
		s.start()
	}
	s.rows++
	row := strconv.Itoa(s.rows)
	s.part.put(`<row r="`, row, `">`)
	for i, c := range cells {
		if c.text != "" {
			style, value := c.inWorkbook()
			s.cell(i, row, style, value, style == styleText)
		}
	}
	s.part.put("</row>\n")
}

// characterCode is what a spreadsheet would read as the code of a character, as in _x000A_.
var characterCode = regexp.MustCompile(`_(x[0-9A-Fa-f]{4})`)

// columnName gives A to Z, and then AA.
func columnName(column int) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if column < len(letters) {
		return letters[column : column+1]
	}
	return columnName(column/len(letters)-1) + columnName(column%len(letters))
}

func (s *sheet) cell(column int, row string, style int, value string, isText bool) {
	s.part.put(`<c r="`, columnName(column), row, `" s="`, strconv.Itoa(style))
	if !isText {
		s.part.put(`"><v>`, value, `</v></c>`)
		return
	}
	if strings.Contains(value, "_x") {
		value = characterCode.ReplaceAllString(value, "_x005F_$1")
	}
	start := `" t="inlineStr"><is><t>`
	if value[0] == ' ' || value[len(value)-1] == ' ' {
		start = `" t="inlineStr"><is><t xml:space="preserve">`
	}
	s.part.put(start, escape(value), `</t></is></c>`)
}

func (c cell) inWorkbook() (style int, value string) {
	const (
		dayLength = 24 * 60 * 60 * 1_000_000
		epoch     = 25_569 // the spreadsheet's number for 1 January 1970
	)
	days, rest := epoch+c.local/dayLength, c.local%dayLength
	switch c.kind {
	case dateCell:
		return styleDate, strconv.FormatInt(days, 10)
	case timeCell:
		// Eleven decimals of a day are 0.864 µs. The leading 1 keeps the zeros after it.
		return styleTime, strconv.FormatInt(days, 10) + "." + strconv.FormatInt(1e11+rest*1000/864, 10)[1:]
	case serialCell:
		return styleSerial, c.text
	case numberCell:
		whole, decimals, _ := strings.Cut(strings.TrimPrefix(c.text, "-"), ".")
		// A figure that a spreadsheet would round stays exact, as text.
		if len(whole)+len(decimals) <= exactDigits || len(strings.Trim(whole+decimals, "0")) <= exactDigits {
			return styleNumber + min(len(decimals), mostDecimals), c.text
		}
	}
	return styleText, c.text
}

func (s *sheet) close() {
	s.part.printf(`</sheetData><autoFilter ref="A1:%s%d"/>`, columnName(len(s.headings)-1), s.rows)
	s.part.put(`<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>`, "\n")
	s.part.close()
}

// close writes the parts that list the sheets, which must be closed.
func (b *workbook) close() {
	var types, sheets, links strings.Builder
	id := 0
	for _, s := range b.sheets {
		for n := 1; n <= s.parts; n++ {
			name := s.name
			id++
			if n > 1 {
				name += " " + strconv.Itoa(n)
			}
			fmt.Fprintf(&types, `<Override PartName="/xl/%s" ContentType="%sworksheet+xml"/>`, s.partName(n), partType)
			fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, name, id)
			links.WriteString(link(id, "worksheet", s.partName(n)))
		}
	}
	const linksStart = `<Relationships xmlns="` + openXML + `package/2006/relationships">`
	b.write("[Content_Types].xml", `<Types xmlns="`, openXML, `package/2006/content-types">`,
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`,
		`<Default Extension="xml" ContentType="application/xml"/>`,
		`<Override PartName="/xl/workbook.xml" ContentType="`, partType, `sheet.main+xml"/>`,
		`<Override PartName="/xl/styles.xml" ContentType="`, partType, `styles+xml"/>`, types.String(), `</Types>`)
	b.write("_rels/.rels", linksStart, link(1, "officeDocument", "xl/workbook.xml"), `</Relationships>`)
	b.write("xl/workbook.xml", `<workbook xmlns="`, spreadsheetML, `" xmlns:r="`, relationships, `">`,
		`<bookViews><workbookView/></bookViews><sheets>`, sheets.String(), `</sheets></workbook>`)
	b.write("xl/_rels/workbook.xml.rels", linksStart, links.String(), link(id+1, "styles", "styles.xml"), `</Relationships>`)
	b.write("xl/styles.xml", styles())
}

func link(id int, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, relationships, kind, target)
}

func (b *workbook) write(part string, content ...string) {
	f := b.create(part)
	f.put(xmlDeclaration)
	f.put(content...)
	f.put("\n")
	f.close()
}

func styles() string {
	codes := []string{`yyyy\-mm\-dd`, `yyyy\-mm\-dd\ hh:mm:ss.000`, "0", "#,##0"} // from styleDate on
	for decimals := 1; decimals <= mostDecimals; decimals++ {
		codes = append(codes, "#,##0."+strings.Repeat("0", decimals))
	}
	var formats, cells strings.Builder
	for i, code := range codes {
		const firstCustom = 164
		fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustom+i, code)
		fmt.Fprintf(&cells, `<xf numFmtId="%d" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`, firstCustom+i)
	}
	return fmt.Sprintf(`<styleSheet xmlns="%s"><numFmts count="%d">%s</numFmts>`+
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>`+
		`<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`+
		`<fill><patternFill patternType="solid"><fgColor rgb="FFE4EAF2"/></patternFill></fill></fills>`+
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>`+
		`<cellXfs count="%d"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>`+
		`<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1" applyAlignment="1">`+
		`<alignment horizontal="center"/></xf>`+
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyAlignment="1">`+
		`<alignment horizontal="left" indent="1"/></xf>%s</cellXfs>`+
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
		spreadsheetML, len(codes), formats.String(), styleDate+len(codes), cells.String())
}

// partHeader dates every part 1 January 1980, so that the bytes do not depend on when they were written.
func partHeader(name string) *zip.FileHeader {
	h := &zip.FileHeader{Name: name, Method: zip.Deflate, CreatorVersion: 20, ReaderVersion: 20}
	h.ModifiedDate = 1<<5 | 1 //nolint:staticcheck // CreateRaw writes this field, and ignores Modified.
	return h
}
