package venue

import (
	"cmp"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
)

// skips finds the messages that an engine may have passed over.
//
// QuickFIX/C++ counts a Logout whatever its number. If it is due earlier messages, it passes over one of them for each
// Logout, and then asks for a resend that starts too late. The gateway sends those again, under new numbers.
type skips struct {
	waiting link.SeqNum // the first report that was numbered while the trader was away, until it asks for a resend
	refused bool        // a Logon has been refused since then
	greeted link.SeqNum // the trader's own number after its last Logon

	logouts link.SeqNum // how many may have been counted out of turn
	last    link.SeqNum // the number of the last of them
	nextIn  link.SeqNum // and the trader's own number then

	owed owed
}

// owed is what [link.Outlet.Skipped] is told, until the gateway says that it has sent them.
type owed struct{ from, to, unread link.SeqNum }

func (s *skips) code(c *wire.Coder) {
	wire.Uint(c, &s.waiting)
	wire.Bool(c, &s.refused)
	for _, n := range []*link.SeqNum{&s.greeted, &s.logouts, &s.last, &s.nextIn, &s.owed.from, &s.owed.to, &s.owed.unread} {
		wire.Uint(c, n)
	}
}

// countRefusal comes before the Logout that refuses a Logon. The last connection may have died with anything unread.
func (l *line) countRefusal() {
	s := &l.skips
	if s.waiting == 0 && l.nextIn > s.nextIn+1 { // It has had a session since, and has asked for nothing.
		s.logouts = 0
	}
	s.refused = s.waiting != 0
	l.countLogout()
}

// countParting comes before the Logout that ends a session. That is in turn, unless a report is still waiting or the
// trader has not had the time to ask for one.
func (l *line) countParting() {
	if s := &l.skips; s.waiting != 0 || l.nextIn == s.greeted {
		l.countLogout()
	}
}

func (l *line) countLogout() {
	s := &l.skips
	s.logouts, s.last, s.nextIn = s.logouts+1, l.nextOut, l.nextIn
}

// askedFrom takes the start of a resend, and reports whether messages before it may have been passed over.
func (s *skips) askedFrom(from link.SeqNum) bool {
	doubted, o := from > 1 && from <= s.last, s.owed
	if first := from - min(s.logouts, from-1); doubted {
		o = owed{min(cmp.Or(o.from, first), first), max(o.to, from-1), cmp.Or(o.unread, s.waiting)}
	}
	*s = skips{owed: o}
	return doubted
}

// keepLogouts follows a resend that a Logon asked for. That Logon may be older than the Logouts, which then still count.
func (l *line) keepLogouts(before skips, from link.SeqNum) {
	if s := &l.skips; from <= before.last {
		s.logouts, s.last, s.nextIn = before.logouts, before.last, l.nextIn
	}
}

func (v *Venue) tellSkipped(l *line) {
	if o := l.skips.owed; o.to != 0 {
		v.tell(l.node, notice{kind: skipped, conn: l.conn, span: l.span(o.from, o.to), number: o.unread})
	}
}
