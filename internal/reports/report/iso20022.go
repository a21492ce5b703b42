package report

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/session"
)

// A message is an ISO 20022 document being written. Elements are named by paths such as "Id/Othr/Id".
type message struct {
	*file
	depth int
}

func startMessage(f *file, schema string) *message {
	f.put(xmlDeclaration, `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:`, schema, "\">\n")
	return &message{f, 1}
}

func (m *message) end() {
	m.put("</Document>\n")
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

func (m *message) institution(role, bic, name string, id session.MemberID) {
	m.group(role+"/FinInstnId", func() {
		m.leaf("BICFI", bic)
		m.leaf("Nm", fitted(name, 140))
		m.leaf("Othr/Id", string(id))
	})
}
