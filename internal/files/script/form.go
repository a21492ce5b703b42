package script

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/session"
)

// A form is one pass over a verb's keys. Each verb lists them once, and that list reads a line, writes one, and
// explains the verb.
type form struct {
	// For reading:
	given []Argument
	style *textfile.Style
	err   error
	// For spelling members and traders as the market does:
	market *session.Market

	keys []Key // what the pass met
}

// A Key is one of a verb's keys.
type Key struct {
	Name     string
	Hint     string // what its value looks like
	Required bool
	Bare     bool // its value stands alone, as in "phase trading"

	value string // as a line would write it
}

// An Argument is a key and its value, as written. A bare value has no key.
type Argument struct{ Key, Value string }

// A kind is a type of value.
type kind[T any] struct {
	hint    string
	numeric bool
	parse   func(string) (T, error)
	format  func(T) string
	respell func(*session.Market, T) T
}

func need[T any](f *form, key string, v *T, k kind[T]) {
	field(f, Key{Name: key, Required: true}, v, k)
}

func may[T any](f *form, key string, v *T, k kind[T]) { field(f, Key{Name: key}, v, k) }

func bare[T any](f *form, key string, v *T, k kind[T]) {
	field(f, Key{Name: key, Required: true, Bare: true}, v, k)
}

func field[T any](f *form, key Key, v *T, k kind[T]) {
	if f.style != nil {
		if err := read(f, key, v, k); err != nil && f.err == nil {
			f.err = fmt.Errorf("%s: %w", key.Name, err)
		}
	}
	if f.market != nil && k.respell != nil {
		*v = k.respell(f.market, *v)
	}
	var zero T
	key.Hint = k.hint
	if key.Required || k.format(*v) != k.format(zero) {
		key.value = k.format(*v)
	}
	f.keys = append(f.keys, key)
}

func read[T any](f *form, key Key, v *T, k kind[T]) (err error) {
	i := slices.IndexFunc(f.given, func(a Argument) bool { return a.Key == key.Name || key.Bare && a.Key == "" })
	switch {
	case i < 0 && key.Required:
		return fmt.Errorf("it is missing (%s)", k.hint)
	case i < 0:
		return nil
	case f.given[i].Value == "":
		return errors.New("it has no value")
	}
	text := f.given[i].Value
	if k.numeric {
		text = strings.TrimSuffix(text, "%")
		f.style.Show(text)
		figure, err := f.style.Number(text)
		if err != nil {
			return err
		}
		text = string(figure)
	}
	if *v, err = k.parse(text); err != nil && k.numeric {
		return fmt.Errorf("%.80q: %w", text, err)
	}
	return err
}

// finish returns what was wrong with a line that has been read.
func (f *form) finish(verb string) error {
	var names []string
	for _, key := range f.keys {
		names = append(names, key.Name)
	}
	for i, a := range f.given {
		switch known := slices.Contains(names, a.Key); {
		case a.Key == "" && (len(f.keys) == 0 || !f.keys[0].Bare):
			return fmt.Errorf("%.80q is not key=value", a.Value)
		case a.Key != "" && !known:
			return fmt.Errorf("%s has no key %.80q: it takes %s", verb, a.Key, cmp.Or(strings.Join(names, ", "), "none"))
		case slices.ContainsFunc(f.given[:i], func(earlier Argument) bool { return earlier.Key == a.Key }):
			return fmt.Errorf("%s is given twice", a.Key)
		}
	}
	return f.err
}
