package venue

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A line is one FIX session of a trader: a pair of sequence numbers, and the connection that holds them.
type line struct {
	*trader
	series          link.Series
	nextIn, nextOut link.SeqNum
	conn            link.Conn          // zero while it is not logged on
	node            replication.NodeID // that has conn
	lapsed          bool               // conn is from before an outage

	cutoff cutoff
	skips  skips
	outbox outbox
}

func (l *line) codeNumbers(c *wire.Coder) {
	wire.Uint(c, &l.series)
	wire.Uint(c, &l.nextIn)
	wire.Uint(c, &l.nextOut)
	wire.Uint(c, &l.conn)
	wire.Uint(c, &l.node)
}

func (l *line) span(from, to link.SeqNum) link.Span {
	return link.Span{Trader: l.Trader, Terminal: l == l.terminal(), Series: l.series, From: from, To: to}
}

func (v *Venue) resend(l *line, from, to link.SeqNum) {
	if last := l.nextOut - 1; to == 0 || to > last {
		to = last
	}
	if from = max(from, 1); from > to {
		return
	}
	v.seal(l)
	v.tell(l.node, notice{kind: resend, conn: l.conn, span: l.span(from, to)})
	if l.skips.askedFrom(from) {
		v.tellSkipped(l)
	}
}

// logOut ends a session for a reason of the exchange's own.
func (v *Venue) logOut(l *line, why string) {
	if l.conn == 0 {
		return
	}
	l.countParting()
	v.begin(l, fix.Logout).String(fix.Text, why)
	v.end(l)
	if v.has(edition.AnsweredLogouts) {
		v.seal(l)
		v.tell(l.node, notice{kind: parting, conn: l.conn, span: l.span(1, l.nextOut-1)})
	}
	v.disconnect(l, why)
}

func (v *Venue) logOutAll(t *trader, why string) {
	for l := range t.hearing {
		v.logOut(l, why)
	}
}

func (v *Venue) disconnect(l *line, why string) {
	if l.conn == 0 {
		return
	}
	v.seal(l)
	v.tell(l.node, notice{kind: closed, conn: l.conn, why: why})
	l.conn, l.node, l.lapsed = 0, 0, false
	// A terminal neither starts the grace of an engine that is there, nor lengthens that of one that has gone.
	if l == l.engine() && l.asksCancel || l.CancelOnDisconnect && l.engine().conn == 0 && l.cancelAt == 0 {
		l.cancelAt, l.terminalsGrace = v.now+micros(l.Grace), l == l.terminal() && v.has(edition.LogonOptions)
	}
}

func (v *Venue) resetNumbers(l *line, at session.Time) {
	v.seal(l)
	l.series++
	l.nextIn, l.nextOut, l.skips = 1, 1, skips{}
	v.cutOff(l, at)
}
