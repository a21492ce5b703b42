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

type result struct {
	key          string
	value        float64
	target, what string
}

type results []result

func (r *results) add(key string, value float64, target, what string) {
	*r = append(*r, result{key, value, target, what})
}

// rounded keeps three significant digits, which is more than the noise leaves.
func (r result) rounded() float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(r.value, 'g', 3, 64), 64)
	return rounded
}

func (r result) verdict() string {
	var sign string
	var limit float64
	if _, err := fmt.Sscan(r.target, &sign, &limit); err != nil {
		return ""
	}
	if map[string]bool{"<": r.value < limit, "<=": r.value <= limit, ">=": r.value >= limit}[sign] {
		return "met"
	}
	return "MISSED"
}

func (r results) writeTable(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Key\tFigure\tTarget\t\tWhat")
	for _, row := range r {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", row.key, strconv.FormatFloat(row.rounded(), 'f', -1, 64), row.target, row.verdict(), row.what)
	}
	return w.Flush()
}

func (r results) writeJSON(out io.Writer) error {
	object := map[string]float64{}
	for _, row := range r {
		if !math.IsNaN(row.value) && !math.IsInf(row.value, 0) {
			object[row.key] = row.rounded()
		}
	}
	return json.NewEncoder(out).Encode(object)
}
