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
	// NoCustomTags takes them away. Access alone can only allow them, since edition 1 has no such setting to keep.
	NoCustomTags bool
}

// Settings is a set of the parts of a trader's access.
type Settings uint8

// The parts of a trader's access. Their values are in the log.
const (
	DropCopy Settings = 1 << iota
	CancelOnDisconnect
	Grace
	RateLimit
	DailyReset // or weekly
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
		a.DailyReset, a.ResetAt, a.Weekly, a.ResetDay = present.DailyReset, present.ResetAt, present.Weekly, present.ResetDay
	}
	a.CustomTags = present.CustomTags && !s.NoCustomTags || a.CustomTags
	a.CertificatesFrom = max(a.CertificatesFrom, present.CertificatesFrom) // Nothing undoes a revocation.
	return a
}

// describeAccess is for the journal, so it leaves the password out.
func describeAccess(a link.Access) string {
	daily, weekly := a.ResetSchedule()
	text := fmt.Sprintf("drop copy %t, cancel on disconnect %t, grace %s, rate limit %d, daily reset %s",
		a.DropCopy, a.CancelOnDisconnect, a.Grace, cmp.Or(a.RateLimit, link.DefaultRateLimit), cmp.Or(daily, "never"))
	if weekly != "" {
		text += ", weekly reset " + weekly
	}
	if a.CustomTags {
		text += ", custom tags ignored"
	}
	if a.CertificatesFrom != 0 {
		text += ", certificates revoked up to " + time.UnixMicro(int64(a.CertificatesFrom)).UTC().Format(time.RFC3339)
	}
	return text
}
