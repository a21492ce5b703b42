package venue

import (
	"slices"
	"time"

	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const (
	// timersInterval is how often the venue looks for what has fallen due. Nodes pulse, so no order need arrive.
	timersInterval = 50 * time.Millisecond
	// silenceLimit is how long a node may be unheard before its traders count as disconnected. It is longer than a
	// node waits for a quorum before it lets them go.
	silenceLimit = 3 * time.Second
)

// heard is the group's uptime at a node's last batch. The agreed time would not do: it can leap, or run fast.
type heard struct {
	node replication.NodeID
	at   time.Duration
}

func (v *Venue) hear(b *replication.Batch) {
	if b.Restarted {
		v.disconnectNode(b.Node)
	}
	v.heard = slices.DeleteFunc(v.heard, func(h heard) bool {
		silent := h.node != b.Node && b.Uptime-h.at > silenceLimit
		if silent {
			v.disconnectNode(h.node)
		}
		return silent || h.node == b.Node
	})
	v.heard = append(v.heard, heard{b.Node, b.Uptime})
}

func (v *Venue) disconnectNode(node replication.NodeID) {
	for l := range v.loggedOn {
		if l.node == node {
			v.disconnect(l, "this node lost touch with the exchange")
		}
	}
}

func (v *Venue) runTimers() {
	if v.now < v.timersAt {
		return
	}
	v.timersAt = v.now + micros(timersInterval)
	if v.exchange != nil {
		v.endOutage()
	}
	for _, t := range v.traders {
		if t.resetAt != 0 && t.resetAt <= v.now {
			period := "day"
			if t.Weekly {
				period = "week"
			}
			v.logOut(t.engine(), "sequence numbers are reset at this time each "+period)
			v.resetNumbers(t.engine(), v.now)
			v.planReset(t)
		}
		if t.cancelAt != 0 && t.cancelAt <= v.now {
			t.cancelAt = 0
			v.cancelAbsent(t)
		}
	}
}

func (v *Venue) cancelAbsent(t *trader) {
	for o := range v.exchange.OpenOrders(t.member) {
		if o.Trader == t.Trader {
			v.announce(v.run(byItself, &session.CancelAll{Member: t.member, Trader: t.Trader, Disconnected: true}))
			return
		}
	}
}
