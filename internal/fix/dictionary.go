package fix

import (
	"slices"
	"strconv"
	"strings"
)

// A format is how a field's value is spelled.
type format uint8

const (
	formatText format = iota
	formatInt
	formatCount // an integer without a sign
	formatDecimal
	formatChar
	formatBool
	formatTimestamp
	formatDate
	formatMonth
	formatList // values with spaces between them
	formatData // any bytes, after a field that gives their number
)

// A tagSet is a set of tags up to lastTag.
type tagSet [lastTag/64 + 1]uint64

func (s *tagSet) has(t Tag) bool { return t.inRange() && s[uint32(t)/64]&(1<<(t&63)) != 0 }
func (s *tagSet) add(t Tag)      { s[uint32(t)/64] |= 1 << (t & 63) }

// A fieldRule says which values a field takes.
type fieldRule struct {
	format format
	values *enumeration // nil if any value of the format will do
}

// An enumeration is a set of values. Most are one character, which a table answers for.
type enumeration struct {
	chars [256]bool
	words []string
}

func (e *enumeration) has(value string) bool {
	if len(value) == 1 {
		return e.chars[value[0]]
	}
	return slices.Contains(e.words, value)
}

func (e *enumeration) add(value string) {
	if len(value) == 1 {
		e.chars[value[0]] = true
		return
	}
	e.words = append(e.words, value)
}

// A layout says which fields make up a header, a body, a trailer or a group's entry.
type layout struct {
	first    Tag // opens each entry of a group
	order    []Tag
	allowed  tagSet
	counts   tagSet // the keys of groups
	nested   tagSet // allowed inside its groups
	required []Tag
	groups   map[Tag]*layout
}

// rules are the tables in the form in which validation reads them.
type rules struct {
	fields          [lastTag + 1]fieldRule
	header, trailer *layout
	bodies          map[MsgType]*layout
}

var dictionary = compileRules()

func compileRules() *rules {
	r := &rules{header: compileLayout(headerOutline), trailer: compileLayout(trailerOutline)}
	r.bodies = make(map[MsgType]*layout, len(bodyOutlines))
	for msgType, outline := range bodyOutlines {
		r.bodies[msgType] = compileLayout(outline)
	}
	for f, tags := range tagsByFormat {
		for word := range strings.FieldsSeq(tags) {
			r.fields[tableNumber(word)].format = f
		}
	}
	for tag, values := range enumerations {
		r.fields[tag].values = compileEnumeration(values)
	}
	return r
}

func compileEnumeration(values string) *enumeration {
	e := new(enumeration)
	for word := range strings.FieldsSeq(values) {
		low, high, isRange := strings.Cut(word, "..")
		if !isRange {
			e.add(word)
			continue
		}
		for n := tableNumber(low); n <= tableNumber(high); n++ {
			e.add(strconv.Itoa(n))
		}
	}
	return e
}

func compileLayout(outline string) *layout {
	l := &layout{groups: map[Tag]*layout{}}
	l.read(strings.Fields(outline), true)
	return l
}

// read adds an outline's words up to a closing bracket, and returns those after it.
// What an optional component requires is not binding.
func (l *layout) read(words []string, binding bool) []string {
	var tag Tag
	for len(words) > 0 {
		word, required := strings.CutSuffix(words[0], "!")
		words = words[1:]
		switch component, isComponent := componentOutlines[word]; {
		case word == "]":
			return words
		case word == "[":
			entry := compileLayout("")
			words = entry.read(words, true)
			l.addGroup(tag, entry)
		case isComponent:
			l.read(strings.Fields(component), binding && required)
		default:
			tag = Tag(tableNumber(word))
			l.addField(tag, binding && required)
		}
	}
	return nil
}

func (l *layout) addField(tag Tag, required bool) {
	if l.first == 0 {
		l.first = tag
	}
	l.allowed.add(tag)
	l.order = append(l.order, tag)
	if required {
		l.required = append(l.required, tag)
	}
}

func (l *layout) addGroup(count Tag, entry *layout) {
	l.counts.add(count)
	l.groups[count] = entry
	for i := range l.nested {
		l.nested[i] |= entry.allowed[i] | entry.nested[i]
	}
}

func tableNumber(word string) int {
	n, err := strconv.Atoi(word)
	if err != nil {
		panic("fix: a table has " + word + " for a number")
	}
	return n
}
