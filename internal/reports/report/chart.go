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
	plotLeft, plotRight = 70, 590
	plotTop, plotBottom = 10, 170
	gridSteps           = 4
)

// priceAxis returns a round step, and the multiple of it from which gridSteps of them cover the session's prices.
func (i *instrumentDay) priceAxis() (bottom, step session.Price) {
	for unit := i.Tick.Step(); ; unit *= 10 {
		for _, step := range []session.Price{unit, 2 * unit, 5 * unit} {
			if bottom := (i.trading.low - 1) / step * step; bottom+gridSteps*step >= i.trading.high {
				return bottom, step
			}
		}
	}
}

func (i *instrumentDay) draw(p page, zone session.Zone) {
	c, vwap := &i.chart, i.vwap(&i.trading)
	bottom, step := i.priceAxis()
	y := func(v session.Price) int { return plotBottom - int((v-bottom)*(plotBottom-plotTop)/(gridSteps*step)) }
	span := c.points[len(c.points)-1].at - c.start
	x := func(n int) int {
		if span <= 0 { // All in one instant, so the trades are spread evenly.
			return plotLeft + (2*n+1)*(plotRight-plotLeft)/(2*len(c.points))
		}
		return plotLeft + int((c.points[n].at-c.start)*(plotRight-plotLeft)/span)
	}

	symbol := escape(string(i.Symbol))
	p.printf("<figure><figcaption><b>%s</b>, with its VWAP of %s dashed</figcaption>\n", symbol, price(vwap, i.Decimals()).onPage())
	p.printf(`<svg viewBox="0 0 620 196" role="img" aria-label="Prices of %s">`+"\n", symbol)
	for level := bottom; level <= bottom+gridSteps*step; level += step {
		p.printf(`<path class="grid" d="M%d %dH%d"/><text x="%d" y="%d" text-anchor="end">%s</text>`+"\n",
			plotLeft, y(level), plotRight, plotLeft-8, y(level)+4, level.Format(i.Decimals()))
	}
	for n := range gridSteps + 1 {
		if span > 0 || n == gridSteps/2 {
			p.printf(`<text x="%d" y="%d" text-anchor="middle">%s</text>`+"\n", plotLeft+n*(plotRight-plotLeft)/gridSteps,
				plotBottom+18, moment(c.start+span*session.Time(n)/gridSteps, zone).clock("15:04:05"))
		}
	}
	for n, point := range c.points {
		if point.low != point.high {
			p.printf(`<path class="range" d="M%d %dV%d"/>`+"\n", x(n), y(point.low), y(point.high))
		}
	}
	p.printf(`<path class="vwap" d="M%d %dH%d"/>`+"\n", plotLeft, y(vwap), plotRight)
	p.printf(`<path class="price" d="M%d %d`, x(0), y(i.trading.open))
	for n, point := range c.points {
		p.printf("H%dV%d", x(n), y(point.last))
	}
	p.printf(`"/><circle class="last" cx="%d" cy="%d" r="3"/></svg></figure>`+"\n", x(len(c.points)-1), y(i.trading.close))
}
