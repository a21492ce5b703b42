package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A trader is one trader's access and FIX session.
type trader struct {
	link.Access
	member session.MemberID
	barred bool // it has been removed, or its member has retired

	series          link.Series
	nextIn, nextOut link.SeqNum
	conn            link.Conn          // zero while it is not logged on
	node            replication.NodeID // that has conn
	cancelAt        session.Time       // when its grace runs out; zero if none is running
	resetAt         session.Time       // its next daily reset; zero for none
	withdrawals     map[string]bool    // the ids of those granted today

	outbox outbox
}

func newTrader(member session.MemberID, id session.TraderID) *trader {
	return &trader{Access: link.Access{Trader: id, Grace: link.DefaultGrace}, member: member, nextIn: 1, nextOut: 1}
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
				v.logOut(t, "the trader no longer has access to the exchange")
				t.barred = true
				v.setAccess(t, link.Access{Trader: id})
			}
		}
	}
}

// setAccess keeps the password where the new access has none.
func (s *state) setAccess(t *trader, a link.Access) {
	a.PasswordHash = cmp.Or(a.PasswordHash, t.PasswordHash)
	t.Access = a
	s.planReset(t)
	if !a.CancelOnDisconnect {
		t.cancelAt = 0
	}
}

func (s *state) planReset(t *trader) {
	t.resetAt = 0
	if !t.DailyReset {
		return
	}
	zone, clock := s.exchange.Zone(), session.Clock(t.ResetAt/time.Second)%calendar.Midnight
	t.resetAt = zone.At(zone.Date(s.now), clock)
	if t.resetAt <= s.now {
		t.resetAt = zone.At(zone.Date(s.now), clock+calendar.Midnight)
	}
}

func micros(d time.Duration) session.Time { return session.Time(d.Microseconds()) }

func codeTrader(c *wire.Coder, at **trader) {
	if c.Reading() {
		*at = new(trader)
	}
	t := *at
	f := c.Begin()
	codeAccess(c, &t.Access)
	wire.String(c, &t.member)
	wire.Uint(c, &t.series)
	wire.Uint(c, &t.nextIn)
	wire.Uint(c, &t.nextOut)
	wire.Uint(c, &t.conn)
	wire.Uint(c, &t.node)
	wire.Int(c, &t.cancelAt)
	wire.Int(c, &t.resetAt)
	codeSet(c, &t.withdrawals)
	wire.Bool(c, &t.barred)
	c.End(f)
}
