package marketfile

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A text is a value as it was written, with or without quotes, so that no figure passes through a float.
type text string

func (t *text) UnmarshalText(written []byte) error {
	*t = text(written)
	return nil
}

// trim takes the spaces from around every text within v. The decoder sets quoted values without UnmarshalText.
func trim(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		v.SetString(strings.TrimSpace(v.String()))
	case reflect.Pointer:
		trim(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			trim(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			trim(v.Field(i))
		}
	}
}

func (t text) upper() string { return strings.ToUpper(string(t)) }

// A reader converts values, and remembers the first that it could not. An absent value is zero.
type reader struct {
	style  textfile.Style
	within string
	err    error
}

func (r *reader) fail(key string, err error) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: %w", strings.TrimPrefix(r.within+": "+key, ": "), err)
	}
}

// need passes on a value that must be there.
func (r *reader) need(key string, t text) (string, text) {
	if t == "" {
		r.fail(key, errors.New("it is required"))
	}
	return key, t
}

func convert[T any](r *reader, key string, t text, parse func(string) (T, error)) (v T) {
	if t == "" {
		return v
	}
	v, err := parse(string(t))
	if err != nil {
		r.fail(key, err)
	}
	return v
}

func convertAll[T any](r *reader, key string, list []text, parse func(string) (T, error)) (all []T) {
	for _, t := range list {
		_, t = r.need(key, t)
		all = append(all, convert(r, key, t, parse))
	}
	return all
}

func number[T any](r *reader, key string, t text, parse func(string) (T, error)) T {
	return numberBy(r, r.style.Number, key, t, parse)
}

func numberBy[T any](r *reader, read func(string) (money.Figure, error), key string, t text, parse func(string) (T, error)) T {
	r.style.Show(string(t))
	return convert(r, key, t, func(written string) (v T, err error) {
		figure, err := read(written)
		if err != nil {
			return v, err
		}
		if v, err = parse(string(figure)); err != nil {
			return v, fmt.Errorf("%q: %w", written, err)
		}
		return v, nil
	})
}

func (r *reader) count(key string, t text) int {
	return numberBy(r, r.style.Quantity, key, t, func(plain string) (int, error) {
		whole, fraction, _ := strings.Cut(plain, ".")
		n, err := strconv.Atoi(whole)
		if err != nil || strings.Trim(fraction, "0") != "" {
			return 0, errors.New("not a whole number of a usable size")
		}
		return n, nil
	})
}

func (r *reader) qty(key string, t text) session.Qty { return session.Qty(r.count(key, t)) }

func (r *reader) price(key string, t text) session.Price { return number(r, key, t, money.ParsePrice) }

func (r *reader) percent(key string, t text) session.Percent {
	return number(r, key, text(strings.TrimSuffix(string(t), "%")), money.ParsePercent)
}

func (r *reader) factor(key string, t text) marketmaking.Factor {
	return number(r, key, t, marketmaking.ParseFactor)
}

func (r *reader) amount(key string, t text, c session.Currency) session.Amount {
	return numberBy(r, r.style.Amount, key, t, func(plain string) (session.Amount, error) { return money.Figure(plain).In(c) })
}

func (r *reader) clock(key string, t text) session.Clock {
	return convert(r, key, t, calendar.ParseClock)
}

func (r *reader) yes(key string, t text) bool { return convert(r, key, t, textfile.Bool) }
