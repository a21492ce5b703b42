// Package form describes the keys of a command. A command lists them once, in a method that takes a [Form]. That one
// list reads a script's line, writes one, and explains the keys to the command line and the console.
package form

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/money"
)

// A Form is one pass over a command's keys. The zero value only notes them, with their values.
type Form struct {
	given  []Argument
	reader Reader
	spell  func(List, string) string
	err    error
	keys   []Key
	names  []string // of the keys that a reading met
	bare   bool     // the first of them may stand alone
}

// A Reader reads the values that people write in many ways.
type Reader interface {
	Number(string) (money.Figure, error)
	Amount(string) (money.Figure, error)
	Quantity(string) (money.Figure, error)
	Date(string) (money.Date, error)
	Bool(string) (bool, error)
}

// An Argument is a key and its value, as written. A bare value has no key.
type Argument struct{ Key, Value string }

// Reading returns a form that fills a command in from arguments.
func Reading(given []Argument, r Reader) *Form {
	return &Form{given: given, reader: r, names: make([]string, 0, 2*len(given))}
}

// Respelling returns a form that replaces each value from one of the market's lists with what spell makes of it.
func Respelling(spell func(List, string) string) *Form { return &Form{spell: spell} }

// A Key is one of a command's keys.
type Key struct {
	Name     string   `json:"name"`
	Label    string   `json:"label"` // beside its field in the console
	Hint     string   `json:"hint"`  // what its value looks like
	Help     string   `json:"help,omitempty"`
	Required bool     `json:"required"`
	Choices  []string `json:"choices,omitempty"`
	List     List     `json:"list,omitempty"`

	Bare  bool   `json:"-"` // its value stands alone, as in "phase trading"
	Value string `json:"-"` // as a line would write it
}

// A List names a part of the market from which a value comes.
type List string

// The lists.
const (
	Members     List = "members"
	Traders     List = "traders"
	Instruments List = "instruments"
	Currencies  List = "currencies"
)

// Need lists a key that must be given.
func Need[T any](f *Form, key string, v *T, k Kind[T]) {
	field(f, Key{Name: key, Required: true}, v, k)
}

// May lists a key that may be left out.
func May[T any](f *Form, key string, v *T, k Kind[T]) { field(f, Key{Name: key}, v, k) }

// Bare lists a first key whose value may stand alone.
func Bare[T any](f *Form, key string, v *T, k Kind[T]) {
	field(f, Key{Name: key, Required: true, Bare: true}, v, k)
}

func field[T any](f *Form, key Key, v *T, k Kind[T]) {
	// A long script makes these two passes millions of times, so they do no more than they need.
	if f.Reads() {
		if err := read(f, key, v, k); err != nil {
			f.Fail(&KeyError{key.Name, err})
		}
		f.names, f.bare = append(f.names, key.Name), f.bare || key.Bare
		return
	}
	if f.spell != nil {
		if k.list != "" {
			*v = k.fromList(f.spell(k.list, k.format(*v)))
		}
		return
	}
	key.Hint, key.Help, key.Choices, key.List = k.hint, k.help, k.choices, k.list
	key.Label = cmp.Or(k.label, strings.ToUpper(key.Name[:1])+strings.ReplaceAll(key.Name[1:], "-", " "))
	var zero T
	if key.Required || k.format(*v) != k.format(zero) {
		key.Value = k.format(*v)
	}
	f.keys = append(f.keys, key)
}

func read[T any](f *Form, key Key, v *T, k Kind[T]) (err error) {
	i := slices.IndexFunc(f.given, func(a Argument) bool { return a.Key == key.Name || key.Bare && a.Key == "" })
	switch {
	case i < 0 && key.Required:
		return fmt.Errorf("it is missing (%s)", k.hint)
	case i < 0:
		return nil
	case f.given[i].Value == "":
		return errors.New("it has no value")
	}
	*v, err = k.parse(f.reader, f.given[i].Value)
	return err
}

// A KeyError is a key whose value is missing, or cannot be read.
type KeyError struct {
	Key string
	Err error
}

func (e *KeyError) Error() string { return e.Key + ": " + e.Err.Error() }
func (e *KeyError) Unwrap() error { return e.Err }

// Reads reports whether the form fills a command in.
func (f *Form) Reads() bool { return f.reader != nil }

// Fail notes what is wrong with a line, unless something else already is.
func (f *Form) Fail(err error) { f.err = cmp.Or(f.err, err) }

// Keys returns the keys that a pass of the zero value met.
func (f *Form) Keys() []Key { return f.keys }

// Line returns the command that the pass met, as a line that starts with verb.
func (f *Form) Line(verb string) string {
	words := []string{verb}
	for _, key := range f.keys {
		switch {
		case key.Bare:
			words = append(words, key.Value)
		case key.Value != "":
			words = append(words, key.Name+"="+Quote(key.Value))
		}
	}
	return strings.Join(words, " ")
}

// Finish returns what was wrong with a line that has been read.
func (f *Form) Finish(verb string) error {
	for i, a := range f.given {
		switch known := slices.Contains(f.names, a.Key); {
		case a.Key == "" && !f.bare:
			return fmt.Errorf("%.80q is not key=value", a.Value)
		case a.Key != "" && !known:
			return fmt.Errorf("%s has no key %.80q: it takes %s", verb, a.Key, cmp.Or(strings.Join(f.names, ", "), "none"))
		case slices.ContainsFunc(f.given[:i], func(earlier Argument) bool { return earlier.Key == a.Key }):
			return fmt.Errorf("%s is given twice", a.Key)
		}
	}
	return f.err
}
