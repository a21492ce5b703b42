package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// A mark is the price at which portfolios are valued. Only trades in the continuous book move it, each by its size.
type mark struct {
	price Price // zero until there is a reference price or a trade
	calm  Price // as it stood before the close-outs that have traded since the last ordinary trade
}

// marks are an instrument's mark, and the one from which a bust works it out again.
type marks struct {
	mark
	start mark        // as the day opened, or as the operator has set it since
	after TradeNumber // the last trade before that
}

func marksAt(p Price, after TradeNumber) marks { return marks{mark{p, p}, mark{p, p}, after} }

// move takes the mark towards a trade's price, and all the way for a trade of full lots or more.
func (m *mark) move(price Price, qty, full Qty, closeOut bool) {
	if qty < full && m.price != 0 {
		price = money.Blend(m.price, full-qty, price, qty)
	}
	m.price = price
	if !closeOut {
		m.calm = price
	}
}

func (m *marks) code(c *wire.Coder) {
	for _, p := range []*Price{&m.price, &m.calm, &m.start.price, &m.start.calm} {
		wire.Int(c, p)
		if *p < 0 || *p > money.MaxPrice {
			c.Fail(wire.ErrMalformed)
		}
	}
	wire.Uint(c, &m.after)
}

// markOf returns the price at which a holding of an instrument's currency is valued.
func (x *Exchange) markOf(i *instrument) Price {
	if edition.Marks.In(x.edition) {
		return i.marks.price
	}
	return cmp.Or(i.lastOnBook, i.Reference)
}

// closingReference returns the reference price that the trading session leaves to the next day.
func (i *instrument) closingReference() Price {
	if i.MarkQty == 0 || i.marks.price == 0 {
		return cmp.Or(i.trading.Last, i.closing.before)
	}
	nearest := (i.marks.price + i.Tick/2) / i.Tick * i.Tick
	return min(max(nearest, i.Tick), money.MaxPrice/i.Tick*i.Tick)
}
