// Package link is what a FIX gateway and the replicated venue say to each other.
//
// A gateway owns connections and the inbound half of the session protocol. It turns each message that it consumes
// into one [Command], which carries the next inbound number, so that no crash can separate an order from its number.
// A node's commands are applied exactly once and in order, so the gateway does not wait between them.
//
// The venue owns what must outlive a node: both sequence numbers, which connection holds the session, and every
// outbound message, which it numbers and archives. It answers through an [Outlet].
package link

import (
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
	Terminal bool // its terminal's session, and not its engine's
	Series   Series
	From, To SeqNum
}

// An Outlet hears what becomes of one node's commands, after they are committed. It is called by the goroutine that
// applies the log, in the order of the log, and must not block. It ignores a Conn that it does not know.
type Outlet interface {
	// LoggedOn accepts a Logon, and comes before the reply is delivered. If nextIn is not above the Logon's own
	// number there is a gap, which the gateway asks the trader to fill.
	LoggedOn(c Conn, nextIn SeqNum)
	// Refused turns a Logon down. nextOut is for a Logout outside the log.
	// quiet forbids that Logout. It is always set from edition 2 on, where any Logout has been numbered and delivered.
	Refused(c Conn, nextOut SeqNum, quiet bool, why string)
	// Deliver passes on whole messages, as records of package execution, which are valid during the call only.
	Deliver(c Conn, messages []byte)
	// Resend asks for a span to be sent again, from the [Directory], before anything that is delivered later.
	Resend(c Conn, s Span)
	// Stream delivers a span from the [Directory], in place of more messages than a connection's backlog could hold.
	Stream(c Conn, s Span)
	// Skipped says that the trader may have passed over a span. Its fills are to be sent again as new messages, with
	// PossResend. So is every report from unread on, which the trader cannot have had, unless that is zero.
	Skipped(c Conn, s Span, unread SeqNum)
	// Parting comes just before Closed, if the exchange has sent a Logout and the trader may answer. Until it does,
	// it may ask for any of the span again.
	Parting(c Conn, sent Span)
	// Applied says that n more of the connection's commands have taken effect, and their answers have been delivered.
	Applied(c Conn, n int)
	// Closed says that the connection no longer holds the session. It ends once what was delivered has been written.
	Closed(c Conn, why string)
}

// A Directory is what a gateway may read of its node's replica, from any goroutine.
type Directory interface {
	History
	// CompID returns the exchange's own id, or "" before the exchange is founded.
	CompID() string
	// Edition returns the edition that is in force. It never goes back.
	Edition() edition.Edition
	// Trader returns how a trader may connect. Of one that no longer may, it gives only CertificatesFrom.
	Trader(id session.TraderID) (Access, bool)
	// Sent calls visit with each archived message of a span, in order, until that returns false. A message is valid
	// during the call only. Numbers that it passes over are too old to be kept.
	Sent(s Span, visit func(n SeqNum, message []byte) bool) error
}
