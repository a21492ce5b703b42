package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/textfile"
)

// A delimiter is what stands between the cells of a row.
type delimiter string

var delimiters = []delimiter{",", ";", "\t", "|"}

const longestLine = 64 << 10

// readText reads delimited text. The delimiter is the one under which a line is the header.
func readText(data []byte, columns []*Column) (*Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	s, number, offset := search{columns: columns}, 0, 0
	var d delimiter
	var body string
	for line := range strings.Lines(text) {
		number, offset = number+1, offset+len(line)
		if len(line) > longestLine {
			return nil, fmt.Errorf("row %d is longer than 64 KiB", number)
		}
		for _, candidate := range delimiters {
			if number <= maxTitleRows && s.try(number, candidate.loosely(line)) {
				d, body = candidate, text[offset:]
			}
		}
	}
	t, err := s.table()
	if err != nil {
		return nil, err
	}
	err = d.readStrictly(t, body, s.number)
	if _, misquoted := errors.AsType[*csv.ParseError](err); misquoted {
		t.Rows, t.totals = nil, nil
		err = d.readLoosely(t, body, s.number)
	}
	return t, err
}

func (d delimiter) reader(text string) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = rune(d[0]), -1, d != "\t"
	return r
}

func (d delimiter) readStrictly(t *Table, body string, above int) error {
	for r := d.reader(body); ; {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := r.FieldPos(0)
		if err := d.add(t, above+line, cellsOf(record)); err != nil {
			return err
		}
	}
}

// readLoosely reads text whose quotes break the rules. It goes line by line, so that no quote can swallow later rows.
func (d delimiter) readLoosely(t *Table, body string, number int) error {
	for line := range strings.Lines(body) {
		number++
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := d.loosely(line)
		if strings.Contains(line, `"`) && (len(cells) != len(t.headings) || strings.Count(line, `"`)%2 != 0) {
			return fmt.Errorf("row %d: a double quote is out of place", number)
		}
		if err := d.add(t, number, cells); err != nil {
			return err
		}
	}
	return nil
}

var paddedQuote = regexp.MustCompile(`(^|[,;\t|])[ \x{a0}]+"|"[ \x{a0}]+($|[,;\t|])`)

// loosely splits one line, allowing spaces around quoted cells, and quotes within plain ones.
func (d delimiter) loosely(line string) []cell {
	r := d.reader(paddedQuote.ReplaceAllString(strings.TrimSuffix(line, "\n"), `$1"$2`))
	r.LazyQuotes = true
	record, _ := r.Read() // Lazily, only an empty line fails.
	return cellsOf(record)
}

func cellsOf(record []string) []cell {
	cells := make([]cell, len(record))
	for i, text := range record {
		cells[i].text = strings.TrimSpace(text)
	}
	return cells
}

var (
	// restOfNumber is what follows a comma in a number, and thousands is the part of that which no other value resembles.
	restOfNumber = regexp.MustCompile(`^\d+(\.\d+)?$`)
	thousands    = regexp.MustCompile(`^0\d\d(\.\d+)?$`)
	grouped      = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}(\.\d+)?$`)
	wholeNumber  = regexp.MustCompile(`^[-+]?\d[\d .\x{a0}\x{202f}]*$`)
)

// couldShift reports whether a number that is split after a column could go unseen: no number is due next, and a row
// may leave its last cell out.
func (t *Table) couldShift(index int) bool {
	return !slices.ContainsFunc(t.header, func(p place) bool {
		return p.index == index+1 && p.Numeric || p.index == len(t.headings)-1 && p.Required
	})
}

// add takes a row whose cells are surely under their headings. An unquoted 1,000.50 would otherwise be read as 1.
func (d delimiter) add(t *Table, number int, cells []cell) error {
	const advice = "put a value that holds the delimiter in double quotes"
	for _, p := range t.header {
		if d != "," || !p.Numeric || p.index+1 >= len(cells) {
			continue
		}
		value, next := cells[p.index].text, cells[p.index+1].text
		unheaded := len(cells) > len(t.headings) || t.headings[p.index+1].text == ""
		unread := !slices.ContainsFunc(t.header, func(q place) bool { return q.index == p.index+1 })
		if wholeNumber.MatchString(value) && (unheaded && restOfNumber.MatchString(next) || unread && thousands.MatchString(next)) ||
			grouped.MatchString(value+","+next) && t.couldShift(p.index) {
			return fmt.Errorf("row %d, column %s (%s): %.40s,%.40s could be one number or two cells: %s",
				number, letters(p.index), p.Headings[0], value, next, advice)
		}
	}
	for i := len(t.headings); i < len(cells); i++ {
		if cells[i].text != "" {
			return fmt.Errorf("row %d, column %s: %.80q is under no heading: %s", number, letters(i), cells[i].text, advice)
		}
	}
	return t.add(number, cells)
}
