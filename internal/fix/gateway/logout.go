package gateway

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// logout says why the session is over, and ends it at once. That is for a fault, and for the answer to a Logout.
func (c *Conn) logout(why string) {
	c.closeSubscriber()
	c.compose().String(fix.Text, why)
	c.send(fix.Logout)
	c.Finish(why)
}

// part ends a session in good order: it sends a Logout, and waits for the answer.
func (c *Conn) part(why string) {
	if c.route.feed || !c.has(edition.AnsweredLogouts) {
		c.logout(why)
		return
	}
	command := c.draft(link.Part)
	command.Fields, c.why = []byte(why), why
	c.propose(command)
	c.enter(closing)
}

// hearParting takes a message that follows the exchange's Logout. The venue has let the session go, so nothing
// counts any more, and the next Logon shows the gap.
func (c *Conn) hearParting(m *fix.Message) {
	switch m.Type() {
	case fix.Logout:
		c.news.parting = false
		c.outbox.parted()
	case fix.ResendRequest:
		span := c.news.sent
		from, _ := m.Uint(fix.BeginSeqNo)
		if to, _ := m.Uint(fix.EndSeqNo); to != 0 {
			span.To = min(span.To, link.SeqNum(to))
		}
		if span.From = max(span.From, link.SeqNum(from)); span.From <= span.To {
			c.outbox.addSpan(span, false)
		}
	}
}

// hearLogout takes the trader's Logout. What it sent before that is asked for first.
func (c *Conn) hearLogout(seq link.SeqNum) {
	if seq > c.nextIn && c.leaveBy == 0 && c.has(edition.AnsweredLogouts) {
		c.leaveBy = c.now + logoutPatience
		c.hold(seq, nil)
		return
	}
	c.consume(seq)
	c.answerLogout()
}

func (c *Conn) answerLogout() {
	c.logout("")
	c.why = "it logged out"
}
