package gateway

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/host/password"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// A logon is what a connection keeps of its Logon message.
type logon struct {
	seq      link.SeqNum
	greeting link.Greeting
	options  link.Options
	sent     session.Time
	flaw     string // why it cannot be accepted; only someone who has the password is told

	password, newPassword string // until they are checked
	newHash               string
}

// greet takes a connection's first message. One that is no Logon to this exchange gets no answer.
func (c *Conn) greet(m *fix.Message, unreadable error) {
	exchange := c.gateway.config.Directory.CompID()
	target := m.Get(fix.TargetCompID)
	switch {
	case unreadable != nil:
		c.Finish("the first message is not FIX: " + unreadable.Error())
	case m.Get(fix.BeginString) != fix.Version:
		c.Finish("BeginString must be " + fix.Version)
	case m.Type() != fix.Logon:
		c.Finish("the first message must be a Logon")
	case target != exchange && target != exchange+FeedSuffix:
		c.Finish(fmt.Sprintf("TargetCompID must be %s or %[1]s%s", exchange, FeedSuffix))
	case !c.timely(m):
		c.Finish("SendingTime is more than two minutes from this node's clock")
	default:
		trader := strings.Clone(clip(m.Get(fix.SenderCompID)))
		c.route = route{exchange: strings.Clone(target), trader: trader, feed: target != exchange}
		c.log = c.log.With("trader", trader, "target", c.route.exchange)
		c.lookUpTrader()
		if c.access.CustomTags {
			m.DropCustom()
		}
		c.logon = c.readLogon(m, m.Get(fix.TargetSubID) == codes.Terminal)
		c.logon.password = strings.Clone(m.Get(fix.Password))
		c.enter(authenticating)
	}
}

func (c *Conn) lookUpTrader() {
	c.access, _ = c.gateway.config.Directory.Trader(session.TraderID(c.route.trader))
}

func (c *Conn) readLogon(m *fix.Message, terminal bool) logon {
	seq, _ := m.Uint(fix.MsgSeqNum)
	interval, _ := m.Int(fix.HeartBtInt)
	expected, _ := m.Uint(fix.NextExpectedMsgSeqNum)
	encryption, _ := m.Int(fix.EncryptMethod)
	l := logon{seq: link.SeqNum(seq), greeting: link.Greeting{
		Reset: m.Bool(fix.ResetSeqNumFlag), HeartBtInt: int(interval), NextExpected: link.SeqNum(expected),
	}}
	if c.has(edition.LogonOptions) {
		sent, _ := m.Time(fix.SendingTime)
		l.sent, l.options.Terminal = session.Time(cmp.Or(sent, c.now)), terminal
	}
	switch fault, valid := m.Validate(); {
	case !valid:
		l.flaw = fmt.Sprintf("%v: tag %d", fault.Reason, fault.Tag)
	case encryption != 0:
		l.flaw = "EncryptMethod must be 0; use TLS"
	case interval < 0 || interval > maxHeartBtInt:
		l.flaw = fmt.Sprintf("HeartBtInt must be from 0 to %d", maxHeartBtInt)
	case seq == 0 || l.greeting.Reset && seq != 1:
		l.flaw = "MsgSeqNum counts from 1, and must be 1 with ResetSeqNumFlag"
	case c.has(edition.LogonOptions):
		l.flaw = l.readOptions(m)
	case m.Has(fix.NewPassword):
		l.flaw = fmt.Sprintf("%v: tag %d", fix.TagNotForType, fix.NewPassword)
	}
	return l
}

// readOptions returns the flaw of those that a valid Logon has.
func (l *logon) readOptions(m *fix.Message) string {
	// Some engines have other uses for RawData, so only what looks like the option must be right.
	switch data := m.Get(fix.RawData); {
	case data == codes.CancelOnDisconnect && l.options.Terminal:
		return "RawData: cancel on disconnect is not for a terminal's session"
	case data == codes.CancelOnDisconnect:
		l.options.CancelOnDisconnect = true
	case data != codes.KeepOnDisconnect && strings.Contains(strings.ToLower(data), "disconnect"):
		return "RawData must be " + codes.CancelOnDisconnect + " or " + codes.KeepOnDisconnect
	}
	if m.Has(fix.NewPassword) {
		if err := password.Check(m.Get(fix.NewPassword)); err != nil {
			return "NewPassword: " + err.Error()
		}
		l.newPassword = strings.Clone(m.Get(fix.NewPassword))
	}
	return ""
}

// Authenticate answers [Conn.Credentials]. If the password was changed meanwhile, it asks again.
func (c *Conn) Authenticate(proof Proof) {
	if c.phase == authenticating {
		checked := c.access.PasswordHash
		c.lookUpTrader()
		if c.access.PasswordHash != checked {
			return
		}
		c.admit(proof)
	} else if c.phase == active && c.change != nil {
		c.changePassword(proof)
	}
	c.logon.password, c.logon.newPassword = "", ""
}

func (c *Conn) admit(proof Proof) {
	addressed := c.route
	c.output.route.Store(&addressed)
	if !proof.Match || c.access.PasswordHash == "" {
		c.deny("unknown trader or wrong password")
		return
	}
	if why := c.badCertificate(&c.access); why != "" {
		c.deny(why)
		return
	}
	c.setRate()
	c.logon.newHash, c.newHash = proof.NewHash, proof.NewHash
	why := c.obstacle()
	if why != "" && (c.route.feed || c.logon.sent == 0 || !c.has(edition.NumberedRefusals)) {
		c.turnAway(cmp.Or(c.logon.greeting.NextExpected, 1), why)
		return
	}
	c.logon.options.Refusal = why
	c.proposeLogon()
}

// deny refuses wrong credentials. An engine counts a Logout among the exchange's numbers, and would then find the
// real ones too low, so only one that starts from 1 at each Logon is told why.
func (c *Conn) deny(why string) {
	c.gateway.failedLogons.Add(1)
	if c.route.trader != "" && (c.route.feed || c.logon.greeting.Reset) {
		c.turnAway(1, why)
	} else {
		c.Finish(why)
	}
}

// obstacle returns why an authenticated Logon cannot go on, or "" once it has a seat.
func (c *Conn) obstacle() string {
	switch {
	case c.logon.flaw != "":
		return c.logon.flaw
	case c.route.feed && c.gateway.config.Feed == nil:
		return "this node serves no market data"
	case c.route.feed && c.logon.newHash != "":
		return "NewPassword: change the password in a trading session"
	}
	c.quota = c.gateway.seat(quotaKey{c.access.Trader, c.route.feed})
	if c.quota == nil {
		return fmt.Sprintf("limit: a node takes %d sessions, and %d from one trader; try another node",
			c.gateway.config.Limits.Sessions, maxTraderSessions)
	}
	return ""
}

func (c *Conn) setRate() { c.cost = time.Second / time.Duration(c.rate()) }

func (c *Conn) rate() int { return cmp.Or(c.access.RateLimit, link.DefaultRateLimit) }

// proposeLogon asks for the session. Until the verdict, no number is known to be due, so none is saved.
func (c *Conn) proposeLogon() {
	c.enter(loggingOn)
	command := c.draft(link.Logon)
	command.NextIn, command.Greeting, command.Password = c.logon.seq+1, c.logon.greeting, c.access.PasswordTag()
	command.Options, command.NewHash, command.Timing.Sent = c.logon.options, c.logon.newHash, c.logon.sent
	c.propose(command)
}

// logonAgain takes a Logon in mid-session, which is how an engine starts both numbers afresh without disconnecting.
func (c *Conn) logonAgain(m *fix.Message) {
	options := c.logon.options
	c.logon = c.readLogon(m, options.Terminal)
	c.logon.options.CancelOnDisconnect = c.logon.options.CancelOnDisconnect || options.CancelOnDisconnect && !m.Has(fix.RawData)
	switch ended := c.renewAccess(); {
	case ended != "":
		c.part(ended)
	case m.Has(fix.NewPassword):
		c.logout("NewPassword: in a running session, change the password with a UserRequest")
	case !c.logon.greeting.Reset:
		c.logout("already logged on; a further Logon needs ResetSeqNumFlag")
	case c.logon.flaw != "":
		c.logout(c.logon.flaw)
	default:
		c.proposeLogon()
	}
}

func (c *Conn) hearVerdict(v verdict) {
	switch {
	case v.refused && v.quiet:
		c.log.Warn("FIX logon refused", "why", v.why)
		c.why = v.why
		c.outbox.close(v.why)
		c.enter(closed)
	case v.refused:
		c.turnAway(v.nextOut, v.why)
	case c.phase == loggingOn:
		c.log.Info("FIX session logged on")
		c.enter(active)
		c.nextIn, c.savedIn, c.gap, c.leaveBy = v.nextIn, v.nextIn, gap{}, 0
		c.pulse = newPulse(c.logon.greeting.HeartBtInt, c.now)
		if c.nextIn <= c.logon.seq {
			c.hold(c.logon.seq, nil)
		}
	}
}

// turnAway refuses a Logon with a Logout that is outside the log, and so uses no number up.
func (c *Conn) turnAway(n link.SeqNum, why string) {
	c.log.Warn("FIX logon refused", "why", why)
	if c.route.feed {
		c.compose().String(fix.Text, why)
		feedSink{c.outbox}.Send(fix.Logout, c.builder.Bytes())
	} else {
		c.builder.Begin(nil, c.route.header(fix.Logout, n, c.now))
		c.builder.String(fix.Text, why)
		c.outbox.add(c.builder.End())
	}
	c.why = why
	c.outbox.close(why)
	c.enter(closed)
}
