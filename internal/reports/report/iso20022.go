package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/session"
)

// A message is an ISO 20022 document being written. Elements are named by paths such as "Id/Othr/Id".
type message struct {
	*file
	root  string
	depth int
}

const (
	statementSchema = "camt.053.001.08"
	paymentSchema   = "pacs.009.001.08"
	headerSuffix    = ".head001.xml"
)

func startMessage(f *file, root, schema string) *message {
	f.put(xmlDeclaration, "<", root, ` xmlns="urn:iso:std:iso:20022:tech:xsd:`, schema, "\">\n")
	return &message{f, root, 1}
}

func (m *message) end() {
	m.put("</", m.root, ">\n")
	m.close()
}

func (m *message) line(parts ...string) {
	m.put(strings.Repeat("  ", m.depth))
	m.put(parts...)
	m.put("\n")
}

func tags(path string) (start, end string) {
	names := strings.Split(path, "/")
	start = "<" + strings.Join(names, "><") + ">"
	slices.Reverse(names)
	return start, "</" + strings.Join(names, "></") + ">"
}

func (m *message) group(path string, content func()) {
	start, end := tags(path)
	m.line(start)
	m.depth++
	content()
	m.depth--
	m.line(end)
}

// leaf writes nothing for an empty value, which no type of the schemas allows.
func (m *message) leaf(path, value string) {
	if start, end := tags(path); value != "" {
		m.line(start, escape(value), end)
	}
}

func (m *message) money(name string, c session.Currency, plain string) {
	m.line("<", name, ` Ccy="`, string(c), `">`, plain, "</", name, ">")
}

// signed writes an amount, which has no sign, and its direction.
func (m *message) signed(t session.Total, c session.Currency) {
	plain, debit := strings.CutPrefix(t.Format(c), "-")
	m.money("Amt", c, plain)
	m.leaf("CdtDbtInd", map[bool]string{false: "CRDT", true: "DBIT"}[debit])
}

// fitted cuts a user's text to a field's length in characters.
func fitted(s string, length int) string {
	runes := []rune(text(s).text)
	return string(runes[:min(len(runes), length)])
}

// remark writes a comment, for a person who opens the file. Its text is the exchange's own, apart from ids.
func (m *message) remark(text string) {
	m.line("<!-- ", twoHyphens.ReplaceAllString(text, "-"), " -->")
}

var twoHyphens = regexp.MustCompile(`--+`)

// stamp cuts a time to milliseconds.
func stamp(when cell) string {
	const kept, offset = len("2006-01-02T15:04:05.000"), len("+04:00")
	return when.text[:kept] + when.text[len(when.text)-offset:]
}

// A header is a business application header. It has a file of its own, so that its message's root stays Document.
type header struct {
	from, to            party
	id, schema, service string
	created             cell
	duplicate           bool
}

func (h header) write(f *file) {
	m := startMessage(f, "AppHdr", "head.001.001.02")
	m.agent("Fr/FIId", h.from)
	m.agent("To/FIId", h.to)
	m.leaf("BizMsgIdr", h.id)
	m.leaf("MsgDefIdr", h.schema)
	m.leaf("BizSvc", h.service)
	m.leaf("CreDt", stamp(h.created))
	// Not CpyDplct, which says that the first has arrived. This one is to be acted on if the first has not.
	if h.duplicate {
		m.leaf("PssblDplct", "true")
	}
	m.end()
}
