package gateway

import (
	"cmp"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// Limits bound what connections can cost a node. Zero means the default.
type Limits struct {
	// Sessions is how many connections may be logged on. The default is 1,000.
	Sessions int
	// AwaitingLogon is how many more may be waiting to log on. The default is 256.
	AwaitingLogon int
	// LogonTimeout is how long a connection has to send its Logon. The default is 10 s.
	LogonTimeout time.Duration
	// InFlight is how many of a connection's commands may await the log before it stops being read.
	// The default is 2,048.
	InFlight int
	// Backlog is how many bytes may wait for a connection to read them before it is dropped. The default is 16 MiB.
	Backlog int
}

func (l Limits) withDefaults() Limits {
	return Limits{
		Sessions:      cmp.Or(l.Sessions, 1000),
		AwaitingLogon: cmp.Or(l.AwaitingLogon, 256),
		LogonTimeout:  cmp.Or(l.LogonTimeout, 10*time.Second),
		InFlight:      cmp.Or(l.InFlight, 2048),
		Backlog:       cmp.Or(l.Backlog, 16<<20),
	}
}

// second is a second in the protocol's unit of time.
const second = int64(time.Second / time.Microsecond)

// The limits that are the same everywhere.
const (
	maxTraderSessions = 16               // a trader's market-data sessions on one node
	maxHeartBtInt     = 3600             // seconds
	maxClockSkew      = 120 * second     // between a SendingTime and the node's clock
	maxValue          = 256              // bytes in a value that enters the log
	maxEarly          = 16 * fix.MaxSize // bytes kept of messages that are ahead of a gap
	resendPatience    = 10 * second      // without progress, before a ResendRequest is repeated
	logoutPatience    = 2 * second       // for the answer to a Logout, or for the gap before one
	straddlePatience  = second / 10      // before asking for a message that a wrong BodyLength took with it
	maxEcho           = 1024             // bytes of a member's own tags that an order keeps
	closePatience     = 5 * second       // for a connection that is ending to read what is left
)
