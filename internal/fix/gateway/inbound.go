package gateway

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// receive takes a message of a running session as it arrives.
func (c *Conn) receive(m *fix.Message) {
	c.pulse.heard(c.now)
	number, numbered := m.Uint(fix.MsgSeqNum)
	seq := link.SeqNum(number)
	switch msgType := m.Type(); {
	case m.Get(fix.BeginString) != fix.Version:
		c.consume(seq)
		c.logout("Incorrect BeginString")
	case !numbered:
		c.logout("MsgSeqNum is missing, or is not a number")
	case differs(m.Get(fix.SenderCompID), c.route.trader) || differs(m.Get(fix.TargetCompID), c.route.exchange):
		c.rejectAndLogout(m, seq, fix.CompIDProblem)
	case !c.timely(m) && seq != c.nextIn:
		// A Reject would be untrue: an earlier message has taken effect, and a later one will when it is resent.
		c.logout(fix.SendingTimeProblem.String())
	case !c.timely(m):
		c.rejectAndLogout(m, seq, fix.SendingTimeProblem)
	case msgType == fix.Logon && !m.Bool(fix.PossDupFlag):
		c.logonAgain(m)
	case msgType == fix.Logout && !m.Bool(fix.PossDupFlag):
		c.hearLogout(seq)
	case msgType == fix.SequenceReset && !m.Bool(fix.GapFillFlag):
		if c.valid(m) {
			c.moveTo(m)
		}
	case seq == c.nextIn:
		c.accept(m)
	case msgType == fix.ResendRequest && !m.Bool(fix.PossDupFlag):
		// It is answered out of turn, or two sides that ask at the same moment would each wait for the other.
		if c.valid(m) {
			c.resend(m)
		}
		if seq > c.nextIn {
			c.hold(seq, nil)
		}
	case seq > c.nextIn && c.framer.Straddles():
		c.noteGap(seq)
	case seq > c.nextIn:
		c.hold(seq, m.Frame())
	case m.Bool(fix.PossDupFlag):
		c.validRepeat(m, seq)
	default:
		c.logout(fmt.Sprintf("MsgSeqNum too low, expecting %d but received %d", c.nextIn, seq))
	}
}

// differs reports whether a CompID is wrong. One that is missing is validation's to reject.
func differs(got, want string) bool { return got != want && got != "" }

// timely reports whether SendingTime is near the node's clock. One that is unreadable is validation's to reject.
func (c *Conn) timely(m *fix.Message) bool {
	sent, ok := m.Time(fix.SendingTime)
	return !ok || sent >= c.now-maxClockSkew && sent <= c.now+maxClockSkew
}

// consume uses up a number if it is the one due. The next command carries that to the log.
func (c *Conn) consume(seq link.SeqNum) {
	if seq == c.nextIn {
		c.nextIn++
	}
}

// accept acts on the message whose turn it is.
func (c *Conn) accept(m *fix.Message) {
	seq, repeated := c.nextIn, m.Bool(fix.PossDupFlag)
	c.nextIn++
	if !c.valid(m) || repeated && !c.validRepeat(m, seq) {
		return
	}
	switch m.Type() {
	case fix.Heartbeat, fix.Logon, fix.Logout:
		// A Logon or a Logout gets here only as the repeat of an old one.
	case fix.Reject, fix.BusinessMessageReject:
		c.noteRejection(m)
	case fix.TestRequest:
		c.compose().String(fix.TestReqID, clip(m.Get(fix.TestReqID)))
		c.send(fix.Heartbeat)
	case fix.ResendRequest:
		c.resend(m)
	case fix.SequenceReset:
		c.moveTo(m)
	default:
		c.request(m, repeated)
	}
}

// valid reports whether a message is valid FIX 4.4, and rejects it if not.
func (c *Conn) valid(m *fix.Message) bool {
	fault, valid := m.Validate()
	if !valid && c.lacks(m.Type()) {
		fault, valid = m.ValidateHeader()
	}
	if !valid {
		c.reject(m, fault, "")
	}
	return valid
}

// validRepeat reports whether a PossDup message says when it was first sent, and rejects it if not.
// However long ago that was, it passes.
func (c *Conn) validRepeat(m *fix.Message, seq link.SeqNum) bool {
	first, dated := m.Time(fix.OrigSendingTime)
	sent, _ := m.Time(fix.SendingTime)
	switch {
	case m.Type() == fix.SequenceReset: // a gap fill repeats nothing, and engines date it as they please
		return true
	case !dated:
		c.reject(m, fix.Fault{Reason: fix.RequiredTagMissing, Tag: fix.OrigSendingTime}, "")
	case first > sent:
		c.rejectAndLogout(m, seq, fix.SendingTimeProblem)
	default:
		return true
	}
	return false
}

// moveTo obeys a SequenceReset of either kind.
func (c *Conn) moveTo(m *fix.Message) {
	if next, _ := m.Uint(fix.NewSeqNo); link.SeqNum(next) >= c.nextIn {
		c.nextIn = link.SeqNum(next)
		return
	}
	c.reject(m, fix.Fault{Reason: fix.ValueOutOfRange, Tag: fix.NewSeqNo}, fmt.Sprintf("the least is %d", c.nextIn))
}

// resend answers a ResendRequest.
func (c *Conn) resend(m *fix.Message) {
	from, _ := m.Uint(fix.BeginSeqNo)
	to, _ := m.Uint(fix.EndSeqNo)
	if to != 0 && to < from {
		c.reject(m, fix.Fault{Reason: fix.ValueOutOfRange, Tag: fix.EndSeqNo}, "it is before BeginSeqNo")
		return
	}
	c.quota.input.spend(c.now, longAnswerCost, 1)
	command := c.draft(link.Resend)
	command.From, command.To = link.SeqNum(max(from, 1)), link.SeqNum(to)
	c.propose(command)
}
