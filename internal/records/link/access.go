package link

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/calendar"

	"github.com/luma-fx/luma/session"
)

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
	// Weekly narrows that to one day of the week, ResetDay.
	Weekly   bool
	ResetDay time.Weekday
	// CustomTags has the tags from 5000 up ignored, and not rejected.
	CustomTags bool
	// CertificatesFrom revokes the client certificates that were issued before it.
	CertificatesFrom session.Time
}

// A PasswordTag tells a trader's passwords apart. It is made from the salted hash, so it gives nothing away.
type PasswordTag uint64

// PasswordTag returns the tag of the trader's password.
func (a *Access) PasswordTag() PasswordTag {
	sum := sha256.Sum256([]byte(a.PasswordHash))
	return PasswordTag(binary.LittleEndian.Uint64(sum[:]))
}

// ResetSchedule spells when the sequence numbers start again: as "06:00" each day, or as "Sunday 06:00" each week.
func (a *Access) ResetSchedule() (daily, weekly string) {
	switch clock := session.Clock(a.ResetAt / time.Second).String(); {
	case !a.DailyReset:
		return "", ""
	case a.Weekly:
		return "", a.ResetDay.String() + " " + clock
	default:
		return clock, ""
	}
}

// ScheduleReset reads what ResetSchedule spells. With neither, the numbers are never reset.
func (a *Access) ScheduleReset(daily, weekly string) error {
	a.DailyReset, a.ResetAt, a.Weekly, a.ResetDay = daily+weekly != "", 0, weekly != "", 0
	if !a.DailyReset {
		return nil
	}
	clock := daily
	if a.Weekly {
		words := strings.Fields(weekly)
		if daily != "" {
			return errors.New("a trader has a daily reset or a weekly one, not both")
		} else if len(words) != 2 {
			return fmt.Errorf("%.80q is not a day and a time, such as \"Sunday 06:00\"", weekly)
		}
		var err error
		if a.ResetDay, err = calendar.ParseWeekday(words[0]); err != nil {
			return err
		}
		clock = words[1]
	}
	at, err := calendar.ParseClock(clock)
	a.ResetAt = time.Duration(at) * time.Second
	return err
}
