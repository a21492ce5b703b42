package exchangetest

import (
	"strconv"
	"strings"
)

// A Message is a FIX message, or some of its fields, with a bar for each separator: "35=8|150=F".
type Message string

func readable(frame string) Message { return Message(strings.ReplaceAll(frame, "\x01", "|")) }

type field struct {
	tag   int
	value string
}

func (m Message) fields() (fields []field) {
	for text := range strings.SplitSeq(strings.TrimSuffix(string(m), "|"), "|") {
		number, value, _ := strings.Cut(text, "=")
		tag, _ := strconv.Atoi(number) // What is not a number matches no field, and no engine sends it.
		fields = append(fields, field{tag, value})
	}
	return fields
}

// Get returns a tag's first value, or "".
func (m Message) Get(tag int) string {
	_, rest, _ := strings.Cut("|"+string(m), "|"+strconv.Itoa(tag)+"=")
	value, _, _ := strings.Cut(rest, "|")
	return value
}

// Type returns the MsgType.
func (m Message) Type() string { return m.Get(35) }

// Has reports whether the message has each wanted field. "58=funds:*" wants a value that starts so, and "41=" wants
// the tag to be absent.
func (m Message) Has(want Message) bool {
	for _, f := range want.fields() {
		text := "|" + strconv.Itoa(f.tag) + "="
		if start, open := strings.CutSuffix(f.value, "*"); open {
			text += start
		} else if f.value != "" {
			text += f.value + "|"
		}
		if f.tag == 0 || strings.Contains("|"+string(m)+"|", text) == (f.value == "") {
			return false
		}
	}
	return true
}

// Entries splits a repeating group that ends the message, given the tag with which each entry starts.
func (m Message) Entries(first int) (entries []Message) {
	body, _, _ := strings.Cut(string(m), "|10=")
	start := strconv.Itoa(first) + "="
	for _, entry := range strings.Split(body, "|"+start)[1:] {
		entries = append(entries, Message(start+entry))
	}
	return entries
}
