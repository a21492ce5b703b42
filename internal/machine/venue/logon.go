package venue

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
)

const passwordChanged = "the password has been changed"

// logon gives a session to a connection, and fences off the one that had it.
func (v *Venue) logon(l *line, c *link.Command) {
	number, g := c.NextIn-1, c.Greeting
	if !l.barred && c.Password != l.PasswordTag() { // the gateway's replica was behind
		v.tell(v.origin, notice{kind: refused, conn: c.Conn, quiet: true, why: passwordChanged})
		return
	}
	if why := cmp.Or(strings.Clone(c.Options.Refusal), l.refuses(number, g)); why != "" {
		v.turnAway(l, c, why)
		return
	}
	v.endRestore()
	if l.conn != c.Conn {
		v.disconnect(l, "the trader has logged on again elsewhere")
	}
	if g.Reset {
		// Whatever follows this Logon is new, even by a clock that is behind.
		v.resetNumbers(l, min(v.now, cmp.Or(c.Timing.Sent, v.now)))
	}
	v.seal(l)
	l.conn, l.node = c.Conn, v.origin
	if l == l.engine() {
		l.cancelAt, l.asksCancel = 0, c.Options.CancelOnDisconnect
	} else if l.terminalsGrace {
		l.cancelAt = 0
	}
	if number == l.nextIn {
		l.nextIn++
	}
	if v.has(edition.NumberedRefusals) {
		l.skips.greeted = l.nextIn
	}
	if c.NewHash != "" {
		v.setOwnPassword(l, c.NewHash)
	}
	v.tell(l.node, notice{kind: loggedOn, conn: l.conn, number: l.nextIn})
	v.welcome(l, c)
	v.tellOfPause(l)
}

// welcome answers a Logon that was accepted.
func (v *Venue) welcome(l *line, c *link.Command) {
	g := c.Greeting
	missed := g.NextExpected != 0 && g.NextExpected < l.nextOut
	b := v.begin(l, fix.Logon)
	b.Int(fix.EncryptMethod, 0)
	b.Int(fix.HeartBtInt, int64(g.HeartBtInt))
	if c.Options.CancelOnDisconnect {
		b.Int(fix.RawDataLength, int64(len(codes.CancelOnDisconnect)))
		b.String(fix.RawData, codes.CancelOnDisconnect)
	}
	if g.Reset {
		b.Bool(fix.ResetSeqNumFlag, true)
	}
	if g.NextExpected != 0 {
		b.Uint(fix.NextExpectedMsgSeqNum, uint64(l.nextIn))
	}
	v.end(l)
	v.tellSkipped(l)
	if missed {
		before := l.skips
		v.resend(l, g.NextExpected, 0)
		l.keepLogouts(before, g.NextExpected)
	}
}

// refuses returns why a Logon's numbers cannot be right, or "".
func (l *line) refuses(number link.SeqNum, g link.Greeting) string {
	nextIn, nextOut := l.nextIn, l.nextOut
	if g.Reset {
		nextIn, nextOut = 1, 1
	}
	switch {
	case l.barred:
		return "the trader no longer has access to the exchange"
	case number < nextIn:
		return fmt.Sprintf("MsgSeqNum too low, expecting %d but received %d", nextIn, number)
	case g.NextExpected > nextOut:
		return fmt.Sprintf("NextExpectedMsgSeqNum too high, the next to be sent is %d but received %d",
			nextOut, g.NextExpected)
	}
	return ""
}

// turnAway refuses a Logon that has the right password. It leaves a session that runs on another connection alone.
func (v *Venue) turnAway(l *line, c *link.Command, why string) {
	conn, inStep := c.Conn, !c.Greeting.Reset && c.Greeting.NextExpected <= l.nextOut
	refusal := notice{kind: refused, conn: conn, number: l.nextOut, quiet: true, why: why}
	switch {
	case !v.has(edition.NumberedRefusals):
		refusal.quiet = l.conn != 0
	case l.conn == conn: // It came in mid-session.
		v.begin(l, fix.Logout).String(fix.Text, why)
		v.end(l)
		v.disconnect(l, why)
	case l.conn == 0 && (!l.skips.refused || !inStep): // Each Logout may cost a report sent twice.
		v.seal(l)
		l.countRefusal()
		l.conn, l.node = conn, v.origin
		v.begin(l, fix.Logout).String(fix.Text, why)
		v.end(l)
		v.seal(l)
		l.conn, l.node = 0, 0
	}
	v.tell(v.origin, refusal)
}

// changePassword answers a UserRequest.
func (v *Venue) changePassword(l *line, c *link.Command) {
	status, text := int64(codes.WrongPassword), "the password was changed by somebody else meanwhile"
	switch {
	case !l.cutoff.admits(v.now, c.Timing):
		status, text = codes.OtherUserStatus, stale.Error()
	case c.Password == l.PasswordTag():
		status, text = codes.PasswordChanged, passwordChanged
		v.setOwnPassword(l, c.NewHash)
	}
	b := v.reply(l, fix.UserResponse)
	b.String(fix.UserRequestID, c.Terms.ID)
	b.String(fix.Username, string(l.Trader))
	b.Int(fix.UserStatus, status)
	b.String(fix.UserStatusText, text)
	v.end(l)
}

// setOwnPassword ends the trader's other session, and lets the one that asked go on.
func (v *Venue) setOwnPassword(l *line, hash string) {
	if hash == l.PasswordHash {
		return
	}
	l.PasswordHash = strings.Clone(hash)
	for other := range l.hearing {
		if other != l {
			v.logOut(other, passwordChanged)
		}
	}
	v.note(l.author(), "trader %s changed its own password", l.Trader)
}
