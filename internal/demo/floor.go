package demo

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/fix/client"
	"github.com/luma-fx/luma/session"
)

// A member is a firm's trader, logged on.
type member struct {
	id     session.MemberID
	client *client.Client
	away   bool // a visitor has had it logged out, so it misses its turns
}

// A floor is the simulated members and their operator.
type floor struct {
	seed     uint64
	firms    []firm
	maker    *member
	dealer   *member
	takers   []*member
	operator *operator
	operate  func(context.Context, session.Command) error
	narrator *narrator
	length   time.Duration // of a live trading session; zero to go as fast as the exchange answers

	ledger    ledger
	stopwatch stopwatch
}

// logOn connects every firm but the guest.
func (f *floor) logOn(ctx context.Context, login func(session.MemberID) (client.Config, error)) error {
	for i, firm := range firms {
		config, err := login(firm.ID)
		if err != nil {
			return err
		}
		// Members start from different nodes, so that one's death cuts some off and only holds the others up.
		first := i % len(config.Addresses)
		config.Addresses = slices.Concat(config.Addresses[first:], config.Addresses[:first])
		client, err := client.Dial(ctx, config, client.Handlers{
			Report:   func(r client.Report) { f.ledger.record(firm.ID, r) },
			Failover: func(string) { f.ledger.moved(firm.ID) },
		})
		if err != nil {
			return fmt.Errorf("%s cannot log on: %w", firm.ID, err)
		}
		switch m := (&member{id: firm.ID, client: client}); m.id {
		case makerID:
			f.maker = m
		case dealerID:
			f.dealer = m
		default:
			f.takers = append(f.takers, m)
		}
	}
	return nil
}

// members returns those that have logged on.
func (f *floor) members() []*member {
	return slices.DeleteFunc(append([]*member{f.maker, f.dealer}, f.takers...), func(m *member) bool { return m == nil })
}

func (f *floor) logOut() {
	var all sync.WaitGroup
	for _, m := range f.members() {
		all.Go(m.client.Close)
	}
	all.Wait()
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}

// catchUp returns once every member has read all that the exchange has sent it so far.
func (f *floor) catchUp(ctx context.Context) error {
	for _, m := range f.members() {
		if _, err := m.client.Phase(ctx); err != nil {
			return err
		}
	}
	return nil
}

// instrumentRuns are a day's, one for each listing.
type instrumentRuns []*instrumentRun

func (f *floor) instrumentRuns(plan Plan) (all instrumentRuns) {
	for i, l := range listings {
		random := rand.New(rand.NewPCG(f.seed, uint64(plan.Date)<<8|uint64(i)))
		turns := l.turns
		if f.length != 0 {
			turns = 1 + int(f.length/liveStride)
		}
		path := plan.Moves[l.symbol].path(l, turns, random)
		all = append(all, &instrumentRun{listing: l, floor: f, random: random, path: path, fair: path[0], band: openingBand})
	}
	return all
}

// each runs something in every instrument at once.
func (all instrumentRuns) each(do func(*instrumentRun)) (err error) {
	var running sync.WaitGroup
	for _, p := range all {
		running.Go(func() { do(p) })
	}
	running.Wait()
	for _, p := range all {
		err = cmp.Or(err, p.err)
	}
	return err
}

// tell passes on the instruments' news, in an order that does not depend on which was quicker.
func (all instrumentRuns) tell(n *narrator) {
	for _, p := range all {
		for _, news := range p.news {
			n.say("%s", news)
		}
		p.news = nil
	}
}
