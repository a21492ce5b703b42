package audit

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
)

// compare renders the day again, and compares every file as it comes. The workbook is compared part by part and
// uncompressed, since another release may compress the same parts to other bytes.
func (b *bundle) compare(ctx context.Context, in *journal.Reader) (report.Summary, error) {
	c := &comparison{dir: b.dir, files: map[string]bool{}, parts: map[string]*zip.File{}}
	for _, f := range b.Files {
		c.files[f.Name] = true
	}
	if err := errors.Join(c.claim(report.JournalName), c.claim(report.WorkbookName)); err != nil {
		return report.Summary{}, err
	}
	book, err := zip.OpenReader(filepath.Join(b.dir, report.WorkbookName))
	if err != nil {
		return report.Summary{}, fmt.Errorf("%s: %w", report.WorkbookName, err)
	}
	defer book.Close()
	for _, part := range book.File {
		if c.parts[part.Name] != nil {
			return report.Summary{}, fmt.Errorf("%s has the part %.80q twice", report.WorkbookName, part.Name)
		}
		c.parts[part.Name] = part
	}
	summary, err := report.Render(ctx, in, b.Rules, c)
	switch {
	case err != nil:
	case len(c.files) > 0:
		err = fmt.Errorf("%s was added: the journal gives no such report", slices.Min(slices.Collect(maps.Keys(c.files))))
	case len(c.parts) > 0:
		err = fmt.Errorf("%s has the part %.80q, which the journal does not give", report.WorkbookName,
			slices.Min(slices.Collect(maps.Keys(c.parts))))
	case summary.Date.String() != b.Date:
		err = fmt.Errorf("the journal settles %s, and the manifest says %.20s", summary.Date, b.Date)
	}
	return summary, err
}

// A comparison is a [report.Output] that reads where another would write. It holds what is yet to be rendered.
type comparison struct {
	dir   string
	files map[string]bool
	parts map[string]*zip.File
}

func (c *comparison) claim(name string) error {
	if !c.files[name] {
		return fmt.Errorf("%s is missing: the journal gives it, and the manifest does not list it", name)
	}
	delete(c.files, name)
	return nil
}

func (c *comparison) File(name string) (io.WriteCloser, error) {
	if err := c.claim(name); err != nil {
		return nil, err
	}
	file, err := os.Open(filepath.Join(c.dir, name))
	return newMatcher(name, file), err
}

func (c *comparison) Part(name string) (io.WriteCloser, error) {
	part := c.parts[name]
	delete(c.parts, name)
	if part == nil {
		return nil, fmt.Errorf("%s lacks the part %s", report.WorkbookName, name)
	}
	content, err := part.Open()
	if err != nil {
		return nil, fmt.Errorf("%s, %s: %w", report.WorkbookName, name, err)
	}
	return newMatcher(report.WorkbookName+", "+name, content), nil
}

// A matcher checks, line by line, that what is written to it is what its file holds.
type matcher struct {
	name    string
	file    io.ReadCloser
	in      *bufio.Reader
	want    []byte // the start of a line that has not ended yet
	got     []byte
	lines   int
	heading string // the first line
}

func newMatcher(name string, file io.ReadCloser) *matcher {
	return &matcher{name: name, file: file, in: bufio.NewReaderSize(file, 1<<15)}
}

func (m *matcher) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		m.want = append(m.want, piece...)
		if piece[len(piece)-1] == '\n' {
			if err := m.match(); err != nil {
				return 0, err
			}
		}
	}
	return len(p), nil
}

// match compares the next line, of which it reads little more than the length that it should have.
func (m *matcher) match() error {
	m.got = m.got[:0]
	for err := bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull) && len(m.got) <= len(m.want); {
		var piece []byte
		piece, err = m.in.ReadSlice('\n')
		m.got = append(m.got, piece...)
		if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
			return fmt.Errorf("%s: %w", m.name, err)
		}
	}
	m.lines++
	if !bytes.Equal(m.got, m.want) {
		return m.difference(string(m.got), string(m.want))
	}
	if m.lines == 1 {
		m.heading = strings.TrimPrefix(string(m.want), "\uFEFF")
	}
	m.want = m.want[:0]
	return nil
}

// Close checks that the file ends here too.
func (m *matcher) Close() error { return errors.Join(m.match(), m.file.Close()) }

func (m *matcher) difference(got, want string) error {
	if strings.HasSuffix(m.name, ".csv") {
		headings, has, gives := fields(m.heading), fields(got), fields(want)
		for i := 0; len(has) == len(headings) && len(gives) == len(headings) && i < len(headings); i++ {
			if has[i] != gives[i] {
				return fmt.Errorf("%s, row %d, column %s: the report has %.200q, and the journal gives %.200q",
					m.name, m.lines, headings[i], has[i], gives[i])
			}
		}
	}
	at := 0
	for at < len(got) && at < len(want) && got[at] == want[at] {
		at++
	}
	return fmt.Errorf("%s, line %d, is not what the journal gives\n  the report has:    %s\n  the journal gives: %s",
		m.name, m.lines, around(got, at), around(want, at))
}

func fields(line string) []string {
	row, _ := csv.NewReader(strings.NewReader(line)).Read() // What is no row has no fields.
	return row
}

func around(line string, at int) string {
	if line == "" {
		return "nothing more"
	}
	const reach = 50
	return fmt.Sprintf("%q", strings.ToValidUTF8(line[max(0, at-reach):min(len(line), at+reach)], ""))
}
