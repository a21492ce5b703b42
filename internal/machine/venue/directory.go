package venue

import (
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Read lets read ask the exchange questions between two batches, so it must be quick. It shows this replica, which
// may lag: for current figures, pass a barrier first.
func (v *Venue) Read(read func(*session.Exchange)) error {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if v.exchange == nil {
		return ErrNotFounded
	}
	read(v.exchange)
	return nil
}

// CompID returns the exchange's own id in FIX, or "" before it is founded.
func (v *Venue) CompID() string {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.compID
}

// Trader returns how a trader may connect. Of one that no longer may, it gives only which certificates are revoked.
func (v *Venue) Trader(id session.TraderID) (link.Access, bool) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	switch t := v.byID[id]; {
	case t == nil:
		return link.Access{}, false
	case t.barred:
		return link.Access{CertificatesFrom: t.CertificatesFrom}, false
	default:
		return t.Access, true
	}
}

// A TraderState is a trader's access, without its password hash, and its engine's session.
type TraderState struct {
	link.Access
	Member          session.MemberID
	Node            replication.NodeID // where it is logged on; zero for nowhere
	NextIn, NextOut link.SeqNum
}

// Traders returns every trader that may log on, in the sequence in which they were added.
func (v *Venue) Traders() []TraderState {
	v.mu.RLock()
	defer v.mu.RUnlock()
	var states []TraderState
	for _, t := range v.traders {
		if s := (TraderState{t.Access, t.member, t.engine().node, t.engine().nextIn, t.engine().nextOut}); !t.barred {
			s.PasswordHash = ""
			states = append(states, s)
		}
	}
	return states
}
