// Package link is what a FIX gateway and the replicated venue say to each other.
//
// A gateway owns connections and the inbound half of the session protocol. It turns each message that it consumes
// into one [Command], which carries the next inbound number, so that no crash can separate an order from its number.
// A node's commands are applied exactly once and in order, so the gateway does not wait between them.
//
// The venue owns what must outlive a node: both sequence numbers, which connection holds the session, and every
// outbound message, which it numbers, renders and archives. It answers through an [Outlet].
package link

import (
	"crypto/sha256"
	"encoding/binary"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
)

// A Conn names one connection, uniquely among all nodes and restarts. It is never zero. It is also the session's
// epoch: once another Conn has logged on, commands from this one are ignored.
type Conn uint64

// A SeqNum is a FIX message sequence number.
type SeqNum uint64

// A Series counts a session's sequence resets, so that a number names one message for good.
type Series uint32

// A Span is a range of a trader's outbound messages, both ends included.
type Span struct {
	Trader   session.TraderID
	Series   Series
	From, To SeqNum
}

// An Outlet hears what becomes of one node's commands, after they are committed. It is called by the goroutine that
// applies the log, in the order of the log, and must not block. It ignores a Conn that it does not know.
type Outlet interface {
	// LoggedOn accepts a Logon, and comes before the reply is delivered. If nextIn is not above the Logon's own
	// number there is a gap, which the gateway asks the trader to fill.
	LoggedOn(c Conn, nextIn SeqNum)
	// Refused turns a Logon down. Nothing changed, and no number is used: nextOut is for a Logout outside the log.
	// quiet forbids that Logout: another connection holds the session, or this one has shown no right to it.
	Refused(c Conn, nextOut SeqNum, quiet bool, why string)
	// Deliver passes on whole messages, which are valid during the call only.
	Deliver(c Conn, messages []byte)
	// Resend asks for a span to be sent again, from the [Directory], before anything that is delivered later.
	Resend(c Conn, s Span)
	// Applied says that n more of the connection's commands have taken effect, and their answers have been delivered.
	Applied(c Conn, n int)
	// Closed says that the connection no longer holds the session. It ends once what was delivered has been written.
	Closed(c Conn, why string)
}

// A Directory is what a gateway may read of its node's replica, from any goroutine.
type Directory interface {
	// CompID returns the exchange's own id, or "" before the exchange is founded.
	CompID() string
	// Edition returns the edition that is in force. It never goes back.
	Edition() edition.Edition
	// Trader returns how a trader may connect.
	Trader(id session.TraderID) (Access, bool)
	// Sent calls visit with each archived message of a span, in order, until that returns false. A message is valid
	// during the call only. Numbers that it passes over are too old to be kept.
	Sent(s Span, visit func(n SeqNum, message []byte) bool) error
}

// DefaultRateLimit is how many messages a second a trader may send, unless its Access says otherwise.
const DefaultRateLimit = 5000

// DefaultGrace outlasts a failover and a trader's reconnection.
const DefaultGrace = 10 * time.Second

// Access is how one trader may use the exchange.
type Access struct {
	Trader       session.TraderID
	PasswordHash string
	RateLimit    int // messages a second; zero means DefaultRateLimit
	// DropCopy traders get the execution reports of all their member's traders, and can change nothing.
	DropCopy bool
	// CancelOnDisconnect cancels the trader's orders once it has been away for Grace.
	CancelOnDisconnect bool
	Grace              time.Duration
	// DailyReset starts both sequence numbers again at ResetAt after each local midnight.
	DailyReset bool
	ResetAt    time.Duration
}

// A PasswordTag tells a trader's passwords apart. It is made from the salted hash, so it gives nothing away.
type PasswordTag uint64

// PasswordTag returns the tag of the trader's password.
func (a *Access) PasswordTag() PasswordTag {
	sum := sha256.Sum256([]byte(a.PasswordHash))
	return PasswordTag(binary.LittleEndian.Uint64(sum[:]))
}
