package simulation

import (
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// desk is a trader of the first member that has a login of its name, and no FIX engine.
const desk session.TraderID = "ALPHA-DESK"

// A dealer gives one request at a time as the desk, as over HTTP. It is as impatient as the operator.
type dealer struct {
	*world
	count           int
	request         session.Command // nil once it is answered
	sentAt, retryAt time.Duration
	giveUp          func()
	done            []string // the requests that reached the exchange, as it was told
}

func (d *dealer) step() {
	n := pick(d.world, d.nodes...)
	if d.request == nil && !d.storming() || d.now < d.retryAt || n.process == nil || n.now < n.thawAt || !n.listening || n.venue.CompID() == "" {
		return
	}
	if d.request == nil {
		d.count++
		d.request, d.sentAt = d.next(), d.now
	}
	action := venue.Action{
		Key: fmt.Sprint(venue.DealKeyPrefix, d.count), By: string(desk), Command: d.request,
		Deal: &venue.Deal{ID: fmt.Sprint(d.count), Age: d.now - d.sentAt},
	}
	n.venue.Take(action.Deal)
	command, err := action.Encode()
	d.must(err)
	d.tracef("dealer > %v: %s, %T", n, action.Key, action.Command)
	if d.giveUp != nil {
		d.giveUp()
	}
	d.giveUp = n.venue.Await(action, d.hear)
	d.retryAt = d.now + d.between(0, pick(d.world, 30*time.Millisecond, 400*time.Millisecond))
	d.must(n.Propose(command))
}

func (d *dealer) next() session.Command {
	id := func(n int) session.OrderID { return session.OrderID(fmt.Sprint("d", n)) }
	qty, price := session.Qty(1000*(1+d.random.IntN(6))), midPrice+tick*session.Price(d.random.IntN(9)-4)
	switch roll := d.random.IntN(10); {
	case roll < 6:
		side := pick(d.world, session.Buy, session.Sell)
		return &session.Order{Member: members[0], Trader: desk, ID: id(d.count), Instrument: symbol, Side: side, Qty: qty, Price: price}
	case roll < 7:
		return &session.Amend{Member: members[0], Trader: desk, ID: id(d.count - 1), Price: price}
	case roll < 9:
		return &session.Cancel{Member: members[0], Trader: desk, ID: id(d.count - 1)}
	}
	return &session.Withdraw{Member: members[0], Currency: money.AMD, Amount: session.Figure(fmt.Sprint(d.count))}
}

func (d *dealer) hear(result venue.Result) {
	d.tracef("dealer < %d", d.count)
	if result.Repeated {
		d.note(dealRepeated, desk)
	}
	if r := result.Refusal(); r == nil || r.Reason != codes.Stale {
		d.done = append(d.done, describe(d.request))
	}
	d.request, d.retryAt = nil, d.now+d.between(0, 200*time.Millisecond)
}
