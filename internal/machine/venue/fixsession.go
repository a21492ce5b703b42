package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// step applies one of a gateway's commands. The inbound number moves in the same step as the order that had it.
func (v *Venue) step(c *link.Command) {
	t := v.byID[c.Trader]
	switch {
	case t == nil:
	case c.Kind == link.Logon:
		v.logon(t, c)
	case t.conn == c.Conn:
		t.nextIn = max(t.nextIn, c.NextIn)
		v.serve(t, c)
	}
	if v.origin == v.config.Node {
		v.post.applied(c.Conn)
	}
}

func (v *Venue) serve(t *trader, c *link.Command) {
	switch c.Kind {
	case link.Disconnect:
		v.disconnect(t, "the session has ended")
	case link.Send:
		v.begin(t, fix.MsgType(c.MsgType)).Raw(c.Fields)
		v.end(t)
	case link.Resend:
		v.resend(t, c.From, c.To)
	case link.Trade:
		v.trade(t, c.Request, &c.Terms)
	case link.OrderStatus:
		v.orderStatus(t, &c.Terms)
	case link.MassStatus:
		v.massStatus(t, &c.Terms)
	case link.Balances:
		v.balances(t, c.Terms.ID)
	case link.SecurityList:
		v.securityList(t, &c.Terms)
	case link.SessionStatus:
		v.sessionStatus(t, c.Terms.ID)
	}
}

// logon gives the session to a connection, and fences off the one that had it. A refusal touches nothing.
func (v *Venue) logon(t *trader, c *link.Command) {
	number, g := c.NextIn-1, c.Greeting
	if !t.barred && c.Password != t.PasswordTag() { // the gateway's replica was behind
		v.tell(v.origin, notice{kind: refused, conn: c.Conn, quiet: true, why: "the password has been changed"})
		return
	}
	if why := t.refuses(number, g); why != "" {
		// A Logout would repeat a number of a session that is running.
		v.tell(v.origin, notice{kind: refused, conn: c.Conn, number: t.nextOut, quiet: t.conn != 0, why: why})
		return
	}
	if t.conn != c.Conn {
		v.disconnect(t, "the trader has logged on again elsewhere")
	}
	if g.Reset {
		v.resetNumbers(t)
	}
	v.seal(t)
	t.conn, t.node, t.cancelAt = c.Conn, v.origin, 0
	if number == t.nextIn {
		t.nextIn++
	}
	v.tell(t.node, notice{kind: loggedOn, conn: t.conn, number: t.nextIn})

	missed := g.NextExpected != 0 && g.NextExpected < t.nextOut
	b := v.begin(t, fix.Logon)
	b.Int(fix.EncryptMethod, 0)
	b.Int(fix.HeartBtInt, int64(g.HeartBtInt))
	if g.Reset {
		b.Bool(fix.ResetSeqNumFlag, true)
	}
	if g.NextExpected != 0 {
		b.Uint(fix.NextExpectedMsgSeqNum, uint64(t.nextIn))
	}
	v.end(t)
	if missed {
		v.resend(t, g.NextExpected, 0)
	}
}

// refuses returns why a Logon's numbers cannot be right, or "".
func (t *trader) refuses(number link.SeqNum, g link.Greeting) string {
	nextIn, nextOut := t.nextIn, t.nextOut
	if g.Reset {
		nextIn, nextOut = 1, 1
	}
	switch {
	case t.barred:
		return "the trader no longer has access to the exchange"
	case number < nextIn:
		return fmt.Sprintf("MsgSeqNum too low, expecting %d but received %d", nextIn, number)
	case g.NextExpected > nextOut:
		return fmt.Sprintf("NextExpectedMsgSeqNum too high, the next to be sent is %d but received %d",
			nextOut, g.NextExpected)
	}
	return ""
}

func (v *Venue) resend(t *trader, from, to link.SeqNum) {
	if last := t.nextOut - 1; to == 0 || to > last {
		to = last
	}
	if from = max(from, 1); from <= to {
		v.seal(t)
		v.tell(t.node, notice{kind: resend, conn: t.conn, span: link.Span{Trader: t.Trader, Series: t.series, From: from, To: to}})
	}
}

// logOut ends a session for a reason of the exchange's own.
func (v *Venue) logOut(t *trader, why string) {
	if t.conn != 0 {
		v.begin(t, fix.Logout).String(fix.Text, why)
		v.end(t)
		v.disconnect(t, why)
	}
}

func (v *Venue) disconnect(t *trader, why string) {
	if t.conn == 0 {
		return
	}
	v.seal(t)
	v.tell(t.node, notice{kind: closed, conn: t.conn, why: why})
	t.conn, t.node = 0, 0
	if t.CancelOnDisconnect {
		t.cancelAt = v.now + micros(t.Grace)
	}
}

func (v *Venue) resetNumbers(t *trader) {
	v.seal(t)
	t.series++
	t.nextIn, t.nextOut = 1, 1
}
