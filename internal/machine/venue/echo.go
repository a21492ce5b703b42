package venue

import (
	"maps"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// keepEcho gives an order the tags of the request that has just entered or changed it. What that left out stays.
func (v *Venue) keepEcho(t *trader, id session.OrderID) {
	if v.echo.Empty() {
		return
	}
	o, _ := v.exchange.Order(t.Trader, id)
	if v.echoes == nil {
		v.echoes = map[session.OrderNumber]link.Echo{}
	}
	v.echoes[o.Number] = cloneEcho(v.echo.Over(v.echoes[o.Number]))
}

func cloneEcho(e link.Echo) link.Echo {
	return link.Echo{Routing: strings.Clone(e.Routing), Reference: strings.Clone(e.Reference), Parties: strings.Clone(e.Parties)}
}

func codeEchoes(c *wire.Coder, echoes *map[session.OrderNumber]link.Echo) {
	if c.Reading() {
		*echoes = map[session.OrderNumber]link.Echo{}
	}
	numbers := slices.Sorted(maps.Keys(*echoes))
	wire.Slice(c, &numbers, func(c *wire.Coder, n *session.OrderNumber) {
		wire.Uint(c, n)
		e := (*echoes)[*n]
		e.Code(c)
		if c.Reading() {
			(*echoes)[*n] = cloneEcho(e)
		}
	})
}
