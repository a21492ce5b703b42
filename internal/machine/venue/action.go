package venue

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/core/edition"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// The venue's own reasons for a refusal. They depend on more than a day's journal, so no journal holds them.
const (
	ReasonDuplicateKey       session.Reason = "duplicate_key"
	ReasonDuplicateReference session.Reason = "duplicate_reference"
	ReasonForbidden          session.Reason = "forbidden"
)

// MaxKeyLength bounds an idempotency key.
const MaxKeyLength = 300

// An Action is something that a login does. It sets one field of the second group.
type Action struct {
	// Key makes the action take effect once, however often it is proposed: a repeat gets the first result.
	// Keys are kept for good.
	Key string
	By  string // the login

	Command       session.Command
	SetTrader     *SetTrader
	ResetSequence session.TraderID // logs the trader out, and starts both of its numbers again
	SetLogin      *Login           // adds a login or changes it; an empty role or hash leaves that as it is
	NewLogin      bool             // with SetLogin: it must not be there yet
	RemoveLogin   string
	Decision      *Decision
	Security      *Security
	Deal          *Deal // with Command: it is the request of a trader, or of a dealer's client
}

func (a *Action) code(c *wire.Coder) {
	wire.String(c, &a.Key)
	wire.String(c, &a.By)
	wire.String(c, &a.ResetSequence)

	var command []byte
	var codec session.Codec
	if a.Command != nil {
		command = codec.AppendCommand(nil, a.Command)
	}
	wire.Bytes(c, &command)
	if c.Reading() && len(command) > 0 {
		var err error
		if a.Command, _, err = codec.Command(command); err != nil {
			c.Fail(err)
		}
	}

	setsTrader := a.SetTrader != nil
	wire.Bool(c, &setsTrader)
	if setsTrader {
		if c.Reading() {
			a.SetTrader = new(SetTrader)
		}
		wire.String(c, &a.SetTrader.Member)
		codeAccess(c, &a.SetTrader.Access)
		wire.Uint(c, &a.SetTrader.Keep)
	}
	wire.Maybe(c, &a.SetLogin, wire.Framed)
	wire.Bool(c, &a.NewLogin)
	wire.String(c, &a.RemoveLogin)
	if setsTrader && c.Added(edition.Second, a.SetTrader.NoCustomTags) {
		wire.Bool(c, &a.SetTrader.NoCustomTags)
	}
	if !setsTrader && c.Added(edition.Second, a.Decision != nil || a.Security != nil || a.Deal != nil) {
		wire.Maybe(c, &a.Decision, wire.Framed)
		wire.Maybe(c, &a.Security, wire.Framed)
		wire.Maybe(c, &a.Deal, wire.Framed)
	}
}

func readAction(data []byte) (*Action, error) {
	a, c := new(Action), wire.Reader(data)
	a.code(&c)
	return a, c.Finish()
}

// Encode returns the action as a command for the log.
func (a *Action) Encode() ([]byte, error) {
	if a.Key == "" || len(a.Key) > MaxKeyLength {
		return nil, fmt.Errorf("an idempotency key has 1 to %d bytes", MaxKeyLength)
	}
	if err := checkLengths("action", reflect.ValueOf(a)); err != nil {
		return nil, err
	}
	c := wire.Writer([]byte{actionCommand})
	a.code(&c)
	if len(c.Buffer()) > replication.MaxCommand {
		return nil, fmt.Errorf("the action takes more than %d MiB: split it", replication.MaxCommand>>20)
	}
	// A command that could not be read back would stop every replica.
	if _, err := readAction(c.Buffer()[1:]); err != nil {
		return nil, fmt.Errorf("the action holds a value out of range: %w", err)
	}
	return c.Buffer(), nil
}

// fingerprint tells a repeat from another action under the same key. A repeat may hash its password with new salt.
func (a Action) fingerprint() [sha256.Size]byte {
	a = a.withHash(func(string) string { return "" })
	a.By, a.Security = "", a.Security.withoutSecrets()
	if a.Decision != nil {
		a.Decision = new(*a.Decision)
		a.Decision.PasswordHashes = nil
	}
	if a.Deal != nil {
		a.Deal = &Deal{ID: a.Deal.ID}
	}
	c := wire.Writer(nil)
	a.code(&c)
	return sha256.Sum256(c.Buffer())
}

// withHash returns the action with another hash for the password that it sets.
func (a Action) withHash(replace func(string) string) Action {
	if a.SetTrader != nil {
		a.SetTrader = new(*a.SetTrader)
		a.SetTrader.Access.PasswordHash = replace(a.SetTrader.Access.PasswordHash)
	}
	if a.SetLogin != nil {
		a.SetLogin = new(*a.SetLogin)
		a.SetLogin.PasswordHash = replace(a.SetLogin.PasswordHash)
	}
	return a
}

// A Result is what came of an action. A refusal is its only event.
type Result struct {
	At     session.Time
	Events []session.Event
	// Omitted counts the cancellations and the events of dealing accounts past the first 10,000, which are in the journal alone.
	Omitted int
	// Credited lists the bank references that an import passed over, because they were credited before.
	Credited []string
	// Checks say what an import held back, or found to be reversed. Whoever sent it may have been told otherwise.
	Checks []string
	// Repeated says that the action had taken effect before, and that this is the result from then.
	Repeated bool

	turnedAway error // answers a knock, which has no events
}

const maxResultMany = 10_000

// Refusal returns why the action was refused, or nil.
func (r *Result) Refusal() *session.Rejected { return refusalIn(r.Events) }

// Waiting returns the id of the request that the action has become, or "".
func (r *Result) Waiting() string {
	for _, event := range r.Events {
		if e, ok := event.(*session.Approval); ok && e.State == session.ApprovalWaiting {
			return e.ID
		}
	}
	return ""
}

// kept returns the result with events that outlive the exchange's next command.
func (r Result) kept() Result {
	r.Events = slices.Clone(r.Events)
	for i, e := range r.Events {
		r.Events[i] = session.Clone(e)
	}
	return r
}

// An outcome is the archived form of a Result.
type outcome struct {
	number      uint64 // the action's place among all
	fingerprint [sha256.Size]byte
	Result
}

func (o *outcome) code(c *wire.Coder) {
	wire.Uint(c, &o.number)
	wire.Fixed(c, o.fingerprint[:])
	wire.Int(c, &o.At)
	wire.Int(c, &o.Omitted)
	wire.Slice(c, &o.Credited, wire.String)
	var codec session.Codec
	events := codec.AppendEvents(nil, o.Events)
	wire.Bytes(c, &events)
	if c.Reading() {
		var err error
		if o.Events, err = codec.Events(events); err != nil {
			c.Fail(err)
		}
	}
	if c.Added(edition.Second, len(o.Checks) > 0) {
		wire.Slice(c, &o.Checks, wire.String)
	}
}

func readOutcome(record []byte) (*outcome, error) {
	o, c := new(outcome), wire.Reader(record)
	o.code(&c)
	return o, c.Finish()
}

// Do proposes an action, and waits until it is committed and applied. After an error that wraps the context's,
// it may still take effect: do it again, on any node, under the same key.
func (v *Venue) Do(ctx context.Context, a Action) (Result, error) {
	command, err := a.Encode()
	if err != nil {
		return Result{}, err
	}
	switch answer, err := v.admit(ctx, &a); {
	case err != nil:
		return Result{}, err
	case answer != nil:
		return Result{At: v.Now(), Events: []session.Event{answer}}, nil
	}
	done := make(chan Result, 1)
	defer v.Await(a, func(r Result) { done <- r })()
	if err := v.config.Group.Propose(command); err != nil {
		return Result{}, err
	}
	select {
	case r := <-done:
		return r, nil
	case <-ctx.Done():
		return Result{}, fmt.Errorf("the outcome is not known yet: %w", ctx.Err())
	}
}

// admit answers an action that must stay out of the log, and otherwise returns nil. The key is then still unused.
func (v *Venue) admit(ctx context.Context, a *Action) (session.Event, error) {
	var refusal *session.Rejected
	var waits bool
	if err := v.Read(func(*session.Exchange) { refusal, waits = v.objection(a), v.waits(a) }); err != nil {
		return nil, err
	}
	if refusal == nil && waits {
		var err error
		if refusal, err = v.precheck(ctx, a); err != nil {
			return nil, err
		}
	}
	if refusal != nil {
		return refusal, nil
	}
	if u, ok := a.Command.(*session.Upgrade); ok {
		return v.admitUpgrade(ctx, u)
	}
	return nil, nil
}

// Await has done called once, by the goroutine that applies the log, when this node next applies the action.
func (v *Venue) Await(a Action, done func(Result)) (cancel func()) {
	return v.await(a.fingerprint(), done)
}

func (v *Venue) await(fingerprint [sha256.Size]byte, done func(Result)) (cancel func()) {
	w := &waiter{fingerprint: fingerprint, done: done}
	v.waiters.mu.Lock()
	defer v.waiters.mu.Unlock()
	v.waiters.all = append(v.waiters.all, w)
	return func() {
		v.waiters.mu.Lock()
		defer v.waiters.mu.Unlock()
		v.waiters.all = slices.DeleteFunc(v.waiters.all, func(other *waiter) bool { return other == w })
	}
}

// ErrNotFounded is the answer of a replica that has not yet applied the genesis.
var ErrNotFounded = errors.New("the exchange is still starting")

type waiter struct {
	fingerprint [sha256.Size]byte
	done        func(Result)
	result      Result
}

// waiters are this node's operators who wait for results.
type waiters struct {
	mu       sync.Mutex
	all      []*waiter
	answered []*waiter // used only by the goroutine that applies the log
}

func (ws *waiters) answer(fingerprint [sha256.Size]byte, r Result) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.all = slices.DeleteFunc(ws.all, func(w *waiter) bool {
		if w.fingerprint == fingerprint {
			w.result, ws.answered = r, append(ws.answered, w)
		}
		return w.fingerprint == fingerprint
	})
}

func (ws *waiters) wake() {
	for _, w := range ws.answered {
		w.done(w.result)
	}
	ws.answered = nil
}
