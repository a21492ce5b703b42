package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/files/xmlfile"
)

// Excelize writes the exchange's workbooks, but does not read these: its row reader neither tells a number from text
// nor reports a damaged sheet, and either could misread money in silence.

// maxUnpacked bounds all of a workbook's parts together. Package zip holds each to the size that it declares.
const maxUnpacked = 64 << 20

type workbook struct {
	*zip.Reader
	shared  []string
	formats []format // by style
	stale   bool     // whatever wrote it did not calculate its formulas
	hidden  []string // the names of the sheets that are
}

// readWorkbook reads the one visible sheet that has the columns.
func readWorkbook(data []byte, columns []*Column) (*Table, error) {
	b, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	sheets, epoch, err := b.contents()
	if err != nil {
		return nil, err
	}
	var table *Table
	var tableName string
	likeliest := &search{columns: columns}
	for _, sheet := range sheets {
		s := &search{columns: columns}
		t, err := b.table(sheet.part, s)
		switch {
		case err != nil:
			return nil, fmt.Errorf("sheet %q: %w", sheet.name, err)
		case t == nil:
			likeliest.try(s.number, s.cells)
		case table == nil || len(table.Rows) == 0:
			table, tableName, t.epoch = t, sheet.name, epoch
		case len(t.Rows) > 0:
			return nil, fmt.Errorf("the sheets %q and %q could both be the table: keep one", tableName, sheet.name)
		}
	}
	if table == nil {
		return likeliest.table()
	}
	for _, sheet := range sheets {
		if sheet.name != tableName {
			table.notes = append(table.notes, fmt.Sprintf("the sheet %.40q is not read", sheet.name))
		}
	}
	for _, name := range b.hidden {
		table.notes = append(table.notes, fmt.Sprintf("the hidden sheet %.40q is not read", name))
	}
	return table, nil
}

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	room := uint64(maxUnpacked)
	for _, f := range archive.File {
		if f.UncompressedSize64 > room {
			return nil, fmt.Errorf("the workbook unpacks to more than %d MiB, the most for a sheet", maxUnpacked>>20)
		}
		room -= f.UncompressedSize64
	}
	return &workbook{Reader: archive}, nil
}

// walk visits each element of a part, except those within one that visit decodes.
func (b *workbook) walk(part string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	file, err := b.Open(part)
	if err != nil {
		return fmt.Errorf("this is not an xlsx workbook: it has no %s", part)
	}
	defer file.Close()
	for d := xmlfile.NewDecoder(file); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		if e, ok := token.(xml.StartElement); ok {
			if err := visit(d, &e); err != nil {
				return err
			}
		}
	}
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type worksheet struct{ name, part string }

// contents loads the shared strings and the formats, and returns the visible sheets.
func (b *workbook) contents() (sheets []worksheet, e epoch, err error) {
	parts, shared, styles := map[string]string{}, "", ""
	err = b.walk("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, r *xml.StartElement) error {
		part, absolute := strings.CutPrefix(attribute(r, "Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		parts[attribute(r, "Id")] = part
		switch path.Base(attribute(r, "Type")) {
		case "sharedStrings":
			shared = part
		case "styles":
			styles = part
		}
		return nil
	})
	if err == nil && shared != "" {
		err = b.walk(shared, b.share)
	}
	if err == nil && styles != "" {
		err = b.loadFormats(styles)
	}
	if err != nil {
		return nil, 0, err
	}
	e, listed := epoch1900, map[string]bool{}
	err = b.walk("xl/workbook.xml", func(_ *xml.Decoder, element *xml.StartElement) error {
		if from1904, _ := strconv.ParseBool(attribute(element, "date1904")); from1904 {
			e = epoch1904
		}
		if uncalculated, _ := strconv.ParseBool(attribute(element, "fullCalcOnLoad")); uncalculated {
			b.stale = true
		}
		switch part := parts[attribute(element, "id")]; {
		case element.Name.Local != "sheet" || listed[part]:
		case cmp.Or(attribute(element, "state"), "visible") != "visible":
			b.hidden, listed[part] = append(b.hidden, attribute(element, "name")), true
		default:
			sheets, listed[part] = append(sheets, worksheet{attribute(element, "name"), part}), true
		}
		return nil
	})
	return sheets, e, err
}

// richText is a string, whole or in runs of different fonts.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t *richText) String() string { return t.Whole + strings.Join(t.Runs, "") }

func (b *workbook) share(d *xml.Decoder, e *xml.StartElement) error {
	if e.Name.Local != "si" {
		return nil
	}
	var text richText
	err := d.DecodeElement(&text, e)
	b.shared = append(b.shared, text.String())
	return err
}
