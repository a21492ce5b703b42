package demo

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

const (
	liveBeat   = 500 * time.Millisecond // between the busiest instrument's turns
	liveStride = 10 * time.Second       // between the points of a price's path
	// turnPatience bounds the wait for a member that is logged out in the middle of its turn.
	turnPatience = 5 * time.Second
)

// A liveMarket follows the exchange, since visitors may do anything there. Once they are in, no failure ends it.
type liveMarket struct {
	*day
	x     *exchange
	noted sync.Map // the failures that have been told
}

// Live trades one day after another until the context ends, each with a trading session of about the given length.
// It kills no node and keeps no reports. Once there is something for each kind of user to look at, it calls invite.
func Live(ctx context.Context, o Options, length time.Duration, invite func(Invitation) error) error {
	first := o.Plan
	o.Plan = first.eve()
	err := stage(ctx, o, true, func(ctx context.Context, x *exchange, f *floor) error {
		m := &liveMarket{day: &day{floor: f, plan: o.Plan}, x: x}
		if err := m.settleEve(ctx); err != nil {
			return err
		}
		f.length = length
		invitation, err := m.setUp(ctx, first)
		if err != nil {
			return err
		}
		f.operate = func(ctx context.Context, c session.Command) error { return m.tolerate(ctx, x.do(ctx, c)) }
		if err := invite(invitation); err != nil {
			return err
		}
		for ctx.Err() == nil {
			next := nextWeekday(m.follow(ctx))
			_ = m.tolerate(ctx, m.begin(ctx, m.closedAt().then(next, o.Seed))) // The loop sees an end.
			_ = m.tolerate(ctx, m.setSchedule(ctx))
		}
		return context.Cause(ctx)
	})
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return nil
	}
	return err
}

// settleEve trades a quick day, so that there are reports and payments from the start.
func (m *liveMarket) settleEve(ctx context.Context) error {
	// The simulated operator has a login of its own, so a visitor may change the password of the one that it is given.
	own, err := m.x.addLogin(ctx, "simulator", admin.LoginRequest{Role: venue.Operator})
	if err == nil {
		err = m.x.logIn(ctx, own.Profile)
	}
	if err != nil {
		return err
	}
	aloud := m.narrator
	aloud.say("They trade and settle %s first, to leave some reports.", longDate(m.plan.Date))
	m.narrator = &narrator{out: io.Discard}
	defer func() { m.narrator = aloud }()
	return m.play(ctx, m.open, m.startTrading, m.morning, m.scare, m.tryAgain, m.midday, m.afternoon, m.postTrading, m.settle)
}

// setUp starts the first day with its exhibits and logins.
func (m *liveMarket) setUp(ctx context.Context, plan Plan) (Invitation, error) {
	for _, step := range []func() error{
		func() error { return m.x.give(ctx, "public on") },
		func() error { return m.begin(ctx, plan) },
		func() error { return m.openPortfolios(ctx) },
		func() error { return m.addToAccount(ctx) },
		func() error { return m.instrumentRuns[1].dealOffMarket(ctx) },
		func() error { return m.setSchedule(ctx) },
	} {
		if err := step(); err != nil {
			return Invitation{}, err
		}
	}
	return m.x.invitation(ctx)
}

// begin opens a day, and starts its trading with a full book.
func (m *liveMarket) begin(ctx context.Context, plan Plan) error {
	zone, err := time.LoadLocation(timezone)
	if err != nil {
		return err
	}
	m.day = &day{floor: m.floor, plan: plan, instrumentRuns: m.floor.instrumentRuns(plan)}
	m.schedule, m.onTime = scheduleFor(plan.Date, time.Now().In(zone), m.length)
	m.ledger.reset()
	ctx, cancel := context.WithTimeout(ctx, startPatience)
	defer cancel()
	// The last day's schedule would not allow this day's window for the maker.
	if err := m.operate(ctx, new(session.SetSchedule)); err != nil {
		return err
	}
	if err := m.open(ctx); err != nil {
		return err
	}
	if err := m.startTrading(ctx); err != nil {
		return err
	}
	return m.instrumentRuns.each(func(p *instrumentRun) {
		for range 4 * len(m.takers) {
			p.deepen(ctx, p.nextMember())
		}
	})
}

// closedAt returns the day's plan, with the prices that it came to.
func (m *liveMarket) closedAt() Plan {
	plan := Plan{Date: m.plan.Date, Moves: map[session.Symbol]Move{}}
	for _, p := range m.instrumentRuns {
		plan.Moves[p.symbol] = Move{p.path[0], p.fair}
	}
	return plan
}

// setSchedule comes once a day is trading, or the schedule would open a day of its own choice.
func (m *liveMarket) setSchedule(ctx context.Context) error {
	m.instrumentRuns.tell(m.narrator)
	if m.onTime {
		m.narrator.say("The schedule ends trading at %s, Yerevan time.", m.schedule.PostTrading)
	}
	return m.operate(ctx, &session.SetSchedule{Schedule: m.schedule})
}

// tolerate tells of a failure once, and returns only the context's end.
func (m *liveMarket) tolerate(ctx context.Context, err error) error {
	if err != nil && ctx.Err() == nil {
		if _, told := m.noted.LoadOrStore(err.Error(), true); !told {
			m.narrator.say("(%v)", err)
		}
	}
	return context.Cause(ctx)
}

// stepAfter has the command that ends each phase.
var stepAfter = map[string]session.Command{
	session.PreTrading.String():  &session.Advance{To: session.Trading},
	session.Trading.String():     &session.Advance{To: session.PostTrading},
	session.PostTrading.String(): &session.Advance{To: session.Closed},
	session.Closed.String():      &session.Settle{},
}

// follow has the members do what each phase allows until the day is settled, and returns its date. The simulated operator
// ends a phase that has had its time, unless the schedule is held or will do so itself.
func (m *liveMarket) follow(ctx context.Context) session.Date {
	status, start, since := admin.Status{Phase: session.Trading.String()}, time.Now(), time.Now()
	for sleep(ctx, min(liveBeat, m.length/10)) == nil {
		before := status.Phase
		if fresh, err := admin.Get[admin.Status](ctx, m.x.client, "status"); m.tolerate(ctx, err) == nil && err == nil {
			status = fresh
		}
		_ = m.tolerate(ctx, m.callRoll(ctx)) // The loop sees an end.
		if status.Phase != before {
			since = time.Now()
		}
		switch {
		case status.Phase == session.Idle.String():
			m.narrator.begin("Settlement")
			m.narrator.say("Open orders have expired, the trades are netted, and every balance is paid out.")
			date, _ := money.ParseDate(status.Date) // A visitor may have changed it.
			return cmp.Or(date, m.plan.Date)
		case status.Phase == session.Trading.String():
			m.trade(ctx, time.Since(start))
		case status.Phase == session.PostTrading.String() && status.Phase != before:
			m.narrator.begin("Post-trading")
			m.narrator.say("The members even out their positions at the VWAP.")
			m.inEach(ctx, func(ctx context.Context, p *instrumentRun) { p.square(ctx) })
		}
		left := status.Schedule == "held" || m.onTime && status.Schedule == "running"
		if !left && time.Since(since) >= lasts(status.Phase, m.length) {
			_ = m.operate(ctx, stepAfter[status.Phase]) // The loop sees an end.
		}
	}
	return m.plan.Date
}

// callRoll finds who is logged on, so that the others need not wait for those who are not.
func (m *liveMarket) callRoll(ctx context.Context) error {
	all, err := admin.Get[[]admin.Member](ctx, m.x.client, "members")
	for _, member := range m.members() {
		member.away = slices.ContainsFunc(all, func(firm admin.Member) bool {
			return firm.ID == member.id && !slices.ContainsFunc(firm.Traders, func(t admin.Trader) bool {
				return t.ID == session.TraderID(member.id) && t.Node != 0
			})
		})
	}
	return err
}

// trade takes the turns of one beat.
func (m *liveMarket) trade(ctx context.Context, elapsed time.Duration) {
	m.inEach(ctx, func(ctx context.Context, p *instrumentRun) {
		p.fair = p.fairAt(elapsed, m.length)
		p.quote(ctx)
	})
	m.inEach(ctx, func(ctx context.Context, p *instrumentRun) {
		if p.random.IntN(listings[0].turns) < p.turns {
			member := p.nextMember()
			p.act(ctx, member)
			p.deepen(ctx, member)
		}
	})
}

// inEach does something in every instrument, and goes on after a failure.
func (m *liveMarket) inEach(ctx context.Context, do func(context.Context, *instrumentRun)) {
	turn, cancel := context.WithTimeout(ctx, turnPatience)
	defer cancel()
	_ = m.instrumentRuns.each(func(p *instrumentRun) { // None is left with an error.
		do(turn, p)
		_, p.err = m.tolerate(ctx, p.err), nil
	})
	m.instrumentRuns.tell(m.narrator)
}

// fairAt returns the price on the path, between two of its points, when so much of a session has gone.
func (p *instrumentRun) fairAt(elapsed, length time.Duration) session.Price {
	const parts = 1000
	last := len(p.path) - 1
	place := int(min(elapsed, length).Milliseconds() * int64(last*parts) / length.Milliseconds())
	from, to := p.path[place/parts], p.path[min(place/parts+1, last)]
	return p.onTick(from + (to-from)*session.Price(place%parts)/parts)
}
