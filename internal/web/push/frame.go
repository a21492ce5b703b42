package push

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
)

// An Update is the data of the events "snapshot" and "change", by the name of each part.
type Update map[string]Part

// A Part is a whole value, or else the rows of a list that are new or changed, and the keys of those that have gone.
type Part struct {
	Value json.RawMessage            `json:"value,omitempty"`
	Put   map[string]json.RawMessage `json:"put,omitempty"`
	Gone  []string                   `json:"gone,omitempty"`
}

// A Frame is a topic's latest drawing.
type Frame struct {
	turn    uint64
	values  map[string]json.RawMessage
	lists   map[string]list
	changes Update
	err     error
}

// Turn grows whenever the exchange may have changed. What was read during one turn is current for all of its drawings.
func (f *Frame) Turn() uint64 { return f.turn }

// Value draws a part that is sent whole whenever its JSON changes.
func (f *Frame) Value(name string, value any) {
	if text := f.encode(value); !bytes.Equal(text, f.values[name]) {
		put(&f.values, name, text)
		put(&f.changes, name, Part{Value: text})
	}
}

// List draws a part of which only the rows whose JSON has changed are sent. Their sequence is not kept.
func List[T any](f *Frame, name string, rows []T, key func(T) string) {
	encoded := make(map[string]string, len(rows))
	for _, row := range rows {
		encoded[key(row)] = string(f.encode(row))
	}
	Rows(f, name, maps.All(encoded), func(text string) any { return json.RawMessage(text) })
}

// Rows is [List] for long lists: it compares the rows themselves, and shows only those that have changed.
func Rows[K, T comparable](f *Frame, name string, rows iter.Seq2[K, T], show func(T) any) {
	known, drawn := f.lists[name].(*rowsOf[K, T])
	if !drawn {
		known = &rowsOf[K, T]{rows: map[K]*row[T]{}}
		put(&f.lists, name, list(known))
	}
	known.drawing++
	var change Part
	for key, value := range rows {
		r := known.rows[key]
		if r == nil || r.value != value {
			r = &row[T]{value: value, text: f.encode(show(value))}
			known.rows[key] = r
			put(&change.Put, fmt.Sprint(key), r.text)
		}
		r.drawing = known.drawing
	}
	for key, r := range known.rows {
		if r.drawing != known.drawing {
			delete(known.rows, key)
			change.Gone = append(change.Gone, fmt.Sprint(key))
		}
	}
	if !drawn || change.Put != nil || change.Gone != nil {
		put(&f.changes, name, change)
	}
}

// Keyed yields rows with their keys, for [Rows].
func Keyed[K, T any](rows []T, key func(T) K) iter.Seq2[K, T] {
	return func(yield func(K, T) bool) {
		for _, row := range rows {
			if !yield(key(row), row) {
				return
			}
		}
	}
}

type list interface{ whole() Part }

type rowsOf[K, T comparable] struct {
	rows    map[K]*row[T]
	drawing uint64
}

type row[T any] struct {
	value   T
	text    json.RawMessage
	drawing uint64 // the last that had it
}

func (l *rowsOf[K, T]) whole() (p Part) {
	for key, r := range l.rows {
		put(&p.Put, fmt.Sprint(key), r.text)
	}
	return p
}

func (f *Frame) encode(value any) json.RawMessage {
	text, err := json.Marshal(value)
	f.err = cmp.Or(f.err, err)
	return text
}

// takeChanges returns the event for what has been drawn since the last call, or nil.
func (f *Frame) takeChanges() []byte {
	changes := f.changes
	f.changes, f.err = nil, nil
	if changes == nil {
		return nil
	}
	return event("change", changes)
}

func (f *Frame) addWhole(to Update) {
	for name, text := range f.values {
		to[name] = Part{Value: text}
	}
	for name, l := range f.lists {
		to[name] = l.whole()
	}
}

func put[M ~map[string]V, V any](m *M, key string, value V) {
	if *m == nil {
		*m = M{}
	}
	(*m)[key] = value
}
