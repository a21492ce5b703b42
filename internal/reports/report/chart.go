package report

import "github.com/luma-fx/luma/session"

// A chart is a session's prices in bounded memory: when it is full, neighbouring points are merged.
type chart struct {
	points []point
	merges int // a point holds up to 2^merges trades
	start  session.Time
}

type point struct {
	at              session.Time // of its last trade
	low, high, last session.Price
	trades          int
}

const mostPoints = 512

func (p point) then(q point) point {
	return point{q.at, min(p.low, q.low), max(p.high, q.high), q.last, p.trades + q.trades}
}

func (c *chart) add(at session.Time, price session.Price) {
	next, n := point{at, price, price, price, 1}, len(c.points)
	switch {
	case n == 0:
		c.start = at
	case c.points[n-1].trades < 1<<c.merges:
		c.points[n-1] = c.points[n-1].then(next)
		return
	case n == mostPoints:
		for i := range n / 2 {
			c.points[i] = c.points[2*i].then(c.points[2*i+1])
		}
		c.points = c.points[:n/2]
		c.merges++
	}
	c.points = append(c.points, next)
}

func (d *day) drawCharts(p page) {
	if d.Trades == 0 {
		return
	}
	p.put(`<section><h2>Prices in the trading session</h2><div class="charts">`, "\n")
	for _, listed := range d.market.Instruments {
		if i := d.instruments[listed.Symbol]; i.trading.trades > 0 {
			i.draw(p, d.market.Zone)
		}
	}
	p.put("</div></section>\n")
}

// The plot's edges. Coordinates are whole numbers, as floats might round differently on an auditor's machine.
const (
	PlotLeft   = 70
	PlotRight  = 590
	PlotTop    = 10
	PlotBottom = 170
	PlotHeight = 196 // with the labels beneath
	GridSteps  = 4
)

// Axis returns a round step of at least a unit, and the multiple of it from which GridSteps of them cover a positive range.
func Axis[T ~int64](low, high, unit T) (bottom, step T) {
	for ; ; unit *= 10 {
		for _, step := range []T{unit, 2 * unit, 5 * unit} {
			if bottom := (low - 1) / step * step; bottom+GridSteps*step >= high {
				return bottom, step
			}
		}
	}
}

// Figure starts a figure, whose caption is HTML, and its picture. Whoever draws it ends both.
func (p page) Figure(caption, label string, height int) {
	p.printf("<figure><figcaption>%s</figcaption>\n", caption)
	p.printf(`<svg viewBox="0 0 620 %d" role="img" aria-label="%s">`+"\n", height, escape(label))
}

// Gridline draws a level across the plot.
func (p page) Gridline(y int, label string) {
	p.printf(`<path class="grid" d="M%d %dH%d"/><text x="%d" y="%d" text-anchor="end">%s</text>`+"\n",
		PlotLeft, y, PlotRight, PlotLeft-8, y+4, label)
}

func (i *instrumentDay) draw(p page, zone session.Zone) {
	c, vwap := &i.chart, i.vwap(&i.trading)
	bottom, step := Axis(i.trading.low, i.trading.high, i.Tick.Step())
	y := func(v session.Price) int { return PlotBottom - int((v-bottom)*(PlotBottom-PlotTop)/(GridSteps*step)) }
	span := c.points[len(c.points)-1].at - c.start
	x := func(n int) int {
		if span <= 0 { // All in one instant, so the trades are spread evenly.
			return PlotLeft + (2*n+1)*(PlotRight-PlotLeft)/(2*len(c.points))
		}
		return PlotLeft + int((c.points[n].at-c.start)*(PlotRight-PlotLeft)/span)
	}

	symbol := escape(string(i.Symbol))
	p.Figure("<b>"+symbol+"</b>, with its VWAP of "+price(vwap, i.Decimals()).onPage()+" dashed", "Prices of "+string(i.Symbol), PlotHeight)
	for level := bottom; level <= bottom+GridSteps*step; level += step {
		p.Gridline(y(level), level.Format(i.Decimals()))
	}
	for n := range GridSteps + 1 {
		if span > 0 || n == GridSteps/2 {
			p.printf(`<text x="%d" y="%d" text-anchor="middle">%s</text>`+"\n", PlotLeft+n*(PlotRight-PlotLeft)/GridSteps,
				PlotBottom+18, moment(c.start+span*session.Time(n)/GridSteps, zone).clock("15:04:05"))
		}
	}
	for n, point := range c.points {
		if point.low != point.high {
			p.printf(`<path class="range" d="M%d %dV%d"/>`+"\n", x(n), y(point.low), y(point.high))
		}
	}
	p.printf(`<path class="vwap" d="M%d %dH%d"/>`+"\n", PlotLeft, y(vwap), PlotRight)
	p.printf(`<path class="price" d="M%d %d`, x(0), y(i.trading.open))
	for n, point := range c.points {
		p.printf("H%dV%d", x(n), y(point.last))
	}
	p.printf(`"/><circle class="last" cx="%d" cy="%d" r="3"/></svg></figure>`+"\n", x(len(c.points)-1), y(i.trading.close))
}
