package venue

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// The reasons with which the asker's key is answered, once its request has ended without being approved.
const (
	ReasonDeclined session.Reason = "declined"
	ReasonLapsed   session.Reason = "lapsed"
)

// ReasonUnknownRequest refuses a decision on a request that is not waiting.
const ReasonUnknownRequest session.Reason = "unknown_request"

const (
	// RequestLife is how long a request waits, unless the day is settled first.
	RequestLife = 24 * time.Hour
	// What one operator may have waiting. The bounds are each one's own, so none can crowd another out.
	mostRequests     = 1000
	mostRequestBytes = 8 << 20
)

// approvals is the state of the rule that a second operator must agree.
type approvals struct {
	on        bool
	asked     uint64     // counts requests
	waiting   []*request // oldest first
	recovered []recovery
}

func (a *approvals) code(c *wire.Coder) {
	wire.Bool(c, &a.on)
	wire.Uint(c, &a.asked)
	wire.Slice(c, &a.waiting, func(c *wire.Coder, r **request) { wire.Maybe(c, r, wire.Framed) })
	wire.Slice(c, &a.recovered, wire.Framed)
}

func (a *approvals) find(id string) *request {
	if i := slices.IndexFunc(a.waiting, func(r *request) bool { return r.ID == id }); i >= 0 {
		return a.waiting[i]
	}
	return nil
}

// A Decision ends a request. One that its own asker declines is withdrawn.
type Decision struct {
	ID      string
	Approve bool
	Why     string // it is declined
	// PasswordHashes are the approver's choice for the logins or traders that the request gives a password, by name.
	PasswordHashes map[string]string
}

// Code writes or reads the decision.
func (d *Decision) Code(c *wire.Coder) {
	wire.String(c, &d.ID)
	wire.Bool(c, &d.Approve)
	wire.String(c, &d.Why)
	names := slices.Sorted(maps.Keys(d.PasswordHashes))
	if c.Reading() {
		d.PasswordHashes = map[string]string{}
	}
	wire.Slice(c, &names, func(c *wire.Coder, name *string) {
		wire.String(c, name)
		hash := d.PasswordHashes[*name]
		wire.String(c, &hash)
		if c.Reading() {
			d.PasswordHashes[*name] = hash
		}
	})
}

// waits reports whether an action, which its author may do, needs a second operator. It takes an action's parts in
// the sequence in which dispatch does.
func (s *state) waits(a *Action) bool {
	if !s.approvals.on || s.actor(s.author(a.By)).Role != catalog.Operator {
		return false
	}
	switch {
	case a.Decision != nil:
		return false
	case a.Command != nil:
		set, switches := a.Command.(*session.SetApprovals)
		return catalog.Commands.Of(a.Command).Guarded && (!switches || !set.On)
	case a.SetTrader != nil:
		set, t := a.SetTrader, s.byID[a.SetTrader.Access.Trader]
		startsTrading := t != nil && t.DropCopy && !set.over(t.Access).DropCopy
		return set.Member != "" || set.Access.PasswordHash != "" || startsTrading
	case a.SetLogin != nil:
		return !a.setsOwnPassword()
	case a.RemoveLogin == "" && a.Security != nil:
		return a.Security.guarded()
	}
	return a.RemoveLogin != ""
}

// ask makes a request of an action.
func (v *Venue) ask(by journal.Author, a *Action) Result {
	if refusal := v.onProbation(by.Name); refusal != nil {
		return v.refused(refusal)
	}
	r := v.newRequest(a)
	count, size := 1, r.size()
	for _, other := range v.approvals.waiting {
		if other.Asker == r.Asker {
			count, size = count+1, size+other.size()
		}
	}
	if count > mostRequests || size > mostRequestBytes {
		return v.refusal(session.ReasonLimit, "an operator may have %d requests of %d MiB in all waiting: have some decided first",
			mostRequests, mostRequestBytes>>20)
	}
	v.approvals.asked++
	v.approvals.waiting = append(v.approvals.waiting, r)
	return v.noteStep(by, r, session.ApprovalWaiting, "")
}

func (v *Venue) noteStep(by journal.Author, r *request, state session.ApprovalState, why string) Result {
	step := session.Approval{ID: r.ID, State: state, Asker: r.Asker, What: r.What, Why: why}
	return v.resultOf(v.runUnchecked(by, &session.NoteApproval{Step: step}))
}

func (v *Venue) decide(by journal.Author, d *Decision) (Result, error) {
	r := v.approvals.find(d.ID)
	switch {
	case r == nil:
		return v.refused(NoRequest(d.ID)), nil
	case !d.Approve && by.Name == r.Asker:
		return v.drop(by, r, session.ApprovalWithdrawn, d.Why), nil
	case !d.Approve:
		return v.drop(by, r, session.ApprovalDeclined, d.Why), nil
	case by.Name == r.Asker:
		return v.refusal(session.ReasonNotAllowed, "%s asked for %s, so another operator must approve it", by.Name, r.ID), nil
	}
	if refusal := v.onProbation(by.Name); refusal != nil {
		return v.refused(refusal), nil
	}
	a, err := readAction(r.action)
	if err != nil {
		return Result{}, unreadable(err)
	}
	for _, name := range v.passwordsFor(a) {
		if d.PasswordHashes[name] == "" {
			return v.refusal(session.ReasonNotAllowed, "whoever approves %s must choose the password of %s", r.ID, name), nil
		}
	}
	return v.approve(by, r, a, d.PasswordHashes)
}

// NoRequest returns the refusal for an id that no waiting request has.
func NoRequest(id string) *session.Rejected {
	text := letters.Sprintf("no request %.80q is waiting: it may have been decided, or have lapsed", id)
	return &session.Rejected{Reason: ReasonUnknownRequest, Text: text}
}

// approve ends a request, whatever the rules now make of its action.
func (v *Venue) approve(by journal.Author, r *request, a *Action, hashes map[string]string) (result Result, err error) {
	v.approvals.remove(r)
	v.noteStep(by, r, session.ApprovalGiven, "")
	both := v.author(a.By)
	both.Approver = by.Name
	if refusal := v.forbids(a); refusal != nil {
		result = v.refused(refusal)
	} else if result, err = v.dispatchWith(both, a, hashes); err != nil {
		return result, err
	}
	result = result.kept() // The next record would overwrite its events.
	if refusal := result.Refusal(); refusal != nil {
		v.noteStep(by, r, session.ApprovalRefused, refusal.Error())
	}
	v.keepEnd(r, result)
	return result, nil
}

// drop ends a request that was not approved.
func (v *Venue) drop(by journal.Author, r *request, state session.ApprovalState, why string) Result {
	v.approvals.remove(r)
	reason, text := ReasonDeclined, fmt.Sprintf("%s was %s by %s", r.ID, state, by.Name)
	if state == session.ApprovalLapsed {
		reason, text = ReasonLapsed, r.ID+" lapsed"
	}
	if why != "" {
		text += ": " + why
	}
	v.keepEnd(r, v.refusal(reason, "%s", text))
	return v.noteStep(by, r, state, why)
}

func (a *approvals) remove(r *request) {
	a.waiting = slices.DeleteFunc(a.waiting, func(other *request) bool { return other == r })
}

// endKey is where the archive has how a request ended. No action's key starts so, since no login's name does.
const endKey = "(request) "

// keepEnd stores the answer to a repeat of the asker's key. It is only ever an answer: no state depends on it.
func (v *Venue) keepEnd(r *request, result Result) {
	c := wire.Writer(nil)
	(&outcome{Result: result}).code(&c)
	v.archive.PutAction(endKey+r.ID, c.Buffer())
}

// latest returns what has become of an action by now, if it became a request that has since ended.
func (v *Venue) latest(first *outcome) (*outcome, error) {
	id := first.Waiting()
	if id == "" || v.approvals.find(id) != nil {
		return first, nil
	}
	if err := v.archive.Commit(); err != nil { // It may have lapsed in this batch.
		return nil, err
	}
	end, err := v.outcomeOf(endKey + id)
	return cmp.Or(end, first), err
}

// lapse ends the requests that may wait no longer. It costs nothing while the oldest may.
func (v *Venue) lapse() {
	for len(v.approvals.waiting) > 0 {
		r := v.approvals.waiting[0]
		var why string
		switch {
		case r.restored:
			why = "the exchange was restored from a backup"
		case r.day != v.journal.day:
			why = "the day was settled"
		case v.now >= r.Lapses:
			why = "nobody approved it in time"
		case !v.approvals.on:
			why = "approvals were switched off"
		default:
			return
		}
		v.drop(byItself, r, session.ApprovalLapsed, why)
	}
}

// lapseAllOf ends the requests of a login that is no longer an operator, or may be in other hands. Otherwise
// whoever next had the name would inherit them.
func (v *Venue) lapseAllOf(name string) {
	for _, r := range slices.Clone(v.approvals.waiting) {
		if r.Asker == name {
			v.drop(byItself, r, session.ApprovalLapsed, "the login of "+name+" was changed")
		}
	}
}

func (v *Venue) setApprovals(by journal.Author, c *session.SetApprovals) Result {
	if c.On && v.operators() < 2 {
		return v.refusal(session.ReasonNotAllowed,
			"approvals need two operators: add another with 'luma logins add NAME --role operator'")
	}
	v.approvals.on = c.On
	if !c.On {
		v.approvals.recovered = nil
	}
	return v.resultOf(v.runUnchecked(by, c))
}
