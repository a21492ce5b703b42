package gateway

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
)

// A pulse tells when a session needs a Heartbeat, and when its peer is dead.
type pulse struct {
	interval            int64 // zero for no heartbeats
	lastSent, lastHeard int64
	testing             bool  // a TestRequest is unanswered
	lastAccess          int64 // when the trader's access was read
	lastNoted           int64 // when a Reject from the trader was logged
}

func newPulse(heartBtInt int, now int64) pulse {
	return pulse{interval: int64(heartBtInt) * second, lastSent: now, lastHeard: now, lastAccess: now}
}

func (p *pulse) heard(now int64) { p.lastHeard, p.testing = now, false }

// keepTime does what has fallen due.
func (c *Conn) keepTime() {
	timeout := c.gateway.config.Limits.LogonTimeout
	c.since = min(c.since, c.now) // a clock that steps back must not put time-outs off
	switch {
	case c.phase == awaitingLogon && c.now-c.since >= timeout.Microseconds():
		c.Finish(fmt.Sprintf("no Logon within %v", timeout))
	case c.phase == loggingOn && c.now-c.since >= timeout.Microseconds():
		// A node that skips to a snapshot never hears the verdicts in between.
		c.Finish(fmt.Sprintf("the Logon had no answer within %v", timeout))
	case c.phase == active && c.leaveBy != 0 && (!c.gap.open() || c.hungry && c.now >= max(c.leaveBy, c.pulse.lastHeard+logoutPatience)):
		c.answerLogout()
	case c.phase == active:
		c.watchGap()
		if c.stillAllowed() {
			c.beat()
		}
	case c.phase >= closing && c.now-c.since >= closePatience:
		c.outbox.drop("")
	case c.phase == closing && c.news.parting && c.now-c.since >= logoutPatience:
		c.outbox.parted()
	}
}

func (c *Conn) beat() {
	p := &c.pulse
	if !c.hungry {
		// Input that the gateway is holding back is not the peer's silence.
		p.heard(c.now)
	}
	// A clock that steps back must not stop the heartbeats.
	p.lastSent, p.lastHeard = min(max(p.lastSent, c.news.lastSent), c.now), min(p.lastHeard, c.now)
	switch silent := c.now-p.lastHeard >= p.interval+p.interval/5; {
	case p.interval == 0:
	case silent && p.testing:
		c.Finish("it did not answer a TestRequest")
	case silent:
		p.lastHeard, p.testing = c.now, true
		c.compose().String(fix.TestReqID, "TEST")
		c.send(fix.TestRequest)
	case !p.testing && c.now-p.lastSent >= p.interval:
		c.compose()
		c.send(fix.Heartbeat)
	}
}

// stillAllowed takes up changes to the trader's access, once a second, and reports whether the session goes on.
func (c *Conn) stillAllowed() bool {
	if age := c.now - c.pulse.lastAccess; age >= 0 && age < second {
		return true
	}
	c.pulse.lastAccess = c.now
	why := c.renewAccess()
	if why != "" {
		c.part(why)
	}
	return why == ""
}
