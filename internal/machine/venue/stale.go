package venue

import (
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// After a reset, a restore or an opening, neither numbers nor ids show whether a resent request has taken effect.
// So none that was first sent before then is carried out.

var stale = &session.Rejected{
	Reason: codes.Stale,
	Text: "this repeat of a request from before the day's opening, a sequence reset or a restore has no effect; " +
		"check what became of the first before you send it anew",
}

// A cutoff is a session's latest such moment. The two clocks may differ, so it is kept by both.
type cutoff struct {
	at     session.Time // by the exchange's clock
	taken  session.Time // by the trader's: when it sent the last request that was taken before then
	latest session.Time // and the last that has been taken at all
}

func (c *cutoff) code(w *wire.Coder) {
	wire.Int(w, &c.at)
	wire.Int(w, &c.taken)
	wire.Int(w, &c.latest)
}

func (v *Venue) cutOff(l *line, at session.Time) {
	if v.has(edition.StaleResends) {
		l.cutoff.at, l.cutoff.taken = max(l.cutoff.at, at), l.cutoff.latest
	}
}

func (v *Venue) cutOffAll() {
	for _, t := range v.traders {
		for i := range t.lines {
			v.cutOff(&t.lines[i], v.now)
		}
	}
}

// endRestore comes with a trader's first logon or deal. Only then is the agreed time known to be the new cluster's.
func (v *Venue) endRestore() {
	if v.restored {
		v.restored = false
		v.cutOffAll()
	}
}

// admits reports whether a request may take effect, and notes it if so.
func (c *cutoff) admits(now session.Time, t link.Timing) bool {
	if t.First == 0 {
		c.latest = max(c.latest, t.Sent)
		return true
	}
	// The trader's clock may run ahead, but it has the request's age right. A time stamp is rounded down.
	first, grain := min(t.First, now-(t.Sent-t.First)), micros(time.Millisecond)
	if t.First%micros(time.Second) == 0 {
		grain = micros(time.Second)
	}
	if t.First <= c.taken || first+grain <= c.at {
		return false
	}
	c.latest = max(c.latest, t.First)
	return true
}
