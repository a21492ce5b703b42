package sheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// A format is what a workbook shows a number as. It stores 50% as 0.5, and 1:50 as a part of a day.
type format uint8

const (
	asNumber format = iota
	asPercent
	asDate
	asTime
)

// builtIn returns the format that a workbook may use by its number alone.
func builtIn(id int) format {
	switch {
	case id == 9 || id == 10:
		return asPercent
	case id >= 18 && id <= 21 || id >= 45 && id <= 47:
		return asTime
	case id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

var (
	elapsed = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// ornament is what a format's code shows or says whatever the number is: quoted text, a colour, a currency.
	ornament = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

func formatOf(code string) format {
	code = ornament.ReplaceAllString(elapsed.ReplaceAllString(strings.ToLower(code), "h"), "")
	switch {
	case strings.Contains(code, "%"):
		return asPercent
	case strings.ContainsAny(code, "0#") && !strings.Contains(code, "s.0"): // Any letters are a unit, such as AMD.
		return asNumber
	case strings.ContainsAny(code, "dy"):
		return asDate
	case strings.ContainsAny(code, "hs"):
		return asTime
	case strings.Contains(code, "m"):
		return asDate
	}
	return asNumber
}

// loadFormats notes the format of each style that a cell can have.
func (b *workbook) loadFormats(part string) error {
	own := map[int]format{}
	return b.walk(part, func(d *xml.Decoder, e *xml.StartElement) error {
		if e.Name.Local != "numFmts" && e.Name.Local != "cellXfs" {
			return nil
		}
		var list struct {
			Codes []struct {
				ID   int    `xml:"numFmtId,attr"`
				Code string `xml:"formatCode,attr"`
			} `xml:"numFmt"`
			Styles []struct {
				ID int `xml:"numFmtId,attr"`
			} `xml:"xf"`
		}
		if err := d.DecodeElement(&list, e); err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		for _, c := range list.Codes {
			own[c.ID] = formatOf(c.Code)
		}
		for _, style := range list.Styles {
			f, defined := own[style.ID]
			if !defined {
				f = builtIn(style.ID)
			}
			b.formats = append(b.formats, f)
		}
		return nil
	})
}

func (b *workbook) format(cell *xml.StartElement) format {
	if style, _ := strconv.Atoi(attribute(cell, "s")); style >= 0 && style < len(b.formats) {
		return b.formats[style]
	}
	return asNumber
}

var errDated = errors.New("the workbook holds it as a date or a time: format the column as text, and enter it again")

// shown returns a workbook's number as it was typed, with its per cent sign or as a time.
func (c cell) shown() (string, error) {
	figure, err := stored(c.text)
	n, _ := decimal.NewFromString(string(figure))
	switch {
	case err != nil || c.format == asNumber:
		return string(figure), err
	case c.format == asPercent:
		return n.Shift(2).String() + "%", nil
	case c.format == asDate || n.IsNegative() || n.IntPart() > 0:
		return "", errDated
	}
	s := n.Mul(decimal.NewFromInt(24 * 60 * 60)).Round(0).IntPart()
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", s/3600, s/60%60, s%60), ":00"), nil
}
