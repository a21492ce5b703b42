package gateway

import (
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// A quota is what one trader uses of a node. It outlasts connections, so reconnecting does not refill it.
type quota struct {
	sessions int   // guarded by the Gateway
	requests meter // new application messages; those over it are refused
	input    meter // everything that is read, at twice the rate; the rest waits
}

// unitSize is how many bytes of input count as one more message.
const unitSize = 1024

// A meter is a bucket that holds one second's worth of units. A unit's cost is the time that it takes to refill.
type meter struct {
	emptyAt atomic.Int64 // in Unix nanoseconds
}

// level returns when the bucket was empty. The upper bound keeps a clock that steps back from starving it.
func (m *meter) level(now int64, cost time.Duration) int64 {
	const mostUnits = 1 + fix.MaxSize/unitSize
	return min(max(m.emptyAt.Load(), (now-second)*1000), now*1000+mostUnits*int64(cost))
}

func (m *meter) has(now int64, cost time.Duration) bool {
	at := m.level(now, cost)
	if at > now*1000 {
		m.emptyAt.Store(at)
	}
	return at+int64(cost) <= now*1000
}

func (m *meter) spend(now int64, cost time.Duration, units int) {
	m.emptyAt.Store(m.level(now, cost) + int64(units)*int64(cost))
}
