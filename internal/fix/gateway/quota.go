package gateway

import (
	"sync/atomic"
	"time"
)

// A quota is what one trader uses of a node. It outlasts connections, so reconnecting does not refill it.
type quota struct {
	sessions int   // guarded by the Gateway
	requests meter // new application messages; those over it are refused, except cancels
	input    meter // everything that is read, at twice the rate; the rest waits
	recall   meter // reading of the archive
}

// unitSize is how many bytes of input count as one more message.
const unitSize = 1024

// longAnswerCost is what a resend or a mass status adds to the input: one short message can draw megabytes.
const longAnswerCost = time.Second / 20

// A meter is a bucket that holds one second's worth of units. A unit's cost is the time that it takes to refill.
type meter struct {
	emptyAt atomic.Int64 // in Unix nanoseconds
	spentAt atomic.Int64 // when it was last used
}

// level returns when the bucket was empty. A clock that has stepped back fills it: that is not the trader's doing.
func (m *meter) level(now int64) int64 {
	full := (now - second) * 1000
	if now < m.spentAt.Load()-second/10 {
		return full
	}
	return max(m.emptyAt.Load(), full)
}

func (m *meter) has(now int64, cost time.Duration) bool { return m.level(now)+int64(cost) <= now*1000 }

// take spends one unit if there is one. Several connections may ask at once.
func (m *meter) take(now int64, cost time.Duration) bool {
	for {
		was := m.emptyAt.Load()
		next := m.level(now) + int64(cost)
		if next > now*1000 {
			return false
		}
		if m.emptyAt.CompareAndSwap(was, next) {
			m.spentAt.Store(now)
			return true
		}
	}
}

func (m *meter) spend(now int64, cost time.Duration, units int) {
	m.emptyAt.Store(m.level(now) + int64(units)*int64(cost))
	m.spentAt.Store(now)
}
