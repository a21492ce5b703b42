package fix

import "slices"

// A Part is a field in the outline of a message.
type Part struct {
	Tag      Tag
	Required bool
	Entry    []Part // of the group that it counts, if it counts one
}

// Outline reads an outline such as "11! 55 146 [ 55! ] Parties". A "!" marks what is required, brackets hold the entry
// of a group, and a name stands for one of the standard's components.
func Outline(text string) []Part { return compileLayout(text).parts() }

// Body returns all that the standard allows in a type of message which the exchange takes. For another it is nil.
func Body(t MsgType) []Part { return dictionary.bodies[t].parts() }

// Envelope returns the standard's header and trailer.
func Envelope() (header, trailer []Part) {
	return dictionary.header.parts(), dictionary.trailer.parts()
}

func (l *layout) parts() (parts []Part) {
	if l == nil {
		return nil
	}
	for _, tag := range l.order {
		parts = append(parts, Part{tag, slices.Contains(l.required, tag), l.groups[tag].parts()})
	}
	return parts
}
