package report

import (
	"cmp"
	_ "embed" // for pageStyle
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/money"
)

//go:embed page.css
var pageStyle string

// A page is a printable HTML document that needs no other file, and runs no script.
type page struct{ *file }

func startPage(f *file, title string, lines ...string) page {
	return startStyledPage(f, pageStyle, title, lines...)
}

func startStyledPage(f *file, style, title string, lines ...string) page {
	f.put("<!DOCTYPE html>\n", `<html lang="en"><head><meta charset="utf-8">`,
		`<meta name="viewport" content="width=device-width, initial-scale=1">`,
		`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`, "\n",
		// A checkout may have changed the style's line ends.
		"<title>", escape(title), "</title>\n<style>\n", strings.ReplaceAll(style, "\r", ""), "</style></head><body>\n",
		"<header><h1>", escape(title), "</h1>\n")
	for _, line := range lines {
		f.put("<p>", escape(line), "</p>\n")
	}
	f.put("</header>\n")
	return page{f}
}

func (p page) note(s string) { p.put(`<p class="note">`, escape(s), "</p>\n") }

func (p page) end() {
	p.put("</body></html>\n")
	p.close()
}

// section prints rows of a table, without the columns that are hidden or empty throughout.
func (p page) section(t *table, e *excerpt, hidden ...string) {
	p.put("<section><h2>", escape(t.title), "</h2>\n")
	defer p.put("</section>\n")
	if e.rows == 0 {
		p.note("None.")
		return
	}
	printed := t.headings
	if t.printed != "" {
		printed = strings.Fields(t.printed)
	}
	var columns []int
	p.put("<table><thead><tr>")
	for _, heading := range printed {
		i := slices.Index(t.headings, heading)
		row := slices.IndexFunc(e.first, func(cells []cell) bool { return cells[i].text != "" })
		if row >= 0 && !slices.Contains(hidden, heading) {
			columns = append(columns, i)
			p.put("<th", cell{kind: e.first[row][i].kind}.class(), ">", cmp.Or(t.captions[heading], caption(heading)), "</th>")
		}
	}
	p.put("</tr></thead><tbody>\n")
	for _, cells := range e.first {
		p.put("<tr>")
		for _, i := range columns {
			p.put("<td", cells[i].class(), ">", escape(cells[i].onPage()), "</td>")
		}
		p.put("</tr>\n")
	}
	p.put("</tbody></table>\n")
	if e.rows > int64(len(e.first)) {
		p.note(fmt.Sprintf("These are the first %s of %s rows. All are in %s.csv.",
			count(printedRows).onPage(), count(e.rows).onPage(), t.name))
	}
}

var captionWords = strings.NewReplacer("_percent", " %", "_", " ", "vwap", "VWAP", "bic", "BIC", "prr", "PRR",
	"turnover", "turnover, AMD")

func caption(heading string) string {
	s := captionWords.Replace(heading)
	return strings.ToUpper(s[:1]) + s[1:]
}

func (c cell) class() string {
	switch {
	case c.kind == numberCell || c.kind == serialCell:
		return ` class="n"`
	case c.kind == textCell && utf8.RuneCountInString(c.text) > 20:
		return ` class="long"`
	}
	return ""
}

func (c cell) onPage() string {
	switch c.kind {
	case numberCell:
		return money.Grouped(c.text)
	case timeCell:
		return c.clock("2006-01-02 15:04:05")
	}
	return c.text
}

func (d *day) writePage() {
	p := startPage(d.create(pageName), "Trading day "+d.Date.String(), d.exchangeName(),
		fmt.Sprintf("Orders: %s. Trades: %s. Settled at %s. Times are local, UTC%s.",
			count(d.Orders).onPage(), count(d.Trades).onPage(), d.when.onPage(), d.when.text[len(d.when.text)-6:]))
	for _, t := range d.tables {
		if t.rows > 0 || t == d.trades {
			p.section(t, &t.excerpt)
		}
		if t == d.bulletin {
			p.note("Prices are drams per unit of the currency. Demand, supply and volume are in the currency. " +
				"The change is from the latest earlier day's VWAP.")
			d.drawCharts(p)
		}
	}
	p.end()
}
