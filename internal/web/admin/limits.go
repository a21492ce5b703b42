package admin

import (
	"fmt"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
)

// What a login may change on one node. The journal is kept for good, so a large change counts as many.
const (
	operatorRate = 500 // changes a second
	otherRate    = 100
	changeSize   = 4 << 10 // each further this many bytes count as one more change
	// burst lets the largest command through.
	burst = replication.MaxCommand/changeSize + otherRate
	// Brokers' clients are many, and keep nothing but their own logins.
	clientRate, clientBurst = 2, 50
	// A dealer's clients are many too, but they deal. Their previews and histories have an allowance of their own, of the same size.
	holderRate = 10
	// longestPause is how long a change is held back before it is refused. So a script that waits for each answer
	// is only slowed.
	longestPause = time.Second
)

// limits are the logins' allowances. The zero value is ready.
type limits struct{ byLogin sync.Map }

type allowance struct {
	changes *rate.Limiter
	looks   *rate.Limiter
	dryRun  sync.Mutex // held during one
}

func (l *limits) of(login venue.Login) *allowance {
	perSecond, atOnce := rate.Limit(otherRate), burst
	switch login.Role {
	case venue.Operator:
		perSecond = operatorRate
	case venue.ClientRole:
		perSecond, atOnce = clientRate, clientBurst
	case venue.AccountRole:
		perSecond, atOnce = holderRate, clientBurst
	}
	a, _ := l.byLogin.LoadOrStore(loginOf(login), &allowance{changes: rate.NewLimiter(perSecond, atOnce), looks: rate.NewLimiter(perSecond, atOnce)})
	return a.(*allowance)
}

// reserve returns how long a login must wait before it makes a change. Beyond longestPause, nothing is reserved.
func (l *limits) reserve(login venue.Login, size int, now time.Time) time.Duration {
	changes := l.of(login).changes
	reservation := changes.ReserveN(now, min(1+size/changeSize, changes.Burst()))
	wait := reservation.DelayFrom(now)
	if wait > longestPause {
		reservation.CancelAt(now)
	}
	return wait
}

// look refuses a costly question, if the login asks too many.
func (l *limits) look(c *call) error {
	if looks := l.of(c.login).looks; !looks.Allow() {
		return c.tooFast("limit: more than %v previews and histories a second; slow down", looks.Limit())
	}
	return nil
}

// pace holds a change of a size to the login's rate.
func (l *limits) pace(c *call, size int) error {
	wait := l.reserve(c.login, size, time.Now())
	if wait > longestPause {
		seconds := int64(wait / time.Second)
		c.w.Header().Set("Retry-After", fmt.Sprint(seconds))
		return failure(http.StatusTooManyRequests, "%s is making changes too fast: send this one again in %d s", c.login.Name, seconds)
	}
	time.Sleep(wait)
	return nil
}
