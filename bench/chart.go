package main

import (
	"fmt"
	"math"
	"os"
	"strings"
)

// writeChart draws latency against the offered rate, on a logarithmic scale: a panel for one node and one for three.
func writeChart(path string, curves []curve) error {
	const left, panel, gap, top, height, decades = 70.0, 330.0, 50.0, 50.0, 240.0, 4
	y := func(micros float64) float64 {
		return top + height*(1-min(max(math.Log10(micros)-2, 0), decades)/decades)
	}
	var svg strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	put(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 840 345" font-family="sans-serif" font-size="13" fill="#333">`)
	put(`<rect width="840" height="345" fill="#fff"/>`)
	for i, label := range []string{"0.1 ms", "1 ms", "10 ms", "100 ms", "1 s"} {
		at := y(math.Pow(10, float64(i+2)))
		put(`<path d="M%.0f %.0fh%.0f" stroke="#ddd"/><text x="%.0f" y="%.0f" text-anchor="end">%s</text>`, left, at, 2*panel+gap, left-8, at+4, label)
	}
	for p, c := range curves {
		x := func(rate int) float64 {
			return left + float64(p)*(panel+gap) + panel*(float64(rate)+0.3)/float64(len(offered))
		}
		put(`<text x="%.0f" y="30" font-weight="bold">%s</text>`, x(0), []string{"One node", "Three nodes on one machine"}[p])
		for r, rate := range offered {
			put(`<text x="%.0f" y="%.0f" text-anchor="middle">%dk</text>`, x(r), top+height+20, rate/1000)
		}
		for q, colour := range []string{"#1f77b4", "#d98200", "#c0392b"} {
			var points []string
			for r := range offered {
				points = append(points, fmt.Sprintf("%.0f,%.0f", x(r), y(c[r][q])))
				put(`<circle cx="%.0f" cy="%.0f" r="3.5" fill="%s"/>`, x(r), y(c[r][q]), colour)
			}
			last := len(offered) - 1
			put(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, strings.Join(points, " "), colour)
			apart := []float64{4, 10, -2}[q] // The two tails often end close together.
			put(`<text x="%.0f" y="%.0f" fill="%s">p%v</text>`, x(last)+9, y(c[last][q])+apart, colour, quantiles[q].value)
		}
	}
	put(`<text x="420" y="335" text-anchor="middle">Commands offered a second</text></svg>`)
	return os.WriteFile(path, []byte(svg.String()), 0o644)
}
