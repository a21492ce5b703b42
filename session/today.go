package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// today is what the open day remembers so that it can be corrected, or go on after an outage.
type today struct {
	lastSettled    Date
	paymentsBefore uint64        // how many had been issued when it opened
	busted         []TradeNumber // in rising order
	refunds        []Total       // the busted trades' fees, by member
	pausedUntil    Time          // zero unless matching is paused
}

func (d *today) bust(n TradeNumber, fee Amount, sides ...*participants.Member) {
	place, _ := slices.BinarySearch(d.busted, n)
	d.busted = slices.Insert(d.busted, place, n)
	for _, m := range sides {
		for len(d.refunds) <= m.Index {
			d.refunds = append(d.refunds, Total{})
		}
		d.refunds[m.Index].Add(fee)
	}
}

// A closing is how the end of trading has moved an instrument's reference price.
type closing struct {
	decides bool  // the session's trades gave the price, and the operator has not set another since
	before  Price // the one that it replaced
}

func (x *Exchange) correctable() bool {
	return x.phase != Idle || x.fail(ReasonPhase, "no day is open, and a settled day never changes")
}

// codeToday codes what only corrections and outages need. An idle state has none of it.
func (x *Exchange) codeToday(c *wire.Coder) {
	if !c.Added(edition.Second, edition.Corrections.In(x.edition) && x.phase != Idle) {
		return
	}
	f := c.Begin()
	defer c.End(f)
	wire.Int(c, &x.today.lastSettled)
	wire.Uint(c, &x.today.paymentsBefore)
	wire.Slice(c, &x.today.busted, wire.Uint)
	wire.Slice(c, &x.today.refunds, wire.Wide)
	wire.Int(c, &x.today.pausedUntil)
	x.orders.codeGaps(c)
	for _, i := range x.instruments {
		wire.Bool(c, &i.closing.decides)
		wire.Int(c, &i.closing.before)
		if i.closing.before < 0 || i.closing.before > money.MaxPrice {
			c.Fail(wire.ErrMalformed)
		}
	}
	for _, one := range x.services.all {
		one.CodeToday(c)
	}
}
