package link

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Kind says what a Command asks for. Kinds are stored, so they never change.
type Kind uint8

// The kinds, and the fields that each uses besides Trader, Conn and NextIn.
const (
	// Logon takes the session for Conn, whose password the gateway has checked. NextIn is one more than the Logon's
	// own number, and is taken only if that number was the one expected. Uses Greeting and Password.
	// From edition 2 on it also uses Options, NewHash and Timing.
	Logon Kind = iota + 1
	// Disconnect says that the connection has ended, or is to end now.
	Disconnect
	// Skip consumes inbound numbers and does nothing else.
	Skip
	// Send sends a message that the gateway composed, such as a Heartbeat or a Reject. Uses MsgType and Fields.
	Send
	// Resend answers a ResendRequest. Uses From and To, where zero means the last.
	Resend
	// Trade applies Request: an Order (D), Cancel (F), Amend (G), CancelAll (q) or Withdraw (AY). Uses Terms.
	Trade
	// OrderStatus answers H. Uses Terms, and Fields for the answer if the open day has no such order.
	OrderStatus
	// MassStatus answers AF. Uses Terms, whose Symbol and Side narrow it.
	MassStatus
	// Balances answers BB. Uses Terms.ID.
	Balances
	// SecurityList answers x. Uses Terms, whose Symbol narrows it.
	SecurityList
	// SessionStatus answers g. Uses Terms.ID.
	SessionStatus // the last of edition 1
	// InstrumentStatus answers e. Uses Terms.ID and Terms.Symbol.
	InstrumentStatus
	// ChangePassword answers a BE whose old password the gateway has checked.
	// Uses Terms.ID, Timing, Password and NewHash.
	ChangePassword
	// Part ends the session with a Logout that the trader may answer. Uses Fields, for its reason.
	Part
	// Repeated says that what [Outlet.Skipped] asked for has been sent.
	Repeated

	// LastKind is the highest Kind. A log command that starts with a higher byte is not a gateway's.
	LastKind Kind = 63
)

// A Command is one step of a FIX session.
type Command struct {
	Kind   Kind
	Trader session.TraderID
	Conn   Conn
	NextIn SeqNum // the inbound number expected after this command; zero leaves it

	Greeting Greeting
	Password PasswordTag // of the one that was checked, which may have been changed since
	MsgType  string
	Fields   []byte // rendered fields that follow the standard header
	From, To SeqNum
	Request  session.Command // with no Member or Trader: the venue puts in the session's own
	Terms    Terms

	// Edition 2 adds these.
	Options Options
	NewHash string
	Timing  Timing
	Echo    Echo
	Claims  Claims
}

// A Codec writes and reads commands, without allocating. The zero value is ready.
type Codec struct {
	requests session.Codec
	command  Command
	trial    wire.Coder
}

// Fits returns an error if a node that has only a given edition could not read a command.
func (k *Codec) Fits(at edition.Edition, command *Command) error {
	if at == edition.Newest {
		return nil
	}
	k.trial = wire.Writer(k.trial.Buffer()[:0])
	command.code(&k.trial)
	needs := edition.First
	switch {
	case command.Kind > SessionStatus:
		needs = edition.Second
	case command.Kind == Trade:
		d := catalog.Commands.Of(command.Request)
		d.Code(command.Request, &k.trial)
		needs = d.Since
	}
	needs = max(needs, k.trial.Needs())
	if needs > at {
		return fmt.Errorf("this needs edition %d of the exchange, which is at edition %d until its operator upgrades it", needs, at)
	}
	return nil
}

// Append appends a command's encoding, which starts with its Kind.
func (k *Codec) Append(dst []byte, command *Command) []byte {
	c := wire.Writer(dst)
	command.code(&c)
	if command.Kind == Trade {
		return k.requests.AppendCommand(c.Buffer(), command.Request)
	}
	return c.Buffer()
}

// Read returns the command in data. It is valid until the next Read, and while data is left unchanged.
func (k *Codec) Read(data []byte) (*Command, error) {
	k.command = Command{}
	c := wire.Reader(data)
	k.command.code(&c)
	if c.Err() != nil || k.command.Kind != Trade {
		return &k.command, c.Finish()
	}
	request, rest, err := k.requests.Command(c.Buffer())
	k.command.Request = request
	if err == nil && len(rest) > 0 {
		err = wire.ErrMalformed
	}
	return &k.command, err
}

func (v *Command) code(c *wire.Coder) {
	wire.Uint(c, &v.Kind)
	f := c.Begin()
	wire.View(c, &v.Trader)
	wire.Uint(c, &v.Conn)
	wire.Uint(c, &v.NextIn)
	switch v.Kind {
	case Logon:
		wire.Bool(c, &v.Greeting.Reset)
		wire.Int(c, &v.Greeting.HeartBtInt)
		wire.Uint(c, &v.Greeting.NextExpected)
		wire.Uint(c, &v.Password)
		if c.Added(edition.Second, v.Timing.Sent != 0) {
			wire.Int(c, &v.Timing.Sent)
			v.Options.code(c)
			wire.View(c, &v.NewHash)
		}
	case ChangePassword:
		wire.Uint(c, &v.Password)
		wire.View(c, &v.NewHash)
		v.codeRequest(c)
	case Part:
		wire.Bytes(c, &v.Fields)
	case Disconnect, Skip, Repeated:
	case Send:
		wire.View(c, &v.MsgType)
		wire.Bytes(c, &v.Fields)
	case Resend:
		wire.Uint(c, &v.From)
		wire.Uint(c, &v.To)
	case Trade, OrderStatus, MassStatus, Balances, SecurityList, SessionStatus, InstrumentStatus:
		v.codeRequest(c)
	default:
		c.Fail(wire.ErrMalformed)
	}
	c.End(f)
}

// codeRequest codes what goes with any application message.
func (v *Command) codeRequest(c *wire.Coder) {
	v.Terms.code(c)
	// Most messages have nothing but their time.
	more := v.Timing.First != 0 || !v.Echo.Empty() || v.Claims != Claims{} || len(v.Fields) > 0
	if !c.Added(edition.Second, more || v.Timing.Sent != 0) {
		return
	}
	wire.Int(c, &v.Timing.Sent)
	wire.Bool(c, &more)
	if more {
		wire.Int(c, &v.Timing.First)
		v.Echo.Code(c)
		v.Claims.code(c)
		wire.Bytes(c, &v.Fields)
	}
}
