package gateway

import (
	"errors"
	"io"
	"log/slog"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/host/certs"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// A phase is how far a connection has come.
type phase uint8

const (
	awaitingLogon  phase = iota
	authenticating       // its password is being checked
	loggingOn            // its Logon is in the log
	active
	closing // its last command is in the log
	closed  // it has only output left
)

// A Conn is the session protocol of one connection. Times are Unix microseconds.
//
// Its driver gives it input while [Conn.WantsInput], and calls [Conn.Step] after input, after [Conn.Steppable], and
// several times a second. After each Step it answers [Conn.Credentials] and puts [Conn.Proposals] in the log.
// It sends what [Conn.Output] returns. When that is over, or the connection is [Conn.Dropped] or lost, it calls
// [Conn.Hangup] and proposes once more. Apart from Output, the methods are called one at a time.
type Conn struct {
	gateway *Gateway
	id      link.Conn
	log     *slog.Logger
	outbox  *outbox
	output  output

	phase phase
	now   int64
	since int64 // when the phase began
	news  news
	why   string // what ended the session

	framer  fix.Framer
	hungry  bool // the framer needs input
	message fix.Message
	builder fix.Builder

	route      route
	logon      logon
	access     link.Access
	holder     *certs.Holder   // of its client certificate, if it has one
	change     *passwordChange // while that is being checked
	newHash    string          // of the password that it has set itself
	cost       time.Duration   // of a message, under the trader's rate limit
	quota      *quota
	subscriber Subscriber

	nextIn  link.SeqNum
	gap     gap
	pulse   pulse
	leaveBy int64 // when to answer a Logout that has a gap before it, at the latest
	lookups lookups

	requests  requests
	command   link.Command
	codec     link.Codec
	encoded   []byte
	proposals [][]byte
	proposed  int         // commands, in all
	awaited   int         // of those, how many must be applied before the connection goes on
	savedIn   link.SeqNum // the nextIn of the last of them
}

// Receive takes input.
func (c *Conn) Receive(data []byte) { c.framer.Add(data) }

// Fill takes input from one Read of r, without the copy that Receive makes.
func (c *Conn) Fill(r io.Reader) error { return c.framer.Fill(r) }

// WantsInput reports whether the last Step stopped for lack of input. Giving it none otherwise bounds its memory.
func (c *Conn) WantsInput() bool { return c.hungry }

// Steppable is signalled when the venue has said something that Step acts on.
func (c *Conn) Steppable() <-chan struct{} { return c.outbox.steppable }

// Authenticated reports whether the connection has shown a trader's password, and counts as a session.
func (c *Conn) Authenticated() bool { return c.quota != nil }

// Dropped reports that, as of the last Step, the connection must be cut without waiting for its output.
func (c *Conn) Dropped() bool { return c.news.dropped }

// Step acts on the venue's news, on as much input as the limits allow, and on the time.
func (c *Conn) Step(now int64) {
	c.now, c.hungry = now, false
	c.hear()
	for more := true; more; {
		more = c.mayRead() && c.read() || c.lookUp()
	}
	c.keepTime()
	if c.phase == active && c.savedIn != c.nextIn {
		c.propose(c.draft(link.Skip))
	}
}

// Proposals returns the commands made since it was last called, for the node's stream and in order.
// They are valid until the next call of a method other than Output.
func (c *Conn) Proposals() [][]byte {
	proposals := c.proposals
	c.proposals, c.encoded = c.proposals[:0], c.encoded[:0]
	return proposals
}

// Leave ends the session with a Logout that says why, after the answers to everything that it has taken.
func (c *Conn) Leave(why string) {
	switch c.phase {
	case active, loggingOn:
		c.part(why)
	case awaitingLogon, authenticating:
		c.Finish(why)
	}
}

// Finish ends the session without a Logout, after the answers to everything that it has taken.
// It is for a connection whose input has ended.
func (c *Conn) Finish(why string) {
	switch c.phase {
	case awaitingLogon, authenticating:
		c.log.Info("FIX connection refused", "why", why)
		c.outbox.close(why)
		c.enter(closed)
	case loggingOn, active:
		c.why = why
		c.closeSubscriber()
		c.propose(c.draft(link.Disconnect))
		c.enter(closing)
	case closing:
		c.outbox.parted()
	}
}

// Hangup releases the connection, which sends nothing more. It is called once, and only Proposals may follow it.
func (c *Conn) Hangup(why string) {
	c.Finish(why)
	c.outbox.drop(why)
	c.gateway.config.Router.remove(c.id)
	if c.quota != nil {
		c.gateway.unseat(c.quota)
		c.log.Info("FIX session ended", "why", c.why)
	}
}

func (c *Conn) enter(p phase) { c.phase, c.since, c.hungry = p, c.now, false }

// hear acts on what has reached the outbox.
func (c *Conn) hear() {
	overflowed := c.news.overflow
	c.news = c.outbox.takeNews()
	if c.news.overflow && !overflowed {
		c.gateway.slowConsumers.Add(1)
	}
	if c.news.decided && c.phase < closed {
		c.hearVerdict(c.news.verdict)
	}
	if c.news.skipped.span.To != 0 && c.phase == active {
		c.repeatSkipped(c.news.skipped)
	}
	if c.news.closed && c.phase < closing {
		c.Finish(c.news.why)
	}
}

// mayRead reports whether the connection may act on another message now.
func (c *Conn) mayRead() bool {
	switch c.phase {
	case active:
		return c.mayPropose() && c.news.applied >= c.awaited && c.change == nil && !c.lookups.fresh &&
			c.quota.input.has(c.now, c.cost/2)
	case closing:
		return c.news.parting && c.quota.input.has(c.now, c.cost/2)
	}
	return c.phase == awaitingLogon
}

func (c *Conn) mayPropose() bool { return c.proposed-c.news.applied < c.gateway.config.Limits.InFlight }

// has reports whether the exchange's edition has a change.
func (c *Conn) has(change edition.Change) bool {
	return change.In(c.gateway.config.Directory.Edition())
}

func (c *Conn) parse(frame []byte) error {
	err := c.message.Parse(frame)
	if c.access.CustomTags {
		c.message.DropCustom()
	}
	return err
}

// read acts on one message, and reports whether there was one.
func (c *Conn) read() bool {
	if c.phase == active && c.gap.open() && c.catchUp() {
		return true
	}
	c.framer.Trusting = !c.has(edition.PromptGaps)
	buffered := c.framer.Buffered()
	frame, err := c.framer.Next()
	if frame == nil && err == nil {
		c.hungry = true
		return false
	}
	if err == nil {
		err = c.parse(frame)
	}
	if c.phase == awaitingLogon {
		c.greet(&c.message, err)
		return true
	}
	c.quota.input.spend(c.now, c.cost/2, 1+(buffered-c.framer.Buffered())/unitSize)
	switch {
	case err == nil && c.phase == closing:
		c.hearParting(&c.message)
	case err == nil:
		c.receive(&c.message)
	case errors.Is(err, fix.ErrTooLarge) && c.phase == active:
		c.logout("limit: " + err.Error())
	}
	return true
}

// draft returns the connection's one command, emptied.
func (c *Conn) draft(kind link.Kind) *link.Command {
	c.command = link.Command{Kind: kind, Trader: c.access.Trader, Conn: c.id}
	if c.savedIn != c.nextIn {
		c.command.NextIn = c.nextIn
	}
	return &c.command
}

func (c *Conn) propose(command *link.Command) {
	c.savedIn = c.nextIn
	if c.route.feed {
		c.applyLocally(command)
		return
	}
	start := len(c.encoded)
	c.encoded = c.codec.Append(c.encoded, command)
	c.proposals = append(c.proposals, c.encoded[start:])
	c.proposed++
}

// compose returns the builder, ready for the fields of a message for send.
func (c *Conn) compose() *fix.Builder {
	c.builder.Reset(c.builder.Bytes()[:0])
	return &c.builder
}

// send has the composed fields numbered and sent.
func (c *Conn) send(msgType fix.MsgType) { c.sendFields(msgType, c.builder.Bytes()) }

func (c *Conn) sendFields(msgType fix.MsgType, fields []byte) {
	command := c.draft(link.Send)
	command.MsgType, command.Fields = string(msgType), fields
	c.propose(command)
	c.pulse.lastSent = c.now
}
