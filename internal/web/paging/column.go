package paging

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

// A Column is one value of a row, under the key that it has in JSON.
type Column[R any] struct {
	key     string
	text    bool // it is searched
	cell    func(*R) string
	compare func(a, b *R) int
}

// Text returns a column that is searched, and sorted without regard to letter case.
func Text[R any, T ~string](key string, of func(*R) T) Column[R] {
	cell := func(r *R) string { return string(of(r)) }
	return Column[R]{key, true, cell, func(a, b *R) int { return cmp.Compare(strings.ToLower(cell(a)), strings.ToLower(cell(b))) }}
}

// Figure returns a column of plain decimals, which are compared exactly. An empty one counts as zero.
func Figure[R any, T ~string](key string, of func(*R) T) Column[R] {
	cell := func(r *R) string { return string(of(r)) }
	return Column[R]{key, false, cell, func(a, b *R) int { return compareFigures(cell(a), cell(b)) }}
}

// Number returns a column of whole numbers.
func Number[R any, T ~int | ~int64 | ~uint32 | ~uint64](key string, of func(*R) T) Column[R] {
	return Column[R]{key, false, func(r *R) string { return fmt.Sprintf("%d", of(r)) }, func(a, b *R) int { return cmp.Compare(of(a), of(b)) }}
}

// Time returns a column of moments.
func Time[R any](key string, of func(*R) time.Time) Column[R] {
	return Column[R]{key, false, func(r *R) string { return of(r).Format(time.RFC3339Nano) }, func(a, b *R) int { return of(a).Compare(of(b)) }}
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
