package paging

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A Column is one value of a row, under the key that it has in JSON.
type Column[R any] struct {
	key     string
	kind    kind
	cell    func(*R) string
	compare func(a, b *R) int
}

// A kind says how a column is searched.
type kind uint8

const (
	unsearched kind = iota
	text
	line
	figure
)

func (k kind) isText() bool { return k == text || k == line }

// A Word of a search is in lower case. It may stand for figures too, since a comma parts thousands or a fraction.
type Word struct {
	Text    string
	Figures []string
}

var figureShape = regexp.MustCompile(`^-?\d[\d,.]{0,30}$`)

// Words returns each word of a search once.
func Words(search string) (words []Word) {
	for _, typed := range slices.Compact(slices.Sorted(strings.FieldsSeq(strings.ToLower(search)))) {
		w := Word{Text: typed}
		if figureShape.MatchString(typed) {
			w.Figures = []string{strings.ReplaceAll(typed, ",", ""), strings.ReplaceAll(typed, ",", ".")}
		}
		words = append(words, w)
	}
	return words
}

// has finds a figure by its whole value. One that is typed without a minus is found with either sign.
func (c Column[R]) has(row *R, w Word) bool {
	if c.kind.isText() {
		cell := strings.ToLower(c.cell(row))
		isValue := func(figure string) bool { return strings.Contains(cell, "="+figure) }
		return strings.Contains(cell, w.Text) || c.kind == line && slices.ContainsFunc(w.Figures, isValue)
	}
	if c.kind != figure || w.Figures == nil {
		return false
	}
	cell := c.cell(row)
	if w.Text[0] != '-' {
		cell = strings.TrimPrefix(cell, "-")
	}
	return cell != "" && slices.ContainsFunc(w.Figures, func(f string) bool { return compareFigures(cell, f) == 0 })
}

// Text returns a column that is searched, and sorted without regard to letter case.
func Text[R any, T ~string](key string, of func(*R) T) Column[R] {
	cell := func(r *R) string { return string(of(r)) }
	return Column[R]{key, text, cell, func(a, b *R) int { return cmp.Compare(strings.ToLower(cell(a)), strings.ToLower(cell(b))) }}
}

// Line returns a column of script lines. It is a text whose values are also found by figures with their digits grouped.
func Line[R any](key string, of func(*R) string) Column[R] {
	c := Text(key, of)
	c.kind = line
	return c
}

// Figure returns a column of plain decimals, which are compared exactly. An empty one counts as zero.
func Figure[R any, T ~string](key string, of func(*R) T) Column[R] {
	cell := func(r *R) string { return string(of(r)) }
	return Column[R]{key, figure, cell, func(a, b *R) int { return compareFigures(cell(a), cell(b)) }}
}

// Number returns a column of whole numbers.
func Number[R any, T ~int | ~int64 | ~uint32 | ~uint64](key string, of func(*R) T) Column[R] {
	return Column[R]{key, figure, func(r *R) string { return fmt.Sprintf("%d", of(r)) }, func(a, b *R) int { return cmp.Compare(of(a), of(b)) }}
}

// Time returns a column of moments.
func Time[R any](key string, of func(*R) time.Time) Column[R] {
	return Column[R]{key, unsearched, func(r *R) string { return of(r).Format(time.RFC3339Nano) }, func(a, b *R) int { return of(a).Compare(of(b)) }}
}

// compareFigures goes by the digits, so that a sort allocates nothing.
func compareFigures(a, b string) int {
	signA, wholeA, partA := splitFigure(a)
	signB, wholeB, partB := splitFigure(b)
	return cmp.Or(cmp.Compare(signA, signB),
		signA*cmp.Or(cmp.Compare(len(wholeA), len(wholeB)), cmp.Compare(wholeA, wholeB), cmp.Compare(partA, partB)))
}

func splitFigure(figure string) (sign int, whole, part string) {
	digits, negative := strings.CutPrefix(figure, "-")
	whole, part, _ = strings.Cut(digits, ".")
	whole, part = strings.TrimLeft(whole, "0"), strings.TrimRight(part, "0")
	switch {
	case whole == "" && part == "":
		return 0, "", ""
	case negative:
		return -1, whole, part
	}
	return 1, whole, part
}
