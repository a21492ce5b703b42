package demo

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// An instrumentRun is the trading in one instrument. Runs go side by side. Within one, members act in turn and wait
// for each answer, so the seed alone decides what trades, however fast the machine is and whichever node dies.
type instrumentRun struct {
	listing
	floor  *floor
	random *rand.Rand
	path   []session.Price // the fair price at each turn
	turn   int
	fair   session.Price
	queue  []*member // those who have yet to act in this round
	band   session.Percent
	orders int
	news   []string // to be told when the instruments next rest
	err    error    // the first failure, after which the instrument sends nothing
}

// edge is half of the market maker's spread, and the unit in which the others place their prices.
// A live market is tighter, so that both sides of its book fit on a ladder.
func (p *instrumentRun) edge() session.Price {
	points := 3
	if p.floor.length != 0 {
		points = 1
	}
	return max(p.tick, p.onTick(basisPoints(p.fair, points)))
}

// away returns the price that is n edges on the passive side of the fair one. A negative n crosses it.
func (p *instrumentRun) away(side session.Side, n int) session.Price {
	if side == session.Buy {
		n = -n
	}
	return p.fair + session.Price(n)*p.edge()
}

// size returns from one to most parcels, small ones more often.
func (p *instrumentRun) size(most int) session.Qty {
	return p.parcel * session.Qty(1+min(p.random.IntN(most), p.random.IntN(most)))
}

func (p *instrumentRun) anySide() session.Side { return session.Side(p.random.IntN(2)) }

// label completes an order with the instrument and an id.
func (p *instrumentRun) label(o client.Order) client.Order {
	p.orders++
	o.Instrument = p.symbol
	o.ID = session.OrderID(fmt.Sprintf("%s-%d", strings.ToLower(string(p.symbol.Currency())), p.orders))
	return o
}

func (p *instrumentRun) enter(ctx context.Context, m *member, o client.Order) {
	p.insist(ctx, m, m.client.Enter, p.label(o))
}

func (p *instrumentRun) amend(ctx context.Context, m *member, o client.Order) {
	p.insist(ctx, m, m.client.Amend, o)
}

func (p *instrumentRun) cancel(ctx context.Context, m *member, o client.Order) {
	_ = p.send(ctx, m.client.Cancel, o) // It may come too late.
}

type request func(context.Context, client.Order) (client.Report, error)

// send makes a request, and returns its refusal if it is refused.
func (p *instrumentRun) send(ctx context.Context, r request, o client.Order) *client.Refusal {
	if p.err != nil {
		return nil
	}
	answered := p.floor.stopwatch.start()
	_, err := r(ctx, o)
	answered()
	refusal, refused := errors.AsType[*client.Refusal](err)
	if !refused {
		p.err = err
		return nil
	}
	p.floor.ledger.refused()
	return refusal
}

// insist sends a request again if the market has outrun the band, once the operator has widened that.
func (p *instrumentRun) insist(ctx context.Context, m *member, r request, o client.Order) {
	if m.away {
		return
	}
	refusal := p.send(ctx, r, o)
	if refusal == nil || refusal.Reason != session.ReasonBand || p.band+openingBand > money.Whole {
		return
	}
	p.band += openingBand
	p.tell("%s reaches its band. %s is refused:\n  %v", p.symbol, m.id, refusal)
	p.tell("The operator widens the band of %s to %s%%.", p.symbol, p.band)
	p.err = p.floor.operate(ctx, &session.SetBand{Instrument: p.symbol, SetPercent: true, Percent: p.band})
	_ = p.send(ctx, r, o)
}

func (p *instrumentRun) tell(format string, args ...any) {
	p.news = append(p.news, fmt.Sprintf(format, args...))
}

// open returns a member's open orders. A round trip first lets it read the reports of what the others have done.
func (p *instrumentRun) open(ctx context.Context, m *member) []client.Report {
	if m.away {
		return nil
	}
	if p.err == nil {
		answered := p.floor.stopwatch.start()
		_, p.err = m.client.Phase(ctx)
		answered()
	}
	return p.floor.ledger.openOrders(m.id, p.symbol)
}

// tradeUntil takes turns until the given part of the session, in per cent, is over.
func (p *instrumentRun) tradeUntil(ctx context.Context, percent int) {
	for last := (len(p.path) - 1) * percent / 100; p.turn < last && p.err == nil; {
		p.turn++
		p.fair = p.path[p.turn]
		p.quote(ctx)
		p.act(ctx, p.nextMember())
	}
}

// nextMember gives everyone a turn in each round, so that no order goes stale for long.
func (p *instrumentRun) nextMember() *member {
	if len(p.queue) == 0 {
		for _, i := range p.random.Perm(len(p.floor.takers)) {
			p.queue = append(p.queue, p.floor.takers[i])
		}
	}
	m := p.queue[0]
	p.queue = p.queue[1:]
	return m
}

// cross has two members trade at exactly the fair price.
func (p *instrumentRun) cross(ctx context.Context) {
	pair, qty := p.random.Perm(len(p.floor.takers)), p.size(10)
	p.enter(ctx, p.floor.takers[pair[0]], client.Order{Side: session.Sell, Qty: qty, Price: p.fair})
	p.enter(ctx, p.floor.takers[pair[1]], client.Order{Side: session.Buy, Qty: qty, Price: p.fair})
}

// standBack has the members cancel their stops, and whatever would trade at the fair price.
func (p *instrumentRun) standBack(ctx context.Context) {
	for _, m := range p.floor.takers {
		for _, o := range p.open(ctx, m) {
			if o.Stop != 0 || reaches(o.Order, p.fair) {
				p.cancel(ctx, m, o.Order)
			}
		}
	}
	p.quote(ctx)
}

// reaches reports whether an order would trade at a price.
func reaches(o client.Order, price session.Price) bool {
	if o.Side == session.Buy {
		return o.Price >= price
	}
	return o.Price <= price
}
