package fix

import (
	"slices"
	"strings"
)

// A RejectReason is a value of SessionRejectReason (373).
type RejectReason uint8

// The reasons for a session-level Reject.
const (
	InvalidTag          RejectReason = 0
	RequiredTagMissing  RejectReason = 1
	TagNotForType       RejectReason = 2
	EmptyValue          RejectReason = 4
	ValueOutOfRange     RejectReason = 5
	BadFormat           RejectReason = 6
	CompIDProblem       RejectReason = 9
	SendingTimeProblem  RejectReason = 10
	InvalidMsgType      RejectReason = 11
	RepeatedTag         RejectReason = 13
	TagOutOfOrder       RejectReason = 14
	GroupFieldsDisorder RejectReason = 15
	WrongGroupCount     RejectReason = 16
)

var rejectTexts = map[RejectReason]string{
	InvalidTag:          "Invalid tag number",
	RequiredTagMissing:  "Required tag missing",
	TagNotForType:       "Tag not defined for this message type",
	EmptyValue:          "Tag specified without a value",
	ValueOutOfRange:     "Value is incorrect (out of range) for this tag",
	BadFormat:           "Incorrect data format for value",
	CompIDProblem:       "CompID problem",
	SendingTimeProblem:  "SendingTime accuracy problem",
	InvalidMsgType:      "Invalid MsgType",
	RepeatedTag:         "Tag appears more than once",
	TagOutOfOrder:       "Tag specified out of required order",
	GroupFieldsDisorder: "Repeating group fields out of order",
	WrongGroupCount:     "Incorrect NumInGroup count for repeating group",
}

// String returns the standard's name for the reason.
func (r RejectReason) String() string { return rejectTexts[r] }

// A Fault is what a session-level Reject reports.
type Fault struct {
	Reason RejectReason
	Tag    Tag
}

// HasTag reports whether the fault lies in one tag, which the Reject then names in RefTagID.
func (f Fault) HasTag() bool {
	return f.Tag != 0 || f.Reason == InvalidTag
}

// Validate holds the message to FIX 4.4, and returns its first fault if it is not valid.
// Of a type that the exchange does not take, only the header is checked.
func (m *Message) Validate() (fault Fault, valid bool) {
	return m.validate(dictionary.bodies[m.Type()])
}

// ValidateHeader checks a message as one of a type that the exchange does not take.
func (m *Message) ValidateHeader() (fault Fault, valid bool) { return m.validate(nil) }

func (m *Message) validate(body *layout) (fault Fault, valid bool) {
	if !dictionary.fields[MsgTypeTag].values.has(string(m.Type())) {
		return Fault{Reason: InvalidMsgType}, false
	}
	v := validation{message: m, rest: m.fields, body: body}
	valid = v.check()
	return v.fault, valid
}

// A validation is one pass over a message's fields. Its methods report whether all is well so far.
type validation struct {
	message *Message
	body    *layout
	rest    []span
	fault   Fault
}

func (v *validation) fail(reason RejectReason, tag Tag) bool {
	v.fault = Fault{reason, tag}
	return false
}

func (v *validation) check() bool {
	var seen tagSet
	if !v.section(dictionary.header, &seen) {
		return false
	}
	if v.body == nil {
		return v.complete(dictionary.header, &seen)
	}
	if !v.section(v.body, &seen) || !v.section(dictionary.trailer, &seen) {
		return false
	}
	if len(v.rest) > 0 {
		return v.stray(v.rest[0].tag, &seen)
	}
	return v.complete(dictionary.header, &seen) && v.complete(v.body, &seen) && v.complete(dictionary.trailer, &seen)
}

// section takes fields for as long as they belong to l.
func (v *validation) section(l *layout, seen *tagSet) bool {
	for len(v.rest) > 0 && l.allowed.has(v.rest[0].tag) {
		if seen.has(v.rest[0].tag) {
			return v.fail(RepeatedTag, v.rest[0].tag)
		}
		if !v.field(l, seen) {
			return false
		}
	}
	return true
}

// field takes one field, and the group that it counts if it counts one.
func (v *validation) field(l *layout, seen *tagSet) bool {
	tag, value := v.rest[0].tag, v.message.value(v.rest[0])
	v.rest = v.rest[1:]
	seen.add(tag)
	switch rule := &dictionary.fields[tag]; {
	case value == "":
		return v.fail(EmptyValue, tag)
	case rule.format != formatText && !rule.format.spells(value):
		return v.fail(BadFormat, tag)
	case rule.values != nil && !rule.lists(value):
		return v.fail(ValueOutOfRange, tag)
	case l.counts.has(tag):
		declared, _ := parseCount(value)
		return v.group(l.groups[tag], tag, declared)
	}
	return true
}

func (v *validation) group(entry *layout, count Tag, declared uint64) bool {
	var found uint64
	for ; len(v.rest) > 0 && entry.allowed.has(v.rest[0].tag); found++ {
		if v.rest[0].tag != entry.first {
			return v.fail(GroupFieldsDisorder, v.rest[0].tag)
		}
		var seen tagSet
		for len(v.rest) > 0 && entry.allowed.has(v.rest[0].tag) && !seen.has(v.rest[0].tag) {
			if !v.field(entry, &seen) {
				return false
			}
		}
		if !v.complete(entry, &seen) {
			return false
		}
	}
	return found == declared || v.fail(WrongGroupCount, count)
}

func (v *validation) complete(l *layout, seen *tagSet) bool {
	for _, tag := range l.required {
		if !seen.has(tag) {
			return v.fail(RequiredTagMissing, tag)
		}
	}
	return true
}

// stray names the fault of a field that no section took.
func (v *validation) stray(tag Tag, seen *tagSet) bool {
	switch {
	case !tag.inRange() || slices.Contains(unassignedTags, tag):
		return v.fail(InvalidTag, tag)
	case seen.has(tag):
		return v.fail(RepeatedTag, tag)
	case dictionary.header.allowed.has(tag) || v.body.allowed.has(tag):
		return v.fail(TagOutOfOrder, tag)
	case dictionary.header.nested.has(tag) || v.body.nested.has(tag):
		return v.fail(GroupFieldsDisorder, tag)
	}
	return v.fail(TagNotForType, tag)
}

// spells reports whether the value, which is not empty, is in the format.
func (f format) spells(value string) bool {
	ok := true
	switch f {
	case formatInt:
		_, ok = ParseInt(value)
	case formatCount:
		_, ok = parseCount(value)
	case formatDecimal:
		ok = isDecimal(value)
	case formatChar:
		ok = len(value) == 1
	case formatBool:
		ok = value == "Y" || value == "N"
	case formatTimestamp:
		_, ok = ParseTime(value)
	case formatDate:
		_, ok = parseDate(value)
	case formatMonth:
		ok = isMonth(value)
	}
	return ok
}

// lists reports whether the field's enumeration has the value.
func (r *fieldRule) lists(value string) bool {
	switch r.format {
	case formatList:
		for item := range strings.SplitSeq(value, " ") {
			if !r.values.has(item) {
				return false
			}
		}
		return true
	case formatInt:
		for len(value) > 1 && value[0] == '0' {
			value = value[1:]
		}
	}
	return r.values.has(value)
}
