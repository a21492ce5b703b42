package venue

import (
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const (
	// outageLimit is the longest that the log may stand still with no consequence. By then every node has let its
	// traders go.
	outageLimit = 3 * time.Second
	// PauseLength is how long traders have to cancel after an outage, before anything matches.
	PauseLength = 10 * time.Second
	// lapsedLife is how long a connection from before an outage is kept, so that what it had sent is answered.
	lapsedLife = time.Second
)

// An outage is the last time that the log stood still.
type outage struct {
	end    session.Time
	uptime time.Duration
}

func (o *outage) code(c *wire.Coder) {
	wire.Int(c, &o.end)
	wire.Int(c, &o.uptime)
}

// watchForOutage comes before anything else that a batch does. The agreed time would not do by itself: it catches up
// only with a second node's entry, and the first may hold an order.
//
// The sender's monotonic clock and its stamp must both say so. The first alone does when a late batch is followed by a
// prompt one, and the second alone when its clock is fast.
//
// A lead is how far the exchange's time was ahead of all clocks, and so hides that much of an outage.
func (v *Venue) watchForOutage(b *replication.Batch, last reading, before, stamp, lead session.Time) {
	atWork, byClock := b.Uptime-last.uptime, stamp+lead-before
	stood := min(micros(b.Elapsed-last.elapsed-atWork), byClock)
	known := v.outage.end != 0 && last.uptime <= v.outage.uptime
	switch limit := micros(outageLimit); {
	case stood > limit && atWork <= silenceLimit && !known:
		end := max(v.now, before+stood-lead)
		v.resumeAfter(max(end-before, stood), outage{end, b.Uptime})
	case lead > 0 && b.Restarted && byClock > limit:
		v.resumeAfter(byClock, outage{v.now, b.Uptime})
	case v.now <= max(before, v.outage.end)+limit:
	case b.Restarted || last.stamp > before+limit: // Otherwise a clock has only stepped.
		v.resumeAfter(v.now-before, outage{v.now, b.Uptime})
	}
}

func (v *Venue) resumeAfter(length session.Time, o outage) {
	v.outage = o
	if phase := v.exchange.Phase(); phase == session.Trading || phase == session.PostTrading {
		v.note(byItself, "the exchange was out of service for about %s", (time.Duration(length) * time.Microsecond).Round(time.Second))
	}
	open := false
	for _, t := range v.traders {
		present := false
		for l := range t.hearing {
			l.lapsed = l.conn != 0
			present = present || l.lapsed
		}
		if t.cancelAt != 0 || present && (t.CancelOnDisconnect || t.asksCancel) {
			t.cancelAt = 0
			v.cancelAbsent(t)
		}
	}
	for _, t := range v.traders {
		for range v.exchange.OpenOrders(t.member) {
			open = true
			break
		}
	}
	if open {
		v.announce(v.run(byItself, &session.Pause{Until: o.end + micros(PauseLength)}))
	}
}

// endOutage lets go of the connections from before it, and ends the pause, each when it is due.
func (v *Venue) endOutage() {
	if v.now < v.outage.end+micros(lapsedLife) {
		return
	}
	for l := range v.loggedOn {
		if l.lapsed {
			v.logOut(l, "the exchange was out of service: log on again")
		}
	}
	if v.exchange.PausedUntil() != 0 && v.now >= v.outage.end+micros(PauseLength) {
		v.announce(v.run(byItself, &session.Pause{}))
		for l := range v.loggedOn {
			refdata.News(v.begin(l, fix.News), v.now, "", "Matching has resumed", "paused=false")
			v.end(l)
		}
	}
}

// tellOfPause follows a Logon. Nobody stays logged on through an outage.
func (v *Venue) tellOfPause(l *line) {
	if until := v.exchange.PausedUntil(); until != 0 {
		at := time.UnixMicro(int64(until)).UTC().Format(time.RFC3339)
		headline := fmt.Sprintf("After an outage, nothing matches until %s: check your orders", at)
		refdata.News(v.begin(l, fix.News), v.now, "", headline, "paused=true until="+at)
		v.end(l)
	}
}

var overtaken = &session.Rejected{
	Reason: codes.Stale,
	Text:   "this was sent before an outage of the exchange ended, and has no effect; send it anew if you still want it",
}

// overtaken reports whether a request would enter the market later than its trader meant. A cancel never does.
func (s *state) overtaken(l *line, c *link.Command) bool {
	if !l.lapsed && (c.Timing.First == 0 || s.now-(c.Timing.Sent-c.Timing.First) >= s.outage.end) {
		return false
	}
	return entersMarket(c.Request)
}

func entersMarket(request session.Command) bool {
	switch request.(type) {
	case *session.Order, *session.Amend:
		return true
	}
	return false
}
