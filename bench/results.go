package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"
)

// samples are one measurement, once for each round of an interleaved run.
type samples []float64

func (s *samples) add(v float64) { *s = append(*s, v) }

func (s samples) median() float64 {
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

// over returns the median of each round's ratio, so that what slows a whole round cancels out.
func (s samples) over(base samples) float64 {
	var ratios samples
	for i := range s {
		ratios.add(s[i] / base[i])
	}
	return ratios.median()
}

// A result is one figure, once for each run.
type result struct {
	key          string
	runs         samples
	target, what string
}

type results []result

func (r *results) add(key string, value float64, target, what string) {
	i := slices.IndexFunc(*r, func(row result) bool { return row.key == key })
	if i < 0 {
		i, *r = len(*r), append(*r, result{key: key, target: target, what: what})
	}
	(*r)[i].runs.add(value)
}

// rounded keeps three significant digits, which is more than the noise leaves.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	return value
}

func (r result) figure() string {
	spell := func(value float64) string { return strconv.FormatFloat(rounded(value), 'f', -1, 64) }
	if len(r.runs) == 1 {
		return spell(r.runs[0])
	}
	return fmt.Sprintf("%s (%s to %s)", spell(r.runs.median()), spell(slices.Min(r.runs)), spell(slices.Max(r.runs)))
}

func (r result) verdict() string {
	var sign string
	var limit float64
	if _, err := fmt.Sscan(r.target, &sign, &limit); err != nil {
		return ""
	}
	missed := 0
	for _, value := range r.runs {
		if !map[string]bool{"<": value < limit, "<=": value <= limit, ">=": value >= limit}[sign] {
			missed++
		}
	}
	switch missed {
	case 0:
		return "met"
	case len(r.runs):
		return "MISSED"
	}
	return fmt.Sprintf("MISSED in %d", missed)
}

func (r results) writeTable(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Key\tFigure\tTarget\t\tWhat")
	for _, row := range r {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", row.key, row.figure(), row.target, row.verdict(), row.what)
	}
	return w.Flush()
}

func (r results) writeJSON(out io.Writer) error {
	object := map[string]float64{}
	for _, row := range r {
		if value := row.runs.median(); !math.IsNaN(value) && !math.IsInf(value, 0) {
			object[row.key] = rounded(value)
		}
	}
	return json.NewEncoder(out).Encode(object)
}
