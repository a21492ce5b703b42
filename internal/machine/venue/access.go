package venue

import (
	"cmp"
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// SetTrader changes a trader's access, keeping its password where Access has no hash. With a Member, it adds one.
type SetTrader struct {
	Member session.MemberID
	Access link.Access
	Keep   Settings // what stays as it is, so that two operators' changes do not undo each other
}

// Settings is a set of the parts of a trader's access.
type Settings uint8

// The parts of a trader's access. Their values are in the log.
const (
	DropCopy Settings = 1 << iota
	CancelOnDisconnect
	Grace
	RateLimit
	DailyReset
)

// over returns the access that the change makes of the present one.
func (s *SetTrader) over(present link.Access) link.Access {
	a := s.Access
	if s.Keep&DropCopy != 0 {
		a.DropCopy = present.DropCopy
	}
	if s.Keep&CancelOnDisconnect != 0 {
		a.CancelOnDisconnect = present.CancelOnDisconnect
	}
	if s.Keep&Grace != 0 {
		a.Grace = present.Grace
	}
	if s.Keep&RateLimit != 0 {
		a.RateLimit = present.RateLimit
	}
	if s.Keep&DailyReset != 0 {
		a.DailyReset, a.ResetAt = present.DailyReset, present.ResetAt
	}
	return a
}

// describeAccess is for the journal, so it leaves the password out.
func describeAccess(a link.Access) string {
	reset := "never"
	if a.DailyReset {
		reset = session.Clock(a.ResetAt / time.Second).String()
	}
	return fmt.Sprintf("drop copy %t, cancel on disconnect %t, grace %s, rate limit %d, daily reset %s",
		a.DropCopy, a.CancelOnDisconnect, a.Grace, cmp.Or(a.RateLimit, link.DefaultRateLimit), reset)
}
