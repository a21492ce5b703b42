package period

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A series has a figure for each of the period's days. Its style is a class of period.css.
type series struct {
	name, style string
	values      []figure
}

func (r *Report) series(name, style string, of func(*tradingDay) figure) series {
	s := series{name: name, style: style}
	for i := range r.days {
		s.values = append(s.values, of(&r.days[i]))
	}
	return s
}

func (s series) empty() bool {
	return !slices.ContainsFunc(s.values, func(f figure) bool { return f.value.IsPositive() })
}

// A dayChart plots series over the period's days, which are evenly spaced.
type dayChart struct {
	title    string
	bars     bool
	fromZero bool // as bars always are
	series   []series
}

// An axis maps figures to heights.
type axis struct{ bottom, step decimal.Decimal }

func (c *dayChart) axis() axis {
	var all []decimal.Decimal
	decimals := 0
	for _, s := range c.series {
		for _, f := range s.values {
			if f.known {
				all, decimals = append(all, f.value), max(decimals, f.decimals)
			}
		}
	}
	low, high := decimal.Min(all[0], all...), decimal.Max(all[0], all...)
	// The steps are found in whole numbers, of few enough digits to fit.
	const digits = 9
	exponent := int32(max(-decimals, len(high.Truncate(0).String())-digits))
	from := max(1, low.Shift(-exponent).IntPart())
	if c.bars || c.fromZero {
		from = 1
	}
	bottom, step := report.Axis(from, high.Shift(-exponent).Ceil().IntPart(), 1)
	return axis{decimal.New(bottom, exponent), decimal.New(step, exponent)}
}

func (a axis) level(n int64) decimal.Decimal { return a.bottom.Add(a.step.Mul(decimal.NewFromInt(n))) }

func (a axis) y(v decimal.Decimal) int {
	return report.PlotBottom - scaled(v.Sub(a.bottom), a.level(report.GridSteps).Sub(a.bottom), report.PlotBottom-report.PlotTop)
}

// scaled returns as much of a length as a part is of its whole.
func scaled(part, whole decimal.Decimal, length int) int {
	return int(ratio(part.Mul(decimal.NewFromInt(int64(length))), whole, 0).value.IntPart())
}

// label shortens millions and billions, which the plot's margin has no room for.
func (a axis) label(v decimal.Decimal) string {
	step, suffix := a.step, ""
	for _, larger := range [...]struct {
		exponent int32
		suffix   string
	}{{12, " tn"}, {9, " bn"}, {6, " m"}} {
		if a.step.GreaterThanOrEqual(decimal.New(1, larger.exponent-1)) && !v.IsZero() {
			v, step, suffix = v.Shift(-larger.exponent), step.Shift(-larger.exponent), larger.suffix
			break
		}
	}
	if v.IsZero() {
		return "0"
	}
	return figure{v, atLeast(step, 0).decimals, true}.grouped() + suffix
}

// mostDates is how many labels fit beneath a plot.
const mostDates = 8

func (r *Report) draw(p report.Page, c dayChart) {
	if c.series = slices.DeleteFunc(c.series, series.empty); len(c.series) == 0 {
		return
	}
	caption := "<b>" + report.Escape(c.title) + "</b>"
	for _, s := range c.series {
		if s.name != "" {
			caption += fmt.Sprintf(` <span class="key %s">%s</span>`, s.style, s.name)
		}
	}
	p.Figure(caption, c.title, report.PlotHeight)
	a := c.axis()
	for n := range int64(report.GridSteps + 1) {
		p.Gridline(a.y(a.level(n)), a.label(a.level(n)))
	}
	const width = report.PlotRight - report.PlotLeft
	days := len(r.days)
	x := func(n int) int { return report.PlotLeft + (2*n+1)*width/(2*days) }
	for n := 0; n < days; n += (days + mostDates - 1) / mostDates {
		p.Printf(`<text x="%d" y="%d" text-anchor="middle">%s</text>`+"\n", x(n), report.PlotBottom+18, r.shortDate(r.days[n].date))
	}
	for place, s := range c.series {
		p.Printf(`<g class="%s">`, s.style)
		if c.bars {
			bar := max(1, min(40, 3*width/(4*days))/len(c.series))
			s.drawBars(p, a, bar, func(n int) int { return x(n) - bar*len(c.series)/2 + bar*place })
		} else {
			s.drawLine(p, a, x)
		}
		p.Printf("</g>\n")
	}
	p.Printf("</svg></figure>\n")
}

func (r *Report) shortDate(d session.Date) string {
	layout := "2 Jan"
	if r.days[0].date/10_000 != r.days[len(r.days)-1].date/10_000 {
		layout += " 06"
	}
	return d.In(time.UTC).Format(layout)
}

func (s series) drawBars(p report.Page, a axis, width int, left func(int) int) {
	for n, f := range s.values {
		if f.value.IsPositive() {
			height := max(1, report.PlotBottom-a.y(f.value))
			p.Printf(`<rect x="%d" y="%d" width="%d" height="%d"/>`, left(n), report.PlotBottom-height, width, height)
		}
	}
}

// drawLine leaves a gap for a day without a figure.
func (s series) drawLine(p report.Page, a axis, x func(int) int) {
	var path strings.Builder
	for n, f := range s.values {
		if !f.known {
			continue
		}
		move := "M"
		if n > 0 && s.values[n-1].known {
			move = "L"
		}
		fmt.Fprintf(&path, "%s%d %d", move, x(n), a.y(f.value))
		p.Printf(`<circle cx="%d" cy="%d" r="2"/>`, x(n), a.y(f.value))
	}
	p.Printf(`<path d="%s"/>`, path.String())
}

// A memberBar is one member's figure.
type memberBar struct {
	member session.MemberID
	figure
}

// mostBars bounds a chart of members. The table beneath has them all.
const mostBars = 15

// drawMembers draws a bar for each member, largest first, and to the left if it is negative.
func drawMembers(p report.Page, title, unit string, bars []memberBar) {
	if len(bars) == 0 {
		return
	}
	if len(bars) > mostBars {
		slices.SortStableFunc(bars, func(a, b memberBar) int { return b.value.Abs().Cmp(a.value.Abs()) })
		title, bars = fmt.Sprintf("%s: the %d largest of %d", title, mostBars, len(bars)), bars[:mostBars]
	}
	slices.SortStableFunc(bars, func(a, b memberBar) int { return cmp.Or(b.value.Cmp(a.value), cmp.Compare(a.member, b.member)) })
	const (
		left, width, figures = 130, 360, 610
		row, longestName     = 18, 14
	)
	low, high := decimal.Min(decimal.Zero, bars[len(bars)-1].value), decimal.Max(decimal.Zero, bars[0].value)
	x := func(v decimal.Decimal) int { return left + scaled(v.Sub(low), high.Sub(low), width) }
	zero := x(decimal.Zero)
	p.Figure("<b>"+report.Escape(title)+"</b>", title, row*len(bars)+8)
	for n, b := range bars {
		top, style, name := 4+row*n, "first", string(b.member)
		if b.value.IsNegative() {
			style = "second"
		}
		if len(name) > longestName {
			name = name[:longestName-5] + "…" + name[len(name)-4:]
		}
		p.Printf(`<text x="%d" y="%d" text-anchor="end">%s</text>`, left-8, top+13, report.Escape(name))
		p.Printf(`<g class="%s"><rect x="%d" y="%d" width="%d" height="12"/></g>`, style, min(zero, x(b.value)), top+3, max(zero-x(b.value), x(b.value)-zero))
		p.Printf(`<text x="%d" y="%d" text-anchor="end">%s%s</text>`+"\n", figures, top+13, b.grouped(), unit)
	}
	p.Printf(`<path class="zero" d="M%d 4v%d"/></svg></figure>`+"\n", zero, row*len(bars))
}
