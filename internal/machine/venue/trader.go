package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A trader is one trader's access, its FIX sessions, and what it has asked for today.
type trader struct {
	link.Access
	member session.MemberID
	barred bool // it has been removed, or its member has retired

	lines          [2]line      // its engine's and its terminal's
	asksCancel     bool         // its engine's last Logon asked for cancel on disconnect
	cancelAt       session.Time // when its grace runs out; zero if none is running
	terminalsGrace bool         // its terminal started that grace, and so may stop it
	resetAt        session.Time // its next scheduled reset; zero for none

	// The answers to today's withdrawals and mass cancels that took effect, by id. Edition 1 stores only the
	// ids of the withdrawals.
	withdrawals, massCancels answers
	paidBefore               [resendDays]answers // the withdrawals of the last settled days, latest first; only the ids count
}

func newTrader(member session.MemberID, id session.TraderID) *trader {
	t := &trader{Access: link.Access{Trader: id, Grace: link.DefaultGrace}, member: member}
	for i := range t.lines {
		t.lines[i] = line{trader: t, nextIn: 1, nextOut: 1}
	}
	return t
}

func (t *trader) engine() *line   { return &t.lines[0] }
func (t *trader) terminal() *line { return &t.lines[1] }

// hearing yields the sessions that are told of the trader's orders: its engine's always, and a terminal's while it lasts.
func (t *trader) hearing(yield func(*line) bool) {
	if yield(t.engine()) && t.terminal().conn != 0 {
		yield(t.terminal())
	}
}

// loggedOn yields every session that has a connection.
func (s *state) loggedOn(yield func(*line) bool) {
	for _, t := range s.traders {
		for l := range t.hearing {
			if l.conn != 0 && !yield(l) {
				return
			}
		}
	}
}

func (s *state) enrol(t *trader) {
	if s.byID == nil {
		s.byID, s.byMember = map[session.TraderID]*trader{}, map[session.MemberID][]*trader{}
	}
	s.traders, s.byID[t.Trader] = append(s.traders, t), t
	s.byMember[t.member] = append(s.byMember[t.member], t)
}

// enrolAll brings the traders into line with the market's. Those that are new have no password yet.
func (v *Venue) enrolAll(market *session.Market) {
	for _, m := range market.Members {
		for _, id := range m.Traders {
			if v.byID[id] == nil {
				v.enrol(newTrader(m.ID, id))
			}
			if t := v.byID[id]; m.Retired || slices.Contains(m.Removed, id) {
				v.logOutAll(t, "the trader no longer has access to the exchange")
				t.barred, t.asksCancel = true, false
				v.setAccess(t, link.Access{Trader: id, CertificatesFrom: t.CertificatesFrom})
			}
		}
	}
}

// setAccess keeps the password where the new access has none.
func (s *state) setAccess(t *trader, a link.Access) {
	a.PasswordHash = cmp.Or(a.PasswordHash, t.PasswordHash)
	t.Access = a
	s.planReset(t)
	if !a.CancelOnDisconnect && !t.asksCancel {
		t.cancelAt = 0
	}
}

func (s *state) planReset(t *trader) {
	t.resetAt = 0
	if !t.DailyReset {
		return
	}
	zone, clock := s.exchange.Zone(), session.Clock(t.ResetAt/time.Second)%calendar.Midnight
	for today := zone.Date(s.now); ; clock += calendar.Midnight {
		t.resetAt = zone.At(today, clock)
		if t.resetAt > s.now && (!t.Weekly || zone.Date(t.resetAt).In(time.UTC).Weekday() == t.ResetDay) {
			return
		}
	}
}

func micros(d time.Duration) session.Time { return session.Time(d.Microseconds()) }

func codeTrader(c *wire.Coder, at **trader, e edition.Edition) {
	if c.Reading() {
		*at = newTrader("", "")
	}
	t := *at
	f := c.Begin()
	codeAccess(c, &t.Access)
	wire.String(c, &t.member)
	t.engine().codeNumbers(c)
	wire.Int(c, &t.cancelAt)
	wire.Int(c, &t.resetAt)
	t.withdrawals.codeIDs(c)
	wire.Bool(c, &t.barred)
	if c.Added(edition.Second, e >= edition.Second) {
		t.terminal().codeNumbers(c)
		for i := range t.lines {
			t.lines[i].cutoff.code(c)
			t.lines[i].skips.code(c)
			wire.Bool(c, &t.lines[i].lapsed)
		}
		wire.Bool(c, &t.asksCancel)
		wire.Bool(c, &t.terminalsGrace)
		t.withdrawals.codeBodies(c)
		t.massCancels.codeIDs(c)
		t.massCancels.codeBodies(c)
		for i := range t.paidBefore {
			t.paidBefore[i].codeIDs(c)
		}
	}
	c.End(f)
}
