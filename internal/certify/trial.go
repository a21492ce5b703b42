package certify

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

// A trial is one run of the steps, with what the relay's events have shown so far.
type trial struct {
	*Sandbox
	tell    func(Note)
	step    string
	remarks []string // of this step

	established bool // the first step has passed
	leaving     bool // a Logout is due

	line   *line // on which a Logon was last accepted
	doomed *line // which the sandbox ends on purpose

	lastFromEngine, lastToEngine uint64 // the highest MsgSeqNum
	logonSeq                     uint64 // of the latest Logon, which uses its number only if it is accepted
	hole                         hole

	orders    orders
	lastTrade session.TradeNumber
	cancelled string // the order that the engine has cancelled, unless one has filled since
}

// A hole is a message that was kept from the engine.
type hole struct {
	seq           uint64
	asked, resent bool
}

func (t *trial) prompt(format string, args ...any) {
	t.tell(Note{Prompt, t.step, fmt.Sprintf(format, args...)})
}

// remark says a thing once in a step, since an engine that is turned away tries again and again.
func (t *trial) remark(text string) {
	if !slices.Contains(t.remarks, text) {
		t.remarks = append(t.remarks, text)
		t.tell(Note{Remark, t.step, text})
	}
}

// await gives the session's events to done until it is satisfied. It fails with overdue if that takes too long.
func (t *trial) await(ctx context.Context, overdue string, done func(*event) (bool, error)) error {
	timeout := time.After(t.options.Wait)
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-timeout:
			if len(t.remarks) > 0 {
				overdue += " Last seen: " + t.remarks[len(t.remarks)-1]
			}
			return faultf("Waited %v. %s", t.options.Wait, overdue)
		case e := <-t.relay.events:
			if err := t.follow(e); err != nil {
				return err
			}
			if e.line != t.line || e.trouble != "" {
				continue
			}
			if finished, err := done(e); finished || err != nil {
				return err
			}
		}
	}
}

// until waits for something to be true, which it may be already: an engine need not wait for its prompt.
func (t *trial) until(ctx context.Context, overdue string, holds func() bool) error {
	if holds() {
		return nil
	}
	return t.await(ctx, overdue, func(*event) (bool, error) { return holds(), nil })
}

// follow takes in an event, and returns what would be a fault at any step.
func (t *trial) follow(e *event) error {
	switch {
	case e.trouble != "":
		t.remark(e.trouble)
	case e.got(fix.Logon):
		t.line = e.line
		t.lastFromEngine, t.lastToEngine = t.logonSeq, e.seq()
	case e.sent(fix.Logon) && !e.resent():
		return t.followLogon(e)
	case e.line != t.line:
		t.followStranger(e)
	case e.ended:
		if e.line != t.doomed && !t.leaving {
			t.remark("The connection closed without a Logout.")
		}
	case e.fromEngine:
		return t.followEngine(e)
	default:
		return t.followExchange(e)
	}
	return nil
}

func (t *trial) followLogon(e *event) error {
	if why := explainLogon(e, t.Invitation); why != "" {
		t.remark(why)
		return nil
	}
	switch {
	case !t.established: // The first may start from any number.
	case e.Bool(fix.ResetSeqNumFlag):
		return faultf("The engine logged on again with ResetSeqNumFlag (141=Y), which gives up the reports that it " +
			"has missed. Keep both numbers across connections (in QuickFIX: ResetOnLogon=N, ResetOnDisconnect=N).")
	case e.seq() <= t.lastFromEngine:
		return faultf("The engine logged on again with MsgSeqNum %d, but had already used %d. Keep one pair of numbers "+
			"across connections and addresses (in QuickFIX: ResetOnDisconnect=N).", e.seq(), t.lastFromEngine)
	}
	t.logonSeq = e.seq()
	if next := e.number(fix.NextExpectedMsgSeqNum); next != 0 && next <= t.hole.seq {
		t.hole.asked = true
	}
	return nil
}

// followStranger takes an event of a line that does not hold the session.
func (t *trial) followStranger(e *event) {
	switch {
	case e.got(fix.Logout) && t.line == nil && isAboutNumbers(e):
		t.remark(fmt.Sprintf("The exchange refused the Logon: %s. %s", e.Get(fix.Text), startAfresh))
	case e.got(fix.Logout):
		t.remark(fmt.Sprintf("The exchange refused the Logon: %s.", e.Get(fix.Text)))
	case e.fromEngine && e.first && e.Type() != fix.Logon:
		t.remark(fmt.Sprintf("The engine began with 35=%s: the first message must be a Logon (35=A).", e.Type()))
	}
}

func (t *trial) followEngine(e *event) error {
	t.lastFromEngine = max(t.lastFromEngine, e.seq())
	switch {
	case e.Type() == fix.Reject || e.Type() == fix.BusinessMessageReject:
		return faultf("The engine rejected %s. It must take every message of docs/fix, and pass over "+
			"the standard tags that it has no use for.", describeReject(e))
	case e.Type() == fix.SequenceReset && !e.Bool(fix.GapFillFlag):
		return faultf("The engine sent a SequenceReset without GapFillFlag (123=Y), which gives up what was lost. " +
			"Answer a ResendRequest with the messages, or with a gap fill.")
	case e.Type() == fix.Logout && !t.established && isAboutNumbers(e):
		return faultf("The engine logged out: %s. %s", e.Get(fix.Text), startAfresh)
	case e.Type() == fix.Logout && !t.leaving:
		return faultf("The engine logged out (%s). It must keep the session up until the last step.",
			cmp.Or(e.Get(fix.Text), "it gave no reason"))
	case e.sent(fix.ResendRequest):
		from, to := e.number(fix.BeginSeqNo), e.number(fix.EndSeqNo)
		if from <= t.hole.seq && (to == 0 || to >= t.hole.seq) {
			t.hole.asked = true
		}
	}
	return nil
}

func (t *trial) followExchange(e *event) error {
	t.lastToEngine = max(t.lastToEngine, e.seq())
	if !e.lost && e.seq() == t.hole.seq {
		t.hole.resent = true
	}
	switch {
	case e.got(fix.Logout) && !t.leaving:
		return faultf("The exchange logged the engine out: %s.", e.Get(fix.Text))
	case e.Type() == fix.Reject || e.Type() == fix.BusinessMessageReject:
		t.remark(fmt.Sprintf("The exchange rejected %s.", describeReject(e)))
	case e.Type() == fix.OrderCancelReject:
		t.remark(fmt.Sprintf("The exchange refused the request %s: %s.", e.Get(fix.ClOrdID), e.Get(fix.Text)))
	case e.Type() == fix.ExecutionReport:
		t.followReport(e)
	}
	return nil
}
