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
	plan           Plan
	instrumentRuns instrumentRuns
	// leader, if set, finds the node that is to be killed in mid-session.
	leader func(context.Context) (node int, kill func() error, err error)
	// schedule is a live day's, if it has one. If it is onTime, it takes the day's steps by itself.
	schedule *session.Schedule
	onTime   bool

	failover               *Failover
	windowStart, windowEnd time.Time // the maker's
}

func (d *day) run(ctx context.Context) error {
	return d.play(ctx, d.open, d.startTrading, d.morning, d.scare, d.midday, d.afternoon, d.postTrading, d.settle)
}

func (d *day) play(ctx context.Context, parts ...func(context.Context) error) error {
	d.ledger.reset()
	d.instrumentRuns = d.floor.instrumentRuns(d.plan)
	for _, part := range parts {
		if err := part(ctx); err != nil {
			return err
		}
		d.instrumentRuns.tell(d.narrator)
	}
	return nil
}

func (d *day) open(ctx context.Context) error {
	programme, err := d.programme()
	if err != nil {
		return err
	}
	steps := []session.Command{programme, &session.Open{Date: d.plan.Date}, &session.AllowAddressed{On: true}}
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
	d.narrator.say("The operator opens %s. The members deposit their money.", longDate(d.plan.Date))
	return nil
}

func longDate(date session.Date) string { return date.In(time.UTC).Format("Monday 2 January 2006") }

func (d *day) startTrading(ctx context.Context) error {
	if err := d.operate(ctx, &session.Advance{To: session.Trading}); err != nil {
		return err
	}
	if err := d.instrumentRuns.each(func(p *instrumentRun) { p.cross(ctx); p.quote(ctx) }); err != nil {
		return err
	}
	d.narrator.begin("Trading")
	d.narrator.say("First trades: %s.", d.prices())
	if d.plan.Previous != 0 {
		d.narrator.say("Those are the official rates of %s.", longDate(d.plan.Previous))
	}
	d.narrator.say("%s quotes both sides all day, and the others trade as they see fit.", makerID)
	return nil
}

func (d *day) morning(ctx context.Context) error {
	if err := sleepUntil(ctx, d.windowStart); err != nil {
		return err
	}
	return d.instrumentRuns.each(func(p *instrumentRun) {
		p.tradeUntil(ctx, 25)
		if p == d.instrumentRuns[0] {
			p.blunder(ctx)
			p.deal(ctx)
		}
	})
}

func (d *day) prices() string {
	var prices []string
	for _, p := range d.instrumentRuns {
		prices = append(prices, fmt.Sprintf("%s at %s", p.symbol, p.fair.Format(p.tick.Decimals())))
	}
	return list(prices)
}

// fatalRequest is the request of the midday at which the leader is killed, while all the instruments are busy.
const fatalRequest = 100

// midday is when the leader dies, with orders under way.
func (d *day) midday(ctx context.Context) error {
	trade := func() error { return d.instrumentRuns.each(func(p *instrumentRun) { p.tradeUntil(ctx, 70) }) }
	if d.leader == nil {
		return trade()
	}
	node, kill, err := d.leader(ctx)
	if err != nil {
		return err
	}
	d.stopwatch.killAt(fatalRequest, kill)
	if err := cmp.Or(trade(), d.catchUp(ctx)); err != nil {
		return err
	}
	pause, longest, err := d.stopwatch.read()
	if err != nil {
		return err
	}
	f := &Failover{node, pause.Milliseconds(), longest.Milliseconds(), d.ledger.movers()}
	d.failover = f
	d.narrator.say("Node %d, the leader, is killed with SIGKILL while orders are under way.", f.Killed)
	d.narrator.say("Its FIX sessions (%s) carry on at another node, with their sequence numbers.", list(f.Reconnected))
	d.narrator.say("Trading resumes after a pause of %d ms. No request waits more than %d ms.", f.PauseMS, f.LongestMS)
	return nil
}

func (d *day) afternoon(ctx context.Context) error {
	err := d.instrumentRuns.each(func(p *instrumentRun) {
		p.tradeUntil(ctx, 100)
		p.err = cmp.Or(p.err, sleepUntil(ctx, d.windowEnd))
		p.standBack(ctx)
		p.cross(ctx)
	})
	if err := cmp.Or(err, d.catchUp(ctx)); err != nil {
		return err
	}
	d.instrumentRuns.tell(d.narrator)
	t := d.ledger.tally()
	d.narrator.say("Last trades: %s.", d.prices())
	d.narrator.say("%s trades came of %s orders, with %d icebergs, %d triggered stops and %d refusals.",
		count(t.Trades), count(t.Orders), t.Icebergs, t.Triggered, t.Refusals)
	return nil
}

func count(n int) string { return money.Grouped(fmt.Sprint(n)) }

func (d *day) postTrading(ctx context.Context) error {
	before := d.ledger.tally()
	if err := d.operate(ctx, &session.Advance{To: session.PostTrading}); err != nil {
		return err
	}
	err := d.instrumentRuns.each(func(p *instrumentRun) { p.square(ctx) })
	if err := cmp.Or(err, d.catchUp(ctx)); err != nil {
		return err
	}
	d.narrator.begin("Post-trading")
	d.narrator.say("The members even out their positions in %d more trades, all at the VWAP.",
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
