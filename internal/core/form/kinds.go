package form

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/money"
)

// A Kind is a type of value: how it is read, written and explained.
type Kind[T any] struct {
	hint, label, help string
	choices           []string
	parse             func(Reader, string) (T, error)
	format            func(T) string

	list     List
	fromList func(string) T
}

// New returns a kind whose values are read and written by two functions.
func New[T any](hint string, parse func(string) (T, error), format func(T) string) Kind[T] {
	return Kind[T]{hint: hint, parse: func(_ Reader, s string) (T, error) { return parse(s) }, format: format}
}

// Labelled returns the kind with other words for the console than its key's name.
func (k Kind[T]) Labelled(label string) Kind[T] {
	k.label = label
	return k
}

// Explained returns the kind with a phrase for the command line's help.
func (k Kind[T]) Explained(help string) Kind[T] {
	k.help = help
	return k
}

// Format returns a value as a line would write it.
func (k Kind[T]) Format(v T) string { return k.format(v) }

// Word is text that is taken as it is written.
func Word[T ~string](hint string) Kind[T] {
	return New(hint, func(s string) (T, error) { return T(s), nil }, func(v T) string { return string(v) })
}

// Code is text that is taken in upper case.
func Code[T ~string](hint string) Kind[T] {
	return New(hint, func(s string) (T, error) { return T(strings.ToUpper(s)), nil }, func(v T) string { return string(v) })
}

// From makes k's values those of one of the market's lists.
func From[T ~string](list List, k Kind[T]) Kind[T] {
	k.list, k.fromList = list, func(s string) T { return T(s) }
	return k
}

// Shown is a value that writes itself.
func Shown[T fmt.Stringer](hint string, parse func(string) (T, error)) Kind[T] {
	return New(hint, parse, T.String)
}

// Numeric lets k's values be written with groups of digits or a decimal comma, and a PERCENT with its sign.
func Numeric[T any](k Kind[T]) Kind[T] { return numeric(k, Reader.Number) }

// Amount is Numeric for money, which is refused where its point could stand between thousands.
func Amount[T any](k Kind[T]) Kind[T] { return numeric(k, Reader.Amount) }

// Quantity is Amount for what is counted whole.
func Quantity[T any](k Kind[T]) Kind[T] { return numeric(k, Reader.Quantity) }

func numeric[T any](k Kind[T], read func(Reader, string) (money.Figure, error)) Kind[T] {
	parse := k.parse
	k.parse = func(r Reader, s string) (v T, err error) {
		if k.hint == "PERCENT" {
			s = strings.TrimSuffix(s, "%")
		}
		figure, err := read(r, s)
		if err != nil {
			return v, err
		}
		if v, err = parse(r, string(figure)); err != nil {
			return v, fmt.Errorf("%.80q: %w", figure, err)
		}
		return v, nil
	}
	return k
}

// Date is a day of the calendar.
var Date = Kind[money.Date]{hint: "DATE", parse: Reader.Date, format: money.Date.String}

var hyphens = strings.NewReplacer("_", "-", " ", "-")

// OneOf is one of some values, by its name.
func OneOf[T fmt.Stringer](values ...T) Kind[T] {
	var names []string
	for _, v := range values {
		names = append(names, v.String())
	}
	k := Shown(strings.Join(names, "|"), func(s string) (v T, err error) {
		i := slices.Index(names, hyphens.Replace(strings.ToLower(s)))
		if i < 0 {
			return v, fmt.Errorf("%.80q is not one of %s", s, strings.Join(names, ", "))
		}
		return values[i], nil
	})
	k.choices = names
	return k
}

// Toggle is true or false, written as one of two words.
func Toggle(yes, no string) Kind[bool] {
	return Kind[bool]{hint: yes + "|" + no, choices: []string{yes, no}, parse: Reader.Bool, format: func(v bool) string {
		if v {
			return yes
		}
		return no
	}}
}

// Optional is a kind whose zero value differs from none.
func Optional[T any](k Kind[T]) Kind[*T] {
	return Kind[*T]{
		hint: k.hint, choices: k.choices,
		parse: func(r Reader, s string) (*T, error) {
			v, err := k.parse(r, s)
			return &v, err
		},
		format: func(v *T) string {
			if v == nil {
				return ""
			}
			return k.format(*v)
		},
	}
}

// ListOf is values with commas between them.
func ListOf[T any](k Kind[T]) Kind[[]T] {
	return Kind[[]T]{
		hint: k.hint + ",…",
		parse: func(r Reader, s string) (list []T, err error) {
			for item := range strings.SplitSeq(s, ",") {
				if item = strings.TrimSpace(item); item == "" {
					return nil, fmt.Errorf("%.80q has an empty item", s)
				}
				v, err := k.parse(r, item)
				if err != nil {
					return nil, err
				}
				list = append(list, v)
			}
			return list, nil
		},
		format: func(list []T) string {
			var items []string
			for _, v := range list {
				items = append(items, k.format(v))
			}
			return strings.Join(items, ",")
		},
	}
}

// ListOrNone is [ListOf], with the word "none" for an empty list.
func ListOrNone[T any](k Kind[T]) Kind[[]T] {
	list := ListOf(k)
	return Kind[[]T]{
		hint: list.hint + "|none",
		parse: func(r Reader, s string) ([]T, error) {
			if strings.EqualFold(s, "none") {
				return nil, nil
			}
			return list.parse(r, s)
		},
		format: func(items []T) string { return cmp.Or(list.format(items), "none") },
	}
}
