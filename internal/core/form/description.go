package form

import (
	"fmt"
	"slices"
	"strconv"
)

// A Description is an event as users see it: a name, and fields in a fixed order.
type Description struct {
	Name   string
	Fields []Field
}

// A Field is one fact of an event.
type Field struct {
	Key   string
	Value string
	Bare  bool // JSON has it without quotes: a whole number, true or false
}

// Describe returns a description, without the fields that are empty.
func Describe(name string, fields ...Field) Description {
	return Description{name, slices.DeleteFunc(fields, func(f Field) bool { return f.Value == "" })}
}

// Text returns a field of text.
func Text[T ~string](key string, v T) Field { return Field{Key: key, Value: string(v)} }

// Named returns a field whose value writes itself.
func Named(key string, v fmt.Stringer) Field { return Field{Key: key, Value: v.String()} }

// Whole returns a field of a whole number.
func Whole[T ~int | ~int64 | ~uint64](key string, n T) Field {
	return Field{key, fmt.Sprintf("%d", n), true}
}

// Flag returns a field that is true or false.
func Flag(key string, on bool) Field { return Field{key, strconv.FormatBool(on), true} }

// When leaves a field out unless it applies.
func When(applies bool, f Field) Field {
	if !applies {
		return Field{}
	}
	return f
}
