package statement

import (
	"cmp"
	_ "embed" // for the page
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("").Parse(pageText + `{{define "style"}}` + report.Style() + `{{end}}`))

// A page needs no other file, and runs no script.
type page struct {
	Language
	Title    string
	Lines    []string
	Sections []*section
	Footer   []string
}

type section struct {
	Title   string
	Columns []column
	Rows    [][]string
	Notes   []string
}

type column struct {
	Title  string
	Figure bool
	Place  int // in a row
}

// section starts a table. The heading of a column of figures starts with ">".
func (p *page) section(title string, headings ...string) *section {
	s := &section{Title: p.say(title)}
	for i, heading := range headings {
		heading, figure := strings.CutPrefix(heading, ">")
		s.Columns = append(s.Columns, column{p.say(heading), figure, i})
	}
	p.Sections = append(p.Sections, s)
	return s
}

func (s *section) add(cells ...string) { s.Rows = append(s.Rows, cells) }

func (s *section) note(text string) { s.Notes = append(s.Notes, text) }

// write leaves out the columns that are empty throughout.
func (p *page) write(w io.Writer) error {
	for _, s := range p.Sections {
		s.Columns = slices.DeleteFunc(s.Columns, func(c column) bool {
			return !slices.ContainsFunc(s.Rows, func(row []string) bool { return row[c.Place] != "" })
		})
		if len(s.Rows) == 0 {
			s.Notes = []string{p.say("None.")}
		}
	}
	p.Footer = append(p.Footer, p.say("The Armenian and Russian translations are model-written and unreviewed."))
	return pageTemplate.Execute(w, p)
}

func (p *page) parties(exchange string, m *session.Member) {
	member := string(m.ID)
	if m.Name != "" {
		member = m.Name + " (" + member + ")"
	}
	p.Lines = append(p.Lines, cmp.Or(exchange, p.say("Exchange")), p.say("Member: %s", member))
}
