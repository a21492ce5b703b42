package venue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/host/panics"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A Trial is what would come of an action.
type Trial struct {
	// Result is that of an action which would wait too: what would follow if it were approved now.
	Result
	Waits bool
	// Command is the action's own, or that of the request which it approves. It may be nil.
	Command session.Command
	// Twins are the requests that wait already, and are the same.
	Twins []string
	// Aftermath is what the exchange would then do by itself at once, such as closing out a client.
	Aftermath []session.Event
	// Market is the standing data after the last action.
	Market *session.Market
}

// ErrTrialFailed is the answer for an action on which the program panics.
var ErrTrialFailed = errors.New("the dry run failed")

// Try does actions in turn on a copy of the state, and changes nothing. Their keys do not count.
//
// It holds the log up only while it copies the open orders and the balances, as a checkpoint does. One trial runs at a
// time, and each is followed by a rest, so all of them together take at most a tenth of the log's time.
//
//nolint:forbidigo // The clock only paces this node's dry runs, which change no state.
func (v *Venue) Try(ctx context.Context, actions ...Action) ([]Trial, error) {
	busy := func() error { return fmt.Errorf("the dry run did not finish in time: %w", ctx.Err()) }
	select {
	case v.trying <- struct{}{}:
	case <-ctx.Done():
		return nil, busy()
	}
	var trials []Trial
	done := make(chan error, 1)
	go func() {
		v.mu.RLock()
		start := time.Now()
		cp := v.capture()
		v.mu.RUnlock()
		rested := start.Add(10 * time.Since(start))
		var err error
		trials, err = tryOn(ctx, cp, v.archive.Scratch(), v.config.Node, actions)
		if errors.Is(err, panics.Err) {
			err = fmt.Errorf("%w: %w. Nothing has changed: report the fault, and do not give or approve this command", ErrTrialFailed, err)
		}
		done <- err
		time.Sleep(time.Until(rested))
		<-v.trying
	}()
	select {
	case err := <-done:
		return trials, err
	case <-ctx.Done():
		return nil, busy()
	}
}

func tryOn(ctx context.Context, cp archive.Checkpoint, scratch *archive.Archive, node replication.NodeID, actions []Action) (
	trials []Trial, err error,
) {
	defer panics.Catch(&err)
	v := New(Config{})
	v.archive = scratch
	if v.state, err = stateOf(cp); err != nil {
		return nil, err
	}
	v.stamp = v.clocks.stampOf(node)
	if v.exchange == nil {
		return nil, ErrNotFounded
	}
	trials, market := make([]Trial, len(actions)), new(session.Market)
	for i := range actions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if trials[i], err = v.try(new(actions[i])); err != nil {
			return nil, err
		}
		trials[i].Market = market
	}
	*market = v.exchange.Market()
	return trials, nil
}

// mostTicks bounds how far a trial follows the work that an action leaves over.
const mostTicks = 1000

func (v *Venue) try(a *Action) (t Trial, err error) {
	t.Command = a.Command
	if d := a.Decision; d != nil && d.Approve {
		held, err := v.held(d.ID)
		if err != nil {
			return t, err
		}
		if held != nil {
			t.Command, t.Twins = held.Action.Command, v.twins(held.What, held.ID)
			a.Decision = &Decision{ID: d.ID, Approve: true, PasswordHashes: standIns(held.Passwords)}
		}
	}
	switch refusal := v.objection(a); {
	case refusal != nil:
		t.Result = v.refused(refusal)
	case v.waits(a) && v.onProbation(a.By) == nil:
		t.Twins = v.twins(v.describe(a), "")
		t.Result, err = v.dispatchWith(v.author(a.By), a, standIns(v.passwordsFor(a)))
		t.Waits = t.Refusal() == nil
	default:
		t.Result, err = v.perform(a)
	}
	if err != nil {
		return t, err
	}
	t.Result = t.kept()
	v.actions++
	for n := 0; n < mostTicks && v.exchange.TickDue(v.now); n++ {
		t.Aftermath = append(t.Aftermath, v.command(byItself, &session.Tick{}).kept().Events...)
	}
	err = v.afterAction()
	v.sealAll()
	return t, err
}

func standIns(names []string) map[string]string {
	hashes := map[string]string{}
	for _, name := range names {
		hashes[name] = unchosen
	}
	return hashes
}

func (s *state) twins(what, except string) (ids []string) {
	for _, r := range s.approvals.waiting {
		if r.What == what && r.ID != except {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// precheckPatience is how long a request's first check may take. It is a courtesy: the check on approval is the one
// that counts.
const precheckPatience = time.Second

// precheck returns the refusal of an action that would wait, if the rules would refuse it as things stand. One that
// would panic is an error, so that nobody can approve it.
func (v *Venue) precheck(ctx context.Context, a *Action) (*session.Rejected, error) {
	ctx, cancel := context.WithTimeout(ctx, precheckPatience)
	defer cancel()
	trials, err := v.Try(ctx, *a)
	if errors.Is(err, ErrTrialFailed) {
		return nil, err
	} else if err != nil {
		return nil, nil
	}
	// A repeat is answered from its key, and its own first attempt may be why it would be refused now.
	v.mu.RLock()
	defer v.mu.RUnlock()
	if first, err := v.outcomeOf(a.Key); first != nil || err != nil {
		return nil, nil
	}
	return trials[0].Refusal(), nil
}
