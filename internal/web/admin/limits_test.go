package admin

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

func TestEachLoginHasARateOfItsOwn(t *testing.T) {
	var l limits
	flooder, other, now := venue.Login{Name: "a", Role: venue.Member}, venue.Login{Name: "b", Role: venue.Member}, time.Now()
	taken := 0
	for range 10 * burst {
		if l.reserve(flooder, 0, now) <= longestPause {
			taken++
		}
	}
	assert.Equal(t, "changes taken at once", taken, burst+otherRate)
	assert.Equal(t, "another's wait", l.reserve(other, replication.MaxCommand, now), 0)
	assert.Equal(t, "a second large one is refused", l.reserve(other, replication.MaxCommand, now) > longestPause, true)

	// One that waits for each answer is slowed, and never refused.
	now = now.Add(time.Second)
	for range 10 * burst {
		wait := l.reserve(flooder, 0, now)
		assert.Equal(t, "it is refused", wait > longestPause, false)
		now = now.Add(wait)
	}
}

func TestABrokersClientMayChangeLittle(t *testing.T) {
	var l limits
	client, now, taken := venue.Login{Name: "c", Role: venue.ClientRole}, time.Now(), 0
	for range burst {
		if l.reserve(client, 0, now) <= longestPause {
			taken++
		}
	}
	assert.Equal(t, "changes taken at once", taken, 52)
	assert.Equal(t, "the wait of a large one, later", l.reserve(client, replication.MaxCommand, now.Add(time.Minute)), 0)
}

func TestTheClientWaitsOutARateLimit(t *testing.T) {
	var keys []string
	node := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if keys = append(keys, r.Header.Get(KeyHeader)); len(keys) == 1 {
			w.WriteHeader(http.StatusTooManyRequests)
		}
		fmt.Fprint(w, "{}")
	}))
	defer node.Close()
	client, err := NewClient(&profilefile.Profile{Addresses: []string{node.Listener.Addr().String()}})
	assert.OK(t, err)
	defer client.Close()
	client.Patience = time.Nanosecond
	_, err = client.Command(t.Context(), "k", &session.Settle{})
	assert.OK(t, err)
	assert.Equal(t, "the keys sent", strings.Join(keys, " "), "k k")
}
