package fix

import (
	"iter"
	"slices"
	"strings"
	"unsafe"
)

// A Message is a parsed frame. It is meant to be reused; the zero value is an empty message.
// Every string that it returns is a view of the frame, valid while the frame's bytes are unchanged.
type Message struct {
	text   string
	fields []span
	first  [lastTag + 1]int32 // by tag, one more than the place in fields of its first use
}

// A span locates a field's value in the frame.
type span struct {
	tag        Tag
	start, end int32
}

// Parse makes m the message in frame, which it does not copy.
// It returns ErrGarbled unless the frame is all tag=value fields and begins with tags 8, 9 and 35.
func (m *Message) Parse(frame []byte) error {
	m.clear()
	m.text = view(frame)
	if !m.split() || len(m.fields) < 4 ||
		m.fields[0].tag != BeginString || m.fields[1].tag != BodyLength || m.fields[2].tag != MsgTypeTag {
		m.clear()
		return ErrGarbled
	}
	return nil
}

// view returns the bytes as a string, without a copy.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func (m *Message) clear() {
	for _, f := range m.fields {
		if f.tag.inRange() {
			m.first[f.tag] = 0
		}
	}
	m.text, m.fields = "", m.fields[:0]
}

func (t Tag) inRange() bool { return uint32(t) <= lastTag }

func (t Tag) isData() bool { return t.inRange() && dictionary.fields[t].format == formatData }

// Numeric reports whether a field holds a decimal, or the number of a group's entries.
func (t Tag) Numeric() bool {
	return t.inRange() && (dictionary.fields[t].format == formatDecimal || dictionary.fields[t].format == formatCount)
}

// length returns the tag that gives the size of a data field.
func (t Tag) length() Tag {
	if t == Signature {
		return SignatureLength
	}
	return t - 1
}

func (m *Message) split() bool {
	text := m.text
	for at := 0; at < len(text); {
		tag, start := scanTag(text, at)
		if start == 0 {
			return false
		}
		end := start
		if tag.isData() {
			end += m.dataLength(tag, start)
		}
		for end < len(text) && text[end] != soh {
			end++
		}
		if end == len(text) {
			return false
		}
		m.fields = append(m.fields, span{tag, int32(start), int32(end)})
		if tag.inRange() && m.first[tag] == 0 {
			m.first[tag] = int32(len(m.fields))
		}
		at = end + 1
	}
	return true
}

// scanTag reads "tag=" at text[at:], and returns where the value starts, or 0.
// A negative number counts as a tag, so that it draws a Reject rather than silence.
func scanTag(text string, at int) (Tag, int) {
	const maxDigits = 9
	tag, sign := Tag(0), Tag(1)
	if text[at] == '-' {
		sign, at = -1, at+1
	}
	i := at
	for ; i < len(text) && isDigit(text[i]); i++ {
		tag = tag*10 + Tag(text[i]-'0')
	}
	if i == at || i-at > maxDigits || i == len(text) || text[i] != '=' {
		return 0, 0
	}
	return sign * tag, i + 1
}

// dataLength returns the size that the preceding field declares for a data field, or 0 if it declares none that fits.
func (m *Message) dataLength(tag Tag, start int) int {
	if len(m.fields) == 0 || m.fields[len(m.fields)-1].tag != tag.length() {
		return 0
	}
	n, ok := parseCount(m.value(m.fields[len(m.fields)-1]))
	if !ok || n >= uint64(len(m.text)-start-trailerSize) || start+trailerSize > len(m.text) {
		return 0
	}
	return int(n)
}

// FirstCustomTag is where the tags begin that the standard leaves to its users.
const FirstCustomTag = 5000

// DropCustom makes the message as if it had no custom tags. Its Frame stays as it is.
func (m *Message) DropCustom() {
	m.fields = slices.DeleteFunc(m.fields, func(f span) bool { return f.tag >= FirstCustomTag })
	for i, f := range slices.Backward(m.fields) {
		if f.tag.inRange() {
			m.first[f.tag] = int32(i + 1)
		}
	}
}

func (m *Message) value(f span) string { return m.text[f.start:f.end] }

// Frame returns the bytes that m was parsed from.
func (m *Message) Frame() []byte { return unsafe.Slice(unsafe.StringData(m.text), len(m.text)) }

// Type returns the message's type.
func (m *Message) Type() MsgType { return MsgType(m.Get(MsgTypeTag)) }

// Has reports whether the message has the tag.
func (m *Message) Has(tag Tag) bool { return tag.inRange() && m.first[tag] != 0 }

// Get returns the first value of the tag, or "".
func (m *Message) Get(tag Tag) string {
	if !m.Has(tag) {
		return ""
	}
	return m.value(m.fields[m.first[tag]-1])
}

// Char returns a one-character value, or 0.
func (m *Message) Char(tag Tag) byte {
	if v := m.Get(tag); len(v) == 1 {
		return v[0]
	}
	return 0
}

// Bool reports whether the tag's value is Y.
func (m *Message) Bool(tag Tag) bool { return m.Char(tag) == 'Y' }

// Int returns a whole number, and whether the tag holds one.
func (m *Message) Int(tag Tag) (int64, bool) { return ParseInt(m.Get(tag)) }

// Uint returns a number without a sign, such as a sequence number, and whether the tag holds one.
func (m *Message) Uint(tag Tag) (uint64, bool) { return parseCount(m.Get(tag)) }

// Decimal returns a number in units of 10^-scale: see [ParseDecimal].
func (m *Message) Decimal(tag Tag, scale int) (int64, error) { return ParseDecimal(m.Get(tag), scale) }

// Time returns a timestamp in Unix microseconds, and whether the tag holds one.
func (m *Message) Time(tag Tag) (int64, bool) { return ParseTime(m.Get(tag)) }

// All yields every field in order.
func (m *Message) All() iter.Seq2[Tag, string] { return Entry{m, m.fields}.All() }

// String spells the message for people, with bars between its fields and without its secrets.
func (m *Message) String() string {
	var text strings.Builder
	at := int32(0)
	for _, f := range m.fields {
		value := m.value(f)
		if f.tag == Password || f.tag == NewPassword || f.tag == RawData {
			value = "***"
		}
		text.WriteString(m.text[at:f.start] + value + "|")
		at = f.end + 1
	}
	return text.String()
}

// An Entry is one instance of a repeating group.
type Entry struct {
	message *Message
	fields  []span
}

// Get returns the value of one of the group's tags in this entry, or "".
func (e Entry) Get(tag Tag) string {
	for _, f := range e.fields {
		if f.tag == tag {
			return e.message.value(f)
		}
	}
	return ""
}

// All yields the fields of the entry, nested groups included. The last entry runs on to the end of its message.
func (e Entry) All() iter.Seq2[Tag, string] {
	return func(yield func(Tag, string) bool) {
		for _, f := range e.fields {
			if !yield(f.tag, e.message.value(f)) {
				return
			}
		}
	}
}

// Group yields the entries of the repeating group that the tag counts.
func (m *Message) Group(count Tag) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		n, _ := m.Uint(count)
		if n == 0 {
			return
		}
		for rest := m.fields[m.first[count]:]; n > 0 && len(rest) > 0; n-- {
			size := entrySize(rest)
			if !yield(Entry{m, rest[:size]}) {
				return
			}
			rest = rest[size:]
		}
	}
}

// entrySize returns the number of fields before the first one's tag comes again.
func entrySize(fields []span) int {
	size := 1
	for size < len(fields) && fields[size].tag != fields[0].tag {
		size++
	}
	return size
}
