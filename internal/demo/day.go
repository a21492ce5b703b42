package demo

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A day is one trading day on a floor, from its opening to its settlement.
type day struct {
	*floor
	plan Plan
	pits pits
	// crash, if set, kills the leader in mid-session and returns its number.
	crash func(context.Context) (node int, err error)
}

func (d *day) run(ctx context.Context) error {
	d.ledger.reset()
	d.pits = d.floor.pits(d.plan)
	for _, part := range []func(context.Context) error{d.open, d.morning, d.midday, d.afternoon, d.postTrading, d.settle} {
		if err := part(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (d *day) open(ctx context.Context) error {
	steps := []session.Command{&session.Open{Date: d.plan.Date}, &session.AllowAddressed{On: true}}
	for _, firm := range d.firms {
		for _, deposit := range deposits(firm.ID, d.plan) {
			steps = append(steps, &deposit)
		}
	}
	for _, step := range steps {
		if err := d.operate(ctx, step); err != nil {
			return err
		}
	}
	d.narrator.begin("Pre-trading")
	d.narrator.say("The operator opens %s. The members deposit drams, dollars, euros and roubles.", longDate(d.plan.Date))
	return nil
}

func longDate(date session.Date) string { return date.In(time.UTC).Format("Monday 2 January 2006") }

func (d *day) morning(ctx context.Context) error {
	if err := d.operate(ctx, &session.Advance{To: session.Trading}); err != nil {
		return err
	}
	d.narrator.begin("Trading")
	d.narrator.say("The first trades: %s.", d.prices())
	if d.plan.Previous != 0 {
		d.narrator.say("Those are the official rates of %s.", longDate(d.plan.Previous))
	}
	d.narrator.say("%s quotes both sides all day, and the others trade as they see fit.", makerID)
	return d.pits.each(d.narrator, func(p *pit) {
		p.cross(ctx)
		p.tradeUntil(ctx, 25)
		if p == d.pits[0] {
			p.blunder(ctx)
			p.deal(ctx)
		}
	})
}

func (d *day) prices() string {
	var prices []string
	for _, p := range d.pits {
		prices = append(prices, fmt.Sprintf("%s at %s", p.symbol, p.fair.Format(p.tick.Decimals())))
	}
	return list(prices)
}

// midday is when the leader dies, with orders under way.
func (d *day) midday(ctx context.Context) error {
	var node int
	crashed := make(chan error, 1)
	err := d.pits.each(d.narrator, func(p *pit) {
		p.tradeUntil(ctx, 30)
		if p == d.pits[0] {
			go func() {
				var err error
				if d.crash != nil {
					node, err = d.crash(ctx)
				}
				crashed <- err
			}()
		}
		p.tradeUntil(ctx, 70)
	})
	if err := cmp.Or(<-crashed, err); err != nil || d.crash == nil {
		return err
	}
	d.narrator.say("Node %d, the leader, is killed with SIGKILL while orders are under way.", node)
	return nil
}

func (d *day) afternoon(ctx context.Context) error {
	err := d.pits.each(d.narrator, func(p *pit) {
		p.tradeUntil(ctx, 100)
		p.standBack(ctx)
		p.cross(ctx)
	})
	if err := cmp.Or(err, d.catchUp(ctx)); err != nil {
		return err
	}
	if d.crash != nil {
		pause, longest := d.stopwatch.read()
		d.narrator.say("Trading resumed after %d ms, and no request waited more than %d ms.",
			pause.Milliseconds(), longest.Milliseconds())
		d.narrator.say("%s logged on to other nodes, and carried on with their sequence numbers.", list(d.ledger.movers()))
	}
	t := d.ledger.tally()
	d.narrator.say("The last trades: %s.", d.prices())
	d.narrator.say("%s orders made %s trades. %d were icebergs, %d stops were triggered, and %d requests were refused.",
		count(t.Orders), count(t.Trades), t.Icebergs, t.Triggered, t.Refusals)
	return nil
}

func count(n int) string { return money.Grouped(fmt.Sprint(n)) }

func (d *day) postTrading(ctx context.Context) error {
	before := d.ledger.tally()
	if err := d.operate(ctx, &session.Advance{To: session.PostTrading}); err != nil {
		return err
	}
	err := d.pits.each(d.narrator, func(p *pit) { p.square(ctx) })
	if err := cmp.Or(err, d.catchUp(ctx)); err != nil {
		return err
	}
	d.narrator.begin("Post-trading")
	d.narrator.say("The members even out their positions in %d more trades, each at its instrument's VWAP.",
		d.ledger.tally().Trades-before.Trades)
	return nil
}

func (d *day) settle(ctx context.Context) error {
	for _, step := range []session.Command{&session.Advance{To: session.Closed}, &session.Settle{}} {
		if err := d.operate(ctx, step); err != nil {
			return err
		}
	}
	d.narrator.begin("Settlement")
	d.narrator.say("Open orders expire, the trades are netted, and every balance is paid out.")
	return d.catchUp(ctx)
}
