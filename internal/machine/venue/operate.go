package venue

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// act applies an operator's action, unless its key has been seen.
func (v *Venue) act(data []byte) error {
	a, err := readAction(data)
	if err != nil {
		return unreadable(err)
	}
	if v.exchange == nil {
		return nil
	}
	fingerprint := a.fingerprint()
	o, err := v.outcomeOf(a.Key)
	switch {
	case err != nil:
	case o == nil:
		o, err = v.actOnce(a)
	case o.fingerprint == fingerprint:
		if o, err = v.latest(o); o != nil {
			o.Repeated = true
		}
	default:
		o.Result = v.refusal(ReasonDuplicateKey, "the key %q was used for another action", a.Key)
	}
	if err != nil {
		return err
	}
	v.waiters.answer(fingerprint, o.Result)
	return v.afterAction()
}

// afterAction does what an action has made due. It may have changed the schedule or settled the day, and an order or an
// approval may be next in this batch.
func (v *Venue) afterAction() error {
	err := v.takeSteps()
	v.lapse()
	return err
}

// outcomeOf returns what came of the action with this key, or nil. After a crash the archive may be ahead of the
// state; an outcome from there has not happened yet.
func (v *Venue) outcomeOf(key string) (*outcome, error) {
	record, err := v.archive.Action(key)
	if record == nil {
		return nil, err
	}
	o, err := readOutcome(record)
	if err != nil || o.number > v.actions {
		return nil, err
	}
	return o, nil
}

func (v *Venue) actOnce(a *Action) (*outcome, error) {
	result, err := v.perform(a)
	if err != nil {
		return nil, err
	}
	v.actions++
	c := wire.Writer(nil)
	(&outcome{v.actions, a.fingerprint(), result}).code(&c)
	v.archive.PutAction(a.Key, c.Buffer())
	// The next action of this batch must find the key.
	if err := v.archive.Commit(); err != nil {
		return nil, err
	}
	// Reading it back gives a result that outlives the exchange's events.
	o, err := readOutcome(c.Buffer())
	v.usage.learn(o)
	return o, err
}

// objection returns a refusal unless the action's author may do it, at the edition in force.
func (s *state) objection(a *Action) *session.Rejected { return cmp.Or(s.forbids(a), s.tooNew(a)) }

func (v *Venue) perform(a *Action) (Result, error) {
	refusal := v.tooNew(a)
	if v.has(edition.AuthorityInLog) {
		refusal = v.objection(a)
	}
	switch by := v.author(a.By); {
	case refusal != nil:
		return v.refused(refusal), nil
	case a.Deal != nil && v.isHolder(a.By):
		return v.serveHolder(a), nil
	case a.Deal != nil:
		return v.deal(a), nil
	case a.Decision != nil:
		return v.decide(by, a.Decision)
	case v.waits(a):
		return v.ask(by, a), nil
	default:
		return v.dispatch(by, a)
	}
}

// dispatch does an action that is allowed, and need not wait.
func (v *Venue) dispatch(by journal.Author, a *Action) (Result, error) {
	switch set, switches := a.Command.(*session.SetApprovals); {
	case switches:
		return v.setApprovals(by, set), nil
	case a.Command != nil:
		return v.carryOut(by, a.Command)
	case a.SetTrader != nil:
		return v.setTrader(by, a.SetTrader), nil
	case a.SetLogin != nil && a.NewLogin && v.findLogin(a.SetLogin.Name) >= 0:
		return v.refusal(session.ReasonDuplicateID, "there is already a login %s", a.SetLogin.Name), nil
	case a.SetLogin != nil:
		return v.setLogin(by, *a.SetLogin), nil
	case a.RemoveLogin != "":
		return v.removeLogin(by, a.RemoveLogin), nil
	case a.Security != nil:
		return v.secure(by, a.Security), nil
	default:
		return v.resetSequence(by, a.ResetSequence), nil
	}
}

// note journals an action that the exchange's rules know nothing of. It holds no credential.
// The author's right to the action has been checked, and may have ended with it.
func (v *Venue) note(by journal.Author, format string, args ...any) Result {
	return v.resultOf(v.runUnchecked(by, &session.Note{Text: fmt.Sprintf(format, args...)}))
}

func (v *Venue) refusal(reason session.Reason, format string, args ...any) Result {
	return v.refused(&session.Rejected{Reason: reason, Text: letters.Sprintf(format, args...)})
}

func (v *Venue) refused(refusal *session.Rejected) Result {
	return Result{At: v.now, Events: []session.Event{refusal}}
}

func (v *Venue) noTrader(id session.TraderID) Result {
	return v.refusal(session.ReasonUnknownMember, "there is no trader %q", id)
}

func (v *Venue) setTrader(by journal.Author, s *SetTrader) Result {
	if s.Member != "" {
		result := v.command(by, &session.AddTrader{Member: s.Member, Trader: s.Access.Trader})
		if result.Refusal() == nil {
			v.setAccess(v.byID[s.Access.Trader], s.Access)
		}
		return result
	}
	t := v.byID[s.Access.Trader]
	if t == nil || t.barred {
		return v.noTrader(s.Access.Trader)
	}
	before := t.PasswordHash
	v.setAccess(t, s.over(t.Access))
	if t.PasswordHash == before {
		return v.note(by, "trader %s given other access: %s", t.Trader, describeAccess(t.Access))
	}
	v.logOutAll(t, passwordChanged)
	return v.note(by, "trader %s given a new password", t.Trader)
}

func (v *Venue) resetSequence(by journal.Author, id session.TraderID) Result {
	t := v.byID[id]
	if t == nil || t.barred {
		return v.noTrader(id)
	}
	v.logOut(t.engine(), "the operator has reset the sequence numbers")
	v.resetNumbers(t.engine(), v.now)
	return v.note(by, "sequence numbers of trader %s reset", t.Trader)
}
